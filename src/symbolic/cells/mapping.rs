//! Chooses for each gate the cut that it is computed from.
//!
//! A cut of a gate is a few earlier gates that determine it. Its *flow* estimates the clauses that
//! it takes: its own, and of each leaf's flow the share that falls to one of its readers. The cuts
//! of a gate are unions of the best few of its two inputs.

use super::truth::{Covers, Truth, WIDTH};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard, Logic};

/// More cuts for each gate cost time and save few clauses.
const CUTS_KEPT: usize = 4;
/// The flow of one clause. Flows are whole numbers, so that every machine picks the same cuts.
const CLAUSE_FLOW: u32 = 64;

/// A gate as a function of up to four others.
#[derive(Clone, Copy, Default)]
pub struct Cut {
    /// Rising gate numbers.
    leaves: [u32; WIDTH],
    len: u8,
    pub function: Truth,
    flow: u32,
}

impl Cut {
    /// The gates that it reads.
    pub fn leaves(&self) -> impl Iterator<Item = usize> + '_ {
        self.used_leaves().iter().map(|&leaf| leaf as usize)
    }

    fn used_leaves(&self) -> &[u32] {
        &self.leaves[..usize::from(self.len)]
    }

    /// The cut whose only leaf is the gate itself.
    fn trivial(gate: usize) -> Self {
        Self { leaves: [gate as u32, 0, 0, 0], len: 1, function: Truth::INPUTS[0], flow: 0 }
    }

    /// The leaves of both cuts, with no function yet, unless they are too many.
    fn union(&self, other: &Self) -> Option<Self> {
        let mut union = *self;
        for &leaf in other.used_leaves() {
            if !self.used_leaves().contains(&leaf) {
                *union.leaves.get_mut(usize::from(union.len))? = leaf;
                union.len += 1;
            }
        }
        union.leaves[..usize::from(union.len)].sort_unstable();
        Some(union)
    }

    /// The function in terms of the leaves of another cut, which has all that it reads.
    fn function_over(&self, other: &Self) -> Truth {
        let input = |leaf| other.used_leaves().iter().position(|&other| other == leaf);
        self.function.compose(self.leaves.map(|leaf| Truth::INPUTS[input(leaf).unwrap_or(0)]))
    }

    /// The same cut without the leaves that never matter.
    fn shrunk(self) -> Self {
        let mut shrunk = Self::default();
        for (input, &leaf) in self.used_leaves().iter().enumerate() {
            if self.function.reads(input) {
                shrunk.leaves[usize::from(shrunk.len)] = leaf;
                shrunk.len += 1;
            }
        }
        shrunk.function =
            if shrunk.len == self.len { self.function } else { self.function_over(&shrunk) };
        shrunk
    }
}

/// By gate, the best cut of each AND gate that the roots read.
pub fn best_cuts(
    logic: &Logic,
    roots: &[Guard],
    covers: &mut Covers,
    meter: &Meter,
) -> Metered<Vec<Cut>> {
    let cone = logic.cone(roots.iter().copied());
    let mut readers = vec![0u32; logic.len()];
    for &gate in &cone {
        if let Gate::And(a, b) = logic.gate(gate) {
            readers[a.gate()] += 1;
            readers[b.gate()] += 1;
        }
    }
    let mut waiting_readers = readers.clone();
    for root in roots {
        readers[root.gate()] += 1;
    }
    let mut best = vec![Cut::default(); logic.len()];
    let mut shares = vec![0; logic.len()];
    let mut kept: Vec<Vec<Cut>> = vec![Vec::new(); logic.len()];
    let mut candidates = Vec::new();
    for guard in cone {
        let gate = guard.gate();
        candidates.clear();
        if let Gate::And(a, b) = logic.gate(guard) {
            meter.tick(60)?;
            for left in &kept[a.gate()] {
                for right in &kept[b.gate()] {
                    let Some(mut cut) = left.union(right) else { continue };
                    cut.function = left.function_over(&cut).negated_if(a.is_negated())
                        & right.function_over(&cut).negated_if(b.is_negated());
                    let mut cut = cut.shrunk();
                    let [off, on] = covers.of(cut.function);
                    let own = CLAUSE_FLOW * (off.terms().len() + on.terms().len()) as u32;
                    cut.flow = cut.leaves().map(|leaf| shares[leaf]).fold(own, u32::saturating_add);
                    candidates.push(cut);
                }
            }
            candidates.sort_unstable_by_key(|cut| (cut.flow, cut.len, cut.leaves));
            candidates.dedup_by_key(|cut| cut.leaves);
            candidates.truncate(CUTS_KEPT);
            best[gate] = candidates[0];
            shares[gate] = best[gate].flow / readers[gate];
            for input in [a.gate(), b.gate()] {
                waiting_readers[input] -= 1;
                if waiting_readers[input] == 0 {
                    kept[input] = Vec::new();
                }
            }
        }
        candidates.push(Cut::trivial(gate));
        kept[gate] = candidates.clone();
    }
    Ok(best)
}
