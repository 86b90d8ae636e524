//! What the engines find: finite prefixes, lassos and compressed lassos.

use super::description::Description;
use super::problem::Goal;
use crate::base::bits::{Bits, Letter};
use crate::base::ids::EdgeId;

/// How one part goes through the steps of a witness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Run {
    /// An open part: the word says it all.
    Free,
    /// The edge that a closed automaton takes at each step.
    Edges(Vec<EdgeId>),
    /// A closed transition system. The letters and these decide all its states.
    Latches {
        /// The latches that are set at the start.
        start: Bits,
        /// The hidden choices that are set at each step. Steps past the end set none.
        choices: Vec<Bits>,
    },
}

/// Finitely many steps of all parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    pub letters: Vec<Letter>,
    /// One for each part.
    pub runs: Vec<Run>,
}

impl Path {
    /// The number of steps.
    pub fn len(&self) -> usize {
        self.letters.len()
    }
}

/// A path whose last step leads back to an earlier one: a lasso.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    pub path: Path,
    /// The length of the stem.
    pub loop_start: usize,
}

impl Trace {
    /// The lasso whose cycle is the steps from `loop_start` on.
    pub fn new(letters: Vec<Letter>, loop_start: usize, runs: Vec<Run>) -> Self {
        Self { path: Path { letters, runs }, loop_start }
    }

    /// The length of the stem and the cycle together.
    pub fn len(&self) -> usize {
        self.path.len()
    }

    /// The length of the cycle.
    pub fn cycle_len(&self) -> usize {
        self.len() - self.loop_start
    }
}

/// A lasso whose stem and cycle are written with powers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompressedLasso {
    pub stem: Description<Letter>,
    pub cycle: Description<Letter>,
    /// The same lasso step by step, unless it has more than [`Self::MOST_EXPANDED_STEPS`].
    pub expanded: Option<Trace>,
}

impl CompressedLasso {
    /// No reader goes through a longer table, and powers can stand for far more than fits memory.
    pub const MOST_EXPANDED_STEPS: u64 = 100_000;

    /// The size of both descriptions together.
    pub fn size(&self) -> usize {
        self.stem.size() + self.cycle.size()
    }
}

/// An answer to a problem, of the kind that its [`Goal`] asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// After these steps the outcome is certain.
    Finite(Path),
    Lasso(Trace),
    Compressed(CompressedLasso),
}

impl From<Trace> for Witness {
    fn from(trace: Trace) -> Self {
        Self::Lasso(trace)
    }
}

impl Witness {
    /// What the search minimizes.
    pub fn cost(&self, goal: Goal) -> usize {
        match self {
            Self::Finite(path) => path.len(),
            Self::Lasso(trace) if goal == Goal::Cycle => trace.cycle_len(),
            Self::Lasso(trace) => trace.len(),
            Self::Compressed(lasso) => lasso.size(),
        }
    }

    /// The lasso step by step, if this is one and is not too long to write out.
    pub fn trace(&self) -> Option<&Trace> {
        match self {
            Self::Finite(_) => None,
            Self::Lasso(trace) => Some(trace),
            Self::Compressed(lasso) => lasso.expanded.as_ref(),
        }
    }

    /// The steps, unless they are too many to write out.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Finite(path) => Some(path),
            _ => self.trace().map(|trace| &trace.path),
        }
    }

    /// The steps, for a reduction to put in terms of the problem that it came from.
    pub fn path_mut(&mut self) -> Option<&mut Path> {
        match self {
            Self::Finite(path) => Some(path),
            Self::Lasso(trace) => Some(&mut trace.path),
            Self::Compressed(lasso) => lasso.expanded.as_mut().map(|trace| &mut trace.path),
        }
    }
}
