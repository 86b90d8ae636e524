//! Multiplies a partial product by one more part.
//!
//! A breadth-first search lists the reachable pairs of a state of the product (the left) and a
//! state of the factor (the right). That numbers the new states by distance and the new edges by
//! source. The factor is asked only for moves over letters that the left edge reads, so a formula
//! is never expanded over letters that the system cannot give.

use std::marker::PhantomData;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::factor::{Factor, Move};
use super::partial::{BYTES_PER_EDGE, BYTES_PER_STATE, ClosedState, Origin, PartialProduct};
use crate::base::bits::IdSet;
use crate::base::ids::{Id, IdRange, IdVec, Mark, State, Variable};
use crate::base::index::Index;
use crate::base::meter::{Halt, Metered};
use crate::explicit::graph::{Edge, Graph, MarkSetId, MarkSets};
use crate::lower::diagrams::{Bdd, Diagrams};

/// Keeps edge ids, and sums of a few, within 32 bits.
const MOST_EDGES: usize = 1 << 30;
/// The allocator maps longer lists, and moves them without a copy.
const MOST_RESERVED_EDGES: usize = 1 << 22;
/// The tables of a product with fewer states stay in the cache.
const FEWEST_TO_PRELOAD: usize = 200_000;
/// So many states are preloaded at once, with at most so many targets each.
const PRELOADED_STATES: usize = 32;
const PRELOADED_TARGETS: usize = 12;
/// What the transient states of a factor may cost, beside a tick for each edge of the left.
const TRANSIENT_TICKS: u64 = 1_000;

/// The product of `left` and `factor`. `closed_part` is the index of the factor's part, if that
/// is closed.
pub fn multiply(
    left: PartialProduct,
    factor: &mut impl Factor,
    closed_part: Option<usize>,
    diagrams: &mut Diagrams,
) -> Metered<PartialProduct> {
    let meter = diagrams.meter.clone();
    let mut states = Pairs::<State>::new(left.graph.state_count());
    for right_state in factor.initial() {
        meter.hold(left.initial_states().len() * BYTES_PER_STATE)?;
        for left_state in left.initial_states() {
            states.number(left_state, right_state);
        }
    }
    // A small factor tells cheaply which states of the product need no search for cycles.
    let mut transient = IdSet::default();
    if factor.edge_count() < left.graph.edge_count() {
        let ticks = left.graph.edge_count() as u64 + TRANSIENT_TICKS;
        transient = meter.attempt(ticks, || factor.transient_states(&meter))?.unwrap_or_default();
    }
    // Room that is never used costs nothing, and growing a long list copies it.
    let room = (4 * left.graph.edge_count()).max(factor.edge_count()).min(MOST_RESERVED_EDGES);
    // Against a single edge, no state of the factor comes twice.
    let mut moves = Moves::new(factor, left.graph.edge_count() > 1, diagrams);
    let mut mark_pairs = Pairs::<MarkSetId>::new(left.graph.mark_sets.len());
    let mut edges = Vec::with_capacity(room);
    let mut guards = IdVec::from(Vec::with_capacity(room));
    let mut closed_edges = IdVec::from(Vec::with_capacity(room));
    let mut origins = IdVec::from(Vec::with_capacity(closed_part.map_or(0, |_| room)));
    let mut may_recur = IdVec::new();
    let mut closed_states = IdVec::<State, _>::new();
    let mut distance = IdVec::filled(0, states.len());
    while let Some((left_state, right_state)) = states.get(closed_states.next_id()) {
        let source = closed_states.next_id();
        if source.index().is_multiple_of(PRELOADED_STATES) && states.len() > FEWEST_TO_PRELOAD {
            preload(source, &states, &left.graph, moves.factor);
        }
        for left_edge in left.graph.edges_from(left_state) {
            let Edge { target, marks, .. } = left.graph.edge(left_edge);
            let guard = left.guards[left_edge];
            let earlier = left.closed_edges[left_edge];
            let (steps, seen) = moves.under(right_state, guard, diagrams)?;
            meter.tick(1 + 3 * steps.len())?;
            meter.hold(steps.len() * BYTES_PER_EDGE)?;
            for step in steps {
                edges.push(Edge {
                    source,
                    target: states.number(target, step.target),
                    marks: mark_pairs.number(marks, step.marks),
                });
                let reads_all = step.guard == seen;
                guards.push(if reads_all { guard } else { diagrams.and(guard, step.guard)? });
                closed_edges.push(match closed_part {
                    Some(_) => origins.push(Origin { earlier, edge: step.edge }),
                    None => earlier,
                });
            }
        }
        meter.hold((states.len() - distance.len()) * BYTES_PER_STATE)?;
        if edges.len() > MOST_EDGES {
            return Err(Halt::OutOfMemory);
        }
        let further = distance[source] + 1;
        distance.as_vec_mut().resize(states.len(), further);
        may_recur.push(left.may_recur[left_state] && !transient.contains(right_state));
        closed_states.push(match closed_part {
            Some(_) => ClosedState::from_raw(source.raw()),
            None => left.closed_states[left_state],
        });
    }
    let added = factor.condition().shifted(left.mark_count);
    let mark_count = left.mark_count.max(added.mark_count());
    let mark_sets = joined_marks(&left, factor, &mark_pairs, mark_count);
    let graph = Graph::of_sorted(states.len(), edges, mark_sets, left.graph.condition.and(&added));
    meter.release(left.graph.edge_count() * BYTES_PER_EDGE);
    meter.release(left.graph.state_count() * BYTES_PER_STATE);
    let PartialProduct { mut closed, mut open_condition, .. } = left;
    match closed_part {
        Some(part) => {
            closed.origins.push((part, Rc::new(origins)));
            closed.mark_count = mark_count;
            closed.condition = graph.condition.clone();
        }
        None => open_condition = open_condition.and(&added),
    }
    Ok(PartialProduct {
        graph,
        guards,
        closed_edges,
        closed_states,
        distance,
        may_recur,
        closed,
        open_condition,
        mark_count,
    })
}

