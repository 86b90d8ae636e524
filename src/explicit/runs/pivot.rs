//! The best run whose cycle leaves one state by one of some given edges.
//!
//! An A* search walks the cycle from that pivot and, somewhere on the way, pays for the stem that
//! joins there. These are the two interleaved phases of Gastin and Moro. For a Büchi condition it
//! keeps one distance for each state and phase; for others a node also holds the marks met.

use rustc_hash::FxHashMap;

use crate::base::bits::Marks;
use crate::base::components::FAR;
use crate::base::ids::{EdgeId, Id, IdVec, Interner, Maybe, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::bounds::{Estimate, Mask};
use crate::explicit::graph::{BucketQueue, Condition, Graph, MarkSetId};

id! {
    /// A node of the search from one pivot.
    struct NodeId;
}

/// Where the cycle begins.
pub struct Pivot<'a> {
    pub state: State,
    pub first_edges: &'a [EdgeId],
    /// The least entry cost of any state.
    pub nearest: u32,
}

/// A path from the pivot.
#[derive(Clone, Copy)]
struct Node {
    state: State,
    /// The marks that it has met.
    met: MarkSetId,
    /// The required marks that it has not.
    unmet: Mask,
    /// Whether `cost` includes the stem.
    joined: bool,
    cost: u32,
    /// The path without its last edge; none for the empty path.
    parent: Maybe<NodeId>,
    edge: EdgeId,
}

impl Node {
    /// Its state and phase in one number.
    fn slot(&self) -> u32 {
        2 * self.state.raw() + u32::from(self.joined)
    }
}

/// What the condition says of a set of marks.
#[derive(Clone, Copy)]
struct Verdict {
    accepts: bool,
    /// Whether it or a larger set can be accepted.
    is_viable: bool,
}

/// What only conditions beyond Büchi need.
struct MarkTracking {
    estimate: Estimate,
    /// The marks that the condition speaks of.
    tracked: Marks,
    has_fin: bool,
    sets: Interner<MarkSetId, Marks>,
    verdicts: IdVec<MarkSetId, Verdict>,
    /// The best node for each slot and set of marks.
    best_nodes: FxHashMap<(u32, MarkSetId), Maybe<NodeId>>,
}

impl MarkTracking {
    fn new(graph: &Graph, meter: &Meter) -> Metered<Self> {
        Ok(Self {
            estimate: Estimate::new(graph, meter)?,
            tracked: graph.condition.marks(),
            has_fin: !graph.condition.fin_marks().is_empty(),
            sets: Interner::default(),
            verdicts: IdVec::new(),
            best_nodes: FxHashMap::default(),
        })
    }

    /// Forgets the last search, and gives the id of the empty set.
    fn restart(&mut self, condition: &Condition) -> MarkSetId {
        self.sets = Interner::default();
        self.verdicts = IdVec::new();
        self.best_nodes = FxHashMap::default();
        self.intern(Marks::default(), condition)
    }

    /// The id of a set of marks, which is judged if it is new.
    fn intern(&mut self, met: Marks, condition: &Condition) -> MarkSetId {
        let (set, is_new) = self.sets.insert(met);
        if is_new {
            let met = &self.sets[set];
            let is_viable = !self.has_fin
                || !condition.given(|mark| met.contains(mark).then_some(true)).is_false();
            self.verdicts.push(Verdict { accepts: condition.holds(met), is_viable });
        }
        set
    }
}

/// Searches one strongly connected graph, from one pivot after another.
pub struct PivotSearch<'a> {
    graph: &'a Graph,
    entry: &'a IdVec<State, u32>,
    meter: &'a Meter,
    /// The edges that no cycle may take any more.
    pub removed: IdVec<EdgeId, bool>,
    nodes: IdVec<NodeId, Node>,
    /// The best node for each slot, while there are no marks to track.
    best_nodes: IdVec<u32, Maybe<NodeId>>,
    marks: Option<MarkTracking>,
    queue: BucketQueue<NodeId>,
    best_cost: u32,
    /// The path that closes the best cycle.
    best_end: Option<Node>,
}

impl<'a> PivotSearch<'a> {
    /// The graph's condition is what a cycle needs besides its first edge.
    pub fn new(graph: &'a Graph, entry: &'a IdVec<State, u32>, meter: &'a Meter) -> Metered<Self> {
        let has_marks = graph.condition != Condition::TRUE;
        Ok(Self {
            graph,
            entry,
            meter,
            removed: IdVec::filled(false, graph.edge_count()),
            nodes: IdVec::new(),
            best_nodes: IdVec::filled(Maybe::NONE, 2 * graph.state_count()),
            marks: has_marks.then(|| MarkTracking::new(graph, meter)).transpose()?,
            queue: BucketQueue::default(),
            best_cost: FAR,
            best_end: None,
        })
    }

