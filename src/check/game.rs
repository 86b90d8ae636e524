//! Solves the acceptance game of an alternating automaton on a word, by Zielonka's algorithm.
//!
//! The automaton picks an edge; its opponent picks one of the edge's targets.

use itertools::Itertools;

use super::word::Word;
use crate::base::bits::{Bits, IdSet, Marks};
use crate::base::ids::{EdgeId, State};
use crate::base::{Numbering, number};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;

/// Where a play is: the automaton moves at a state, and its opponent at an edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    State(State),
    Edge(EdgeId),
}

/// A node is a place together with a position of the word.
struct Game<'a> {
    automaton_moves: Vec<bool>,
    marks: Vec<Marks>,
    successors: Vec<Vec<u32>>,
    predecessors: Vec<Vec<u32>>,
    acceptance: &'a Acceptance,
}

/// Those of `states` from which the automaton accepts the word.
pub(super) fn winning_states(
    word: &Word,
    automaton: &Automaton,
    states: &IdSet<State>,
) -> IdSet<State> {
    let game = Game::new(word, automaton, states);
    let everything: Bits = (0..game.marks.len() as u32).collect();
    let stuck = everything.iter().filter(|&node| game.successors[node as usize].is_empty());
    let lost = game.attractor(&everything, stuck.collect(), false);
    let won = game.won(everything.without(&lost));
    (0..)
        .zip(states.iter())
        .filter(|(node, _)| won.contains(*node))
        .map(|(_, state)| state)
        .collect()
}

impl<'a> Game<'a> {
    /// The nodes that can be reached from these states at position 0, which come first.
    fn new(word: &Word, automaton: &'a Automaton, states: &IdSet<State>) -> Self {
        let mut letters = (0..word.len()).map(|position| word.at(position)).collect_vec();
        let mut nodes: Numbering<_> = states.iter().map(|state| (Place::State(state), 0)).collect();
        let mut successors = Vec::new();
        let mut marks = Vec::new();
        while let Some(&(place, position)) = nodes.get_index(successors.len()) {
            let next = match place {
                Place::State(state) => {
                    marks.push(Marks::default());
                    let enabled = automaton
                        .numbered_edges(state)
                        .filter(|(_, edge)| letters[position].holds(edge.guard));
                    enabled.map(|(edge, _)| (Place::Edge(edge), position)).collect_vec()
                }
                Place::Edge(edge) => {
                    let edge = automaton.edge(edge);
                    marks.push(automaton.marks(edge).clone());
                    let targets = automaton.members(&edge.target).iter();
                    targets.map(|&state| (Place::State(state), word.after(position))).collect_vec()
                }
            };
            successors.push(next.into_iter().map(|node| number(&mut nodes, node)).collect_vec());
        }
        let mut predecessors = vec![Vec::new(); nodes.len()];
        for (node, next) in (0..).zip(&successors) {
            for &next in next {
                predecessors[next as usize].push(node);
            }
        }
        let automaton_moves =
            nodes.iter().map(|(place, _)| matches!(place, Place::State(_))).collect();
        Self { automaton_moves, marks, successors, predecessors, acceptance: &automaton.acceptance }
    }

    /// The nodes of `arena` from which one player (the automaton, if true) can force `goal`.
    fn attractor(&self, arena: &Bits, mut goal: Bits, player: bool) -> Bits {
        let mut escapes = vec![None; self.marks.len()];
        let mut pending = goal.iter().collect_vec();
        while let Some(node) = pending.pop() {
            for &earlier in &self.predecessors[node as usize] {
                if !arena.contains(earlier) || goal.contains(earlier) {
                    continue;
                }
                let moves =
                    self.successors[earlier as usize].iter().filter(|&&next| arena.contains(next));
                let left = escapes[earlier as usize].get_or_insert_with(|| moves.count());
                *left -= 1;
                if *left == 0 || self.automaton_moves[earlier as usize] == player {
                    goal.insert(earlier);
                    pending.push(earlier);
                }
            }
        }
        goal
    }

    /// Where the automaton wins, in an arena in which every node has a move.
    fn won(&self, whole: Bits) -> Bits {
        let present =
            whole.iter().fold(Marks::default(), |all, node| all.union(&self.marks[node as usize]));
        // The favoured player wins if all marks recur, so the other player must keep some away.
        let favoured_player = self.acceptance.holds(&present);
        let plans = avoidances(self.acceptance, !favoured_player, &present);
        let plans = plans
            .iter()
            .filter(|plan| self.acceptance.holds(&present.without(plan)) != favoured_player);
        let plans = plans.collect_vec();
        let mut arena = whole.clone();
        while let Some(lost) =
            plans.iter().find_map(|plan| self.lost_by_avoiding(&arena, plan, favoured_player))
        {
            arena = arena.without(&self.attractor(&arena, lost, !favoured_player));
        }
        if favoured_player { arena } else { whole.without(&arena) }
    }

    /// Where the other player beats the favoured one while avoiding these marks, if anywhere.
    fn lost_by_avoiding(
        &self,
        arena: &Bits,
        avoided: &Marks,
        favoured_player: bool,
    ) -> Option<Bits> {
        let marked = arena.iter().filter(|&node| self.marks[node as usize].meets(avoided));
        let trap = arena.without(&self.attractor(arena, marked.collect(), favoured_player));
        if trap.is_empty() {
            return None;
        }
        let won = self.won(trap.clone());
        Some(if favoured_player { trap.without(&won) } else { won }).filter(|lost| !lost.is_empty())
    }
}

/// Sets of marks to avoid, among them every least one that makes the condition equal `wanted`.
fn avoidances(condition: &Acceptance, wanted: bool, present: &Marks) -> Vec<Marks> {
    let of = |member| avoidances(member, wanted, present);
    match (condition, wanted) {
        (Acceptance::Inf(mark), true) | (Acceptance::Fin(mark), false) => {
            Vec::from_iter(present.contains(*mark).then(Marks::default))
        }
        (Acceptance::Inf(mark), false) | (Acceptance::Fin(mark), true) => {
            vec![Marks::single(*mark).intersection(present)]
        }
        (Acceptance::Any(members), true) | (Acceptance::All(members), false) => {
            members.iter().flat_map(of).unique().collect()
        }
        (Acceptance::All(members), true) | (Acceptance::Any(members), false) => {
            members.iter().map(of).fold(vec![Marks::default()], |plans, more| {
                plans.iter().cartesian_product(&more).map(|(a, b)| a.union(b)).unique().collect()
            })
        }
    }
}
