//! Fair paths of small circuits, by whole sets of states in decision diagrams.

mod encoding;
mod fair_states;
mod relation;
mod store;

pub use fair_states::search_fair_states;
