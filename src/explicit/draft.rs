//! A product under construction: multiplied by one part at a time, and trimmed in between.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::digraph::{Arc, Digraph};
use super::emptiness::{Emptiness, reaching};
use super::factor::{Factor, Move};
use crate::base::bits::Bits;
use crate::base::index::Index;
use crate::base::meter::{Halt, Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::acceptance::Acceptance;

/// With all that the searches later keep for each.
pub const BYTES_PER_ARC: usize = 70;
const BYTES_PER_STATE: usize = 80;
const MOST_ARCS: usize = 1 << 30;

/// For each track, the track before one closed part was multiplied in, and that part's edge.
type Origins = Rc<Vec<(u32, u32)>>;

/// How the closed parts were multiplied.
#[derive(Clone, Default)]
pub struct Closed {
    /// The index of each closed part, with its origins.
    pub origins: Vec<(usize, Origins)>,
    pub part_count: usize,
    /// Their marks come first.
    pub mark_count: u32,
    pub acceptance: Acceptance,
}

/// The fields are those of [`super::product::Product`].
pub struct Draft {
    pub graph: Digraph,
    pub guards: Vec<Bdd>,
    pub tracks: Vec<u32>,
    pub places: Vec<u32>,
    pub distance: Vec<u32>,
    pub closed: Closed,
    pub mark_count: u32,
}

/// Numbers pairs whose left member is below a known count.
struct Pairs {
    left_count: u64,
    index: Index,
}

impl Pairs {
    fn new(left_count: usize) -> Self {
        Self { left_count: left_count as u64, index: Index::default() }
    }

    fn number(&mut self, left: u32, right: u32) -> u32 {
        self.index.number(u64::from(right) * self.left_count + u64::from(left))
    }

    fn get(&self, number: u32) -> Option<(u32, u32)> {
        self.index
            .keys()
            .get(number as usize)
            .map(|key| ((key % self.left_count) as u32, (key / self.left_count) as u32))
    }
}

/// The moves of a factor. It reads few of the variables, so many guards look alike to it.
struct Moves<'a, F> {
    factor: &'a mut F,
    read: Bits,
    all: Vec<Move>,
    known: FxHashMap<(u32, Bdd), Range<usize>>,
    projections: FxHashMap<Bdd, Bdd>,
    /// The last state and guard, what the factor saw of that, and the moves.
    last: (u32, Bdd, Bdd, Range<usize>),
}

impl<F: Factor> Moves<'_, F> {
    /// The moves of a state under a guard, and the guard as the factor sees it.
    fn under(
        &mut self,
        state: u32,
        guard: Bdd,
        diagrams: &mut Diagrams,
    ) -> Metered<(&[Move], Bdd)> {
        if (state, guard) != (self.last.0, self.last.1) {
            let seen = diagrams.project(guard, &self.read, &mut self.projections)?;
            let mut span = self.all.len()..self.all.len();
            if let Some(known) = self.known.get(&(state, seen)) {
                span = known.clone();
            } else {
                self.factor.moves(state, seen, diagrams, &mut self.all)?;
                span.end = self.all.len();
                self.known.insert((state, seen), span.clone());
            }
            self.last = (state, guard, seen, span);
        }
        Ok((&self.all[self.last.3.clone()], self.last.2))
    }
}

impl Draft {
    /// One state that accepts everything.
    pub fn unit(part_count: usize) -> Self {
        let graph = Digraph::of_sorted(
            1,
            vec![Arc::default()],
            Rc::new(vec![Bits::default()]),
            Acceptance::TRUE,
        );
        let closed = Closed { part_count, ..Closed::default() };
        Self {
            graph,
            guards: vec![Bdd::TRUE],
            tracks: vec![0],
            places: vec![0],
            distance: vec![0],
            closed,
            mark_count: 0,
        }
    }

