//! The product of some of the parts, and how it is trimmed.
//!
//! Two things hold throughout. States are numbered by their distance from the initial ones, so
//! the lowest of some states is the nearest. And the closed parts are multiplied in first, so that
//! every later state and edge lies over one state and one edge of their product.

use std::rc::Rc;

use crate::base::bits::Marks;
use crate::base::ids::{EdgeId, Id, IdRange, IdVec, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Condition, Edge, Emptiness, Graph, reaching};
use crate::lower::diagrams::Bdd;

/// What an edge takes, with all that the searches later keep for each.
pub const BYTES_PER_EDGE: usize = 70;
/// Likewise for a state.
pub const BYTES_PER_STATE: usize = 80;

id! {
    /// A state of the product of the closed parts.
    pub struct ClosedState;
    /// An edge of the product of the closed parts.
    pub struct ClosedEdge;
}

/// Where an edge came from when one more closed part was multiplied in.
#[derive(Clone, Copy)]
pub struct Origin {
    /// The edge of the closed parts before that one.
    pub earlier: ClosedEdge,
    /// The edge of that part.
    pub edge: EdgeId,
}

/// How the closed parts were multiplied.
#[derive(Clone, Default)]
pub struct ClosedParts {
    /// The index of each among all parts, with the origins of the edges that it gave.
    pub origins: Vec<(usize, Rc<IdVec<ClosedEdge, Origin>>)>,
    /// The number of all parts, open or closed.
    pub part_count: usize,
    /// Their marks come first.
    pub mark_count: usize,
    pub condition: Condition,
}

/// The reachable product of the parts that have been multiplied in.
#[derive(Clone)]
pub struct PartialProduct {
    pub graph: Graph,
    /// The letters that each edge reads. There always are some.
    pub guards: IdVec<EdgeId, Bdd>,
    /// What the closed parts do on each edge.
    pub closed_edges: IdVec<EdgeId, ClosedEdge>,
    /// Where the closed parts are in each state.
    pub closed_states: IdVec<State, ClosedState>,
    /// The fewest steps to each state. It never falls from one state to the next.
    pub distance: IdVec<State, u32>,
    /// False for some of the states that lie on no accepting cycle.
    pub may_recur: IdVec<State, bool>,
    pub closed: ClosedParts,
    /// What the open parts add to the condition.
    pub open_condition: Condition,
    /// The marks of the next factor begin here.
    pub mark_count: usize,
}

impl PartialProduct {
    /// The product of none of so many parts: one state that accepts everything.
    pub fn unit(part_count: usize) -> Self {
        let mark_sets = Rc::new(IdVec::filled(Marks::default(), 1));
        Self {
            graph: Graph::of_sorted(1, vec![Edge::default()], mark_sets, Condition::TRUE),
            guards: IdVec::filled(Bdd::TRUE, 1),
            closed_edges: IdVec::filled(ClosedEdge::default(), 1),
            closed_states: IdVec::filled(ClosedState::default(), 1),
            distance: IdVec::filled(0, 1),
            may_recur: IdVec::filled(true, 1),
            closed: ClosedParts { part_count, ..ClosedParts::default() },
            open_condition: Condition::TRUE,
            mark_count: 0,
        }
    }

    /// The states that a run may start in.
    pub fn initial_states(&self) -> IdRange<State> {
        State::first(self.distance.partition_point(|&distance| distance == 0))
    }

    /// Drops the states that reach no accepting cycle, and gives the accepting components.
    ///
    /// No accepting run visits such a state, and a further factor only removes runs. All states on
    /// a shortest path to a useful state are useful, so the distances stay true.
    pub fn trim(&mut self, meter: &Meter) -> Metered<Vec<Vec<EdgeId>>> {
        let graph = &self.graph;
        let recurring = graph.states().filter(|&state| self.may_recur[state]);
        let edges = recurring.flat_map(|state| graph.edges_from(state)).collect();
        let mut components = Emptiness::new(graph, meter).components(edges, &graph.condition)?;
        let useful = reaching(graph, &components);
        if !useful.contains(&false) {
            return Ok(components);
        }
        let kept: IdVec<EdgeId, bool> =
            graph.edges().iter().map(|edge| useful[edge.target]).collect();
        let new_state = renumbering(&useful);
        let new_edge = renumbering(&kept);
        let edges = graph.edges().iter().filter(|edge| useful[edge.target]).map(|edge| Edge {
            source: new_state[edge.source],
            target: new_state[edge.target],
            marks: edge.marks,
        });
        retain(&mut self.guards, &kept);
        retain(&mut self.closed_edges, &kept);
        retain(&mut self.closed_states, &useful);
        retain(&mut self.may_recur, &useful);
        retain(&mut self.distance, &useful);
        for edge in components.iter_mut().flatten() {
            *edge = new_edge[*edge];
        }
        self.graph = Graph::of_sorted(
            self.distance.len(),
            edges.collect(),
            Rc::clone(&graph.mark_sets),
            graph.condition.clone(),
        );
        Ok(components)
    }
}

/// The id that each item has among those kept.
fn renumbering<I: Id>(kept: &IdVec<I, bool>) -> IdVec<I, I> {
    let mut count = 0;
    let number = |&is_kept: &bool| {
        let id = I::at(count);
        count += usize::from(is_kept);
        id
    };
    kept.iter().map(number).collect()
}

/// Drops the items that are not kept.
fn retain<I: Id, T>(items: &mut IdVec<I, T>, kept: &IdVec<I, bool>) {
    let mut kept = kept.iter();
    items.as_vec_mut().retain(|_| kept.next() == Some(&true));
}
