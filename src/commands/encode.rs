//! The formula for one bound, for solvers elsewhere, and the way back from their models.

use std::io::Write;

use crate::base::error::{Error, Place, Result};
use crate::base::meter::Meter;
use crate::base::stack::on_large_stack;
use crate::check;
use crate::formats::input::Input;
use crate::lower::prefix::SafetyProblem;
use crate::model::bounds::Method;
use crate::model::problem::Goal;
use crate::model::witness::Witness;
use crate::query::Query;
use crate::report::Answer;
use crate::sat::cnf::{Cnf, Lit};
use crate::sat::dimacs::{self, Model, Solution};
use crate::search::{self, Options, Outcome, Status};
use crate::symbolic::safety::PrefixEncoding;
use crate::symbolic::unroll::Unrolling;

/// Clauses that have a model exactly if a witness of at most so many steps exists.
pub(crate) enum Encoding {
    Lasso(Box<Unrolling>, usize),
    Prefix(Box<(SafetyProblem, PrefixEncoding)>),
}

impl Encoding {
    /// The clauses.
    pub fn cnf(&mut self) -> &mut Cnf {
        match self {
            Self::Lasso(unrolling, _) => unrolling.cnf(),
            Self::Prefix(prefix) => prefix.1.cnf(),
        }
    }

    /// The witness that a model of the clauses stands for.
    fn witness(&self, model: &Model) -> Witness {
        let values = &mut |literal| model.holds(literal);
        match self {
            Self::Lasso(unrolling, bound) => unrolling.trace(*bound, values).into(),
            Self::Prefix(prefix) => {
                let (safety, encoding) = &**prefix;
                let stimulus = encoding.stimulus(values);
                Witness::Finite(safety.lift(&stimulus.start, &stimulus.free))
            }
        }
    }
}

impl Query {
    /// Writes DIMACS that is satisfiable exactly if a lasso, or under that measure a prefix, of at
    /// most `bound` steps exists.
    pub fn encode(
        &self,
        bound: usize,
        out: &mut (dyn Write + Send),
        options: &Options,
    ) -> Result<()> {
        on_large_stack(|| {
            let mut encoding = self.unrolled(bound, &options.meter())?;
            let cnf = encoding.cnf();
            dimacs::write(out, cnf.variable_count(), cnf.clause_count(), cnf.clauses())
                .map_err(Error::io("the output"))
        })
    }

    /// Turns a solver's model of [`Self::encode`]'s formula into a replayed witness. One model does
    /// not show that nothing is shorter, so the answer is undecided unless it has one step.
    pub fn decode(&self, bound: usize, model: &Input, options: &Options) -> Result<Answer> {
        let text = model.text()?;
        let witness = on_large_stack(|| {
            let mut encoding = self.unrolled(bound, &options.meter())?;
            let model = checked_model(model.name(), &text, encoding.cnf())?;
            let witness = encoding.witness(&model);
            check::replay(&self.problem, &witness).map_err(|cause| {
                Error::Internal(format!("a decoded witness failed its replay: {cause}"))
            })?;
            Ok(witness)
        })?;
        let is_least = witness.cost(self.problem.goal) == 1;
        let status = if is_least { Status::Shortest } else { Status::Undecided };
        let best = Some((witness, Method::Unrolling));
        Ok(Answer::new(self, Outcome { status, best, ..Outcome::open() }))
    }

    /// The clauses for one bound, which rest on nothing but the inputs.
    pub(crate) fn unrolled(&self, bound: usize, meter: &Meter) -> Result<Encoding> {
        self.require_total("a formula for one bound")?;
        if self.problem.goal == Goal::Prefix {
            let safety = search::safety_problem(&self.problem, meter)?;
            let encoding = PrefixEncoding::new(&safety.logic, &safety.system, bound, meter)?;
            return Ok(Encoding::Prefix(Box::new((safety, encoding))));
        }
        let expanded = search::expand(&self.problem, |part| !part.closed, meter)?;
        let mut unrolling = Unrolling::new(&expanded.problem, meter)?;
        unrolling.close(bound, Lit::TRUE)?;
        Ok(Encoding::Lasso(Box::new(unrolling), bound))
    }
}

/// The model in a solver's output, if it makes every clause true.
fn checked_model(name: &str, text: &str, cnf: &Cnf) -> Result<Model> {
    let solution = dimacs::read_solution(text, cnf.variable_count()).map_err(|(line, cause)| {
        let offset = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        Error::at(name, Place::new(text.as_bytes(), offset, (1, 1)), cause)
    })?;
    let Solution::Satisfiable(model) = solution else {
        return Err(Error::in_file(
            name,
            "the solver found no model, so there is nothing to decode",
        ));
    };
    match model.broken_clause(cnf.clauses()) {
        Some(clause) => Err(Error::in_file(
            name,
            format!(
                "this is no model of the formula for this query and bound: clause {clause} is false"
            ),
        )),
        None => Ok(model),
    }
}
