//! Replays a lasso against the parts as they were read, and checks LRAT proofs.
//!
//! Everything here follows the definitions as plainly as it can, and uses neither engine, the
//! decision diagrams nor the normal forms, so that a fault there cannot hide itself.

pub mod compressed;
mod cycles;
mod evaluation;
mod game;
pub mod lrat;
mod open;
mod open_system;
pub mod simulation;
mod terms;
mod word;

pub use game::accepting_states;

use crate::base::bits::Bits;
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Run, Trace, Witness};
use word::Word;

/// Says why `witness` is not one of `problem`, if it is not.
pub fn replay(problem: &Problem, witness: &Witness) -> Result<(), String> {
    match witness {
        Witness::Lasso(trace) => replay_lasso(problem, trace),
        Witness::Compressed(lasso) => compressed::replay(problem, lasso),
        Witness::Finite(_) => Err("this is no plain lasso".into()),
    }
}

/// Says why `trace` is not a lasso of `problem`, if it is not.
pub fn replay_lasso(problem: &Problem, trace: &Trace) -> Result<(), String> {
    if trace.loop_start >= trace.len() || trace.path.runs.len() != problem.parts.len() {
        return Err("the lasso has no cycle, or not one run for each part".into());
    }
    let word =
        Word { logic: &problem.logic, letters: &trace.path.letters, loop_start: trace.loop_start };
    for (part, run) in problem.parts.iter().zip(&trace.path.runs) {
        replay_part(&word, part, run).map_err(|cause| format!("{}: {cause}", part.name))?;
    }
    Ok(())
}

fn replay_part(word: &Word, part: &Part, run: &Run) -> Result<(), String> {
    let (holds, cause) = match (&part.body, run, part.closed) {
        (Body::Automaton(automaton), Run::Edges(edges), true) => {
            return follow(word, automaton, edges);
        }
        (Body::System(circuit), Run::Latches { start, choices }, true) => {
            let path = simulation::moments(word.logic, circuit, start, choices, word.letters);
            return simulation::check_lasso(word, circuit, &path);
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
        (Body::System(circuit), Run::Free, false) => {
            (open_system::accepts(word, circuit), "no fair run reads the word")
        }
        (Body::Concurrent(automaton), Run::Free, false) => {
            (open::concurrent_accepts(word, automaton), "the word is not accepted")
        }
        _ => (false, "the run is not of the kind that this part has"),
    };
    if holds { Ok(()) } else { Err(cause.into()) }
}

/// Follows the edges of a closed automaton.
fn follow(word: &Word, automaton: &Automaton, edges: &[u32]) -> Result<(), String> {
    let all = automaton.edges.items();
    if edges.len() != word.len() || edges.iter().any(|&edge| edge as usize >= all.len()) {
        return Err("the run does not have one edge for each step".into());
    }
    let source = |step: usize| automaton.edges.row_of(edges[step] as usize);
    if !automaton.initial.contains(&source(0).into()) {
        return Err(format!("step 0: state {} is not initial", automaton.state_name(source(0))));
    }
    let mut marks = Bits::default();
    for (step, &edge) in edges.iter().enumerate() {
        let edge = &all[edge as usize];
        if !word.at(step).holds(edge.guard) {
            return Err(format!("step {step}: the edge does not read the letter"));
        } else if edge.target != source(word.after(step)).into() {
            return Err(format!("step {step}: the edge does not lead to the next state"));
        } else if step >= word.loop_start {
            marks.add_all(automaton.marks(edge));
        }
    }
    match automaton.acceptance.conjuncts().iter().find(|condition| !condition.holds(&marks)) {
        Some(condition) => Err(format!("the cycle does not meet {}", automaton.spell(condition))),
        None => Ok(()),
    }
}
