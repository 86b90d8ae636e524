//! Circuits as cells of up to four inputs, which take about half the clauses and a third of the
//! variables that their gates would (Eén, Mishchenko and Sörensson 2007).

mod mapping;
mod netlist;
mod truth;
mod unfolding;

pub use netlist::{Netlist, Node};
pub use truth::Term;
pub use unfolding::Unfolding;
