//! Turns the search for a prefix into the search for a bad state of one transition system.

mod circuit;
mod conjuncts;
mod monitor;
mod promises;
mod safety;

pub use conjuncts::independent_conjuncts;
pub use monitor::Monitor;
pub use safety::SafetyProblem;
