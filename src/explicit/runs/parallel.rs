//! The best run under a condition with a few marks, searched from 64 anchors at once.
//!
//! The stem of a run joins its cycle at the nearest state, the *anchor*. So the best run is the
//! least, over all anchors, of the entry cost plus the shortest accepting cycle through the anchor.
//! That cycle is a breadth-first search over pairs of a state and the marks met. The searches from
//! different anchors visit much the same pairs, so each pair holds a word with one bit for each
//! anchor of a batch. Batches go by entry cost, and the states of earlier ones are left out.
//!
//! A bit is dropped where its anchor is too far to be reached in the steps that are left, and a
//! pair where some required mark is.

use itertools::Itertools;

use crate::base::IdRows;
use crate::base::bits::ones;
use crate::base::components::distances;
use crate::base::ids::{Id, IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::bounds::{Mask, RequiredMarks};
use crate::explicit::graph::Graph;

/// Some anchors of a batch, one bit each.
type Anchors = u64;

/// How many anchors are searched from at once.
pub const BATCH: usize = Anchors::BITS as usize;

/// Two tables have a word for each pair. With this many pairs they take 256 MB.
const MOST_PAIRS: usize = 1 << 24;
/// The tables, and the lists of the pairs that are in use.
const BYTES_PER_PAIR: usize = 24;

/// The search on one strongly connected graph.
pub struct ParallelSearch<'a> {
    graph: &'a Graph,
    entry: &'a IdVec<State, u32>,
    meter: &'a Meter,
    predecessors: IdRows<State, State>,
    /// All marks of the condition, as bits. A pair is a state, shifted left, with these bits.
    marks: RequiredMarks,
    width: usize,
    /// The bits that every accepted set has.
    required: Mask,
    /// Whether each set of marks is accepted.
    accepts: Vec<bool>,
    /// For each bit, the steps from each state up to an edge with it.
    to_mark: Vec<IdVec<State, u32>>,
    /// The anchors of the batches that are done.
    is_done: IdVec<State, bool>,
    /// The anchors that each state can reach in the steps that are left.
    returning: IdVec<State, Anchors>,
    /// The anchors from which each pair has been reached.
    seen: Vec<Anchors>,
    /// Those from which it was first reached in this step.
    fresh: Vec<Anchors>,
}

impl<'a> ParallelSearch<'a> {
    /// The number of pairs, if the search applies to this graph and its tables fit.
    pub fn pair_count(graph: &Graph, meter: &Meter) -> Option<usize> {
        let width = u32::at(graph.condition.marks().len());
        let pairs = graph.state_count().checked_mul(1usize.checked_shl(width)?)?;
        let fits =
            pairs <= MOST_PAIRS && meter.scratch(|| meter.hold(BYTES_PER_PAIR * pairs)).is_ok();
        (width >= 2 && fits).then_some(pairs)
    }

    /// Sets up the tables. [`Self::pair_count`] must have allowed it.
    pub fn new(graph: &'a Graph, entry: &'a IdVec<State, u32>, meter: &'a Meter) -> Metered<Self> {
        let tracked = graph.condition.marks().iter().collect_vec();
        let width = tracked.len();
        let pairs = graph.state_count() << width;
        meter.hold(BYTES_PER_PAIR * pairs)?;
        meter.tick(pairs / 8 + (20 << width) + 2 * width * graph.edge_count())?;
        let marks = RequiredMarks::in_order(graph, &tracked);
        let required = graph.condition.required();
        let predecessors = graph.predecessors();
        let to_mark = |bit: usize| {
            let marked = graph.edge_ids().filter(|&edge| marks.on_edge[edge] >> bit & 1 == 1);
            distances(&predecessors, marked.map(|edge| graph.edge(edge).source)).into()
        };
        let accepts =
            |set: Mask| graph.condition.holds(&ones(set).map(|bit| tracked[bit.index()]).collect());
        Ok(Self {
            graph,
            entry,
            meter,
            required: tracked
                .iter()
                .positions(|&mark| required.contains(mark))
                .map(|bit| 1 << bit)
                .sum(),
            accepts: (0..1 << width).map(accepts).collect(),
            to_mark: (0..width).map(to_mark).collect(),
            predecessors,
            marks,
            width,
            is_done: IdVec::filled(false, graph.state_count()),
            returning: IdVec::filled(0, graph.state_count()),
            seen: vec![0; pairs],
            fresh: vec![0; pairs],
        })
    }

