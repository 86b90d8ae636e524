//! A lasso as the engines find it.

use super::problem::Objective;
use crate::base::bits::Bits;

/// How one part goes through the lasso.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// An open part: the word says it all.
    Free,
    /// The edge that a closed automaton takes at each step.
    Edges(Vec<u32>),
    /// The latches of a closed circuit that are set at the start.
    Latches(Bits),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    pub letters: Vec<Bits>,
    /// The length of the stem.
    pub loop_start: usize,
    /// One for each part.
    pub runs: Vec<Run>,
}

impl Trace {
    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn cycle_len(&self) -> usize {
        self.len() - self.loop_start
    }

    pub fn cost(&self, objective: Objective) -> usize {
        match objective {
            Objective::Total => self.len(),
            Objective::Cycle => self.cycle_len(),
        }
    }
}
