//! The stems worth trying when some parts are games.
//!
//! A stem leads to a state of the product and leaves, for each game, the states that the part must
//! still win from. The search is breadth first, and drops a stem if one that is no longer leads to
//! the same state and leaves subsets: every cycle that fits the one fits the other.

use itertools::Itertools;

use super::game_part::{GamePart, States};
use crate::base::ids::{EdgeId, Id, IdVec, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::letters::{LetterChooser, LetterId};
use crate::explicit::product::{Product, Step};
use crate::lower::diagrams::Diagrams;

id! {
    /// A stem, in order of length.
    struct StemId;
}

/// A word from an initial state, as far as it matters.
pub struct Stem {
    state: State,
    /// For each game, the states that its part must win from.
    obligations: Vec<States>,
    pub length: u32,
    /// The stem without its last step, and that step.
    last: Option<(StemId, EdgeId, LetterId)>,
}

/// The stems up to some length.
pub struct Stems {
    all: IdVec<StemId, Stem>,
    /// The stems that end in each state, shortest first.
    ending_in: IdVec<State, Vec<StemId>>,
    /// How many have been extended by every step.
    extended: usize,
}

impl Stems {
    /// The empty stems.
    pub fn new(product: &Product, games: &mut [GamePart], meter: &Meter) -> Metered<Self> {
        let ending_in = IdVec::filled(Vec::new(), product.graph.state_count());
        let mut stems = Self { all: IdVec::new(), ending_in, extended: 0 };
        let starts: Vec<_> = games.iter_mut().map(|game| game.initial(meter)).try_collect()?;
        for state in product.initial_states() {
            for obligations in starts.iter().cloned().multi_cartesian_product() {
                stems.add(Stem { state, obligations, length: 0, last: None }, meter)?;
            }
        }
        Ok(stems)
    }

    /// Whether no longer stem is worth trying.
    pub fn are_complete(&self) -> bool {
        self.extended == self.all.len()
    }

    /// Finds all stems of up to `longest` steps.
    pub fn extend(
        &mut self,
        longest: u32,
        product: &Product,
        games: &mut [GamePart],
        chooser: &mut LetterChooser,
        diagrams: &mut Diagrams,
    ) -> Metered<()> {
        while !self.are_complete() {
            let parent = StemId::at(self.extended);
            let length = self.all[parent].length + 1;
            if length > longest {
                break;
            }
            for edge in product.graph.edges_from(self.all[parent].state) {
                let state = product.graph.edge(edge).target;
                for &(letter, _) in chooser.choose(&[product.guards[edge]], diagrams)?.iter() {
                    let read = (letter, &chooser.letters[letter]);
                    let mut choices = Vec::new();
                    for (game, states) in games.iter_mut().zip(&self.all[parent].obligations) {
                        choices.push(game.successors(states, read, diagrams)?);
                    }
                    let last = Some((parent, edge, letter));
                    for obligations in choices.into_iter().multi_cartesian_product() {
                        self.add(Stem { state, obligations, length, last }, &diagrams.meter)?;
                    }
                }
            }
            self.extended += 1;
        }
        Ok(())
    }

    /// Keeps a stem unless a known one is as good.
    fn add(&mut self, stem: Stem, meter: &Meter) -> Metered<()> {
        meter.tick(10 + 2 * self.ending_in[stem.state].len())?;
        if self.shortest_within(stem.state, &stem.obligations).is_none() {
            meter.hold(150 + stem.obligations.iter().map(States::bytes).sum::<usize>())?;
            self.ending_in[stem.state].push(self.all.push(stem));
        }
        Ok(())
    }

    /// The shortest known stem to `state` that leaves each game inside its set.
    pub fn shortest_within(&self, state: State, sets: &[States]) -> Option<&Stem> {
        let mut stems = self.ending_in[state].iter().map(|&stem| &self.all[stem]);
        stems.find(|stem| stem.obligations.iter().zip(sets).all(|(left, set)| left.is_subset(set)))
    }

    /// The steps of a stem.
    pub fn steps(&self, stem: &Stem, chooser: &LetterChooser) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut last = stem.last;
        while let Some((parent, edge, letter)) = last {
            steps.push((edge, chooser.letters[letter].clone()));
            last = self.all[parent].last;
        }
        steps.reverse();
        steps
    }
}
