//! Whether an open part accepts a word, in however many laps.

use itertools::Itertools;

use super::cycles::reaches_accepting_cycle;
use super::game;
use super::word::Word;
use crate::base::bits::Bits;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::concurrent::{Component, Concurrent};
use crate::model::logic::Valuation;

pub fn automaton_accepts(word: &Word, automaton: &Automaton) -> bool {
    if automaton.is_alternating() {
        let starts: Bits =
            automaton.initial.iter().flat_map(|start| automaton.members(start)).copied().collect();
        let winning = game::winning_states(word, automaton, &starts);
        let wins = |start| automaton.members(start).iter().all(|&state| winning.contains(state));
        return automaton.initial.iter().any(wins);
    }
    let mut letters = (0..word.len()).map(|position| word.at(position)).collect_vec();
    let successors = |&(state, position): &(u32, usize)| {
        let enabled =
            automaton.edges.row(state).iter().filter(|edge| letters[position].holds(edge.guard));
        enabled
            .map(|edge| {
                ((edge.target.state(), word.after(position)), automaton.marks(edge).clone())
            })
            .collect()
    };
    let initial = automaton.initial.iter().map(|start| (start.state(), 0));
    reaches_accepting_cycle(initial, successors, &automaton.acceptance)
}

pub fn concurrent_accepts(word: &Word, automaton: &Concurrent) -> bool {
    let successors = |(configuration, position): &(Vec<u32>, usize)| {
        let mut now = Valuation::new(word.logic, |variable| {
            automaton
                .occupies(configuration, variable)
                .unwrap_or_else(|| word.letters[*position].contains(variable))
        });
        let marks = Bits::from_iter(now.holds(automaton.accepting).then_some(0));
        let targets = |(component, &state): (&Component, &u32)| {
            let enabled =
                component.moves.iter().filter(|step| step.source == state && now.holds(step.guard));
            enabled.map(|step| step.target).collect_vec()
        };
        let choices = automaton.components.iter().zip(configuration).map(targets).collect_vec();
        let nexts = choices.into_iter().multi_cartesian_product();
        nexts.map(|next| ((next, word.after(*position)), marks.clone())).collect()
    };
    let initial = automaton.components.iter().map(|component| component.initial.clone());
    let initial = initial.multi_cartesian_product().map(|configuration| (configuration, 0));
    reaches_accepting_cycle(initial, successors, &Acceptance::Inf(0))
}
