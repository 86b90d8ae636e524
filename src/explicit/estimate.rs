//! Lower bounds on the steps that a cycle still needs: to meet its marks, and to get home.

use itertools::Itertools;

use super::digraph::Digraph;
use crate::base::Rows;
use crate::base::bits::ones;
use crate::base::components::{FAR, distances};
use crate::base::meter::{Meter, Metered};
use crate::model::acceptance::Acceptance;

/// Distance tables are kept only for so many pairs of a state and a mark.
const MOST_DISTANCES: usize = 1 << 24;

/// Up to 64 marks that every accepting cycle meets, as the bits of a mask.
pub struct Marks {
    pub on_arc: Vec<u64>,
    pub all: u64,
    /// For each mark, those that share an arc with it, itself included.
    overlaps: Vec<u64>,
}

impl Marks {
    pub fn new(graph: &Digraph, acceptance: &Acceptance) -> Self {
        let masks = |marks: &[u32]| {
            let mask = |arc| {
                (0..)
                    .zip(marks)
                    .map(|(bit, &mark)| u64::from(graph.marks(arc).contains(mark)) << bit)
                    .sum()
            };
            let on_arc: Vec<u64> = graph.all_arcs().map(mask).collect();
            let mut overlaps = (0..marks.len()).map(|bit| 1 << bit).collect_vec();
            for &mask in on_arc.iter().dedup() {
                ones(mask).for_each(|bit| overlaps[bit as usize] |= mask);
            }
            Self { on_arc, all: overlaps.iter().fold(0, |all, mask| all | mask), overlaps }
        };
        let required = acceptance.demanded().inf.iter().take(64).collect_vec();
        if required.len() <= 1 {
            return masks(&required);
        }
        // Picking lonely marks first gives larger disjoint families.
        let unsorted = masks(&required);
        let by_overlap = required
            .iter()
            .zip(&unsorted.overlaps)
            .sorted_by_key(|(_, overlaps)| overlaps.count_ones());
        masks(&by_overlap.map(|(&mark, _)| mark).collect_vec())
    }

    /// The size of a family of unmet marks of which no arc has two.
    fn disjoint(&self, mut unmet: u64) -> u32 {
        let mut count = 0;
        while unmet != 0 {
            (unmet, count) = (unmet & !self.overlaps[unmet.trailing_zeros() as usize], count + 1);
        }
        count
    }

    pub fn least_cycle(&self) -> u32 {
        self.disjoint(self.all).max(1)
    }
}

pub struct Estimate {
    pub marks: Marks,
    /// The cycle visits no state below this one.
    pub first_state: u32,
    predecessors: Rows<u32>,
    /// For the first few marks: the steps from each state up to the mark, and from past it.
    tables: Vec<(Vec<u32>, Vec<u32>)>,
    home: u32,
    /// The steps from each state to `home`, where they are known.
    to_home: Vec<u32>,
    near_home: Vec<u32>,
    /// A bound for all other states.
    beyond: u32,
}

impl Estimate {
    pub fn new(graph: &Digraph, acceptance: &Acceptance, meter: &Meter) -> Metered<Self> {
        let (marks, states) = (Marks::new(graph, acceptance), graph.state_count());
        let (successors, predecessors) = (graph.successors(), graph.predecessors());
        let mut tables = Vec::new();
        meter.hold(16 * graph.arc_count())?;
        for bit in ones(marks.all).take(MOST_DISTANCES / states.max(1)) {
            meter.tick(2 * graph.arc_count())?;
            meter.hold(8 * states)?;
            let marked =
                graph.arcs().iter().zip(&marks.on_arc).filter(|(_, mask)| *mask >> bit & 1 == 1);
            let before = distances(&predecessors, marked.clone().map(|(arc, _)| arc.source));
            tables.push((before, distances(&successors, marked.map(|(arc, _)| arc.target))));
        }
        Ok(Self {
            marks,
            first_state: 0,
            predecessors,
            tables,
            home: 0,
            to_home: vec![FAR; states],
            near_home: Vec::new(),
            beyond: FAR,
        })
    }

    /// Sets the state where the cycle ends, and measures the way there up to `radius`.
    pub fn aim(&mut self, home: u32, radius: u32, meter: &Meter) -> Metered<()> {
        self.near_home.drain(..).for_each(|state| self.to_home[state as usize] = FAR);
        (self.home, self.beyond, self.to_home[home as usize]) = (home, FAR, 0);
        self.near_home.push(home);
        let mut next = 0;
        while let Some(&state) = self.near_home.get(next) {
            let steps = self.to_home[state as usize] + 1;
            if steps > radius {
                self.beyond = steps;
                break;
            }
            meter.tick(self.predecessors.row(state).len())?;
            for &earlier in self.predecessors.row(state) {
                if self.to_home[earlier as usize] == FAR && earlier >= self.first_state {
                    self.to_home[earlier as usize] = steps;
                    self.near_home.push(earlier);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// No fewer steps lead from `state` over the unmet marks to home; [`FAR`] if none do.
    pub fn rest(&self, state: u32, unmet: u64) -> u32 {
        if state < self.first_state {
            return FAR;
        }
        let direct = self.to_home[state as usize].min(self.beyond);
        let tables = ones(unmet).map_while(|bit| self.tables.get(bit as usize));
        let detours =
            tables.map(|(before, after)| before[state as usize] + 1 + after[self.home as usize]);
        detours.fold(direct.max(self.marks.disjoint(unmet)), u32::max).min(FAR)
    }
}

/// A queue of nodes by a rising key. Among equal keys the newest comes first, which dives.
#[derive(Default)]
pub struct Buckets {
    least: u32,
    buckets: std::collections::VecDeque<Vec<u32>>,
}

impl Buckets {
    pub fn starting_at(least: u32) -> Self {
        Self { least, ..Self::default() }
    }

    /// A key below the last one taken counts as that one.
    pub fn push(&mut self, key: u32, node: u32) {
        let slot = key.saturating_sub(self.least) as usize;
        if slot >= self.buckets.len() {
            self.buckets.resize(slot + 1, Vec::new());
        }
        self.buckets[slot].push(node);
    }

    pub fn pop(&mut self) -> Option<(u32, u32)> {
        loop {
            if let Some(node) = self.buckets.front_mut()?.pop() {
                return Some((self.least, node));
            }
            self.buckets.pop_front();
            self.least += 1;
        }
    }
}
