//! Puts the letters and runs of a witness into the user's names.

use itertools::Itertools;

use super::mentions::Mentions;
use super::pattern::Shown;
use super::step::{PartState, Saved, Step};
use super::{symbols, tla_text};
use crate::base::bits::Letter;
use crate::base::ids::{EdgeId, Id};
use crate::check::simulation;
use crate::model::automaton::Automaton;
use crate::model::machine::Machine;
use crate::model::problem::{Body, Problem};
use crate::model::witness::{Path, Run};
use crate::query::Query;

/// The steps of a path, with the state of each closed part. `shown` may ask for symbols that a
/// model does not show by itself.
pub fn steps(query: &Query, path: &Path, shown: &Shown) -> Vec<Step> {
    let problem = &query.problem;
    let letters = &path.letters;
    let mut steps = letters.iter().map(|letter| letter_step(problem, letter)).collect_vec();
    for (part, run) in problem.parts.iter().zip(&path.runs) {
        let states = match (&part.body, run) {
            (Body::Automaton(automaton), Run::Edges(edges)) => {
                let on_edge = |&edge: &EdgeId| match &part.machine {
                    Some(machine) => machine_state(machine, edge.index()),
                    None => automaton_state(automaton, edge.index()),
                };
                edges.iter().map(on_edge).collect()
            }
            (Body::System(system), Run::Latches { start, choices }) => {
                let moments = simulation::moments(&problem.logic, system, start, choices, letters);
                symbols::states(&problem.logic, system, &moments, &Mentions::new(query), shown)
            }
            _ => continue,
        };
        for (step, state) in steps.iter_mut().zip(states) {
            step.parts.push(PartState { part: part.name.clone(), ..state });
        }
    }
    steps
}

/// The steps of a prefix. Nothing needs to follow its last state, so the action that leaves that
/// is left out, unless an atom speaks of actions.
pub fn prefix_steps(query: &Query, path: &Path, shown: &Shown) -> Vec<Step> {
    let mut steps = steps(query, path, shown);
    let reads_actions =
        query.problem.alphabet.propositions.iter().any(|name| name.starts_with('@'));
    if let Some(last) = steps.last_mut().filter(|_| !reads_actions) {
        for state in &mut last.parts {
            state.action = None;
            state.stutters = false;
        }
    }
    steps
}

/// A step of which only the letter is known.
pub fn letter_step(problem: &Problem, letter: &Letter) -> Step {
    let symbol = problem.alphabet.symbol_of(letter).map(str::to_owned);
    let propositions = problem.alphabet.variables().zip(&problem.alphabet.propositions);
    let values = propositions.map(|(variable, name)| (name.clone(), letter.contains(variable)));
    let letter = symbol.iter().map(|symbol| (symbol.clone(), true)).chain(values).collect();
    Step { letter, symbol, parts: Vec::new() }
}

/// The state that this edge leaves.
fn automaton_state(automaton: &Automaton, edge: usize) -> PartState {
    let state = automaton.edges.row_of(edge);
    PartState {
        state: Some(automaton.state_name(state)),
        number: automaton.labels.numbers.get(state.index()).copied(),
        ..PartState::default()
    }
}

/// The state that this transition leaves, with the transition's action.
fn machine_state(machine: &Machine, edge: usize) -> PartState {
    let state = machine.transitions.row_of(edge);
    let transition = machine.transitions.items()[edge];
    let action = transition.action.map(|action| machine.actions[action as usize].clone());
    let mut shown = PartState {
        state: Some(machine.state_names[state.index()].clone()),
        action: action.filter(|action| !action.is_empty()),
        stutters: transition.stutters,
        ..PartState::default()
    };
    for (variable, text) in machine.shown_values(state) {
        shown.values.insert(variable.into(), Saved::Text(text.into()));
        shown.data.insert(variable.into(), tla_text::value(text));
    }
    shown
}
