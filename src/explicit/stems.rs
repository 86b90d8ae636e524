//! The stems worth trying when there are companions: a state of the product, and for each
//! companion the states that it must still win from. Breadth first, and smaller sets are better.

use itertools::Itertools;

use super::companion::Companion;
use super::digraph::NONE;
use super::product::{Product, Step};
use super::splitter::Splitter;
use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::Diagrams;

pub struct Stem {
    state: u32,
    burdens: Vec<Bits>,
    pub length: u32,
    parent: u32,
    arc: u32,
    letter: u32,
}

pub struct Stems {
    all: Vec<Stem>,
    /// The stems that end in each state, shortest first.
    ending_in: Vec<Vec<u32>>,
    expanded: usize,
}

impl Stems {
    pub fn new(product: &Product, companions: &mut [Companion], meter: &Meter) -> Metered<Self> {
        let mut stems = Self {
            all: Vec::new(),
            ending_in: vec![Vec::new(); product.graph.state_count()],
            expanded: 0,
        };
        let starts = companions
            .iter_mut()
            .map(|companion| companion.initial(meter))
            .collect::<Metered<Vec<_>>>()?;
        for state in product.distance.iter().positions(|&distance| distance == 0) {
            for burdens in starts.iter().cloned().multi_cartesian_product() {
                stems.add(
                    Stem {
                        state: state as u32,
                        burdens,
                        length: 0,
                        parent: NONE,
                        arc: NONE,
                        letter: NONE,
                    },
                    meter,
                )?;
            }
        }
        Ok(stems)
    }

    pub fn are_complete(&self) -> bool {
        self.expanded == self.all.len()
    }

    /// Finds all stems of up to `length` steps.
    pub fn extend(
        &mut self,
        length: u32,
        product: &Product,
        companions: &mut [Companion],
        splitter: &mut Splitter,
        diagrams: &mut Diagrams,
    ) -> Metered<()> {
        while let Some(stem) = self.all.get(self.expanded).filter(|stem| stem.length < length) {
            let (parent, length, burdens) =
                (self.expanded as u32, stem.length + 1, stem.burdens.clone());
            for arc in product.graph.arcs_from(stem.state) {
                for &(letter, _) in
                    splitter.split(&[product.guards[arc as usize]], diagrams)?.iter()
                {
                    let read = (letter, &splitter.letters[letter as usize]);
                    let choices = companions
                        .iter_mut()
                        .zip(&burdens)
                        .map(|(companion, states)| companion.successors(states, read, diagrams));
                    for burdens in
                        choices.collect::<Metered<Vec<_>>>()?.into_iter().multi_cartesian_product()
                    {
                        self.add(
                            Stem {
                                state: product.graph.arc(arc).target,
                                burdens,
                                length,
                                parent,
                                arc,
                                letter,
                            },
                            &diagrams.meter,
                        )?;
                    }
                }
            }
            self.expanded += 1;
        }
        Ok(())
    }

    fn add(&mut self, stem: Stem, meter: &Meter) -> Metered<()> {
        meter.tick(10 + 2 * self.ending_in[stem.state as usize].len())?;
        if self.shortest_within(stem.state, &stem.burdens).is_none() {
            meter.hold(150 + stem.burdens.iter().map(Bits::bytes).sum::<usize>())?;
            self.ending_in[stem.state as usize].push(self.all.len() as u32);
            self.all.push(stem);
        }
        Ok(())
    }

    /// The shortest known stem to `state` that leaves each companion inside its set.
    pub fn shortest_within(&self, state: u32, sets: &[Bits]) -> Option<&Stem> {
        let mut stems = self.ending_in[state as usize].iter().map(|&stem| &self.all[stem as usize]);
        stems.find(|stem| stem.burdens.iter().zip(sets).all(|(burden, set)| burden.is_subset(set)))
    }

    pub fn steps(&self, stem: &Stem, splitter: &Splitter) -> Vec<Step> {
        let stems = std::iter::successors(Some(stem), |stem| self.all.get(stem.parent as usize))
            .filter(|stem| stem.arc != NONE);
        let mut steps = stems
            .map(|stem| (stem.arc, splitter.letters[stem.letter as usize].clone()))
            .collect_vec();
        steps.reverse();
        steps
    }
}
