//! Accepting runs of a graph, and the lassos that they give.

pub mod cycle_problem;
pub mod entry;
mod parallel;
mod pivot;
pub mod shortest;
pub mod tour;
