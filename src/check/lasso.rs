//! Replays a lasso, part by part.

use super::word::Word;
use super::{concurrent, edges, evaluation, open, open_system, simulation};
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Run, Trace};

/// Says why `trace` is not a lasso of `problem`, if it is not.
pub fn replay_lasso(problem: &Problem, trace: &Trace) -> Result<(), String> {
    let path = &trace.path;
    if trace.loop_start >= path.len() || path.runs.len() != problem.parts.len() {
        return Err("the lasso has no cycle, or not one run for each part".into());
    }
    let word = Word { logic: &problem.logic, letters: &path.letters, loop_start: trace.loop_start };
    for (part, run) in problem.parts.iter().zip(&path.runs) {
        replay_part(&word, part, run).map_err(|cause| format!("{}: {cause}", part.name))?;
    }
    Ok(())
}

fn replay_part(word: &Word, part: &Part, run: &Run) -> Result<(), String> {
    let (holds, cause) = match (&part.body, run, part.closed) {
        (Body::Automaton(automaton), Run::Edges(taken), true) => {
            return edges::check_lasso(word, automaton, taken);
        }
        (Body::System(system), Run::Latches { start, choices }, true) => {
            let path = simulation::moments(word.logic, system, start, choices, word.letters);
            return simulation::check_lasso(word, system, &path);
        }
        (Body::Automaton(automaton), Run::Free, false) => {
            (open::automaton_accepts(word, automaton), "the word is not accepted")
        }
        (Body::Complement(automaton), Run::Free, false) => {
            (!open::automaton_accepts(word, automaton), "the word is accepted, but must not be")
        }
        (Body::Formula(formula), Run::Free, false) => {
            (evaluation::satisfies(word, formula), "the word does not meet it")
        }
        (Body::System(system), Run::Free, false) => {
            (open_system::accepts(word, system), "no fair run reads the word")
        }
        (Body::Concurrent(automaton), Run::Free, false) => {
            (concurrent::accepts(word, automaton), "the word is not accepted")
        }
        _ => (false, "the run is not of the kind that this part has"),
    };
    if holds { Ok(()) } else { Err(cause.into()) }
}
