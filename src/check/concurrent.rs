//! Steps a concurrent automaton.

use itertools::Itertools;

use super::cycles::reaches_accepting_cycle;
use super::word::Word;
use crate::base::bits::Marks;
use crate::base::ids::{Id, Interner, Mark, State};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::concurrent::{Component, Concurrent};
use crate::model::logic::{Guard, Logic, Valuation};

/// The state of each component.
type Configuration = Vec<u32>;

fn initial(automaton: &Concurrent) -> impl Iterator<Item = Configuration> {
    automaton.components.iter().map(|component| component.initial.clone()).multi_cartesian_product()
}

/// Whether the automaton accepts the word, in however many laps.
pub fn accepts(word: &Word, automaton: &Concurrent) -> bool {
    let successors = |(configuration, position): &(Configuration, usize)| {
        let mut now = Valuation::new(word.logic, |variable| {
            automaton
                .occupies(configuration, variable)
                .unwrap_or_else(|| word.letters[*position].contains(variable))
        });
        let marks = Marks::from_iter(now.holds(automaton.accepting).then_some(Mark::FIRST));
        let targets = |(component, &state): (&Component, &u32)| {
            let enabled =
                component.moves.iter().filter(|step| step.source == state && now.holds(step.guard));
            enabled.map(|step| step.target).collect_vec()
        };
        let choices = automaton.components.iter().zip(configuration).map(targets).collect_vec();
        let nexts = choices.into_iter().multi_cartesian_product();
        nexts.map(|next| ((next, word.after(*position)), marks.clone())).collect()
    };
    let starts = initial(automaton).map(|configuration| (configuration, 0));
    reaches_accepting_cycle(starts, successors, &Acceptance::Inf(Mark::FIRST))
}

/// The same automaton with one state for each configuration. Its guards are added to `logic`.
pub fn flattened(logic: &mut Logic, automaton: &Concurrent) -> Automaton {
    let original = logic.clone();
    let mut configurations: Interner<State, Configuration> = initial(automaton).collect();
    let mut builder = AutomatonBuilder::default();
    for start in State::first(configurations.len()) {
        builder.start(start);
    }
    let mut source = State::FIRST;
    while let Some(configuration) = configurations.get(source).cloned() {
        let here = logic.import(&original, |logic, variable| {
            let occupied = automaton.occupies(&configuration, variable);
            occupied.map_or_else(|| logic.variable(variable), Guard::constant)
        });
        let marks =
            Marks::from_iter((here.of(automaton.accepting) == Guard::TRUE).then_some(Mark::FIRST));
        let moves = automaton.components.iter().zip(&configuration).map(|(component, &state)| {
            component.moves.iter().filter(move |step| step.source == state)
        });
        for picked in moves.multi_cartesian_product() {
            let guard = logic.all(picked.iter().map(|step| here.of(step.guard)));
            if guard != Guard::FALSE {
                let target = picked.iter().map(|step| step.target).collect();
                builder.edge(source, guard, configurations.intern(target), &marks);
            }
        }
        source = source.following();
    }
    builder.finish(Acceptance::Inf(Mark::FIRST))
}
