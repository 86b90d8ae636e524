//! A quotient of the product in which every lasso closes after one lap.
//!
//! With closed parts, it is their product. Without, states are merged whenever two laps could
//! find the run in them at the same position. Either way the cycle of each lasso is a cycle here,
//! so this graph gives lower bounds, and tells the exact search where a cycle can end.
//!
//! A state or edge of the product *lies over* the one here that it is merged into, and is a *lift*
//! of it.

use std::rc::Rc;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::trimmed::Product;
use crate::base::IdRows;
use crate::base::bits::Marks;
use crate::base::ids::{EdgeId, Id, IdVec, Interner, Mark, Maybe, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Edge, Graph};
use crate::model::problem::Goal;

/// Each round of refinement looks one letter further ahead. Stopping early only merges more.
const MOST_ROUNDS: usize = 200;

/// The quotient, and how the product lies over it.
pub struct Quotient {
    /// Has only the edges under the product's accepting cycles, with the closed parts' marks.
    pub graph: Graph,
    /// The states of the product over each state, nearest first.
    pub members: IdRows<State, State>,
    /// The edge under each edge of the product.
    pub edge_under: IdVec<EdgeId, Maybe<EdgeId>>,
    /// The edges of the product over each edge, the cyclic ones first.
    pub lifts: IdRows<EdgeId, EdgeId>,
    /// The least cost of starting the cycle at each state.
    pub entry: IdVec<State, u32>,
}

impl Quotient {
    /// The product of the closed parts; one state if there are none.
    pub fn of_closed_parts(product: &Product, goal: Goal, meter: &Meter) -> Metered<Self> {
        Self::new(product, &product.closed_states, &product.closed_edges, goal, meter)
    }

    /// The product itself, as if all its parts were closed.
    pub fn of_runs(product: &Product, meter: &Meter) -> Metered<Self> {
        let graph = &product.graph;
        Self::new(
            product,
            &graph.states().collect(),
            &graph.edge_ids().collect(),
            Goal::Cycle,
            meter,
        )
    }

    /// For a product with single letters. All laps read the same letters from a position on, so
    /// their states there have edges with one letter into one class.
    pub fn of_phases(product: &Product, goal: Goal, meter: &Meter) -> Metered<Self> {
        let graph = &product.graph;
        let lettered_edges = || graph.edges().iter().zip(product.guards.iter());
        let mut classes = IdVec::<State, u32>::filled(0, graph.state_count());
        let mut class_count = 1;
        for _ in 0..MOST_ROUNDS {
            meter.tick(2 * graph.edge_count())?;
            let mut merged = UnionFind::new(graph.state_count());
            let mut first_source = FxHashMap::default();
            for (edge, letter) in lettered_edges() {
                let first =
                    first_source.entry((letter, classes[edge.target])).or_insert(edge.source);
                merged.union(first.raw(), edge.source.raw());
            }
            classes = merged.into_labeling().into();
            let finer = classes.entries().filter(|&(state, &class)| state.raw() == class).count();
            if finer == class_count {
                break;
            }
            class_count = finer;
        }
        let mut triples = Interner::<u32, _>::default();
        let keys = lettered_edges()
            .map(|(edge, letter)| {
                triples.intern((classes[edge.source], letter, classes[edge.target]))
            })
            .collect();
        Self::new(product, &classes, &keys, goal, meter)
    }

    /// Merges the states with one class and the edges with one key. Both may have gaps.
    fn new<Class: Id, Key: Id>(
        product: &Product,
        classes: &IdVec<State, Class>,
        keys: &IdVec<EdgeId, Key>,
        goal: Goal,
        meter: &Meter,
    ) -> Metered<Self> {
        meter.tick(3 * keys.len())?;
        meter.hold(40 * keys.len())?;
        let mut state_of_class = table_for::<Class, State>(classes);
        let mut entry = IdVec::new();
        let mut under = IdVec::<State, State>::new();
        for (&class, &cost) in classes.iter().zip(product.entry_costs(goal).iter()) {
            let state = state_of_class[class].get().unwrap_or_else(|| entry.push(cost));
            state_of_class[class] = state.into();
            under.push(state);
        }
        let members = IdRows::new(entry.len(), under.entries().map(|(lift, &state)| (state, lift)));
        let mut edge_of_key = table_for::<Key, EdgeId>(keys);
        let mut edges = IdVec::<EdgeId, Edge>::new();
        for lift in members.items().iter().flat_map(|&state| product.graph.edges_from(state)) {
            if product.cyclic[lift] && edge_of_key[keys[lift]] == Maybe::NONE {
                let Edge { source, target, marks } = product.graph.edge(lift);
                let edge = Edge { source: under[source], target: under[target], marks };
                edge_of_key[keys[lift]] = edges.push(edge).into();
            }
        }
        let edge_under: IdVec<EdgeId, _> = keys.iter().map(|&key| edge_of_key[key]).collect();
        let lifts_that_are = |cyclic: bool| {
            let lifts =
                edge_under.entries().filter(move |&(lift, _)| product.cyclic[lift] == cyclic);
            lifts.filter_map(|(lift, edge)| Some((edge.get()?, lift)))
        };
        let lifts = IdRows::new(edges.len(), lifts_that_are(true).chain(lifts_that_are(false)));
        let closed_marks: Marks = Mark::first(product.closed.mark_count).collect();
        let mark_sets =
            product.graph.mark_sets.iter().map(|marks| marks.intersection(&closed_marks));
        let graph = Graph::of_sorted(
            entry.len(),
            edges.into_vec(),
            Rc::new(mark_sets.collect()),
            product.closed.condition.clone(),
        );
        Ok(Self { graph, members, edge_under, lifts, entry })
    }

    /// An edge of the product over this one.
    pub fn some_lift(&self, edge: EdgeId) -> EdgeId {
        self.lifts.row(edge)[0]
    }

    /// The edges under these edges of the product. Every cyclic edge has one.
    pub fn edges_under(&self, lifts: &[EdgeId]) -> impl Iterator<Item = EdgeId> {
        lifts.iter().filter_map(|&lift| self.edge_under[lift].get())
    }
}

/// An empty table with room for each of these keys.
fn table_for<Key: Id, Value: Id>(keys: &[Key]) -> IdVec<Key, Maybe<Value>> {
    IdVec::filled(Maybe::NONE, keys.iter().max().map_or(0, |last| last.index() + 1))
}
