//! What a search for fair paths ends with.

use crate::symbolic::circuit::Drive;

/// Whether a circuit has a path that meets each target again and again.
pub enum Verdict {
    /// It has none, and the proof has been checked afresh.
    NoFairPath,
    /// After this path the state is that of step `loop_start`, and each target was met in between.
    Lasso { drive: Drive, loop_start: usize },
    /// The search was told to stop counting.
    Unknown,
}
