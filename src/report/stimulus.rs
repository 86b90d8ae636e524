//! The witness as the start and the inputs of a circuit, for its own simulator.

use itertools::Itertools;

use super::answer::Answer;
use crate::base::error::{Error, Result};
use crate::check::simulation;
use crate::formats::circuits::btor2;
use crate::model::logic::Valuation;
use crate::model::problem::{Body, Measure};
use crate::model::system::TransitionSystem;
use crate::model::witness::{Path, Run};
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

/// The property that a witness answers: of bad states for a prefix, else of justice.
fn property(answer: &Answer, circuit: &TransitionSystem) -> String {
    let kind = if answer.measure() == Measure::Prefix { 'b' } else { 'j' };
    format!("{kind}{}", circuit.property.unwrap_or(0))
}

/// The witness with the run of the part at this place, if there is one.
fn path_and_run(answer: &Answer, index: usize) -> Option<(&Path, &Run)> {
    let path = answer.witness()?.path()?;
    Some((path, &path.runs[index]))
}

/// A witness for `btorsim`.
pub fn btor2(answer: &Answer) -> Result<String> {
    let (index, circuit) = only_circuit(answer, "a BTOR2")?;
    let Some((path, Run::Latches { start, choices })) = path_and_run(answer, index) else {
        let status = if answer.status() == Status::None { "unsat" } else { "unknown" };
        return Ok(format!("{status}\n{}\n", property(answer, circuit)));
    };
    let logic = &answer.query.problem.logic;
    let moments = simulation::moments(logic, circuit, start, choices, &path.letters);
    let loop_start = answer.lasso().map(|lasso| lasso.stem().len());
    btor2::witness::write(logic, circuit, &moments, loop_start).map_err(Error::Query)
}

/// A witness for `aigsim`.
pub fn aiger(answer: &Answer) -> Result<String> {
    let (index, circuit) = only_circuit(answer, "an AIGER")?;
    if circuit.origin.is_some() {
        return Err(Error::Query("an AIGER witness needs a circuit from an AIGER file".into()));
    }
    let property = property(answer, circuit);
    let Some((path, Run::Latches { start, .. })) = path_and_run(answer, index) else {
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
