//! Checks afresh what the reductions and the proof engines claim.
//!
//! Nothing here shares their cells, their solver, their diagrams or their copying. Each claim is
//! put in terms of the gates of the circuit, for the default solver or for plain diagrams.

mod exhaustion;
mod invariant;
mod narrowing;
mod plain_diagrams;
mod reduction;
mod refuter;
mod region;
mod settling;
mod weakening;

pub use exhaustion::check_exhaustion;
pub use invariant::check_invariant;
pub use narrowing::{Branch, Decision, Factor, Link, Meaning, Narrowing, Piece, check_narrowing};
pub use reduction::{Equality, check_reduction};
pub use settling::{Settled, check_settling};
pub use weakening::check_weakening;