/// Reads what the next states from `first` on will need. Each read misses the processor's cache in a
/// large product, and here they overlap, since none waits for the result of another.
fn preload(first: State, states: &Pairs<State>, left: &Graph, factor: &impl Factor) {
    let pairs = IdRange::new(first.index()..first.index() + PRELOADED_STATES)
        .map_while(|state| states.get(state));
    let first_targets = pairs.clone().filter_map(|(_, right)| factor.likely_targets(right).next());
    std::hint::black_box(first_targets.max());
    let keys = pairs.flat_map(|(left_state, right_state)| {
        let left_targets = left.edges_from(left_state).map(|edge| left.edge(edge).target);
        let targets = left_targets.flat_map(move |left_target| {
            factor.likely_targets(right_state).map(move |right| states.key(left_target, right))
        });
        targets.take(PRELOADED_TARGETS)
    });
    states.index.preload(keys);
}

/// The union of each pair of sets, with the factor's marks after those of the left. Marks from
/// `mark_count` on are in no condition, and would be taken for those of the next factor.
fn joined_marks(
    left: &PartialProduct,
    factor: &impl Factor,
    pairs: &Pairs<MarkSetId>,
    mark_count: usize,
) -> MarkSets {
    let mut sets = IdVec::new();
    while let Some((left_marks, right_marks)) = pairs.get(sets.next_id()) {
        let mut marks = left.graph.mark_sets[left_marks].clone();
        for mark in factor.marks(right_marks).iter() {
            let shifted = left.mark_count + mark.index();
            if shifted < mark_count {
                marks.insert(Mark::at(shifted));
            }
        }
        sets.push(marks);
    }
    Rc::new(sets)
}

/// Numbers pairs of ids whose left member is below a known count.
struct Pairs<I> {
    left_count: u64,
    index: Index,
    kind: PhantomData<I>,
}

impl<I: Id> Pairs<I> {
    fn new(left_count: usize) -> Self {
        Self {
            left_count: left_count as u64,
            index: Index::expecting(left_count),
            kind: PhantomData,
        }
    }

    fn len(&self) -> usize {
        self.index.len()
    }

    /// The id of a pair, which gets the next one if it is new.
    #[inline]
    fn number(&mut self, left: I, right: I) -> I {
        I::from_raw(self.index.number(self.key(left, right)))
    }

    #[inline]
    fn key(&self, left: I, right: I) -> u64 {
        u64::from(right.raw()) * self.left_count + u64::from(left.raw())
    }

    /// The pair with this id, if there is one yet.
    fn get(&self, pair: I) -> Option<(I, I)> {
        let key = self.index.keys().get(pair.index())?;
        let left = key % self.left_count;
        let right = key / self.left_count;
        Some((I::from_raw(left as u32), I::from_raw(right as u32)))
    }
}

/// Remembers the moves of a factor. It reads few of the variables, so many guards look alike to it.
struct Moves<'a, F> {
    factor: &'a mut F,
    /// The variables that the factor reads.
    read: IdSet<Variable>,
    /// Each guard without the other variables.
    projections: FxHashMap<Bdd, Bdd>,
    /// Whether `all` keeps the moves of earlier questions, and `known` finds them.
    remembers: bool,
    all: Vec<Move>,
    /// Where the moves of a state under a projected guard stand in `all`.
    known: FxHashMap<(State, Bdd), Range<usize>>,
    /// The last question, which the next edge mostly asks again.
    last_asked: Option<(State, Bdd)>,
    last_projection: Bdd,
    last_span: Range<usize>,
}

impl<'a, F: Factor> Moves<'a, F> {
    fn new(factor: &'a mut F, remembers: bool, diagrams: &Diagrams) -> Self {
        Self {
            read: diagrams.logic.support(factor.guards()),
            factor,
            remembers,
            projections: FxHashMap::default(),
            all: Vec::new(),
            known: FxHashMap::default(),
            last_asked: None,
            last_projection: Bdd::FALSE,
            last_span: 0..0,
        }
    }

    /// The moves of a state under a guard, and the guard as the factor sees it.
    #[inline]
    fn under(
        &mut self,
        state: State,
        guard: Bdd,
        diagrams: &mut Diagrams,
    ) -> Metered<(&[Move], Bdd)> {
        if self.last_asked != Some((state, guard)) {
            let seen = diagrams.project(guard, &self.read, &mut self.projections)?;
            self.last_span = match self.known.get(&(state, seen)) {
                Some(span) => span.clone(),
                None if !self.remembers => {
                    self.all.clear();
                    self.factor.moves(state, seen, diagrams, &mut self.all)?;
                    0..self.all.len()
                }
                None => {
                    let first = self.all.len();
                    self.factor.moves(state, seen, diagrams, &mut self.all)?;
                    self.known.insert((state, seen), first..self.all.len());
                    first..self.all.len()
                }
            };
            self.last_asked = Some((state, guard));
            self.last_projection = seen;
        }
        Ok((&self.all[self.last_span.clone()], self.last_projection))
    }
}
