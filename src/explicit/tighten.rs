//! An equivalent tight Büchi automaton (Ehlers 2019, Section 3).
//!
//! The $-automaton accepts u$v whenever u·v^ω is in the language. Once it is minimal, two words
//! that act alike on all its states can replace each other anywhere, even infinitely often. The
//! tight automaton follows u, guesses how v acts, and then reads words that act so, one after the
//! other. On u·v^ω it is therefore back in the same state after each v.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::product::Product;
use super::relation::{Path, Relations, TRANSIENT};
use crate::base::Rows;
use crate::base::bits::Bits;
use crate::base::components::{FAR, distances};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::base::{Numbering, number};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::regions;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Logic;
use crate::model::problem::Problem;

/// For each state of a deterministic automaton, its successor under each class of letters.
type Table = Vec<Vec<u32>>;

/// A letter class, a target, and whether the edge is accepting.
type Edges = Vec<(usize, u32, bool)>;

struct Limit<'a> {
    states: usize,
    meter: &'a Meter,
}

impl Limit<'_> {
    fn check(&self, count: usize, what: &str) -> Result<()> {
        if count <= self.states {
            return Ok(());
        }
        Err(Error::TooLarge(format!(
            "{what} has more than {} states, the limit; tight automata can be exponentially larger",
            self.states
        )))
    }

    /// Explores a deterministic automaton. State 0 is `start`.
    fn explore<S: Clone + Eq + std::hash::Hash>(
        &self,
        what: &str,
        start: S,
        size: impl Fn(&S) -> usize,
        mut successors: impl FnMut(&S) -> Vec<S>,
    ) -> Result<(Vec<S>, Table)> {
        let (mut states, mut table) = (Numbering::from_iter([start]), Table::new());
        while let Some(state) = states.get_index(table.len()).cloned() {
            let next = successors(&state);
            self.meter.tick(next.len() * (10 + size(&state)))?;
            self.meter.hold(100 + 12 * size(&state) + 8 * next.len())?;
            table.push(next.into_iter().map(|next| number(&mut states, next)).collect());
            self.check(states.len(), what)?;
        }
        Ok((states.into_iter().collect(), table))
    }
}

/// All parts of the problem must be open and in the product.
pub fn tighten(problem: &Problem, most_states: usize, meter: &Meter) -> Result<(Logic, Automaton)> {
    let limit = Limit { states: most_states, meter };
    let mut diagrams = Diagrams::new(&problem.logic, meter);
    let product = Product::new(problem, &mut diagrams)?;
    let guards: Numbering<Bdd> = product.guards.iter().copied().collect();
    let letters = regions(&mut diagrams, &guards.iter().copied().collect_vec(), Bdd::TRUE)?;
    let enabled = |(_, enabled): &(Bdd, Bits)| {
        let reads = |arc: &u32| {
            guards
                .get_index_of(&product.guards[*arc as usize])
                .is_some_and(|guard| enabled.contains(guard as u32))
        };
        Rows::new(
            product.graph.state_count(),
            product.graph.all_arcs().filter(reads).map(|arc| (product.graph.arc(arc).source, arc)),
        )
    };
    meter.hold(8 * letters.len() * product.graph.arc_count())?;
    let dollar = Dollar::new(&product, &letters.iter().map(enabled).collect_vec(), &limit)?
        .minimized(meter)?;
    let (initial, edges) = dollar.tight(&limit)?;
    let classes = coarsest_partition(vec![0; edges.len()], meter, |state, classes| {
        edges[state]
            .iter()
            .map(|&(letter, target, accepting)| (letter, classes[target as usize], accepting))
            .sorted()
            .dedup()
            .collect_vec()
    })?;
    let (mut logic, mut written, mut builder) =
        (Logic::default(), FxHashMap::default(), AutomatonBuilder::default());
    initial
        .iter()
        .map(|&state| classes[state as usize])
        .unique()
        .for_each(|class| builder.start(class));
    for (state, edges) in edges.iter().enumerate().unique_by(|(state, _)| classes[*state]) {
        let mut merged = std::collections::BTreeMap::new();
        for &(letter, target, accepting) in edges {
            let guard = merged.entry((classes[target as usize], accepting)).or_insert(Bdd::FALSE);
            *guard = diagrams.or(*guard, letters[letter].0)?;
        }
        for ((target, accepting), guard) in merged {
            builder.edge(
                classes[state],
                diagrams.to_guard(guard, &mut logic, &mut written),
                target,
                &Bits::from_iter(accepting.then_some(0)),
            );
        }
    }
    Ok((logic, builder.finish(Acceptance::Inf(0))))
}

