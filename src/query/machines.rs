//! Turns a state graph into an automaton over the atoms of the query, with fairness as acceptance.

use rustc_hash::FxHashMap;

use super::actions;
use super::atoms::Meaning;
use crate::base::bits::Bits;
use crate::model::acceptance::Acceptance::{self, Fin, Inf};
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Logic;
use crate::model::machine::{Fairness, Machine, Transition};

/// The automaton has the machine's states and transitions, in the same order.
pub fn automaton(
    machine: &Machine,
    atoms: &[(u32, Meaning)],
    fairness: &[Fairness],
    logic: &mut Logic,
) -> Automaton {
    let fair_actions: Vec<_> =
        fairness.iter().map(|fair| actions::matching(machine, &fair.pattern)).collect();
    let takes = |transition: &Transition, actions: &Bits| {
        transition.action.is_some_and(|action| actions.contains(action))
    };
    let (mut builder, mut guards) = (AutomatonBuilder::default(), FxHashMap::default());
    machine.initial.iter().for_each(|&state| builder.start(state));
    for state in 0..machine.state_names.len() as u32 {
        let transitions = machine.transitions.row(state);
        let blocked = &machine.blocked[machine.blocked.partition_point(|&(at, _)| at < state)..];
        let blocked = blocked.iter().take_while(|&&(at, _)| at == state);
        let enabled: Vec<_> = fair_actions
            .iter()
            .map(|actions| {
                transitions.iter().any(|transition| takes(transition, actions))
                    || blocked.clone().any(|&(_, action)| actions.contains(action))
            })
            .collect();
        for (step, transition) in (machine.transitions.span(state).start as u32..).zip(transitions)
        {
            let holds = |meaning: &Meaning| match meaning {
                Meaning::States(states) => states.contains(state),
                Meaning::Actions(actions) => takes(transition, actions),
                Meaning::Steps(steps) => steps.contains(step),
            };
            let letter: Bits = atoms
                .iter()
                .filter(|(_, meaning)| holds(meaning))
                .map(|&(variable, _)| variable)
                .collect();
            let cube = |letter: &Bits| {
                logic.cube(atoms.iter().map(|&(variable, _)| (variable, letter.contains(variable))))
            };
            let guard = *guards.entry(letter).or_insert_with_key(cube);
            let mut marks = Bits::default();
            for (index, ((fair, actions), &enabled)) in
                (0..).zip(fairness.iter().zip(&fair_actions).zip(&enabled))
            {
                if takes(transition, actions) || !fair.strong && !enabled {
                    marks.insert(2 * index);
                }
                if fair.strong && enabled {
                    marks.insert(2 * index + 1);
                }
            }
            builder.edge(state, guard, transition.target, &marks);
        }
    }
    let condition = |(index, fair): (u32, &Fairness)| {
        Acceptance::any(
            fair.strong.then_some(Fin(2 * index + 1)).into_iter().chain([Inf(2 * index)]),
        )
    };
    let mut automaton = builder.finish(Acceptance::all((0..).zip(fairness).map(condition)));
    let names = |Fairness { strong, pattern }: &Fairness| {
        [
            format!("{pattern} taken{}", if *strong { "" } else { " or disabled" }),
            format!("{pattern} enabled"),
        ]
    };
    automaton.labels.marks = fairness.iter().flat_map(names).collect();
    automaton
}
