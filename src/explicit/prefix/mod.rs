//! Finite counterexamples on graphs (Kupferman and Vardi 2001).
//!
//! Each open part gets an observer, which follows a prefix and knows whether a certain outcome is
//! still possible. The search then goes through the systems and the observers, breadth first.

mod complement;
mod construction;
mod observer;
mod observers;
mod outcomes;
mod search;

pub use observers::{Observers, certain_from};
pub use search::search;