/// Splits classes until the states of each have the same signature. Classes are numbered in order
/// of their first state.
fn coarsest_partition<K: Eq + std::hash::Hash>(
    mut classes: Vec<u32>,
    meter: &Meter,
    signature: impl Fn(usize, &[u32]) -> K,
) -> Result<Vec<u32>> {
    loop {
        meter.tick(30 * classes.len())?;
        let mut keys = Numbering::default();
        let finer = (0..classes.len())
            .map(|state| number(&mut keys, (classes[state], signature(state, &classes))))
            .collect_vec();
        if finer == classes {
            return Ok(classes);
        }
        classes = finer;
    }
}

/// The $-automaton. State 0 is initial.
struct Dollar {
    table: Table,
    /// Where `$` leads from each state that comes before it.
    after_dollar: Vec<Option<u32>>,
    accepting: Vec<bool>,
}

impl Dollar {
    /// Before the `$`, a state is the set of states reached; after it, also the profile since.
    fn new(product: &Product, letters: &[Rows<u32>], limit: &Limit) -> Result<Self> {
        let graph = &product.graph;
        let start: Bits = product
            .distance
            .iter()
            .positions(|&distance| distance == 0)
            .map(|state| state as u32)
            .collect();
        let (subsets, stems) =
            limit.explore("the subset automaton", start, Bits::len, |states| {
                let step = |arcs: &Rows<u32>| {
                    states
                        .iter()
                        .flat_map(|state| arcs.row(state))
                        .map(|&arc| graph.arc(arc).target)
                        .collect()
                };
                letters.iter().map(step).collect()
            })?;
        let mut relations = Relations::new(&graph.acceptance);
        let identity = (0..graph.state_count() as u32).map(Path::staying).collect_vec();
        // `None` is the empty word, which is no cycle whatever its profile.
        let (profiles, cycles) = limit.explore(
            "the monoid of profiles",
            None,
            |profile| profile.as_ref().map_or(0, Vec::len),
            |profile| {
                let step = |arcs: &Rows<u32>| {
                    let paths =
                        profile.as_ref().unwrap_or(&identity).iter().flat_map(|path| {
                            arcs.row(path.to).iter().map(move |&arc| (*path, arc))
                        });
                    let longer = paths.map(|(path, arc)| {
                        let marks = if product.cyclic[arc as usize] {
                            relations.number(graph.marks(arc))
                        } else {
                            TRANSIENT
                        };
                        Path {
                            to: graph.arc(arc).target,
                            marks: relations.union(path.marks, marks),
                            ..path
                        }
                    });
                    let mut longer = longer.collect_vec();
                    relations.normalize(&mut longer);
                    Some(longer)
                };
                letters.iter().map(step).collect()
            },
        )?;
        limit.check(subsets.len() * (1 + profiles.len()), "the $-automaton")?;
        let accepted_from = profiles.iter().map(|profile| {
            Ok(Bits::from_iter(
                relations.accepting(profile.as_deref().unwrap_or_default(), limit.meter)?,
            ))
        });
        let accepted_from = accepted_from.collect::<Result<Vec<_>>>()?;
        let mut dollar =
            Self { table: stems, after_dollar: Vec::new(), accepting: vec![false; subsets.len()] };
        for subset in &subsets {
            let first = dollar.table.len() as u32;
            limit.meter.hold(cycles.len() * (40 + 4 * letters.len()))?;
            dollar.after_dollar.push(Some(first));
            dollar
                .table
                .extend(cycles.iter().map(|row| row.iter().map(|next| first + next).collect()));
            dollar.accepting.extend(accepted_from.iter().map(|states| states.meets(subset)));
        }
        dollar.after_dollar.resize(dollar.table.len(), None);
        Ok(dollar)
    }

    fn minimized(self, meter: &Meter) -> Result<Self> {
        let classes = coarsest_partition(vec![0; self.table.len()], meter, |state, classes| {
            self.row(state, classes)
        })?;
        let rows = (0..self.table.len())
            .unique_by(|&state| classes[state])
            .map(|state| self.row(state, &classes));
        let (table, after_dollar, accepting) = rows.multiunzip();
        Ok(Self { table, after_dollar, accepting })
    }

