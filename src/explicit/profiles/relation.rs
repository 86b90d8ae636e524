//! Transition profiles: which state a finite word can lead to from which, and over what marks.
//!
//! A profile is a sorted list of paths. Whether v^ω is accepted from a state depends on the
//! profile of v alone: its paths are the edges of a graph with one step for each lap.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::bits::Marks;
use crate::base::ids::{EdgeId, Id, IdVec, Interner, Maybe, State, id};
use crate::base::index::Index;
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Condition, Edge, Emptiness, Graph, MarkSetId, reaching};
use crate::explicit::product::Product;

id! {
    /// The marks on a path, as [`Relations`] numbers them.
    pub struct PathMarks;
}

impl PathMarks {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// In place of marks: the path can be on the way to an accepting cycle, but not on one.
    pub const TRANSIENT: Self = Self(u32::MAX);
}

/// What a run on a word can do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Path {
    pub from: State,
    pub to: State,
    pub marks: PathMarks,
}

impl Path {
    /// What the empty word does in this state.
    pub fn staying(state: State) -> Self {
        Self { from: state, to: state, marks: PathMarks::NONE }
    }

    /// Whether it cannot be a part of an accepting cycle.
    pub fn is_transient(&self) -> bool {
        self.marks == PathMarks::TRANSIENT
    }

    /// Both ends in one number, which sorts as they do.
    fn ends(&self) -> u64 {
        u64::from(self.from.raw()) << 32 | u64::from(self.to.raw())
    }
}

/// The paths of a profile that begin in this state.
pub fn starting_in(paths: &[Path], state: State) -> &[Path] {
    let rest = &paths[paths.partition_point(|path| path.from < state)..];
    &rest[..rest.iter().take_while(|path| path.from == state).count()]
}

/// One bit for each pair of ends: a profile contains another only if its bits do.
pub fn signature(paths: &[Path]) -> u64 {
    /// 2⁶⁴ divided by the golden ratio, which spreads the ends over the six highest bits.
    const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
    paths.iter().fold(0, |bits, path| bits | 1 << (path.ends().wrapping_mul(SPREAD) >> 58))
}

/// The operations on profiles under one acceptance condition.
pub struct Relations {
    pub condition: Condition,
    /// The marks that are worth noting.
    noted: Marks,
    /// Those of them that can do harm. Paths that differ in these are never merged.
    distinguishing: Marks,
    sets: Interner<PathMarks, Marks>,
    unions: FxHashMap<(PathMarks, PathMarks), PathMarks>,
    /// Room for [`Self::accepting`]; none between calls.
    local: IdVec<State, Maybe<State>>,
}

impl Relations {
    /// For runs that must meet this condition.
    pub fn new(condition: Condition) -> Self {
        Self {
            noted: condition.marks(),
            distinguishing: condition.fin_marks(),
            condition,
            sets: Interner::from_iter([Marks::default()]),
            unions: FxHashMap::default(),
            local: IdVec::new(),
        }
    }

    /// For the open parts of a product. The marks of its closed parts are noted too, and never
    /// merged, since those parts cannot take two paths in turn.
    pub fn keeping_closed_marks(product: &Product) -> Self {
        let closed_marks = product.closed.condition.marks();
        let mut relations = Self::new(product.open_condition.clone());
        relations.noted.add_all(&closed_marks);
        relations.distinguishing.add_all(&closed_marks);
        relations
    }

    /// The id of those of these marks that matter.
    pub fn intern(&mut self, marks: &Marks) -> PathMarks {
        self.sets.intern(marks.intersection(&self.noted))
    }

    /// The marks of a path that is not transient.
    pub fn marks(&self, marks: PathMarks) -> &Marks {
        &self.sets[marks]
    }

    /// What each edge of the product adds to the marks of a path.
    pub fn edge_marks(&mut self, product: &Product) -> IdVec<EdgeId, PathMarks> {
        let graph = &product.graph;
        let ids: IdVec<MarkSetId, _> = graph.mark_sets.iter().map(|set| self.intern(set)).collect();
        let edges = graph.edges().iter().zip(product.cyclic.iter());
        edges
            .map(|(edge, &cyclic)| if cyclic { ids[edge.marks] } else { PathMarks::TRANSIENT })
            .collect()
    }

    /// The marks of one path followed by another. It is transient if either is.
    #[inline]
    pub fn union(&mut self, a: PathMarks, b: PathMarks) -> PathMarks {
        let low = a.min(b);
        let high = a.max(b);
        if low == PathMarks::NONE || low == high || high == PathMarks::TRANSIENT {
            return high;
        }
        *self.unions.entry((low, high)).or_insert_with(|| {
            let union = self.sets[low].union(&self.sets[high]);
            self.sets.intern(union)
        })
    }

