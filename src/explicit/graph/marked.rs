//! The graph itself, its subgraphs and its shortest paths.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::condition::Condition;
use crate::base::IdRows;
use crate::base::bits::Marks;
use crate::base::ids::{EdgeId, Id, IdRange, IdVec, State, id};

id! {
    /// A set of marks in a table of such sets. Edges share few distinct ones.
    pub struct MarkSetId;
}

/// The sets of marks that the edges of a graph refer to.
pub type MarkSets = Rc<IdVec<MarkSetId, Marks>>;

/// A step from one state to another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub source: State,
    pub target: State,
    pub marks: MarkSetId,
}

/// States, and edges that are numbered by their source. Clones are cheap.
#[derive(Clone)]
pub struct Graph {
    rows: Rc<IdRows<State, Edge>>,
    pub mark_sets: MarkSets,
    pub condition: Condition,
}

impl Graph {
    /// Takes edges in any order.
    pub fn new(states: usize, edges: &[Edge], mark_sets: MarkSets, condition: Condition) -> Self {
        let rows = IdRows::new(states, edges.iter().map(|&edge| (edge.source, edge)));
        Self { rows: Rc::new(rows), mark_sets, condition }
    }

    /// Takes edges that are sorted by source. They keep their numbers, and are not copied.
    pub fn of_sorted(
        states: usize,
        edges: Vec<Edge>,
        mark_sets: MarkSets,
        condition: Condition,
    ) -> Self {
        let rows = IdRows::of_sorted(states, edges, |edge| edge.source);
        Self { rows: Rc::new(rows), mark_sets, condition }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges().len()
    }

    /// All states, rising.
    pub fn states(&self) -> IdRange<State> {
        self.rows.ids()
    }

    /// All edges, in order of their ids.
    #[inline]
    pub fn edges(&self) -> &[Edge] {
        self.rows.items()
    }

    /// The ids of all edges, rising.
    pub fn edge_ids(&self) -> IdRange<EdgeId> {
        EdgeId::first(self.edge_count())
    }

    /// The edge with this id.
    #[inline]
    pub fn edge(&self, edge: EdgeId) -> Edge {
        self.edges()[edge.index()]
    }

    /// The edges that leave a state.
    #[inline]
    pub fn edges_from(&self, state: State) -> IdRange<EdgeId> {
        IdRange::new(self.rows.span(state))
    }

    /// The marks on an edge.
    #[inline]
    pub fn marks(&self, edge: EdgeId) -> &Marks {
        &self.mark_sets[self.edge(edge).marks]
    }

    /// The marks on some of these edges, and those on all of them.
    pub fn marks_on(&self, edges: &[EdgeId]) -> (Marks, Marks) {
        let mut some = edges.first().map(|&edge| self.marks(edge).clone()).unwrap_or_default();
        let mut every = some.clone();
        for alike in edges.chunk_by(|&a, &b| self.edge(a).marks == self.edge(b).marks) {
            let marks = self.marks(alike[0]);
            some.add_all(marks);
            if !every.is_empty() {
                every = every.intersection(marks);
            }
        }
        (some, every)
    }

    /// The target of each edge, by its source.
    pub fn successors(&self) -> IdRows<State, State> {
        IdRows::new(self.state_count(), self.edges().iter().map(|edge| (edge.source, edge.target)))
    }

    /// The source of each edge, by its target.
    pub fn predecessors(&self) -> IdRows<State, State> {
        IdRows::new(self.state_count(), self.edges().iter().map(|edge| (edge.target, edge.source)))
    }

    /// A strongly connected set of edges as a graph of its own, and the original of each of its
    /// states. Its edge `i` is `edges[i]`.
    ///
    /// The edges must be sorted. `scratch` must have room for every state; passing it in keeps the
    /// cost in proportion to the component.
    pub fn component(
        &self,
        edges: &[EdgeId],
        condition: Condition,
        scratch: &mut IdVec<State, State>,
    ) -> (Self, IdVec<State, State>) {
        let mut originals: IdVec<State, State> = IdVec::new();
        for &edge in edges {
            let source = self.edge(edge).source;
            if originals.last() != Some(&source) {
                scratch[source] = originals.push(source);
            }
        }
        let renumbered = edges.iter().map(|&edge| {
            let Edge { source, target, marks } = self.edge(edge);
            Edge { source: scratch[source], target: scratch[target], marks }
        });
        let mark_sets = Rc::clone(&self.mark_sets);
        (Self::of_sorted(originals.len(), renumbered.collect(), mark_sets, condition), originals)
    }

    /// The fewest edges, among those allowed, from `start` up to and including one that is wanted.
    pub fn path(
        &self,
        start: State,
        allowed: impl Fn(EdgeId) -> bool,
        wanted: impl Fn(EdgeId) -> bool,
    ) -> Option<Vec<EdgeId>> {
        let mut arrival = FxHashMap::from_iter([(start, None)]);
        let mut queue = VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            for edge in self.edges_from(state).filter(|&edge| allowed(edge)) {
                if wanted(edge) {
                    let earlier = |&edge: &EdgeId| arrival[&self.edge(edge).source];
                    let mut path: Vec<_> = std::iter::successors(Some(edge), earlier).collect();
                    path.reverse();
                    return Some(path);
                }
                let target = self.edge(edge).target;
                arrival.entry(target).or_insert_with(|| {
                    queue.push_back(target);
                    Some(edge)
                });
            }
        }
        None
    }
}
