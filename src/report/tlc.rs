//! The witness as TLC prints a trace.

use std::fmt::Write;

use itertools::Itertools;

use super::answer::Answer;
use super::step::PartState;
use super::wording;
use crate::base::error::{Error, Result};
use crate::base::text::printable;
use crate::model::machine::Machine;
use crate::search::Status;

/// States are counted from 1, and each is headed by the action that led to it.
pub fn write(answer: &Answer) -> Result<String> {
    let (index, machine) = only_machine(answer)?;
    let Some(steps) = answer.steps() else {
        return Ok(match answer.status() {
            Status::None => "Model checking completed. No error has been found.\n".into(),
            _ => wording::headline(answer) + "\n",
        });
    };
    let mut text = introduction(answer);
    let mut cause = "<Initial predicate>".to_owned();
    for (number, step) in (1..).zip(steps) {
        let state = &step.parts()[index];
        _ = writeln!(text, "State {number}: {cause}");
        let bullet = if state.values.len() == 1 { "" } else { "/\\ " };
        for (name, value) in state.values().filter(|(name, _)| answer.shown.includes_some_of(name))
        {
            _ = writeln!(text, "{bullet}{} = {}", printable(name), printable(value));
        }
        text.push('\n');
        cause = action(machine, state);
    }
    if let Some(lasso) = answer.lasso() {
        _ = match lasso.cycle() {
            [only] if only.parts()[index].stutters() => {
                writeln!(text, "State {}: Stuttering", steps.len() + 1)
            }
            _ => writeln!(text, "Back to state {}: {cause}\n", lasso.stem().len() + 1),
        };
    }
    Ok(text)
}

/// The only closed machine with variables, and its place among the closed parts.
fn only_machine(answer: &Answer) -> Result<(usize, &Machine)> {
    let closed = answer.query.problem.parts.iter().filter(|part| part.closed).enumerate();
    let machines = closed.filter_map(|(index, part)| Some((index, part.machine.as_deref()?)));
    machines.filter(|(_, machine)| !machine.variables.is_empty()).exactly_one().map_err(|_| {
        Error::Query(
            "a TLC trace needs exactly one TLA+ specification or state graph with variables, \
             under the measure lasso, run or prefix"
                .into(),
        )
    })
}

/// The lines before the first state.
fn introduction(answer: &Answer) -> String {
    if answer.prefix().is_none() {
        return "Error: Temporal properties were violated.\n\n\
                Error: The following behavior constitutes a counter-example:\n\n"
            .into();
    }
    let settings = &answer.query.request.settings;
    let name = answer.query.name().or(settings.spec.as_deref()).unwrap_or("of the query");
    format!(
        "Error: Invariant {} is violated.\nError: The behavior up to this point is:\n",
        printable(name)
    )
}

/// The action that leaves a state, with the place of its definition if that is known.
fn action(machine: &Machine, state: &PartState) -> String {
    let Some(name) = state.action() else {
        return if state.stutters() { "<Stuttering>" } else { "<Action>" }.into();
    };
    let index = machine.actions.iter().position(|action| action == name);
    match index.and_then(|index| machine.action_places.get(index)) {
        Some(place) if !place.is_empty() => printable(&format!("<{name} {place}>")),
        _ => printable(&format!("<{name}>")),
    }
}
