//! The counterexample in TLC's output, with or without `-tool`.

use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::formats::graphs::tla_values;
use crate::model::Named;
use crate::model::claim::{ClaimedState, ClaimedStep, ClaimedSteps};
use crate::model::logic::Guard;

/// The number and the rest of a line such as `State 3: <Next line …>`.
fn heading(line: &str) -> Option<(usize, &str)> {
    let (number, rest) = line.strip_prefix("State ").unwrap_or(line).split_once(':')?;
    let rest = rest.trim();
    (rest.is_empty()
        || ["<", "Stuttering", "Back to state"].iter().any(|start| rest.starts_with(start)))
    .then_some((number.parse().ok()?, rest))
}

pub fn is_one(text: &str) -> bool {
    text.lines().any(|line| heading(line).is_some())
}

fn action(heading: &str) -> Option<String> {
    heading.split_once('<')?.1.split_once(" line ").map(|(action, _)| action.to_owned())
}

pub fn read(name: &str, text: &str) -> Result<Named<ClaimedSteps>> {
    let (file, mut lines) = (Cursor::new(name, text), text.lines().peekable());
    let mut states = Vec::<ClaimedState>::new();
    let loop_start = loop {
        let Some(line) = lines.next() else {
            return Err(file.error_at(
                &text[text.len()..],
                "the trace ends in neither `Back to state` nor `Stuttering`, so it is no lasso",
            ));
        };
        let back = line
            .strip_prefix("Back to state")
            .map(|rest| file.over(rest).number("a state"))
            .transpose()?;
        let Some((number, rest)) = back.map(|number| (number, line)).or_else(|| heading(line))
        else {
            continue;
        };
        states.last_mut().into_iter().for_each(|last| last.action = action(rest));
        let target = match rest {
            "Stuttering" => states.len(),
            _ if rest.starts_with("Back to state") => number,
            _ if number != states.len() + 1 => {
                return Err(file.error_at(line, format!("expected state {}", states.len() + 1)));
            }
            _ => {
                let block = std::iter::from_fn(|| {
                    lines.next_if(|next| {
                        !next.trim().is_empty()
                            && !next.starts_with("@!@!@")
                            && !next.starts_with("Back to state")
                            && heading(next).is_none()
                    })
                });
                let block = block.collect::<Vec<_>>().join("\n");
                let variables = tla_values::variables(&block)
                    .ok_or_else(|| file.error_at(line, "no TLA+ state follows this line"))?;
                let values = variables.iter().map(|(variable, value)| {
                    Ok((
                        variable.to_string(),
                        tla_values::value(&format!("{name}, state {number}"), value)?,
                    ))
                });
                states.push(ClaimedState {
                    values: values.collect::<Result<_>>()?,
                    ..ClaimedState::default()
                });
                continue;
            }
        };
        break target
            .checked_sub(1)
            .filter(|&start| start < states.len())
            .ok_or_else(|| file.error_at(line, "the trace has no such state"))?;
    };
    let steps = states
        .into_iter()
        .map(|state| ClaimedStep { letter: Guard::TRUE, states: vec![state] })
        .collect();
    Ok(Atoms::default().named(ClaimedSteps { steps, loop_start }))
}
