//! Fair paths and shortest lassos of small circuits, by whole sets of states in decision diagrams.

mod clusters;
mod encoding;
mod fair_states;
mod reach;
mod relation;
mod search;
mod shortest;
mod store;
mod walk;

pub use search::{Lengths, search_lassos};
