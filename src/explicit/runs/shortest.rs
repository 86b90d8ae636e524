//! The shortest accepting run of a graph.
//!
//! The condition is split into its terms (Ehlers 2010, Section 3.1), and each component of each
//! term is searched from its pivots: the states with an edge of its rarest required mark (Gastin
//! and Moro). Once a pivot is done, every cycle over its marked edges has been seen, so they leave
//! the graph. The components are computed anew whenever the searches have cost as much as that
//! does. Up to Rabin this is polynomial. With several marks and many pivots, a search from many
//! states at once takes over.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::parallel::{BATCH, ParallelSearch};
use super::pivot::{Pivot, PivotSearch};
use crate::base::ids::{EdgeId, Id, IdVec, Mark, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::bounds::RequiredMarks;
use crate::explicit::graph::{Condition, Emptiness, Graph};

/// A condition that multiplies out to more terms is searched whole.
pub const MOST_TERMS: usize = 32;

/// A component is split anew when it has cost this many times its setup, so that splitting takes
/// only a part of the time.
const WORK_PER_SETUP: u64 = 3;
/// Work that never leads to a new split, for tiny components.
const FREE_TICKS: u64 = 100;

/// Which costs are of interest. Other jobs may move them at any time.
#[derive(Clone, Copy)]
pub struct Limits {
    /// A run that costs no more than this ends the search.
    pub enough: u32,
    /// Only runs that cost less are looked for.
    pub ceiling: u32,
}

/// Called with the edges of each cycle that improves on the best so far.
type Found<'a> = &'a mut dyn FnMut(&[EdgeId]) -> Metered<()>;

/// A component that is still to be searched. The nearest one is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Component {
    /// The least entry cost of its states.
    nearest: u32,
    /// Under which term it is accepting.
    term: usize,
    edges: Vec<EdgeId>,
}

/// A component as a graph of its own.
struct Local<'a> {
    graph: Graph,
    /// The edge of the whole graph for each of its edges.
    originals: &'a [EdgeId],
    entry: IdVec<State, u32>,
    /// Its states, nearest first.
    by_entry: Vec<State>,
    /// No accepting cycle is shorter.
    least_cycle: u32,
}

impl Local<'_> {
    /// The required mark that is on the fewest edges, after the number of those.
    fn rarest_mark(&self) -> Option<(usize, Mark)> {
        let graph = &self.graph;
        let count =
            |mark| graph.edge_ids().filter(|&edge| graph.marks(edge).contains(mark)).count();
        let required = graph.condition.required();
        required.iter().take(RequiredMarks::MOST).map(|mark| (count(mark), mark)).min()
    }

    /// The originals of these edges.
    fn in_whole_graph(&self, edges: &[EdgeId]) -> Vec<EdgeId> {
        edges.iter().map(|edge| self.originals[edge.index()]).collect()
    }
}

struct Search<'a> {
    graph: &'a Graph,
    entry: &'a IdVec<State, u32>,
    meter: &'a Meter,
    limits: &'a dyn Fn() -> Limits,
    terms: Vec<Condition>,
    emptiness: Emptiness<'a>,
    pending: BinaryHeap<Reverse<Component>>,
    best: u32,
    /// The ticks that searches from single pivots have taken.
    pivot_work: u64,
    scratch: IdVec<State, State>,
}

/// The least cost of a run, which is the `entry` cost of a state plus an accepting cycle through
/// it. The result is at most the ceiling, and says nothing if it is at most what is enough.
pub fn shortest(
    graph: &Graph,
    entry: &IdVec<State, u32>,
    meter: &Meter,
    limits: &dyn Fn() -> Limits,
    found: Found,
) -> Metered<u32> {
    let mut search = Search {
        graph,
        entry,
        meter,
        limits,
        terms: graph.condition.terms(MOST_TERMS).unwrap_or_else(|| vec![graph.condition.clone()]),
        emptiness: Emptiness::new(graph, meter),
        pending: BinaryHeap::new(),
        best: limits().ceiling,
        pivot_work: 0,
        scratch: IdVec::filled(State::default(), graph.state_count()),
    };
    for term in 0..search.terms.len() {
        search.queue_components(graph.edge_ids().collect(), term)?;
    }
    while let Some(Reverse(component)) = search.pending.pop() {
        if !search.may_improve(component.nearest + 1) {
            break;
        }
        let rest = meter.scratch(|| search.search_component(&component, found))?;
        search.queue_components(rest, component.term)?;
    }
    Ok(search.best)
}

