//! Transition profiles: which state a finite word can lead to from which, and over what marks.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::digraph::{Arc, Digraph, NONE};
use super::emptiness::{Emptiness, reaching};
use crate::base::bits::Bits;
use crate::base::index::Index;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};
use crate::model::acceptance::Acceptance;

/// In place of marks: the path can be on the way to an accepting cycle, but not on one.
pub const TRANSIENT: u32 = u32::MAX;
pub const NO_MARKS: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Path {
    pub from: u32,
    pub to: u32,
    pub marks: u32,
}

impl Path {
    pub fn staying(state: u32) -> Self {
        Self { from: state, to: state, marks: NO_MARKS }
    }

    fn ends(&self) -> (u32, u32) {
        (self.from, self.to)
    }
}

/// One bit for each pair of ends: a relation contains another only if its bits do.
pub fn signature(paths: &[Path]) -> u64 {
    let hash = |path: &Path| {
        (u64::from(path.from) << 32 | u64::from(path.to)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    paths.iter().fold(0, |bits, path| bits | 1 << (hash(path) >> 58))
}

/// The operations on sorted lists of paths under one acceptance condition.
pub struct Relations {
    acceptance: Acceptance,
    fin: Bits,
    mentioned: Bits,
    sets: Numbering<Bits>,
    unions: FxHashMap<(u32, u32), u32>,
    /// Room for [`Self::accepting`]; [`NONE`] between calls.
    row_of: Vec<u32>,
}

impl Relations {
    pub fn new(acceptance: &Acceptance) -> Self {
        let marks = acceptance.mentioned();
        let (mentioned, sets) =
            (marks.fin.union(&marks.inf), Numbering::from_iter([Bits::default()]));
        Self {
            acceptance: acceptance.clone(),
            fin: marks.fin,
            mentioned,
            sets,
            unions: FxHashMap::default(),
            row_of: Vec::new(),
        }
    }

    pub fn number(&mut self, marks: &Bits) -> u32 {
        number(&mut self.sets, marks.intersection(&self.mentioned))
    }

    #[inline]
    pub fn union(&mut self, a: u32, b: u32) -> u32 {
        let (a, b) = (a.min(b), a.max(b));
        if a == NO_MARKS || a == b || b == TRANSIENT {
            return b;
        }
        *self.unions.entry((a, b)).or_insert_with(|| {
            let union = self.sets[a as usize].union(&self.sets[b as usize]);
            number(&mut self.sets, union)
        })
    }

    fn same_fin_marks(&self, a: u32, b: u32) -> bool {
        self.fin.is_empty()
            || self.sets[a as usize].intersection(&self.fin)
                == self.sets[b as usize].intersection(&self.fin)
    }

    /// Sorts the paths, and merges those with the same ends and `Fin` marks: a run that takes one
    /// of them in infinitely many laps may as well take them in turn.
    pub fn normalize(&mut self, paths: &mut Vec<Path>) {
        // Paths mostly come row by row, and sorting the short rows is much cheaper.
        if !paths.is_sorted_by_key(|path| path.from) {
            paths.sort_by_key(|path| path.from);
        }
        paths.chunk_by_mut(|a, b| a.from == b.from).for_each(|row| {
            row.sort_unstable_by_key(|path| u64::from(path.to) << 32 | u64::from(path.marks))
        });
        let (mut kept, mut group) = (0, 0);
        for at in 0..paths.len() {
            let path = paths[at];
            if kept == 0 || paths[kept - 1].ends() != path.ends() {
                group = kept;
            } else if path.marks == TRANSIENT {
                continue;
            } else if let Some(twin) =
                (group..kept).find(|&twin| self.same_fin_marks(paths[twin].marks, path.marks))
            {
                paths[twin].marks = self.union(paths[twin].marks, path.marks);
                continue;
            }
            paths[kept] = path;
            kept += 1;
        }
        paths.truncate(kept);
        if !self.fin.is_empty() {
            paths.sort_unstable();
        }
    }

    /// Whether `large` offers a run all that `small` does.
    pub fn contains(&self, mut large: &[Path], small: &[Path]) -> bool {
        let covers = |a: u32, b: u32| {
            a == b
                || b == TRANSIENT
                || a != TRANSIENT
                    && self.sets[b as usize].is_subset(&self.sets[a as usize])
                    && self.same_fin_marks(a, b)
        };
        small.len() <= large.len()
            && small.iter().all(|path| {
                large =
                    &large[large.iter().take_while(|other| other.ends() < path.ends()).count()..];
                large
                    .iter()
                    .take_while(|other| other.ends() == path.ends())
                    .any(|other| covers(other.marks, path.marks))
            })
    }

    /// The states, in order, from which the word, repeated for ever, has an accepting run.
    pub fn accepting(&mut self, paths: &[Path], meter: &Meter) -> Metered<Vec<u32>> {
        meter.tick(20 + 2 * paths.len())?;
        let rows = || paths.chunk_by(|a, b| a.from == b.from);
        let states: Vec<_> = rows().map(|row| row[0].from).collect();
        self.row_of.resize(
            self.row_of.len().max(states.last().map_or(0, |&last| last as usize + 1)),
            NONE,
        );
        (0..).zip(&states).for_each(|(row, &state)| self.row_of[state as usize] = row);
        let (mut arcs, mut cyclic, mut mark_sets) = (Vec::new(), Vec::new(), Index::default());
        for (source, row) in (0..).zip(rows()) {
            for path in row {
                if let Some(&target) =
                    self.row_of.get(path.to as usize).filter(|&&target| target != NONE)
                {
                    cyclic.extend((path.marks != TRANSIENT).then_some(arcs.len() as u32));
                    let marks = if path.marks == TRANSIENT { NO_MARKS } else { path.marks };
                    arcs.push(Arc { source, target, marks: mark_sets.number(marks.into()) });
                }
            }
        }
        states.iter().for_each(|&state| self.row_of[state as usize] = NONE);
        if cyclic.is_empty() {
            return Ok(Vec::new());
        }
        let mark_sets = mark_sets.keys().iter().map(|&marks| self.sets[marks as usize].clone());
        let laps =
            Digraph::of_sorted(states.len(), arcs, Rc::new(mark_sets.collect()), Acceptance::TRUE);
        let components = Emptiness::new(&laps, meter).components(cyclic, &self.acceptance)?;
        if components.is_empty() {
            return Ok(Vec::new());
        }
        Ok(states
            .into_iter()
            .zip(reaching(&laps, &components))
            .filter(|(_, accepts)| *accepts)
            .map(|(state, _)| state)
            .collect())
    }
}
