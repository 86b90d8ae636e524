//! The marks that every accepting cycle meets, and how many steps that takes.
//!
//! Marks of which no edge has two need a step each.

use itertools::Itertools;

use crate::base::bits::ones;
use crate::base::ids::{EdgeId, Id, IdVec, Mark};
use crate::explicit::graph::{Graph, MarkSetId};

/// Some of the required marks, one bit each.
pub type Mask = u64;

/// As many required marks of a graph as fit in a [`Mask`].
pub struct RequiredMarks {
    pub on_edge: IdVec<EdgeId, Mask>,
    pub all: Mask,
    /// For each bit, those that share an edge with it, itself included.
    overlaps: Vec<Mask>,
}

impl RequiredMarks {
    /// The number of marks that fit. Ignoring the others only weakens the bounds.
    pub const MOST: usize = Mask::BITS as usize;

    /// The marks that the graph's condition asks for outright.
    pub fn new(graph: &Graph) -> Self {
        let required = graph.condition.required().iter().take(Self::MOST).collect_vec();
        let unsorted = Self::in_order(graph, &required);
        if required.len() <= 1 {
            return unsorted;
        }
        // Picking lonely marks first gives larger disjoint families.
        let by_overlap = required
            .iter()
            .zip(&unsorted.overlaps)
            .sorted_by_key(|(_, overlaps)| overlaps.count_ones());
        Self::in_order(graph, &by_overlap.map(|(&mark, _)| mark).collect_vec())
    }

    /// Gives bit `i` to `marks[i]`, whether or not that is required.
    pub fn in_order(graph: &Graph, marks: &[Mark]) -> Self {
        // A component shares the sets of the whole graph, so only those in use are converted.
        let mut masks = rustc_hash::FxHashMap::<MarkSetId, Mask>::default();
        let mut overlaps = (0..marks.len()).map(|bit| 1 << bit).collect_vec();
        let mut on_edge = Vec::with_capacity(graph.edge_count());
        for alike in graph.edges().chunk_by(|a, b| a.marks == b.marks) {
            let mask = *masks.entry(alike[0].marks).or_insert_with_key(|&set| {
                let bits = marks.iter().positions(|&mark| graph.mark_sets[set].contains(mark));
                let mask = bits.map(|bit| 1 << bit).sum();
                for bit in ones(mask) {
                    overlaps[bit.index()] |= mask;
                }
                mask
            });
            on_edge.resize(on_edge.len() + alike.len(), mask);
        }
        let all = (0..marks.len()).map(|bit| 1 << bit).sum();
        Self { on_edge: on_edge.into(), all, overlaps }
    }

    /// The size of a family of unmet marks of which no edge has two, chosen greedily.
    pub fn steps_to_meet(&self, mut unmet: Mask) -> u32 {
        let mut count = 0;
        while unmet != 0 {
            unmet &= !self.overlaps[unmet.trailing_zeros().index()];
            count += 1;
        }
        count
    }

    /// No accepting cycle is shorter.
    pub fn least_cycle(&self) -> u32 {
        self.steps_to_meet(self.all).max(1)
    }

    /// No accepting cycle of this graph is shorter.
    pub fn least_cycle_of(graph: &Graph) -> u32 {
        if graph.condition.required().len() <= 1 { 1 } else { Self::new(graph).least_cycle() }
    }
}
