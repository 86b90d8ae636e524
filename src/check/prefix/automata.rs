//! Whether an automaton accepts, or rejects, some continuation.

use std::collections::VecDeque;

use itertools::Itertools;

use super::continuations::Continuations;
use super::residuals::{Residual, Residuals};
use crate::base::bits::IdSet;
use crate::base::ids::State;
use crate::check::cycles::reaches_accepting_cycle;
use crate::check::game;
use crate::check::word::Word;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;

/// Whether some continuation is accepted or, if `accepted` is false, rejected.
pub fn can_be(continuations: &Continuations, automaton: &Automaton, accepted: bool) -> bool {
    let stems = Residuals::of_stems(continuations, automaton);
    let mut residual = stems.start(&automaton.initial);
    for letter in continuations.prefix {
        residual = stems.after(&residual, letter);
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
    states: &IdSet<State>,
    condition: &Acceptance,
) -> bool {
    let successors = |&state: &State| {
        let edges = automaton.edges.row(state).iter();
        let usable = edges.filter(|edge| continuations.allows([edge.guard]));
        usable.map(|edge| (edge.target.state(), automaton.marks(edge).clone())).collect()
    };
    reaches_accepting_cycle(states.iter(), successors, condition)
}

/// Whether no run from the state gets stuck, and all are accepting. That is how a deterministic
/// automaton, or a never claim that has ended, accepts everything.
fn always_accepts(continuations: &Continuations, automaton: &Automaton, state: State) -> bool {
    let start = IdSet::single(state);
    let can_be_stuck = |state: State| {
        continuations.allows(automaton.edges.row(state).iter().map(|edge| !edge.guard))
    };
    !reachable(automaton, &start).iter().any(can_be_stuck)
        && !has_run(continuations, automaton, &start, &automaton.acceptance.negated())
}

fn reachable(automaton: &Automaton, states: &IdSet<State>) -> IdSet<State> {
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
/// state to. There are finitely many of both, and one that is no nearer to the wanted outcome than
/// another need not be followed.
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

    let is_as_near = |residuals: &Residuals, near: &Residual, far: &Residual| {
        if accepted { residuals.is_as_good(near, far) } else { residuals.is_as_good(far, near) }
    };

    let of_stems = Residuals::of_stems(continuations, automaton);
    let mut stems: Vec<Residual> = Vec::new();
    let mut pending = VecDeque::from([start]);
    while let Some(stem) = pending.pop_front() {
        if !stems.iter().any(|other| is_as_near(&of_stems, other, &stem)) {
            pending.extend(letters.iter().map(|letter| of_stems.after(&stem, letter)));
            stems.push(stem);
        }
    }

    let of_cycles = Residuals::of_cycles(continuations, automaton);
    let unmoved = states.iter().map(|state| of_cycles.start(&[state.into()]));
    let mut pending = VecDeque::from([(Vec::new(), unmoved.collect_vec())]);
    let mut tried: Vec<Vec<Residual>> = Vec::new();
    while let Some((cycle, effects)) = pending.pop_front() {
        for letter in &letters {
            let effects =
                effects.iter().map(|effect| of_cycles.after(effect, letter)).collect_vec();
            let covers = |other: &Vec<Residual>| {
                other.iter().zip(&effects).all(|(near, far)| is_as_near(&of_cycles, near, far))
            };
            if tried.iter().any(covers) {
                continue;
            }
            let cycle = [&cycle[..], std::slice::from_ref(letter)].concat();
            let word = Word { logic: &continuations.logic, letters: &cycle, loop_start: 0 };
            let winning = game::winning_states(&word, automaton, &states);
            if stems.iter().any(|stem| stem.is_won_by(&winning) == accepted) {
                return true;
            }
            tried.push(effects.clone());
            pending.push_back((cycle, effects));
        }
    }
    false
}
