//! A graph with marks and an acceptance condition, but no letters.

use std::ops::Range;
use std::rc::Rc;

use crate::base::Rows;
use crate::base::bits::Bits;
use crate::model::acceptance::Acceptance;

/// Stands for a missing state or arc.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Arc {
    pub source: u32,
    pub target: u32,
    /// An index into [`Digraph::mark_sets`].
    pub marks: u32,
}

/// Arcs are numbered by source. Clones are cheap.
#[derive(Clone)]
pub struct Digraph {
    rows: Rc<Rows<Arc>>,
    pub mark_sets: Rc<Vec<Bits>>,
    pub acceptance: Acceptance,
}

impl Digraph {
    /// Arcs that come sorted by source keep their numbers.
    pub fn new(
        states: usize,
        arcs: impl Iterator<Item = Arc> + Clone,
        mark_sets: Rc<Vec<Bits>>,
        acceptance: Acceptance,
    ) -> Self {
        Self {
            rows: Rc::new(Rows::new(states, arcs.map(|arc| (arc.source, arc)))),
            mark_sets,
            acceptance,
        }
    }

    /// Like [`Self::new`] for arcs that are sorted by source, without copying them.
    pub fn of_sorted(
        states: usize,
        arcs: Vec<Arc>,
        mark_sets: Rc<Vec<Bits>>,
        acceptance: Acceptance,
    ) -> Self {
        Self {
            rows: Rc::new(Rows::of_sorted(states, arcs, |arc| arc.source)),
            mark_sets,
            acceptance,
        }
    }

    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs().len()
    }

    pub fn arcs(&self) -> &[Arc] {
        self.rows.items()
    }

    pub fn arc(&self, arc: u32) -> Arc {
        self.arcs()[arc as usize]
    }

    pub fn all_arcs(&self) -> Range<u32> {
        0..self.arc_count() as u32
    }

    pub fn arcs_from(&self, state: u32) -> Range<u32> {
        let span = self.rows.span(state);
        span.start as u32..span.end as u32
    }

    pub fn marks(&self, arc: u32) -> &Bits {
        &self.mark_sets[self.arc(arc).marks as usize]
    }

    /// The marks on some of these arcs, and those on all of them.
    pub fn marks_on(&self, arcs: &[u32]) -> (Bits, Bits) {
        let mut runs = arcs
            .chunk_by(|&a, &b| self.arc(a).marks == self.arc(b).marks)
            .map(|run| self.marks(run[0]));
        let first = runs.next().cloned().unwrap_or_default();
        runs.fold((first.clone(), first), |(some, every), marks| {
            (some.union(marks), every.intersection(marks))
        })
    }

    pub fn successors(&self) -> Rows<u32> {
        Rows::new(self.state_count(), self.arcs().iter().map(|arc| (arc.source, arc.target)))
    }

    pub fn predecessors(&self) -> Rows<u32> {
        Rows::new(self.state_count(), self.arcs().iter().map(|arc| (arc.target, arc.source)))
    }

    /// A component as a graph of its own, and the original of each of its states. Its arc `i` is
    /// `arcs[i]`. The arcs must be sorted, and `scratch` must have room for every state.
    pub fn component(
        &self,
        arcs: &[u32],
        acceptance: Acceptance,
        scratch: &mut [u32],
    ) -> (Self, Vec<u32>) {
        let mut states: Vec<_> = arcs.iter().map(|&arc| self.arc(arc).source).collect();
        states.dedup();
        (0..).zip(&states).for_each(|(local, &state)| scratch[state as usize] = local);
        let scratch = &*scratch;
        let local = arcs.iter().map(|&arc| self.arc(arc)).map(|arc| Arc {
            source: scratch[arc.source as usize],
            target: scratch[arc.target as usize],
            ..arc
        });
        (
            Self::of_sorted(states.len(), local.collect(), Rc::clone(&self.mark_sets), acceptance),
            states,
        )
    }

    /// The fewest arcs, among those allowed, from `start` up to and including one that is wanted.
    pub fn path(
        &self,
        start: u32,
        allowed: impl Fn(u32) -> bool,
        wanted: impl Fn(u32) -> bool,
    ) -> Option<Vec<u32>> {
        let mut arrival = rustc_hash::FxHashMap::from_iter([(start, NONE)]);
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            for arc in self.arcs_from(state).filter(|&arc| allowed(arc)) {
                if wanted(arc) {
                    let earlier = |&arc: &u32| {
                        Some(arrival[&self.arc(arc).source]).filter(|&arc| arc != NONE)
                    };
                    let mut path: Vec<_> = std::iter::successors(Some(arc), earlier).collect();
                    path.reverse();
                    return Some(path);
                }
                arrival.entry(self.arc(arc).target).or_insert_with(|| {
                    queue.push_back(self.arc(arc).target);
                    arc
                });
            }
        }
        None
    }
}
