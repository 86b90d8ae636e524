//! What an automaton, alternating or not, can have come to after a finite word.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::continuations::Continuations;
use crate::base::bits::Bits;
use crate::model::automaton::{Automaton, Target};

/// The copies of the automaton after some of its choices: the state of each, and the marks met.
type Copies = BTreeSet<(u32, Bits)>;

/// The automaton may pick any of these, and must then accept from all its copies. None holds
/// another, since more copies are never better.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Residual(BTreeSet<Copies>);

impl Residual {
    /// Before any letter, with a choice among these targets.
    pub fn new(automaton: &Automaton, starts: &[Target]) -> Self {
        let copies = |start| {
            automaton.members(start).iter().map(|&state| (state, Bits::default())).collect()
        };
        Self::of_least(starts.iter().map(copies).collect())
    }

    fn of_least(all: BTreeSet<Copies>) -> Self {
        let holds_another = |copies: &Copies| {
            copies.len() > 1 && all.iter().any(|other| other != copies && other.is_subset(copies))
        };
        Self(all.iter().filter(|copies| !holds_another(copies)).cloned().collect())
    }

    /// After one more letter, for which each copy picks an edge.
    pub fn after(
        &self,
        continuations: &Continuations,
        automaton: &Automaton,
        letter: &Bits,
    ) -> Self {
        let moves = |(state, met): &(u32, Bits)| {
            let edges = automaton.edges.row(*state).iter();
            let enabled = edges.filter(|edge| continuations.holds(edge.guard, letter));
            let copies = enabled.map(|edge| {
                let met = met.union(automaton.marks(edge));
                automaton
                    .members(&edge.target)
                    .iter()
                    .map(|&state| (state, met.clone()))
                    .collect_vec()
            });
            copies.collect_vec()
        };
        let picks =
            self.0.iter().flat_map(|copies| copies.iter().map(moves).multi_cartesian_product());
        Self::of_least(picks.map(|picked| picked.into_iter().flatten().collect()).collect())
    }

    /// The marks of a stem do not matter.
    pub fn without_marks(&self) -> Self {
        let bare =
            |copies: &Copies| copies.iter().map(|&(state, _)| (state, Bits::default())).collect();
        Self::of_least(self.0.iter().map(bare).collect())
    }

    /// The states of all copies.
    pub fn states(&self) -> Bits {
        self.0.iter().flatten().map(|&(state, _)| state).collect()
    }

    /// Whether the automaton accepts a word that it accepts from just these states.
    pub fn is_won_by(&self, winning: &Bits) -> bool {
        self.0.iter().any(|copies| copies.iter().all(|&(state, _)| winning.contains(state)))
    }
}
