//! Circuits: AIGER and BTOR2.

pub mod aiger;
pub mod aiger_model;
mod aiger_symbols;
mod atoms;
pub mod btor2;
mod operations;
mod questions;
mod signals;
mod yosys_map;

pub use yosys_map::map_beside;
