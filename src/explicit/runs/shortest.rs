//! The shortest accepting run of a graph.
//!
//! The condition is split into its terms (Ehlers 2010, Section 3.1), and each component of each
//! term is searched from its pivots: the states with an edge of its rarest required mark (Gastin
//! and Moro). Once a pivot is done, every cycle over its marked edges has been seen, so they leave
//! the graph. The components are computed anew whenever the searches have cost as much as that
//! does. Up to Rabin this is polynomial.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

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

struct Search<'a> {
    graph: &'a Graph,
    entry: &'a IdVec<State, u32>,
    meter: &'a Meter,
    limits: &'a dyn Fn() -> Limits,
    terms: Vec<Condition>,
    emptiness: Emptiness<'a>,
    pending: BinaryHeap<Reverse<Component>>,
    best: u32,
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

    /// The required mark that is on the fewest edges of a component; `None` if it is better to take
    /// every state as a pivot.
    fn pivot_mark(
        &self,
        graph: &Graph,
        entry: &IdVec<State, u32>,
        least_cycle: u32,
    ) -> Option<Mark> {
        let required = graph.condition.required();
        let count =
            |mark| graph.edge_ids().filter(|&edge| graph.marks(edge).contains(mark)).count();
        let counts = required.iter().take(RequiredMarks::MOST).map(|mark| (count(mark), mark));
        let (pivots, rarest) = counts.min()?;
        // Where a cycle is known to be long, few states are near enough to begin a better run.
        let near_enough = entry.iter().filter(|&&cost| cost + least_cycle < self.best).count();
        (required.len() == 1 || pivots <= near_enough).then_some(rarest)
    }

    /// Searches from some pivots, nearest first, and gives the edges that are still to be searched.
    fn search_component(&mut self, component: &Component, found: Found) -> Metered<Vec<EdgeId>> {
        let edges = &component.edges;
        let began = self.meter.work();
        self.meter.tick(4 * edges.len())?;
        let (some, every) = self.graph.marks_on(edges);
        let condition = self.terms[component.term].within(&some, &every);
        let (mut graph, originals) = self.graph.component(edges, condition, &mut self.scratch);
        let entry: IdVec<State, u32> = originals.iter().map(|&state| self.entry[state]).collect();
        let least_cycle = RequiredMarks::least_cycle_of(&graph);
        let rarest = self.pivot_mark(&graph, &entry, least_cycle);
        graph.condition = graph.condition.given(|mark| (Some(mark) == rarest).then_some(true));
        let by_entry = graph.states().sorted_by_key(|&state| entry[state]).collect_vec();
        let is_pivotal =
            |&edge: &EdgeId| rarest.is_none_or(|mark| graph.marks(edge).contains(mark));
        let mut search = PivotSearch::new(&graph, &entry, self.meter)?;
        let setup = self.meter.work() - began;
        // The states before this one in `by_entry` have no edges left.
        let mut first_alive = 0;
        for &state in &by_entry {
            let first_edges = graph.edges_from(state).filter(is_pivotal).collect_vec();
            if first_edges.is_empty() {
                continue;
            } else if !self.may_improve(entry[state] + 1) {
                // No stem reaches a cycle through this pivot, or a later one, at a lower cost.
                break;
            }
            let is_stale = self.meter.work() - began > WORK_PER_SETUP * setup + FREE_TICKS;
            if is_stale && search.removed.contains(&true) {
                let kept = search.removed.entries().filter(|(_, removed)| !**removed);
                return Ok(kept.map(|(edge, _)| edges[edge.index()]).collect());
            }
            while graph.edges_from(by_entry[first_alive]).all(|edge| search.removed[edge]) {
                first_alive += 1;
            }
            let nearest = entry[by_entry[first_alive]];
            if !self.may_improve(nearest + least_cycle) {
                break;
            }
            let pivot = Pivot { state, first_edges: &first_edges, nearest };
            let enough = (self.limits)().enough;
            if let Some((cost, cycle)) = search.best_through(&pivot, enough, self.best)? {
                self.best = cost;
                found(&cycle.iter().map(|edge| edges[edge.index()]).collect_vec())?;
            }
            for edge in first_edges {
                search.removed[edge] = true;
            }
        }
        Ok(Vec::new())
    }
}