    fn row(&self, state: usize, classes: &[u32]) -> (Vec<u32>, Option<u32>, bool) {
        let class = |state: u32| classes[state as usize];
        (
            self.table[state].iter().copied().map(class).collect(),
            self.after_dollar[state].map(class),
            self.accepting[state],
        )
    }

    /// The initial states and the edges of the tight automaton, without useless states.
    fn tight(&self, limit: &Limit) -> Result<(Vec<u32>, Vec<Edges>)> {
        let letter_count = self.table[0].len();
        let (actions, times) = limit.explore(
            "the monoid of the $-automaton",
            None,
            |_| self.table.len(),
            |action: &Option<Vec<u32>>| {
                let image =
                    |state: usize| action.as_ref().map_or(state, |action| action[state] as usize);
                (0..letter_count)
                    .map(|letter| {
                        Some(
                            (0..self.table.len())
                                .map(|state| self.table[image(state)][letter])
                                .collect(),
                        )
                    })
                    .collect()
            },
        )?;
        let stem_count = self.after_dollar.iter().flatten().count();
        let fits = |stem: usize, action: &Option<Vec<u32>>| {
            action
                .as_ref()
                .zip(self.after_dollar[stem])
                .is_some_and(|(action, start)| self.accepting[action[start as usize] as usize])
        };
        let mut edges = vec![Edges::new(); stem_count];
        let mut entries = (0..stem_count as u32).map(|stem| vec![stem]).collect_vec();
        let shorter = Rows::new(
            times.len(),
            (0..)
                .zip(&times)
                .flat_map(|(prefix, row)| row.iter().map(move |&longer| (longer, prefix))),
        );
        for (goal, action) in
            (0..).zip(&actions).filter(|(_, action)| (0..stem_count).any(|stem| fits(stem, action)))
        {
            limit.meter.tick(shorter.items().len())?;
            let prefixes = distances(&shorter, [goal])
                .into_iter()
                .positions(|distance| distance < FAR)
                .collect_vec();
            let first = edges.len() as u32;
            limit.check(edges.len() + prefixes.len(), "the tight automaton")?;
            (0..stem_count)
                .filter(|&stem| fits(stem, action))
                .for_each(|stem| entries[stem].push(first));
            for &prefix in &prefixes {
                let longer = times[prefix].iter().enumerate();
                let going_on = longer.clone().filter_map(|(letter, &next)| {
                    Some((
                        letter,
                        first + prefixes.binary_search(&(next as usize)).ok()? as u32,
                        false,
                    ))
                });
                edges.push(
                    going_on
                        .chain(
                            longer
                                .filter(|&(_, &next)| next == goal)
                                .map(|(letter, _)| (letter, first, true)),
                        )
                        .collect(),
                );
            }
        }
        for (stem, row) in self.table.iter().take(stem_count).enumerate() {
            let targets = row.iter().enumerate().flat_map(|(letter, &next)| {
                entries[next as usize].iter().map(move |&target| (letter, target, false))
            });
            edges[stem] = targets.collect();
            limit.meter.hold(16 * edges[stem].len())?;
        }
        Ok(without_dead_ends(entries.swap_remove(0), edges))
    }
}

fn without_dead_ends(initial: Vec<u32>, edges: Vec<Edges>) -> (Vec<u32>, Vec<Edges>) {
    let backwards = (0..)
        .zip(&edges)
        .flat_map(|(source, edges)| edges.iter().map(move |&(_, target, _)| (target, source)));
    let accepting = (0..)
        .zip(&edges)
        .filter(|(_, edges)| edges.iter().any(|edge| edge.2))
        .map(|(state, _)| state);
    let distance = distances(&Rows::new(edges.len(), backwards), accepting);
    let useful: Numbering<u32> =
        (0..edges.len() as u32).filter(|&state| distance[state as usize] < FAR).collect();
    let renumbered = |state: u32| useful.get_index_of(&state).map(|index| index as u32);
    let kept = |&state: &u32| {
        edges[state as usize]
            .iter()
            .filter_map(|&(letter, target, accepting)| {
                Some((letter, renumbered(target)?, accepting))
            })
            .collect()
    };
    (initial.into_iter().filter_map(renumbered).collect(), useful.iter().map(kept).collect())
}