impl Search<'_> {
    /// Queues the components of these edges that are accepting under a term.
    fn queue_components(&mut self, edges: Vec<EdgeId>, term: usize) -> Metered<()> {
        for edges in self.emptiness.components(edges, &self.terms[term])? {
            let costs = edges.iter().map(|&edge| self.entry[self.graph.edge(edge).source]);
            let nearest = costs.min().unwrap_or(0);
            self.pending.push(Reverse(Component { nearest, term, edges }));
        }
        Ok(())
    }

    /// Whether a run that costs at least this is worth looking for.
    fn may_improve(&mut self, cost: u32) -> bool {
        let Limits { enough, ceiling } = (self.limits)();
        self.best = self.best.min(ceiling);
        cost.max(enough) < self.best
    }

    /// Searches a component for a while, and gives the edges that are still to be searched.
    fn search_component(&mut self, component: &Component, found: Found) -> Metered<Vec<EdgeId>> {
        let edges = &component.edges;
        let began = self.meter.work();
        self.meter.tick(4 * edges.len())?;
        let (some, every) = self.graph.marks_on(edges);
        let condition = self.terms[component.term].within(&some, &every);
        let (graph, originals) = self.graph.component(edges, condition, &mut self.scratch);
        let entry: IdVec<State, u32> = originals.iter().map(|&state| self.entry[state]).collect();
        let local = Local {
            by_entry: graph.states().sorted_by_key(|&state| entry[state]).collect(),
            least_cycle: RequiredMarks::least_cycle_of(&graph),
            graph,
            entry,
            originals: edges,
        };
        // Where a cycle is known to be long, few states are near enough to begin a better run.
        let anchors =
            local.entry.iter().filter(|&&cost| cost + local.least_cycle < self.best).count();
        let rarest =
            local.rarest_mark().filter(|&(pivots, _)| local.least_cycle == 1 || pivots <= anchors);
        let pivots = rarest.map_or(anchors, |(pivots, _)| pivots);
        // The tables of the parallel search pay once the pivots have cost as much as they do.
        if pivots > anchors.div_ceil(BATCH)
            && ParallelSearch::pair_count(&local.graph, self.meter)
                .is_some_and(|pairs| self.pivot_work > pairs as u64)
        {
            self.search_in_batches(&local, found)?;
            return Ok(Vec::new());
        }
        self.search_from_pivots(&local, rarest.map(|(_, mark)| mark), began, found)
    }

    /// Searches from the states with an edge of this mark, or from all, nearest first. Gives the
    /// edges that are left when the component, which was set up from `began` on, is to be split.
    fn search_from_pivots(
        &mut self,
        local: &Local,
        mark: Option<Mark>,
        began: u64,
        found: Found,
    ) -> Metered<Vec<EdgeId>> {
        let Local { entry, by_entry, .. } = local;
        let mut graph = local.graph.clone();
        graph.condition = graph.condition.given(|other| (Some(other) == mark).then_some(true));
        let is_pivotal = |&edge: &EdgeId| mark.is_none_or(|mark| graph.marks(edge).contains(mark));
        let mut search = PivotSearch::new(&graph, entry, self.meter)?;
        let setup = self.meter.work() - began;
        // The states before this one in `by_entry` have no edges left.
        let mut first_alive = 0;
        for &state in by_entry {
            let first_edges = graph.edges_from(state).filter(is_pivotal).collect_vec();
            if first_edges.is_empty() {
                continue;
            }
            while graph.edges_from(by_entry[first_alive]).all(|edge| search.removed[edge]) {
                first_alive += 1;
            }
            let nearest = entry[by_entry[first_alive]];
            // A run through this pivot, or a later one, has a path to it and one more step.
            if !self.may_improve((entry[state] + 1).max(nearest + local.least_cycle)) {
                break;
            }
            let is_stale = self.meter.work() - began > WORK_PER_SETUP * setup + FREE_TICKS;
            if is_stale && search.removed.contains(&true) {
                let kept = graph.edge_ids().filter(|&edge| !search.removed[edge]).collect_vec();
                return Ok(local.in_whole_graph(&kept));
            }
            let pivot = Pivot { state, first_edges: &first_edges, nearest };
            let before = self.meter.work();
            let best = search.best_through(&pivot, (self.limits)().enough, self.best)?;
            self.pivot_work += self.meter.work() - before;
            if let Some((cost, cycle)) = best {
                self.best = cost;
                found(&local.in_whole_graph(&cycle))?;
            }
            for edge in first_edges {
                search.removed[edge] = true;
            }
        }
        Ok(Vec::new())
    }

    /// Searches the whole component from many anchors at once. That gives only the cost and the
    /// anchor of a better run, and a search from that one pivot then gives its cycle.
    fn search_in_batches(&mut self, local: &Local, found: Found) -> Metered<()> {
        let Local { graph, entry, .. } = local;
        let meter = self.meter;
        let mut batches = ParallelSearch::new(graph, entry, meter)?;
        let mut single = PivotSearch::new(graph, entry, meter)?;
        for anchors in local.by_entry.chunks(BATCH) {
            if !self.may_improve(entry[anchors[0]] + local.least_cycle) {
                break;
            }
            let best = meter.scratch(|| batches.best_of_batch(anchors, self.best))?;
            let Some((cost, state)) = best else { continue };
            let first_edges = graph.edges_from(state).collect_vec();
            let pivot = Pivot { state, first_edges: &first_edges, nearest: entry[state] };
            if let Some((cost, cycle)) = single.best_through(&pivot, cost, cost + 1)? {
                self.best = cost;
                found(&local.in_whole_graph(&cycle))?;
            }
        }
        Ok(())
    }
}
