//! Seeded source problems.

use itertools::Itertools;

use super::family::Family;
use super::instance::check_size;
use super::manifest::Source;
use super::succinct;
use crate::base::error::{Error, Result};
use crate::model::source::{Clauses, Hypergraph};

/// Random 3-CNF is hardest near this many clauses for each hundred variables.
const CLAUSES_PER_HUNDRED: usize = 426;
const MOST_BITS: usize = 12;

/// The size of the cover that a seeded vertex-cover problem asks for.
pub fn cover_size(vertices: usize) -> usize {
    vertices / 2 - 1
}

/// Draws source problems. The same seed gives the same problem in every release.
pub struct Random {
    numbers: fastrand::Rng,
    size: usize,
    plant: Option<bool>,
}

impl Random {
    /// `plant` makes the problem solvable, or unsolvable, by construction.
    pub fn new(seed: u64, size: usize, plant: Option<bool>) -> Self {
        Self { numbers: fastrand::Rng::with_seed(seed), size, plant }
    }

    /// A source problem of the kind that the family reduces.
    pub fn source(mut self, family: Family) -> Result<Source> {
        let least = match family {
            Family::SatLasso | Family::SatWitness | Family::Primes => 1,
            Family::SuccinctHamiltonian => 2,
            Family::Hamiltonian | Family::TspMuller => 3,
            Family::VertexCover => 4,
        };
        if self.size < least {
            return Err(Error::Query(format!("the size of this family must be at least {least}")));
        }
        check_size(&[self.size, self.size])?;
        Ok(match family {
            Family::SatLasso | Family::SatWitness => Source::Formula(self.formula()),
            Family::Hamiltonian | Family::TspMuller => Source::Graph(self.digraph()),
            Family::VertexCover => Source::Graph(self.cover_problem()),
            Family::Primes => Source::Primes(self.size),
            Family::SuccinctHamiltonian if self.size > MOST_BITS => {
                return Err(Error::TooLarge(format!(
                    "a seeded circuit lists its edges, so it can have at most {MOST_BITS} bits"
                )));
            }
            Family::SuccinctHamiltonian => {
                let bits = std::mem::replace(&mut self.size, 0);
                self.size = 1 << bits;
                Source::Circuit(succinct::of_edges(bits, &self.digraph().edges))
            }
        })
    }

    /// Draws 32 bits on every platform.
    fn below(&mut self, bound: usize) -> usize {
        self.numbers.u32(..bound as u32) as usize
    }

    /// Fisher and Yates, with the draws of [`Self::below`].
    fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = items.into_iter().collect_vec();
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
        items
    }

    /// Random 3-CNF. A planted assignment satisfies every clause.
    fn formula(&mut self) -> Clauses {
        let variables = self.size;
        let mut clauses = Vec::new();
        let hidden = (0..variables).map(|_| self.numbers.bool()).collect_vec();
        let literal = |variable: usize, value: bool| {
            if value { variable as i32 + 1 } else { -(variable as i32) - 1 }
        };
        if self.plant == Some(false) {
            // Each variable is in two parity constraints, and one of them is flipped: they add up to 0 = 1.
            let orders = [self.shuffled(0..variables), self.shuffled(0..variables)];
            for (index, group) in orders.iter().flat_map(|order| order.chunks(3)).enumerate() {
                let signs = (0..1usize << group.len())
                    .filter(|flips| (flips.count_ones() % 2 == 1) != (index == 0));
                clauses.extend(signs.map(|flips| {
                    group
                        .iter()
                        .zip(0..)
                        .map(|(&variable, bit)| {
                            literal(variable, hidden[variable] == (flips >> bit & 1 == 1))
                        })
                        .collect()
                }));
            }
        }
        while clauses.len() < variables * CLAUSES_PER_HUNDRED / 100 {
            let chosen = std::iter::repeat_with(|| self.below(variables))
                .unique()
                .take(3.min(variables))
                .collect_vec();
            let clause =
                chosen.into_iter().map(|variable| (variable, self.numbers.bool())).collect_vec();
            if self.plant != Some(true)
                || clause.iter().any(|&(variable, value)| hidden[variable] == value)
            {
                clauses.push(
                    clause.into_iter().map(|(variable, value)| literal(variable, value)).collect(),
                );
            }
        }
        Clauses { variables, clauses: self.shuffled(clauses) }
    }

    /// The graph of these edges, in an order that hides how they were drawn.
    fn graph(&mut self, edges: Vec<Vec<usize>>) -> Hypergraph {
        Hypergraph {
            vertices: (1..=self.size).map(|vertex| vertex.to_string()).collect(),
            edges: self.shuffled(edges.into_iter().unique()),
        }
    }

    /// About three edges leave each vertex.
    fn digraph(&mut self) -> Hypergraph {
        let order = self.shuffled(0..self.size);
        let mut edges = Vec::new();
        // No cycle visits once each vertex of an independent set with more than half of them.
        let independent = if self.plant == Some(false) { self.size / 2 + 1 } else { 0 };
        let (lonely, others) = order.split_at(independent);
        if self.plant.is_some() {
            let tour = lonely
                .iter()
                .zip(others.iter().cycle())
                .flat_map(|(&a, &b)| [a, b])
                .chain(others.iter().copied().filter(|_| lonely.is_empty()));
            edges.extend(
                tour.collect_vec()
                    .into_iter()
                    .circular_tuple_windows()
                    .map(|(source, target)| vec![source, target]),
            );
        }
        while edges.len() < 3 * self.size {
            let source = self.below(self.size);
            let target = self.below(self.size);
            if source != target && source.max(target) >= independent {
                edges.push(vec![order[source], order[target]]);
            }
        }
        self.graph(edges)
    }

    /// A planted cover touches every edge, and as many disjoint edges show that it is least.
    fn cover_problem(&mut self) -> Hypergraph {
        let order = self.shuffled(0..self.size);
        let cover = self.plant.map(|solvable| cover_size(self.size) + usize::from(!solvable));
        let mut edges =
            (0..cover.unwrap_or(0)).map(|member| [member, member + self.size / 2]).collect_vec();
        while edges.len() < 3 * self.size {
            let edge = [self.below(cover.unwrap_or(self.size)), self.below(self.size)];
            edges.extend((edge[0] != edge[1]).then_some(edge));
        }
        self.graph(
            edges
                .into_iter()
                .map(|edge| edge.iter().map(|&end| order[end]).sorted().collect())
                .collect(),
        )
    }
}