    /// `closed_part` is the index of the factor's part, if that is closed.
    pub fn times(
        self,
        factor: &mut impl Factor,
        closed_part: Option<usize>,
        diagrams: &mut Diagrams,
    ) -> Metered<Self> {
        let meter = diagrams.meter.clone();
        let (mut states, mut mark_pairs) =
            (Pairs::new(self.graph.state_count()), Pairs::new(self.graph.mark_sets.len()));
        for right in factor.initial() {
            let starts = self.distance.partition_point(|&distance| distance == 0);
            meter.hold(starts * BYTES_PER_STATE)?;
            (0..starts as u32).for_each(|left| _ = states.number(left, right));
        }
        let (read, last) =
            (diagrams.logic.support(factor.guards()), (0, Bdd::FALSE, Bdd::FALSE, 0..0));
        let mut moves = Moves {
            factor,
            read,
            all: Vec::new(),
            known: FxHashMap::default(),
            projections: FxHashMap::default(),
            last,
        };
        let (mut arcs, mut guards, mut tracks, mut origins) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut places, mut distance, mut source) = (Vec::new(), vec![0; states.index.len()], 0);
        while let Some((left, right)) = states.get(source) {
            if self.graph.arc_count() == 1 {
                // No state of the factor comes twice.
                moves.all.clear();
                moves.known.clear();
            }
            for arc in self.graph.arcs_from(left) {
                let (guard, track, Arc { target, marks, .. }) =
                    (self.guards[arc as usize], self.tracks[arc as usize], self.graph.arc(arc));
                let (steps, seen) = moves.under(right, guard, diagrams)?;
                meter.tick(1 + 3 * steps.len())?;
                meter.hold(steps.len() * BYTES_PER_ARC)?;
                for step in steps {
                    arcs.push(Arc {
                        source,
                        target: states.number(target, step.target),
                        marks: mark_pairs.number(marks, step.marks),
                    });
                    guards.push(if step.guard == seen {
                        guard
                    } else {
                        diagrams.and(guard, step.guard)?
                    });
                    tracks.push(if closed_part.is_some() { origins.len() as u32 } else { track });
                    origins.extend(closed_part.map(|_| (track, step.edge)));
                }
            }
            meter.hold((states.index.len() - distance.len()) * BYTES_PER_STATE)?;
            if arcs.len() > MOST_ARCS {
                return Err(Halt::OutOfMemory);
            }
            distance.resize(states.index.len(), distance[source as usize] + 1);
            places.push(if closed_part.is_some() { source } else { self.places[left as usize] });
            source += 1;
        }
        let (offset, condition) =
            (self.mark_count, moves.factor.acceptance().shifted(self.mark_count));
        let mark_count = offset.max(condition.mark_count());
        let mark_sets = (0..).map_while(|number| mark_pairs.get(number)).map(|(left, right)| {
            let shifted = moves
                .factor
                .marks(right)
                .iter()
                .map(|mark| mark + offset)
                .filter(|&mark| mark < mark_count);
            self.graph.mark_sets[left as usize].union(&shifted.collect())
        });
        let acceptance = Acceptance::all([self.graph.acceptance.clone(), condition]);
        let graph =
            Digraph::of_sorted(places.len(), arcs, Rc::new(mark_sets.collect()), acceptance);
        meter.release(
            self.graph.arc_count() * BYTES_PER_ARC + self.graph.state_count() * BYTES_PER_STATE,
        );
        let mut closed = self.closed;
        if let Some(index) = closed_part {
            closed.origins.push((index, Rc::new(origins)));
            (closed.mark_count, closed.acceptance) = (mark_count, graph.acceptance.clone());
        }
        Ok(Self { graph, guards, tracks, places, distance, closed, mark_count })
    }

    /// Drops the states that reach no accepting cycle, and gives the accepting components.
    pub fn trim(&mut self, meter: &Meter) -> Metered<Vec<Vec<u32>>> {
        let graph = &self.graph;
        let mut components = Emptiness::new(graph, meter)
            .components(graph.all_arcs().collect(), &graph.acceptance)?;
        let useful = reaching(graph, &components);
        if useful.contains(&false) {
            let kept: Vec<bool> =
                graph.arcs().iter().map(|arc| useful[arc.target as usize]).collect();
            let (state_number, arc_number) = (renumbering(&useful), renumbering(&kept));
            let arcs =
                graph.arcs().iter().zip(&kept).filter(|(_, kept)| **kept).map(|(&arc, _)| Arc {
                    source: state_number[arc.source as usize],
                    target: state_number[arc.target as usize],
                    ..arc
                });
            retain(&mut self.guards, &kept);
            retain(&mut self.tracks, &kept);
            retain(&mut self.places, &useful);
            retain(&mut self.distance, &useful);
            components.iter_mut().flatten().for_each(|arc| *arc = arc_number[*arc as usize]);
            self.graph = Digraph::of_sorted(
                self.places.len(),
                arcs.collect(),
                Rc::clone(&graph.mark_sets),
                graph.acceptance.clone(),
            );
        }
        Ok(components)
    }
}

/// The number that each item has among those kept.
fn renumbering(kept: &[bool]) -> Vec<u32> {
    kept.iter()
        .scan(0, |next, &kept| Some(std::mem::replace(next, *next + u32::from(kept))))
        .collect()
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
