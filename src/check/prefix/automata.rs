//! Whether an automaton accepts, or rejects, some continuation.

use itertools::Itertools;

use super::continuations::Continuations;
use super::residuals::Residual;
use crate::base::Numbering;
use crate::base::bits::Bits;
use crate::check::cycles::reaches_accepting_cycle;
use crate::check::game;
use crate::check::word::Word;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;

/// Whether some continuation is accepted or, if `accepted` is false, rejected.
pub fn can_be(continuations: &Continuations, automaton: &Automaton, accepted: bool) -> bool {
    let mut residual = Residual::new(automaton, &automaton.initial);
    for letter in continuations.prefix {
        residual = residual.after(continuations, automaton, letter).without_marks();
    }
    if !automaton.is_alternating() {
        let states = residual.states();
        if accepted {
            return has_run(continuations, automaton, &states, &automaton.acceptance);
        } else if states.iter().any(|state| always_accepts(continuations, automaton, state)) {
            return false;
        }
    }
    has_lasso(continuations, automaton, residual, accepted)
}

/// Whether some run from one of the states meets the condition.
fn has_run(
    continuations: &Continuations,
    automaton: &Automaton,
    states: &Bits,
    condition: &Acceptance,
) -> bool {
    let successors = |&state: &u32| {
        let edges = automaton.edges.row(state).iter();
        let usable = edges.filter(|edge| continuations.allows([edge.guard]));
        usable.map(|edge| (edge.target.state(), automaton.marks(edge).clone())).collect()
    };
    reaches_accepting_cycle(states.iter(), successors, condition)
}

/// Whether no run from the state gets stuck, and all are accepting. That is how a deterministic
/// automaton, or a never claim that has ended, accepts everything.
fn always_accepts(continuations: &Continuations, automaton: &Automaton, state: u32) -> bool {
    let start = Bits::single(state);
    let can_be_stuck = |state: u32| {
        continuations.allows(automaton.edges.row(state).iter().map(|edge| !edge.guard))
    };
    !reachable(automaton, &start).iter().any(can_be_stuck)
        && !has_run(continuations, automaton, &start, &automaton.acceptance.negated())
}

fn reachable(automaton: &Automaton, states: &Bits) -> Bits {
    let mut reached = states.clone();
    let mut pending = states.iter().collect_vec();
    while let Some(state) = pending.pop() {
        for edge in automaton.edges.row(state) {
            for &next in automaton.members(&edge.target) {
                if !reached.contains(next) {
                    reached.insert(next);
                    pending.push(next);
                }
            }
        }
    }
    reached
}

/// Tries one lasso of each kind.
///
/// If any continuation has the wanted outcome, so has one of the form u·v^ω. That depends on u
/// only by the residual after it, and on v only by the residuals, with marks, that v leads each
/// state to. There are finitely many of both.
fn has_lasso(
    continuations: &Continuations,
    automaton: &Automaton,
    start: Residual,
    accepted: bool,
) -> bool {
    let states = reachable(automaton, &start.states());
    let edges = states.iter().flat_map(|state| automaton.edges.row(state));
    let guards = edges.map(|edge| edge.guard).unique().collect_vec();
    let letters = continuations.distinct_letters(&guards);

    let mut stems = Numbering::from_iter([start]);
    let mut done = 0;
    while let Some(stem) = stems.get_index(done).cloned() {
        let after = |letter| stem.after(continuations, automaton, letter).without_marks();
        stems.extend(letters.iter().map(after));
        done += 1;
    }

    let unmoved = states.iter().map(|state| Residual::new(automaton, &[state.into()]));
    let mut pending = std::collections::VecDeque::from([(Vec::new(), unmoved.collect_vec())]);
    let mut seen = Numbering::default();
    while let Some((cycle, effects)) = pending.pop_front() {
        for letter in &letters {
            let after = |effect: &Residual| effect.after(continuations, automaton, letter);
            let effects = effects.iter().map(after).collect_vec();
            if !seen.insert(effects.clone()) {
                continue;
            }
            let cycle = [&cycle[..], std::slice::from_ref(letter)].concat();
            let word = Word { logic: &continuations.logic, letters: &cycle, loop_start: 0 };
            let winning = game::winning_states(&word, automaton, &states);
            if stems.iter().any(|stem| stem.is_won_by(&winning) == accepted) {
                return true;
            }
            pending.push_back((cycle, effects));
        }
    }
    false
}
