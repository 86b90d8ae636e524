//! The shortest path of a transition system to a step at which its bad state holds.
//!
//! Any variable that is no latch is free at each step, and fairness plays no part. The invariants
//! hold at every step, and the transition constraints at all but the last.

mod encoding;
mod question;
mod searches;
#[cfg(test)]
mod tests;

pub use encoding::PrefixEncoding;
pub use searches::{search_by_induction, search_by_unrolling};
