//! Replays a prefix, and proves that the outcome is certain after it.
//!
//! The engines decide that on sets of states of automata that they have trimmed. Here it is
//! decided for the one prefix at hand, on the parts as they were read.

mod automata;
mod continuations;
mod formulas;
mod informative;
mod residuals;

use super::{concurrent, edges, simulation};
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Path, Run};
use continuations::Continuations;

/// Says why `path` is not a prefix of `problem`, if it is not.
pub fn replay(problem: &Problem, path: &Path) -> Result<(), String> {
    if path.letters.is_empty() || path.runs.len() != problem.parts.len() {
        return Err("the prefix has no step, or not one run for each part".into());
    }
    let continuations = Continuations::new(problem, &path.letters)?;
    for (part, run) in problem.parts.iter().zip(&path.runs) {
        replay_part(problem, &continuations, part, run)
            .map_err(|cause| format!("{}: {cause}", part.name))?;
    }
    Ok(())
}

fn replay_part(
    problem: &Problem,
    continuations: &Continuations,
    part: &Part,
    run: &Run,
) -> Result<(), String> {
    let letters = continuations.prefix;
    match (&part.body, run, part.closed) {
        (Body::Automaton(automaton), Run::Edges(taken), true) => {
            edges::check_path(&problem.logic, automaton, taken, letters)
        }
        (Body::System(system), Run::Latches { start, choices }, true) => {
            let path = simulation::moments(&problem.logic, system, start, choices, letters);
            simulation::check_prefix(&problem.logic, system, &path)
        }
        (body, Run::Free, false) if part.is_assumption => {
            if has_continuation(continuations, body, true)? {
                return Ok(());
            }
            Err("no continuation of the prefix meets this assumption".into())
        }
        (body, Run::Free, false) => {
            if has_continuation(continuations, body, false)? {
                return Err("the outcome is not certain: it depends on how the word goes on".into());
            }
            Ok(())
        }
        _ => Err("the run is not of the kind that this part has".into()),
    }
}

/// Whether the part is met, or else is not met, by some continuation.
fn has_continuation(continuations: &Continuations, body: &Body, met: bool) -> Result<bool, String> {
    Ok(match body {
        Body::Formula(formula) => formulas::can_be(continuations, formula, met),
        Body::Automaton(automaton) => automata::can_be(continuations, automaton, met),
        Body::Complement(automaton) => automata::can_be(continuations, automaton, !met),
        Body::Concurrent(automaton) => {
            let mut continuations = continuations.clone();
            let automaton = concurrent::flattened(continuations.logic.to_mut(), automaton);
            automata::can_be(&continuations, &automaton, met)
        }
        Body::System(_) => return Err("a system must have a run in a prefix".into()),
    })
}