    /// The cost and the anchor of the best run below `ceiling` that is anchored in this batch. The
    /// anchors must be the nearest ones that are not done, in order, and the first below `ceiling`.
    pub fn best_of_batch(
        &mut self,
        anchors: &[State],
        mut ceiling: u32,
    ) -> Metered<Option<(u32, State)>> {
        let nearest = self.entry[anchors[0]];
        let mut rings = self.spread_backwards(anchors, ceiling - nearest - 1)?;
        let mut frontier = (0..)
            .zip(anchors)
            .map(|(bit, anchor)| (anchor.index() << self.width, 1 << bit))
            .collect_vec();
        let mut visited = Vec::new();
        let mut best = None;
        let mut length = 1;
        while nearest + length < ceiling && !frontier.is_empty() {
            let steps_left = ceiling - nearest - length - 1;
            self.keep_rings(&mut rings, steps_left.index() + 1);
            let hopeful = anchors.partition_point(|&anchor| self.entry[anchor] + length < ceiling);
            let reached = self.step(&frontier, Anchors::MAX >> (BATCH - hopeful), steps_left)?;
            frontier.clear();
            for pair in reached {
                let from = std::mem::take(&mut self.fresh[pair]);
                if self.seen[pair] == from {
                    visited.push(pair);
                }
                frontier.push((pair, from));
                let (state, met) = self.split(pair);
                if self.accepts[met as usize]
                    && self.entry[state] + length < ceiling
                    && ones(from).any(|bit| anchors[bit.index()] == state)
                {
                    ceiling = self.entry[state] + length;
                    best = Some((ceiling, state));
                }
            }
            length += 1;
        }
        self.keep_rings(&mut rings, 0);
        for pair in visited {
            self.seen[pair] = 0;
        }
        for &anchor in anchors {
            self.is_done[anchor] = true;
        }
        Ok(best)
    }

    /// The state and the marks of a pair.
    fn split(&self, pair: usize) -> (State, Mask) {
        (State::at(pair >> self.width), (pair & ((1 << self.width) - 1)) as Mask)
    }

    /// Follows every edge from the frontier, for the `hopeful` anchors. Gives the pairs that some
    /// anchor has reached for the first time, and notes those anchors in `fresh`.
    fn step(
        &mut self,
        frontier: &[(usize, Anchors)],
        hopeful: Anchors,
        steps_left: u32,
    ) -> Metered<Vec<usize>> {
        let mut reached = Vec::new();
        for &(pair, from) in frontier {
            let (state, met) = self.split(pair);
            let unmet = self.required & !met;
            self.meter.tick(1 + self.graph.edges_from(state).len())?;
            // The next edge is not counted in `steps_left`, and may be the one with the mark.
            if from & hopeful == 0
                || self.marks.steps_to_meet(unmet) > steps_left + 1
                || ones(unmet).any(|bit| self.to_mark[bit.index()][state] > steps_left)
            {
                continue;
            }
            for edge in self.graph.edges_from(state) {
                let target = self.graph.edge(edge).target;
                let arriving = from & hopeful & self.returning[target];
                let next = target.index() << self.width | (met | self.marks.on_edge[edge]) as usize;
                if arriving != 0 && arriving & !self.seen[next] != 0 {
                    if self.fresh[next] == 0 {
                        reached.push(next);
                    }
                    self.fresh[next] |= arriving & !self.seen[next];
                    self.seen[next] |= arriving;
                }
            }
        }
        Ok(reached)
    }