    /// The cost and the cycle of the best run below `ceiling`, or of any that costs `enough`.
    pub fn best_through(
        &mut self,
        pivot: &Pivot,
        enough: u32,
        ceiling: u32,
    ) -> Metered<Option<(u32, Vec<EdgeId>)>> {
        self.meter.scratch(|| self.search(pivot, enough, ceiling))?;
        let Some(mut node) = self.best_end else { return Ok(None) };
        let mut cycle = Vec::new();
        while let Some(parent) = node.parent.get() {
            cycle.push(node.edge);
            node = self.nodes[parent];
        }
        cycle.reverse();
        Ok(Some((self.best_cost, cycle)))
    }

    /// Leaves the best run in `best_cost` and `best_end`.
    fn search(&mut self, pivot: &Pivot, enough: u32, ceiling: u32) -> Metered<()> {
        for node in self.nodes.as_vec_mut().drain(..) {
            self.best_nodes[node.slot()] = Maybe::NONE;
        }
        let stem = self.entry[pivot.state];
        self.queue = BucketQueue::starting_at(stem);
        self.best_cost = ceiling;
        self.best_end = None;
        let mut root = Node {
            state: pivot.state,
            met: MarkSetId::default(),
            unmet: 0,
            joined: true,
            cost: stem,
            parent: Maybe::NONE,
            edge: EdgeId::default(),
        };
        if let Some(marks) = &mut self.marks {
            marks.estimate.aim(pivot.state, ceiling - pivot.nearest, self.meter)?;
            root.met = marks.restart(&self.graph.condition);
            root.unmet = marks.estimate.required.all;
        }
        // The stem joins at the pivot or, if some state is nearer, perhaps later.
        let unjoined = (pivot.nearest < stem).then_some(Node { joined: false, cost: 0, ..root });
        for root in [root].into_iter().chain(unjoined) {
            let root = self.nodes.push(root);
            for &edge in pivot.first_edges {
                self.follow(pivot, root, edge)?;
            }
        }
        while let Some((key, id)) = self.queue.pop() {
            if key.max(enough) >= self.best_cost {
                break;
            }
            let node = self.nodes[id];
            if *self.best_node(&node) == id.into() {
                for edge in self.graph.edges_from(node.state) {
                    self.follow(pivot, id, edge)?;
                }
            }
        }
        Ok(())
    }

    /// Extends a path by one edge.
    fn follow(&mut self, pivot: &Pivot, parent: NodeId, edge: EdgeId) -> Metered<()> {
        self.meter.tick(if self.marks.is_some() { 6 } else { 1 })?;
        if self.removed[edge] {
            return Ok(());
        }
        let from = self.nodes[parent];
        let state = self.graph.edge(edge).target;
        let mut node = Node { state, cost: from.cost + 1, parent: parent.into(), edge, ..from };
        let mut rest = u32::from(state != pivot.state);
        let mut accepts = true;
        if let Some(marks) = &mut self.marks {
            node.unmet &= !marks.estimate.required.on_edge[edge];
            rest = marks.estimate.rest(state, node.unmet);
            let unpaid_stem = if node.joined { 0 } else { pivot.nearest };
            if node.cost + rest + unpaid_stem >= self.best_cost {
                return Ok(());
            }
            let added = self.graph.marks(edge).intersection(&marks.tracked);
            if !added.is_subset(&marks.sets[node.met]) {
                node.met = marks.intern(marks.sets[node.met].union(&added), &self.graph.condition);
            }
            let verdict = marks.verdicts[node.met];
            if !verdict.is_viable {
                return Ok(());
            }
            accepts = verdict.accepts;
        }
        if state == pivot.state && accepts {
            if node.joined && node.cost < self.best_cost {
                self.best_cost = node.cost;
                self.best_end = Some(node);
            }
            return Ok(());
        } else if node.joined {
            return self.add(node, node.cost + rest);
        }
        let stem = self.entry[state];
        let pivot_stem = self.entry[pivot.state];
        // Joining pays only where the stem has just become shorter.
        if stem < self.entry[from.state].min(pivot_stem) {
            let cost = node.cost + stem;
            self.add(Node { joined: true, cost, ..node }, cost + rest)?;
        }
        // The stem and the rest of the cycle make a path to the pivot, so they are that long.
        self.add(node, node.cost + pivot_stem.max(pivot.nearest + rest))
    }

    /// Queues a node under `key`, a lower bound on its runs, unless one like it is as cheap.
    fn add(&mut self, node: Node, key: u32) -> Metered<()> {
        if key >= self.best_cost {
            return Ok(());
        }
        let known = self.best_node(&node).get();
        if known.is_none_or(|known| node.cost < self.nodes[known].cost) {
            self.meter.hold(if self.marks.is_some() { 160 } else { 70 })?;
            let id = self.nodes.push(node);
            *self.best_node(&node) = id.into();
            self.queue.push(key, id);
        }
        Ok(())
    }

    /// The cheapest node with the same state, phase and marks.
    fn best_node(&mut self, node: &Node) -> &mut Maybe<NodeId> {
        match &mut self.marks {
            Some(marks) => marks.best_nodes.entry((node.slot(), node.met)).or_insert(Maybe::NONE),
            None => &mut self.best_nodes[node.slot()],
        }
    }
}
