//! A quotient of the product in which every lasso closes after one lap.
//!
//! With closed parts, it is their product. Without, states are merged whenever two laps could
//! find the run in them at the same position.

use std::rc::Rc;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::digraph::{Arc, Digraph, NONE};
use super::product::Product;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, Rows, number};
use crate::model::problem::Goal;

/// Each round of refinement looks one letter further ahead.
const MOST_ROUNDS: usize = 200;

pub struct Skeleton {
    /// Has only the arcs under the product's accepting cycles, with the closed parts' marks.
    pub graph: Digraph,
    /// The states of the product over each state, nearest first.
    pub members: Rows<u32>,
    /// The arc under each arc of the product, or [`NONE`].
    pub arc_over: Vec<u32>,
    /// The arcs of the product over each arc, the cyclic ones first.
    pub lifts: Rows<u32>,
    /// The least cost of starting the cycle at each state.
    pub entry: Vec<u32>,
}

impl Skeleton {
    pub fn of_closed_parts(product: &Product, goal: Goal, meter: &Meter) -> Metered<Self> {
        Self::new(product, &product.places, &product.tracks, goal, meter)
    }

    /// The product itself, as if all its parts were closed.
    pub fn of_runs(product: &Product, meter: &Meter) -> Metered<Self> {
        let (states, arcs) = (
            (0..product.graph.state_count() as u32).collect_vec(),
            product.graph.all_arcs().collect_vec(),
        );
        Self::new(product, &states, &arcs, Goal::Cycle, meter)
    }

    /// For a product with single letters. All laps read the same letters from a position on, so
    /// their states there have arcs with one letter into one class.
    pub fn of_phases(product: &Product, goal: Goal, meter: &Meter) -> Metered<Self> {
        let (graph, states) = (&product.graph, product.graph.state_count());
        let (mut classes, mut count) = (vec![0; states], 1);
        for _ in 0..MOST_ROUNDS {
            meter.tick(2 * graph.arc_count())?;
            let (mut merged, mut first_source) = (UnionFind::new(states), FxHashMap::default());
            for (arc, letter) in graph.arcs().iter().zip(&product.guards) {
                merged.union(
                    *first_source
                        .entry((letter, classes[arc.target as usize]))
                        .or_insert(arc.source),
                    arc.source,
                );
            }
            classes = merged.into_labeling();
            let finer = (0..).zip(&classes).filter(|&(state, &class)| state == class).count();
            if std::mem::replace(&mut count, finer) == finer {
                break;
            }
        }
        let mut keys = Numbering::default();
        let key = |(arc, letter): (&Arc, _)| {
            number(&mut keys, (classes[arc.source as usize], letter, classes[arc.target as usize]))
        };
        Self::new(
            product,
            &classes,
            &graph.arcs().iter().zip(&product.guards).map(key).collect_vec(),
            goal,
            meter,
        )
    }

    /// `classes` numbers the states and `keys` the arcs of the product, with gaps.
    fn new(
        product: &Product,
        classes: &[u32],
        keys: &[u32],
        goal: Goal,
        meter: &Meter,
    ) -> Metered<Self> {
        meter.tick(3 * keys.len())?;
        meter.hold(40 * keys.len())?;
        let table =
            |numbers: &[u32]| vec![NONE; numbers.iter().max().map_or(0, |&last| last as usize + 1)];
        let (mut state_of_class, mut entry) = (table(classes), Vec::new());
        for (&class, cost) in classes.iter().zip(product.entry_costs(goal)) {
            if state_of_class[class as usize] == NONE {
                state_of_class[class as usize] = entry.len() as u32;
                entry.push(cost);
            }
        }
        let under = |state: u32| state_of_class[classes[state as usize] as usize];
        let members =
            Rows::new(entry.len(), (0..classes.len() as u32).map(|state| (under(state), state)));
        let (mut arc_of_key, mut arcs) = (table(keys), Vec::new());
        for lift in members.items().iter().flat_map(|&state| product.graph.arcs_from(state)) {
            let slot = &mut arc_of_key[keys[lift as usize] as usize];
            if product.cyclic[lift as usize] && *slot == NONE {
                let arc = product.graph.arc(lift);
                *slot = arcs.len() as u32;
                arcs.push(Arc { source: under(arc.source), target: under(arc.target), ..arc });
            }
        }
        let arc_over = keys.iter().map(|&key| arc_of_key[key as usize]).collect_vec();
        let lifts = |cyclic: bool| {
            let all = product
                .graph
                .all_arcs()
                .filter(move |&lift| product.cyclic[lift as usize] == cyclic);
            all.map(|lift| (arc_over[lift as usize], lift)).filter(|&(arc, _)| arc != NONE)
        };
        let lifts = Rows::new(arcs.len(), lifts(true).chain(lifts(false)));
        let closed_marks = (0..product.closed.mark_count).collect();
        let mark_sets =
            product.graph.mark_sets.iter().map(|marks| marks.intersection(&closed_marks)).collect();
        let graph = Digraph::of_sorted(
            entry.len(),
            arcs,
            Rc::new(mark_sets),
            product.closed.acceptance.clone(),
        );
        Ok(Self { graph, members, arc_over, lifts, entry })
    }
}
