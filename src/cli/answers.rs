//! The commands that search: `solve`, `approximate` and `audit`.

use std::iter::once;

use minlasso::{Answer, Error, Query};
use serde_json::json;

use super::arguments::{Approximate, Audit, Solve};
use super::console::Console;
use super::exit::{Ended, Exit, Failure};
use super::operations::{CHOOSE_A_PROPERTY, certify, only};
use super::session::Background;
use super::shared_arguments::{Output, Search};
use super::values::{Format, open};

/// Answers each query, and certifies the answers if asked to.
pub fn solve(arguments: &Solve, console: &Console) -> Ended {
    arguments.check_certificate()?;
    let session = console.session(&arguments.search, &arguments.limits);
    let owned = arguments.clone();
    let request = move || owned.request(&open);
    answer_each(session.queries(request)?, &arguments.output, console, |query, position| {
        let answer = print(query.solve(&session.options())?, &arguments.output, console)?;
        if let Some(folder) = &arguments.certificate {
            let own = position().map_or(folder.clone(), |number| folder.join(number.to_string()));
            match certify(&answer, &own, &session)? {
                Some(reason) => console.alert(&reason),
                None => console.note(&format!("the certificate is in {}", own.display())),
            }
        }
        Ok(answer.status().into())
    })
}

/// Prints an answer and its warnings, and gives it back.
pub fn print(mut answer: Answer, output: &Output, console: &Console) -> Result<Answer, Failure> {
    for pattern in &output.show {
        answer = answer.show(pattern);
    }
    console.print(answer.render(console.style(output))?)?;
    console.warn(answer.warnings());
    Ok(answer)
}

/// Gives each query a lasso with a guarantee.
pub fn approximate(arguments: &Approximate, console: &Console) -> Ended {
    let session = console.session(&Search::default(), &arguments.limits);
    let question = arguments.question.clone();
    let request = move || question.request(&open);
    answer_each(session.queries(request)?, &arguments.output, console, |query, _| {
        let answer = query.approximate(arguments.base, &session.options())?;
        Ok(print(answer, &arguments.output, console)?.status().into())
    })
}

/// Judges one claim against each query.
pub fn audit(arguments: &Audit, console: &Console) -> Ended {
    let session = console.session(&arguments.search, &arguments.limits);
    let owned = arguments.clone();
    let claim = session.wait_for(move || owned.claim(&open))?;
    let question = arguments.question.clone();
    let queries = session.claimed_queries(move || question.request(&open), claim.clone())?;
    answer_each(queries, &arguments.output, console, |query, _| {
        let mut audit = query.audit(&claim, &session.options())?;
        for pattern in &arguments.output.show {
            audit = audit.show(pattern);
        }
        console.print(audit.render(console.style(&arguments.output))?)?;
        console.warn(audit.answer().warnings());
        Ok(audit.verdict().into())
    })
}

/// Gives the number of a query, from 1, unless it is the only one. It may wait for more input.
type Position<'a> = &'a mut dyn FnMut() -> Option<usize>;

/// Calls `answer` for each query, and gives the highest exit status.
fn answer_each(
    queries: Background<Query>,
    output: &Output,
    console: &Console,
    answer: impl Fn(&Query, Position) -> Ended,
) -> Ended {
    // Two pages or two dumps in a row are no valid file.
    let queries: Box<dyn Iterator<Item = _>> = match output.format() {
        Format::Html | Format::Vcd => Box::new(once(only(queries, CHOOSE_A_PROPERTY))),
        _ => Box::new(queries),
    };
    let mut queries = (1..).zip(queries).peekable();
    let mut highest = Exit::Yes;
    while !console.is_closed()
        && let Some((number, query)) = queries.next()
    {
        if number > 1 && output.format() == Format::Text {
            console.print("\n")?;
        }
        let query = match query {
            Err(Error::Stopped) => return stopped_while_reading(output.format(), console),
            other => other?,
        };
        console.warn(query.warnings());
        let mut position = || (number > 1 || queries.peek().is_some()).then_some(number);
        highest = highest.max(answer(&query, &mut position)?);
    }
    Ok(highest)
}

/// Says that a limit came before the query did.
fn stopped_while_reading(format: Format, console: &Console) -> Ended {
    let reason = "a limit was reached while the input was read";
    let fields = json!({
        "status": "undecided", "lower_bound": 1, "length": null, "reason": reason, "version": 1,
    });
    match format {
        Format::Json => console.print(format!("{fields}\n"))?,
        Format::Text => console.print(format!("undecided: {reason}\n"))?,
        _ => console.alert(&format!("undecided: {reason}")),
    }
    Ok(Exit::Undecided)
}
