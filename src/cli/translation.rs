//! Turns arguments into the library's requests, options, claims and generators.

use std::path::Path;

use minlasso::{Claim, Error, Generator, Input, Options, Request, Result, Solver};

use super::arguments::{Audit, Generate, Solve};
use super::shared_arguments::{Limits, Question, Search};
use super::values::{Family, Objective, Plant, Words};

/// Gives the input that a name among the arguments stands for. It may read it at once.
pub type Open<'a> = &'a dyn Fn(&Path) -> Result<Input>;

impl Question {
    /// The request that these arguments make.
    pub fn request(&self, open: Open) -> Result<Request> {
        let request = self.with_inputs(Request::new(), open)?;
        Ok(self.with_choices(self.with_properties(request)))
    }

    /// Adds all that is a file.
    fn with_inputs(&self, mut request: Request, open: Open) -> Result<Request> {
        for path in &self.system {
            request = request.system(self.part(path, open)?);
        }
        for path in &self.files {
            request = request.part(self.part(path, open)?);
        }
        for path in &self.not {
            request = request.rejecting(self.part(path, open)?);
        }
        if let Some(path) = &self.map {
            request = request.map(open(path)?);
        }
        if let Some(path) = &self.config {
            request = request.config(open(path)?);
        }
        if let Some(path) = &self.tlc_jar {
            request = request.tlc_jar(path);
        }
        Ok(request)
    }

    /// The input for one part. Only in the user's own question may TLC run it.
    fn part(&self, path: &Path, open: Open) -> Result<Input> {
        let mut input = open(path)?;
        if let Some(format) = self.input_format {
            input = input.format(format.into());
        }
        Ok(if self.is_foreign { input } else { input.runnable() })
    }

    /// Adds the formulas, the fairness and the choice among a model's own properties.
    fn with_properties(&self, mut request: Request) -> Request {
        type Add = fn(Request, String) -> Request;
        let options: [(&[String], Add); 8] = [
            (&self.ltl, Request::ltl),
            (self.spec.as_slice(), Request::spec),
            (&self.weak_fair, Request::weak_fair),
            (&self.strong_fair, Request::strong_fair),
            (self.justice.as_slice(), Request::justice),
            (self.bad.as_slice(), Request::bad),
            (self.property.as_slice(), Request::property),
            (self.invariant.as_slice(), Request::invariant),
        ];
        for (texts, add) in options {
            for text in texts {
                request = add(request, text.clone());
            }
        }
        request
    }

    /// Adds what is minimized, and how formulas are read.
    fn with_choices(&self, mut request: Request) -> Request {
        if let Some(measure) = self.measure {
            request = request.measure(measure.into());
        }
        if let Some(objective) = self.minimize {
            request = request.minimize(objective.into());
        }
        if let Some(syntax) = self.ltl_syntax {
            request = request.ltl_syntax(syntax.into());
        }
        request
    }
}

impl Search {
    /// The options for these engines and limits. The caller keeps the clock.
    pub fn options(&self, limits: &Limits) -> Options {
        let mut options = Options::new();
        if let Some(bytes) = limits.memory_limit {
            options = options.memory_limit(bytes);
        }
        if let Some(engine) = self.engine {
            options = options.engine(engine.into());
        }
        if let Some(Words(words)) = &self.solver_command {
            options = options.solver(Solver::Command(words.clone()));
        } else if let Some(solver) = self.solver {
            options = options.solver(solver.into());
        }
        if let Some(threads) = self.threads {
            options = options.threads(threads.get());
        }
        if let Some(length) = self.max_length {
            options = options.max_length(length);
        }
        options
    }
}

impl Solve {
    /// The request. For a certificate the inputs are held, since a pipe can be read only once.
    pub fn request(&self, open: Open) -> Result<Request> {
        let held = |path: &Path| open(path)?.buffered();
        let open: Open = if self.certificate.is_some() { &held } else { open };
        Ok(self.question.request(open)?.first_violation())
    }

    /// Fails if it is plain before the search that the certificate cannot be written.
    pub fn check_certificate(&self) -> Result<()> {
        let Some(folder) = &self.certificate else { return Ok(()) };
        let refusal = |objective| {
            format!(
                "a certificate speaks of the whole length, so it does not go with --minimize \
                 {objective}"
            )
        };
        let is_empty = || folder.read_dir().is_ok_and(|mut entries| entries.next().is_none());
        match self.question.minimize {
            Some(Objective::Cycle) => Err(Error::Query(refusal("cycle"))),
            Some(Objective::Compressed) => Err(Error::Query(refusal("compressed"))),
            _ if folder.exists() && !is_empty() => Err(Error::Query(format!(
                "{} is not an empty folder; nothing is overwritten, so name a new one",
                folder.display()
            ))),
            _ => Ok(()),
        }
    }
}

impl Audit {
    /// The claim of `--word`, `--witness` or `--length`.
    pub fn claim(&self, open: Open) -> Result<Claim> {
        match (&self.word, &self.witness) {
            (Some(word), _) => Claim::word(word),
            (_, Some(path)) => Claim::read(&open(path)?),
            _ => Ok(Claim::length(self.length.unwrap_or(0))),
        }
    }
}

impl Generate {
    /// The generator, with the folder that it is to write.
    pub fn generator(&self, open: Open) -> Result<(Generator, &Path)> {
        let Some((family, folder)) = self.family.zip(self.out.as_deref()) else {
            return Err(Error::Query("generate needs a family and --out".into()));
        };
        let mut generator = match &self.from {
            Some(path) => Generator::from_input(family.into(), open(path)?),
            None => {
                Generator::seeded(family.into(), self.seed.unwrap_or(0), self.size.unwrap_or(0))
            }
        };
        if let Some(plant) = self.plant {
            generator = generator.plant(plant == Plant::Solvable);
        }
        if let Some(gap) = self.gap {
            generator = generator.gap(gap);
        }
        let variants = [
            ("--two-letter", self.two_letter, Family::SatWitness),
            ("--looping", self.looping, Family::Hamiltonian),
            ("--streett", self.streett, Family::VertexCover),
        ];
        if let Some((option, _, owner)) = variants.into_iter().find(|&(_, chosen, _)| chosen) {
            if owner != family {
                return Err(Error::Query(format!("{option} belongs to another family")));
            }
            generator = generator.variant();
        }
        Ok((generator, folder))
    }
}