    /// Whether the sets have the same distinguishing marks.
    fn are_alike(&self, a: PathMarks, b: PathMarks) -> bool {
        let distinguishing = |marks| self.sets[marks].intersection(&self.distinguishing);
        self.distinguishing.is_empty() || distinguishing(a) == distinguishing(b)
    }

    /// Sorts the paths, and merges those that are alike and have the same ends: a run that takes
    /// one of them in infinitely many laps may as well take them in turn. A transient path goes if
    /// another has its ends.
    pub fn normalize(&mut self, paths: &mut Vec<Path>) {
        // Paths mostly come row by row, and sorting the short rows is much cheaper.
        if !paths.is_sorted_by_key(|path| path.from) {
            paths.sort_by_key(|path| path.from);
        }
        for row in paths.chunk_by_mut(|a, b| a.from == b.from) {
            row.sort_unstable_by_key(|path| {
                u64::from(path.to.raw()) << 32 | u64::from(path.marks.0)
            });
        }
        // The result grows in `paths[..kept]`; those from `same_ends` on have the current ends.
        let mut kept = 0;
        let mut same_ends = 0;
        for at in 0..paths.len() {
            let path = paths[at];
            if kept == 0 || paths[kept - 1].ends() != path.ends() {
                same_ends = kept;
            } else if path.is_transient() {
                continue;
            } else if let Some(twin) =
                (same_ends..kept).find(|&twin| self.are_alike(paths[twin].marks, path.marks))
            {
                paths[twin].marks = self.union(paths[twin].marks, path.marks);
                continue;
            }
            paths[kept] = path;
            kept += 1;
        }
        paths.truncate(kept);
        if !self.distinguishing.is_empty() {
            paths.sort_unstable();
        }
    }

    /// Whether `large` offers a run all that `small` does. Both must be normalized.
    pub fn contains(&self, mut large: &[Path], small: &[Path]) -> bool {
        let is_as_good = |better: &Path, path: &Path| {
            better.marks == path.marks
                || path.is_transient()
                || !better.is_transient()
                    && self.sets[path.marks].is_subset(&self.sets[better.marks])
                    && self.are_alike(better.marks, path.marks)
        };
        small.len() <= large.len()
            && small.iter().all(|path| {
                let passed = large.iter().take_while(|other| other.ends() < path.ends()).count();
                large = &large[passed..];
                let mut same_ends = large.iter().take_while(|other| other.ends() == path.ends());
                same_ends.any(|other| is_as_good(other, path))
            })
    }

    /// The states, in order, from which the word, repeated for ever, has an accepting run.
    pub fn accepting(&mut self, paths: &[Path], meter: &Meter) -> Metered<Vec<State>> {
        meter.tick(20 + 2 * paths.len())?;
        let states: IdVec<State, State> =
            paths.chunk_by(|a, b| a.from == b.from).map(|row| row[0].from).collect();
        let room = states.last().map_or(0, |last| last.index() + 1).max(self.local.len());
        self.local.as_vec_mut().resize(room, Maybe::NONE);
        for (local, &state) in states.entries() {
            self.local[state] = local.into();
        }
        let local = |state| self.local.get(state).and_then(|local| local.get());
        let mut laps = IdVec::<EdgeId, Edge>::new();
        let mut cyclic = Vec::new();
        let mut used_sets = Index::default();
        for path in paths {
            let (Some(source), Some(target)) = (local(path.from), local(path.to)) else { continue };
            let marks = if path.is_transient() { PathMarks::NONE } else { path.marks };
            let marks = MarkSetId::from_raw(used_sets.number(marks.0.into()));
            let lap = laps.push(Edge { source, target, marks });
            if !path.is_transient() {
                cyclic.push(lap);
            }
        }
        for &state in states.iter() {
            self.local[state] = Maybe::NONE;
        }
        if cyclic.is_empty() {
            return Ok(Vec::new());
        }
        let mark_sets =
            used_sets.keys().iter().map(|&key| self.sets[PathMarks(key as u32)].clone());
        let mark_sets = Rc::new(mark_sets.collect());
        let laps = Graph::of_sorted(states.len(), laps.into_vec(), mark_sets, Condition::TRUE);
        let components = Emptiness::new(&laps, meter).components(cyclic, &self.condition)?;
        if components.is_empty() {
            return Ok(Vec::new());
        }
        let accepts = reaching(&laps, &components);
        Ok(states.entries().filter(|&(local, _)| accepts[local]).map(|(_, &state)| state).collect())
    }
}
