//! The commands that search: `solve`, `approximate` and `audit`.

use std::path::Path;

use minlasso::{Answer, Claim, Error, Query, Request, Status};
use serde_json::json;

use crate::arguments::{Approximate, Audit, Output, Search, Solve};
use crate::console::Console;
use crate::exit::{Ended, Exit, Failure};
use crate::session::Session;
use crate::values::{self, Format, Objective};

pub fn solve(arguments: &Solve, console: &Console) -> Ended {
    let (session, question) =
        (Session::new(&arguments.search, &arguments.limits, console), arguments.question.clone());
    let certifies = arguments.certificate.is_some();
    if let Some(folder) = &arguments.certificate {
        if question.minimize == Some(Objective::Cycle) {
            return Err(Failure::Usage(
                "a certificate speaks of the whole length, so it does not go with --minimize cycle"
                    .into(),
            ));
        } else if folder.exists()
            && !folder.read_dir().is_ok_and(|mut entries| entries.next().is_none())
        {
            return Err(Failure::Usage(format!(
                "{} is not an empty folder; nothing is overwritten, so name a new one",
                folder.display()
            )));
        }
    }
    let request =
        move || question.request_with(|input| if certifies { input.buffered() } else { Ok(input) });
    answer_each(
        queries(&session, &arguments.output, request)?,
        &arguments.output,
        console,
        |query, position| {
            let answer = query.solve(&session.options())?;
            console.print(answer.render(arguments.output.style())?)?;
            if let Some(folder) = &arguments.certificate {
                certify(
                    &answer,
                    &position().map_or(folder.clone(), |number| folder.join(number.to_string())),
                    &session,
                    console,
                )?;
            }
            Ok(answer.status().into())
        },
    )
}

fn certify(
    answer: &Answer,
    folder: &Path,
    session: &Session,
    console: &Console,
) -> Result<(), Failure> {
    if answer.status() != Status::Shortest {
        console.alert("no certificate was made: only a `shortest` answer has one");
        return Ok(());
    }
    match answer.certify(folder, &session.options()) {
        Ok(()) => console.note(&format!("the certificate is in {}", folder.display())),
        Err(error @ (Error::Stopped | Error::TooLarge(_))) => {
            console.alert(&format!("the answer stands, but no certificate was made: {error}"))
        }
        Err(error) => return Err(error.into()),
    }
    Ok(())
}

pub fn approximate(arguments: &Approximate, console: &Console) -> Ended {
    let (session, question) =
        (Session::new(&Search::default(), &arguments.limits, console), arguments.question.clone());
    answer_each(
        queries(&session, &arguments.output, move || question.request())?,
        &arguments.output,
        console,
        |query, _| {
            let answer = query.approximate(arguments.base, &session.options())?;
            console.print(answer.render(arguments.output.style())?).map(|()| answer.status().into())
        },
    )
}

pub fn audit(arguments: &Audit, console: &Console) -> Ended {
    let (session, owned) =
        (Session::new(&arguments.search, &arguments.limits, console), arguments.clone());
    let Some(claim) = session.in_background(move || Ok([claim(&owned)]))?.next().transpose()?
    else {
        return Ok(Exit::Bug);
    };
    let (question, about) = (arguments.question.clone(), claim.clone());
    answer_each(
        queries(&session, &arguments.output, move || Ok(question.request()?.about(&about)))?,
        &arguments.output,
        console,
        |query, _| {
            let audit = query.audit(&claim, &session.options())?;
            console.print(audit.render(arguments.output.style())?).map(|()| audit.verdict().into())
        },
    )
}

pub fn claim(arguments: &Audit) -> minlasso::Result<Claim> {
    match (&arguments.word, &arguments.witness) {
        (Some(word), _) => Claim::word(word),
        (_, Some(path)) => Claim::read(&values::input(path)),
        _ => Ok(Claim::length(arguments.length.unwrap_or(0))),
    }
}

type Queries = Box<dyn Iterator<Item = minlasso::Result<Query>>>;

fn queries(
    session: &Session,
    output: &Output,
    request: impl FnOnce() -> minlasso::Result<Request> + Send + 'static,
) -> Result<impl Iterator<Item = minlasso::Result<Query>>, Failure> {
    // Two pages or two dumps in a row are no valid file.
    let holds_one = matches!(output.format(), Format::Html | Format::Vcd);
    let limits = session.reading_options();
    session.in_background(move || -> minlasso::Result<Queries> {
        let request = || Ok::<_, Error>(request()?.limits(&limits));
        Ok(if holds_one {
            Box::new([request()?.query()].into_iter())
        } else {
            Box::new(request()?.queries()?)
        })
    })
}

/// Gives the number of a query, from 1, unless it is the only one. It may wait for more input.
type Position<'a> = &'a mut dyn FnMut() -> Option<usize>;

fn answer_each(
    queries: impl Iterator<Item = minlasso::Result<Query>>,
    output: &Output,
    console: &Console,
    answer: impl Fn(&Query, Position) -> Ended,
) -> Ended {
    let (mut queries, mut highest) = (queries.enumerate().peekable(), Exit::Yes);
    while !console.is_closed()
        && let Some((earlier, query)) = queries.next()
    {
        let Some(query) = announced(query, earlier, output, console)? else {
            return Ok(Exit::Undecided);
        };
        highest = highest.max(answer(&query, &mut || {
            (earlier > 0 || queries.peek().is_some()).then_some(earlier + 1)
        })?);
    }
    Ok(highest)
}

/// Prints what goes before the answer. If a limit ended the reading, says so and gives `None`.
fn announced(
    query: minlasso::Result<Query>,
    earlier: usize,
    output: &Output,
    console: &Console,
) -> Result<Option<Query>, Failure> {
    if earlier > 0 && output.format() == Format::Text {
        console.print("\n")?;
    }
    let reason = "a limit was reached while the input was read";
    match (query, output.format()) {
        (Err(Error::Stopped), Format::Json) => {
            console.print(format!("{}\n", json!({"status": "undecided", "lower_bound": 1, "length": null, "reason": reason, "version": 1})))?;
        }
        (Err(Error::Stopped), Format::Text) => console.print(format!("undecided: {reason}\n"))?,
        (Err(Error::Stopped), _) => console.alert(&format!("undecided: {reason}")),
        (query, _) => return Ok(Some(query?).inspect(|query| console.warn_about(query))),
    }
    Ok(None)
}
