//! The commands as functions. Each takes the command's arguments, and the inputs among them that
//! are in memory.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;
use minlasso::{Input, Query, Result};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::cli::arguments::{Cli, Command, Solve, cause_of};
use crate::cli::session::Session;
use crate::cli::shared_arguments::{Limits, Search};
use crate::cli::{operations, verification};
use crate::errors::QueryError;
use crate::reply::{Outcome, Reply};
use crate::waiting::in_session;

/// The content of each input that is no file, by its name.
type Texts = HashMap<PathBuf, PyBackedBytes>;

/// The arguments of one command, which `Command::$name` holds.
macro_rules! parsed {
    ($name:ident, $arguments:expr) => {
        match parse($arguments)? {
            Command::$name(arguments) => arguments,
            _ => return Err(PyTypeError::new_err("these are the arguments of another command")),
        }
    };
}

/// Reads arguments as the command does.
fn parse(arguments: Vec<OsString>) -> PyResult<Command> {
    let cli = Cli::try_parse_from(arguments).map_err(|usage| QueryError::new_err(cause_of(&usage)));
    Ok(cli?.command)
}

/// What gives the input of a name: one of the texts, or else a file.
fn opener(texts: Texts) -> impl Fn(&Path) -> Result<Input> + Clone + Send + Sync + 'static {
    let input =
        |(name, text): (PathBuf, _)| (name.clone(), Input::bytes(name.display().to_string(), text));
    let inputs: HashMap<_, _> = texts.into_iter().map(input).collect();
    move |path| Ok(inputs.get(path).cloned().unwrap_or_else(|| Input::path(path)))
}

/// Answers the only query or, with `each`, all of them.
#[pyfunction]
pub fn solve(
    python: Python,
    arguments: Vec<OsString>,
    texts: Texts,
    each: bool,
) -> PyResult<Vec<Reply>> {
    let arguments = parsed!(Solve, arguments);
    let open = opener(texts);
    let owned = arguments.clone();
    let request = move || owned.request(&open);
    in_session(python, &arguments.search, &arguments.limits, |session| {
        arguments.check_certificate()?;
        let folder = arguments.certificate.as_ref();
        if !each {
            let query = operations::only(session.queries(request)?, "solve_all answers each")?;
            return Ok(vec![answer(&query, &arguments, folder.cloned(), session)?]);
        }
        let mut replies = Vec::new();
        for (number, query) in (1..).zip(session.queries(request)?) {
            let own_folder = folder.map(|folder| folder.join(format!("{number}")));
            replies.push(answer(&query?, &arguments, own_folder, session)?);
        }
        Ok(replies)
    })
}

/// Solves one query, and writes its certificate if there is a folder for that.
fn answer(
    query: &Query,
    arguments: &Solve,
    folder: Option<PathBuf>,
    session: &Session,
) -> Result<Reply> {
    let mut answer = query.solve(&session.options())?;
    for pattern in &arguments.output.show {
        answer = answer.show(pattern);
    }
    let mut warnings = [query.warnings(), answer.warnings()].concat();
    if let Some(folder) = folder {
        warnings.extend(operations::certify(&answer, &folder, session)?);
    }
    Ok(Reply { outcome: Outcome::Answer(Box::new(answer)), warnings })
}

/// Judges a claim.
#[pyfunction]
pub fn audit(python: Python, arguments: Vec<OsString>, texts: Texts) -> PyResult<Reply> {
    let arguments = parsed!(Audit, arguments);
    let open = opener(texts);
    in_session(python, &arguments.search, &arguments.limits, |session| {
        let (query, audit) = operations::audit(&arguments, open, session)?;
        let warnings = [query.warnings(), audit.answer().warnings()].concat();
        Ok(Reply { outcome: Outcome::Audit(Box::new(audit)), warnings })
    })
}

/// Gives a tight automaton in HOA, and the warnings.
#[pyfunction]
pub fn tighten(
    python: Python,
    arguments: Vec<OsString>,
    texts: Texts,
) -> PyResult<(String, Vec<String>)> {
    let arguments = parsed!(Tighten, arguments);
    let open = opener(texts);
    let question = arguments.question;
    in_session(python, &Search::default(), &arguments.limits, |session| {
        let query = session.only_query(move || question.request(&open))?;
        Ok((query.tighten(arguments.max_states, &session.options())?, query.warnings().to_vec()))
    })
}

/// Checks a certificate, and gives the result as JSON.
#[pyfunction]
pub fn verify(python: Python, arguments: Vec<OsString>) -> PyResult<String> {
    let arguments = parsed!(Verify, arguments);
    in_session(python, &Search::default(), &arguments.limits, |session| {
        let result = minlasso::verify(&arguments.folder, &session.options())?;
        Ok(verification::fields(&result).to_string())
    })
}

/// Writes an instance.
#[pyfunction]
pub fn generate(python: Python, arguments: Vec<OsString>, texts: Texts) -> PyResult<()> {
    let arguments = parsed!(Generate, arguments);
    let open = opener(texts);
    in_session(python, &Search::default(), &Limits::default(), |_| {
        let (generator, folder) = arguments.generator(&open)?;
        generator.write(folder).map(drop)
    })
}
