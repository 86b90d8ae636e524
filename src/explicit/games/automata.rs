//! The acceptance game of an automaton: it chooses an edge, and its opponent one of the targets.

use std::rc::Rc;

use super::solver::{Game, Outcome};
use crate::base::ids::{Id, Interner, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Condition, Edge, Emptiness, Graph};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::automaton::{Automaton, Target};
use crate::model::logic::{Guard, Logic, Valuation};
use crate::model::problem::{Body, Problem};
use crate::model::witness::Trace;

/// Whether the alternating parts accept the word of this lasso, and those under `--not` reject it.
pub fn all_agree(problem: &Problem, trace: &Trace, meter: &Meter) -> Metered<bool> {
    for part in problem.parts.iter().filter(|part| part.is_game()) {
        let (automaton, must_accept) = match &part.body {
            Body::Automaton(automaton) => (automaton, true),
            Body::Complement(automaton) => (automaton, false),
            _ => continue,
        };
        if meter.scratch(|| accepts(automaton, &problem.logic, trace, meter))? != must_accept {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the automaton loses even if each of its branches may read a word of its own. It then
/// accepts nothing.
pub fn always_loses(automaton: &Automaton, diagrams: &mut Diagrams) -> Metered<bool> {
    let meter = diagrams.meter.clone();
    let is_enabled = |guard, _| Ok(diagrams.of(guard)? != Bdd::FALSE);
    Ok(!wins(automaton, is_enabled, |_| 0, &meter)?)
}

/// Whether the automaton accepts the word of this lasso.
fn accepts(automaton: &Automaton, logic: &Logic, trace: &Trace, meter: &Meter) -> Metered<bool> {
    let letters = trace.path.letters.iter();
    let mut valuations: Vec<_> =
        letters.map(|letter| Valuation::new(logic, |variable| letter.contains(variable))).collect();
    let is_enabled = |guard, step: usize| Ok(valuations[step].holds(guard));
    let step_after = |step| if step + 1 == trace.len() { trace.loop_start } else { step + 1 };
    wins(automaton, is_enabled, step_after, meter)
}

/// Plays on the reachable pairs of a state and a step, from step 0 on.
fn wins(
    automaton: &Automaton,
    mut is_enabled: impl FnMut(Guard, usize) -> Metered<bool>,
    step_after: impl Fn(usize) -> usize,
    meter: &Meter,
) -> Metered<bool> {
    let mut positions = Interner::<State, (State, usize)>::default();
    let members = |positions: &mut Interner<_, _>, target: &Target, step: usize| -> Vec<State> {
        automaton.members(target).iter().map(|&state| positions.intern((state, step))).collect()
    };
    let starts: Vec<_> =
        automaton.initial.iter().map(|start| members(&mut positions, start, 0)).collect();
    let mut options_at = Vec::new();
    while let Some(&(state, step)) = positions.get(State::at(options_at.len())) {
        let mut options: Vec<Vec<Outcome>> = Vec::new();
        meter.tick(5 * automaton.edges.row(state).len())?;
        for edge in automaton.edges.row(state) {
            if is_enabled(edge.guard, step)? {
                let targets = members(&mut positions, &edge.target, step_after(step));
                meter.hold(100 + 40 * targets.len())?;
                let outcomes =
                    targets.into_iter().map(|next| (next, automaton.marks(edge).clone()));
                options.push(outcomes.collect());
            }
        }
        options_at.push(options);
    }
    let condition = Condition::from(automaton.acceptance.clone());
    if !automaton.is_alternating() {
        return has_accepting_cycle(options_at, condition, meter);
    }
    let mut game = Game::default();
    for options in options_at {
        game.add_position(options, meter)?;
    }
    let won = game.won_by_chooser(&condition, meter)?;
    Ok(starts.iter().any(|start| start.iter().all(|&position| won.contains(position))))
}

/// Where the opponent never has a choice, the game is a graph, and far cheaper to solve.
fn has_accepting_cycle(
    options_at: Vec<Vec<Vec<Outcome>>>,
    condition: Condition,
    meter: &Meter,
) -> Metered<bool> {
    let count = options_at.len();
    let mut mark_sets = Interner::default();
    let mut edges = Vec::new();
    for (source, options) in State::first(count).zip(options_at) {
        for (target, marks) in options.into_iter().flatten() {
            edges.push(Edge { source, target, marks: mark_sets.intern(marks) });
        }
    }
    let graph = Graph::of_sorted(count, edges, Rc::new(mark_sets.into_values()), condition);
    Ok(!Emptiness::of_graph(&graph, meter)?.is_empty())
}
