//! Binary decision diagrams for sets of states: with garbage collection, quantification and
//! reordering, none of which the diagrams of guards need.

mod manager;
mod nodes;
mod operations;
mod sifting;

pub use manager::{Function, Manager};
pub use nodes::Var;
