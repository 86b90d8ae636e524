//! Turns a state graph into an automaton over the atoms of the query, with fairness as acceptance.
//!
//! Condition `i` of the fairness has two marks. Mark `2i` is on the transitions that take it and,
//! if it is weak, on those that leave a state where it is disabled. Mark `2i + 1` is on those that
//! leave a state where a strong one is enabled. A run is fair if it sees the first infinitely
//! often or, for a strong one, the second only finitely often.

use rustc_hash::FxHashMap;

use super::actions;
use super::atoms::Meaning;
use crate::base::bits::{Bits, Letter, Marks};
use crate::base::ids::{Id, Mark, State, Variable};
use crate::model::acceptance::Acceptance::{self, Fin, Inf};
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::{Guard, Logic};
use crate::model::machine::{Fairness, Machine, StepFairness, Transition};

/// The automaton has the machine's states and transitions, in the same order. It is fair to the
/// patterns in `fairness`, and to the machine's own steps.
pub fn automaton(
    machine: &Machine,
    atoms: &[(Variable, Meaning)],
    fairness: &[Fairness],
    logic: &mut Logic,
) -> Automaton {
    let of_patterns: Vec<_> = fairness.iter().map(|fair| over_steps(machine, fair)).collect();
    let conditions: Vec<_> = of_patterns.iter().chain(&machine.step_fairness).collect();
    let mut builder = AutomatonBuilder::default();
    let mut guards = FxHashMap::default();
    for &state in &machine.initial {
        builder.start(State::from_raw(state));
    }
    for (state, step, transition) in steps(machine) {
        let guard = *guards
            .entry(letter(atoms, state, step, transition))
            .or_insert_with_key(|letter| guard(atoms, letter, logic));
        let target = State::from_raw(transition.target);
        builder.edge(State::from_raw(state), guard, target, &marks(&conditions, state, step));
    }
    let mut automaton = builder.finish(acceptance(&conditions));
    automaton.labels.marks = conditions.into_iter().flat_map(mark_names).collect();
    automaton
}

/// Each transition, after its source and its index among all transitions.
fn steps(machine: &Machine) -> impl Iterator<Item = (u32, u32, &Transition)> {
    let with_sources = (0..machine.state_names.len() as u32)
        .flat_map(|state| machine.transitions.row(state).iter().map(move |step| (state, step)));
    (0..).zip(with_sources).map(|(step, (state, transition))| (state, step, transition))
}

/// Whether the transition has one of these actions.
fn takes(transition: &Transition, actions: &Bits) -> bool {
    transition.action.is_some_and(|action| actions.contains(action))
}

/// Works out where the actions that match a pattern are enabled and taken.
fn over_steps(machine: &Machine, fairness: &Fairness) -> StepFairness {
    let actions = actions::matching(machine, &fairness.pattern);
    let blocked = machine.blocked.iter().filter(|&&(_, action)| actions.contains(action));
    let mut enabled: Bits = blocked.map(|&(state, _)| state).collect();
    let mut taken = Bits::default();
    for (state, step, transition) in steps(machine) {
        if takes(transition, &actions) {
            enabled.insert(state);
            taken.insert(step);
        }
    }
    StepFairness { name: fairness.pattern.clone(), strong: fairness.strong, enabled, taken }
}

/// The variables of the atoms that hold on a transition.
fn letter(atoms: &[(Variable, Meaning)], state: u32, step: u32, transition: &Transition) -> Letter {
    let holds = |meaning: &Meaning| match meaning {
        Meaning::States(states) => states.contains(state),
        Meaning::Actions(actions) => takes(transition, actions),
        Meaning::Steps(steps) => steps.contains(step),
    };
    atoms.iter().filter(|(_, meaning)| holds(meaning)).map(|&(variable, _)| variable).collect()
}

/// The guard that gives each atom its value in the letter.
fn guard(atoms: &[(Variable, Meaning)], letter: &Letter, logic: &mut Logic) -> Guard {
    logic.cube(atoms.iter().map(|&(variable, _)| (variable, letter.contains(variable))))
}

/// The marks of a transition.
fn marks(conditions: &[&StepFairness], state: u32, step: u32) -> Marks {
    let mut marks = Marks::default();
    for (index, condition) in (0..).zip(conditions) {
        let is_enabled = condition.enabled.contains(state);
        if condition.taken.contains(step) || !condition.strong && !is_enabled {
            marks.insert(Mark::at(2 * index));
        }
        if condition.strong && is_enabled {
            marks.insert(Mark::at(2 * index + 1));
        }
    }
    marks
}

/// What the marks of a fair run satisfy.
fn acceptance(conditions: &[&StepFairness]) -> Acceptance {
    Acceptance::all((0..).zip(conditions).map(|(index, condition)| {
        let seldom_enabled = condition.strong.then_some(Fin(Mark::at(2 * index + 1)));
        Acceptance::any(seldom_enabled.into_iter().chain([Inf(Mark::at(2 * index))]))
    }))
}

/// What the two marks of a condition are called in messages.
fn mark_names(StepFairness { name, strong, .. }: &StepFairness) -> [String; 2] {
    let or_disabled = if *strong { "" } else { " or disabled" };
    [format!("{name} taken{or_disabled}"), format!("{name} enabled")]
}
