//! What a search for fair paths ends with.

use crate::symbolic::circuit::Drive;

/// After the path the state is that of step `loop_start`, and each target was met in between.
pub struct Lasso {
    pub drive: Drive,
    pub loop_start: usize,
}

/// Whether a circuit has a path that meets each target again and again.
pub enum Verdict {
    /// It has none, and the proof has been checked afresh.
    NoFairPath,
    Lasso(Lasso),
    /// The search was told to stop counting.
    Unknown,
}
