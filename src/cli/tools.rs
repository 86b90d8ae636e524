//! The commands that do not search.

use std::io;
use std::path::Path;

use minlasso::{Error, Input, Query, Verification, printable};

use super::arguments::{Decode, Encode, Generate, Tighten, Verify};
use super::console::Console;
use super::exit::{Ended, Exit, Failure};
use super::session::Session;
use super::shared_arguments::{Limits, Question, Search};
use super::values::open;
use super::{answers, interrupt, verification};

/// The one query of a command that has no partial answer, so that from then on a signal ends it.
fn only_query(question: Question, session: &Session, console: &Console) -> Result<Query, Error> {
    let query = session.only_query(move || question.request(&open))?;
    interrupt::let_end_process();
    console.clear_status();
    console.warn(query.warnings());
    Ok(query)
}

/// The file of this name, read into memory within the limits.
fn held(path: &Path, session: &Session) -> Result<Input, Error> {
    let input = open(path)?;
    session.wait_for(move || input.buffered())
}

/// Writes the formula for one bound.
pub fn encode(arguments: &Encode, console: &Console) -> Ended {
    let session = console.session(&Search::default(), &arguments.limits);
    let query = only_query(arguments.question.clone(), &session, console)?;
    match query.encode(arguments.bound, &mut io::stdout(), &session.options()) {
        Err(Error::Io { source, .. }) => console.written(Err(source))?,
        other => other?,
    }
    Ok(Exit::Yes)
}

/// Prints the witness in a solver's model of that formula.
pub fn decode(Decode { encoded, output }: &Decode, console: &Console) -> Ended {
    let session = console.session(&Search::default(), &encoded.limits);
    let mut question = encoded.question.clone();
    let Some(model) = question.files.pop() else {
        return Err(Failure::Usage("decode needs the solver's output as its last file".into()));
    };
    let query = only_query(question, &session, console)?;
    let answer = query.decode(encoded.bound, &held(&model, &session)?, &session.options())?;
    answers::print(answer, output, console)?;
    Ok(Exit::Yes)
}

/// Checks a certificate, and says what that rests on.
pub fn verify(arguments: &Verify, console: &Console) -> Ended {
    let session = console.session(&Search::default(), &arguments.limits);
    interrupt::let_end_process();
    let folder = arguments.folder.clone();
    let options = session.options();
    let result = session.wait_for(move || minlasso::verify(folder, &options))?;
    if arguments.json {
        console.print(format!("{}\n", verification::fields(&result)))?;
    } else {
        console.print(verification::text(&result))?;
    }
    Ok(Exit::of(matches!(result, Verification::Accepted { .. })))
}

/// Writes a tight automaton for each query.
pub fn tighten(arguments: &Tighten, console: &Console) -> Ended {
    let session = console.session(&Search::default(), &arguments.limits);
    let question = arguments.question.clone();
    let queries = session.queries(move || question.request(&open))?;
    for query in queries.take_while(|_| !console.is_closed()) {
        let query = query?;
        console.warn(query.warnings());
        console.print(query.tighten(arguments.max_states, &session.options())?)?;
    }
    Ok(Exit::Yes)
}

/// Writes an instance, or explains the answer to one.
pub fn generate(arguments: &Generate, console: &Console) -> Ended {
    let limits = Limits { timeout: arguments.timeout, memory_limit: None };
    let session = console.session(&Search::default(), &limits);
    interrupt::let_end_process();
    if let [folder, answer] = &arguments.explain[..] {
        let explanation = minlasso::explain(folder, &held(answer, &session)?)?;
        console.print(printable(&explanation.text) + "\n")?;
        return Ok(Exit::of(explanation.solves));
    }
    let (generator, folder) = arguments.generator(&|path| held(path, &session))?;
    console.print(generator.write(folder)? + "\n")?;
    Ok(Exit::Yes)
}
