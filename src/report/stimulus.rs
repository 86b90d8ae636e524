//! The witness as the start and the inputs of a circuit, for its own simulator.

use itertools::Itertools;

use super::answer::Answer;
use crate::base::error::{Error, Result};
use crate::model::logic::Valuation;
use crate::model::problem::{Body, Measure};
use crate::model::system::TransitionSystem;
use crate::model::witness::{Run, Witness};
use crate::search::Status;

/// The only closed circuit, with its place among the parts. `format` names who needs it.
fn only_circuit<'a>(answer: &'a Answer, format: &str) -> Result<(usize, &'a TransitionSystem)> {
    let parts = answer.query.problem.parts.iter().enumerate();
    let circuits = parts.filter_map(|(index, part)| match &part.body {
        Body::System(circuit) if part.closed => Some((index, &**circuit)),
        _ => None,
    });
    circuits.exactly_one().map_err(|_| {
        Error::Query(format!(
            "{format} witness needs exactly one circuit, under the measure lasso, run or prefix"
        ))
    })
}

/// An AIGER witness: of a bad-state property for a prefix, else of a justice property.
pub fn aiger(answer: &Answer) -> Result<String> {
    let (index, circuit) = only_circuit(answer, "an AIGER")?;
    let kind = if answer.measure() == Measure::Prefix { 'b' } else { 'j' };
    let property = format!("{kind}{}", circuit.property.unwrap_or(0));
    let path = answer.witness().and_then(Witness::path);
    let Some((path, Run::Latches { start, .. })) = path.map(|path| (path, &path.runs[index]))
    else {
        let status = if answer.status() == Status::None { 0 } else { 2 };
        return Ok(format!("{status}\n{property}\n.\n"));
    };
    let digit = |value: bool| if value { '1' } else { '0' };
    let mut text = format!("1\n{property}\n");
    text.extend((0..).zip(&circuit.latches).map(|(latch, _)| digit(start.contains(latch))));
    text.push('\n');
    for letter in &path.letters {
        let logic = &answer.query.problem.logic;
        let mut now = Valuation::new(logic, |variable| letter.contains(variable));
        text.extend(circuit.inputs.iter().map(|input| digit(now.holds(input.guard))));
        text.push('\n');
    }
    Ok(text + ".\n")
}
