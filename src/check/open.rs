//! Whether an open automaton accepts a word, in however many laps.

use itertools::Itertools;

use super::cycles::reaches_accepting_cycle;
use super::game;
use super::word::Word;
use crate::base::bits::IdSet;
use crate::base::ids::State;
use crate::model::automaton::Automaton;

/// Plays the acceptance game or, without alternation, explores the states at each position.
pub fn automaton_accepts(word: &Word, automaton: &Automaton) -> bool {
    if automaton.is_alternating() {
        let starts: IdSet<State> =
            automaton.initial.iter().flat_map(|start| automaton.members(start)).copied().collect();
        let winning = game::winning_states(word, automaton, &starts);
        let wins = |start| automaton.members(start).iter().all(|&state| winning.contains(state));
        return automaton.initial.iter().any(wins);
    }
    let mut letters = (0..word.len()).map(|position| word.at(position)).collect_vec();
    let successors = |&(state, position): &(State, usize)| {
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
