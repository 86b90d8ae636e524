//! Checks afresh what the reductions and the proof engines claim.
//!
//! Nothing here shares their cells, their solver or their copying: each claim becomes guards over
//! the gates of the circuit, which the default solver must refute.

mod invariant;
mod reduction;
mod refuter;

pub use invariant::check_invariant;
pub use reduction::{Equality, check_reduction};