    /// Fills `returning` for up to `radius` steps. Ring `r` lists the states that first reach some
    /// anchors in exactly `r` steps, so that the last steps can be taken back one by one.
    fn spread_backwards(
        &mut self,
        anchors: &[State],
        radius: u32,
    ) -> Metered<Vec<Vec<(State, Anchors)>>> {
        let mut rings = Vec::new();
        let mut ring = (0..).zip(anchors).map(|(bit, &anchor)| (anchor, 1 << bit)).collect_vec();
        while !ring.is_empty() && rings.len() <= radius.index() {
            self.meter.hold(2 * size_of_val(&ring[..]))?;
            for &(state, reached) in &ring {
                self.returning[state] |= reached;
            }
            // Until the search begins, the first pair of each state is free to collect bits in.
            let mut next = Vec::new();
            for &(state, reached) in &ring {
                self.meter.tick(1 + self.predecessors.row(state).len())?;
                for &earlier in self.predecessors.row(state) {
                    let new = reached & !self.returning[earlier];
                    let collected = &mut self.fresh[earlier.index() << self.width];
                    if new != 0 && !self.is_done[earlier] {
                        if *collected == 0 {
                            next.push(earlier);
                        }
                        *collected |= new;
                    }
                }
            }
            let take = |state: State| {
                (state, std::mem::take(&mut self.fresh[state.index() << self.width]))
            };
            rings.push(std::mem::replace(&mut ring, next.into_iter().map(take).collect()));
        }
        Ok(rings)
    }

    /// Takes all but the first `count` rings back out of `returning`.
    fn keep_rings(&mut self, rings: &mut Vec<Vec<(State, Anchors)>>, count: usize) {
        for (state, reached) in rings.drain(count.min(rings.len())..).flatten() {
            self.returning[state] &= !reached;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;
    use std::rc::Rc;

    use super::*;
    use crate::base::ids::Mark;
    use crate::explicit::graph::{Edge, MarkSetId};
    use crate::model::acceptance::Acceptance::{self, Fin, Inf};

    /// The length of the shortest accepting cycle through a state, by a search of its own.
    fn shortest_cycle(graph: &Graph, home: State) -> Option<u32> {
        let mut seen = std::collections::BTreeSet::new();
        let mut queue = VecDeque::from([(home, Default::default(), 1)]);
        while let Some((state, met, length)) = queue.pop_front() {
            for edge in graph.edges_from(state) {
                let target = graph.edge(edge).target;
                let met = graph.marks(edge).union(&met);
                if target == home && graph.condition.holds(&met) {
                    return Some(length);
                } else if seen.insert((target, met.clone())) {
                    queue.push_back((target, met, length + 1));
                }
            }
        }
        None
    }

    fn random_graph(random: &mut fastrand::Rng) -> Graph {
        let states = random.usize(60..150);
        let mark_sets = (0..8).map(|set| ones(set).map(Mark::from_raw).collect()).collect();
        let edge = |source: usize| Edge {
            source: State::at(source),
            target: State::at((source + states - 4 + random.usize(..10)) % states),
            marks: MarkSetId::at(if random.u8(..12) == 0 { random.usize(..8) } else { 0 }),
        };
        let edges = (0..2 * states).map(|edge| edge / 2).map(edge).collect();
        let [a, b, c] = [0, 1, 2].map(Mark::at);
        let conditions = [
            Acceptance::all([Inf(a), Inf(b), Inf(c)]),
            Acceptance::all([Inf(a), Acceptance::any([Fin(b), Inf(c)])]),
            Acceptance::all([Inf(a), Inf(b), Fin(c)]),
        ];
        let condition = conditions[random.usize(..3)].clone().into();
        Graph::of_sorted(states, edges, Rc::new(mark_sets), condition)
    }

    #[test]
    fn batches_find_what_single_searches_do() {
        let random = &mut fastrand::Rng::with_seed(17);
        let meter = Meter::new(usize::MAX, |_| true);
        let mut found = 0;
        for _ in 0..40 {
            let graph = random_graph(random);
            let entry: IdVec<State, u32> = graph.states().map(|state| state.raw() / 40).collect();
            let costs =
                graph.states().filter_map(|home| Some(entry[home] + shortest_cycle(&graph, home)?));
            let expected = costs.min();
            for limit in [1000, expected.map_or(20, |cost| cost + 1), expected.unwrap_or(20)] {
                let mut search = ParallelSearch::new(&graph, &entry, &meter).unwrap();
                let mut ceiling = limit;
                for batch in graph.states().collect_vec().chunks(BATCH) {
                    if entry[batch[0]] < ceiling
                        && let Some((cost, anchor)) = search.best_of_batch(batch, ceiling).unwrap()
                    {
                        assert!(entry[anchor] + shortest_cycle(&graph, anchor).unwrap() <= cost);
                        ceiling = cost;
                    }
                }
                assert_eq!(ceiling, expected.unwrap_or(limit).min(limit));
            }
            found += usize::from(expected.is_some());
        }
        assert!(found >= 20);
    }
}
