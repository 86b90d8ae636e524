//! Any program that follows the conventions of the SAT competition.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use super::backend::Backend;
use super::cnf::Lit;
use super::dimacs::{self, Kept, Solution};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::base::text::abridged;

/// A command that is run afresh for each call.
pub struct External {
    words: Vec<String>,
    kept: Kept,
    meter: Meter,
}

/// Fails if the program does not exist, even if the graph engine would answer without it.
pub fn check(words: &[String]) -> Result<()> {
    let program =
        words.first().ok_or_else(|| Error::Query("the solver command is empty".into()))?;
    which::which(program)
        .map(drop)
        .map_err(|error| Error::Solver(format!("cannot run the solver `{program}`: {error}")))
}

/// Dropping it ends the solver and all that the solver started.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            // Launchers such as mpirun need a moment to end their remote processes.
            let group = Pid::from_child(&self.0);
            if kill_process_group(group, Signal::TERM).is_ok() {
                for _ in 0..20 {
                    if !matches!(self.0.try_wait(), Ok(None)) {
                        break;
                    }
                    std::thread::sleep(Duration::from_millis(10));
                }
                _ = kill_process_group(group, Signal::KILL);
            }
        }
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

impl External {
    /// `words` are the program and its arguments.
    pub fn new(words: &[String], meter: &Meter) -> Self {
        Self { words: words.to_vec(), kept: Kept::default(), meter: meter.clone() }
    }
}

impl Backend for External {
    fn add(&mut self, clause: &[i32]) {
        self.kept.add(clause);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        let solution =
            self.kept.assuming(assumptions, |kept| solve(&self.words, kept, &self.meter))?;
        self.meter.tick(100 * self.kept.clauses.len())?;
        match solution {
            Solution::Satisfiable(model) => self.kept.model = model,
            Solution::Unsatisfiable => return Ok(false),
            Solution::Unknown => {
                return Err(Error::TooLarge(format!("the solver `{}` gave up", self.words[0])));
            }
        }
        Ok(true)
    }

    fn holds(&mut self, literal: Lit) -> bool {
        self.kept.model.holds(literal)
    }
}

/// Runs the solver on the clauses, and checks its model and its exit status against what it says.
fn solve(words: &[String], kept: &Kept, meter: &Meter) -> Result<Solution> {
    let folder = tempfile::Builder::new()
        .prefix("minlasso-")
        .tempdir()
        .map_err(Error::io(std::env::temp_dir()))?;
    let [formula, output, log] =
        ["bound.cnf", "output", "log"].map(|name| folder.path().join(name));
    let clauses = || kept.clauses.iter().map(Vec::as_slice);
    let written = File::create(&formula).and_then(|mut file| {
        dimacs::write(&mut file, kept.variables, kept.clauses.len(), clauses())
    });
    written.map_err(Error::io(&formula))?;
    let status = run(words, &formula, [&output, &log], meter)?;
    let read = |path| {
        fs::read(path)
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
            .map_err(Error::io(path))
    };
    let output = read(&output)?;
    let log = read(&log)?;
    let failed = |cause: String| {
        let said = log
            .lines()
            .last()
            .map_or(String::new(), |line| format!("; it said: {}", abridged(line, 200)));
        Error::Solver(format!("the solver `{}` failed ({status}): {cause}{said}", words[0]))
    };
    if !output.lines().any(|line| line.starts_with("s ")) {
        if dimacs::gives_up_in_a_comment(&output) {
            return Ok(Solution::Unknown);
        }
        return Err(failed("it printed no `s` line".into()));
    }
    let solution = dimacs::read_solution(&output, kept.variables)
        .map_err(|(line, cause)| failed(format!("line {line} of its output: {cause}")))?;
    match (&solution, status.code()) {
        (Solution::Satisfiable(model), Some(0 | 10)) => match model.broken_clause(clauses()) {
            Some(clause) => Err(failed(format!("its model breaks clause {clause}"))),
            None => Ok(solution),
        },
        (Solution::Unsatisfiable, Some(0 | 20)) | (Solution::Unknown, _) => Ok(solution),
        _ => Err(failed("its exit status does not match its answer".into())),
    }
}

/// Waits for the solver to end, or ends it when the meter says so.
fn run(
    words: &[String],
    formula: &Path,
    [output, log]: [&Path; 2],
    meter: &Meter,
) -> Result<ExitStatus> {
    let mut command = Command::new(&words[0]);
    command.args(
        words[1..]
            .iter()
            .map(|word| if word == "{}" { formula.as_os_str() } else { word.as_ref() }),
    );
    if !words.iter().any(|word| word == "{}") {
        command.arg(formula);
    }
    let create = |path| File::create(path).map_err(Error::io(path));
    command.stdin(Stdio::null()).stdout(create(output)?).stderr(create(log)?);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let cannot_run =
        |error| Error::Solver(format!("cannot run the solver `{}`: {error}", words[0]));
    let mut running = Running(command.spawn().map_err(cannot_run)?);
    let mut pause = Duration::from_micros(200);
    loop {
        if let Some(status) = running.0.try_wait().map_err(cannot_run)? {
            return Ok(status);
        }
        meter.check()?;
        std::thread::sleep(pause);
        pause = (2 * pause).min(Duration::from_millis(20));
    }
}
