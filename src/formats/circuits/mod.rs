//! Circuits: AIGER and BTOR2.

pub mod aiger;
pub mod aiger_model;
pub mod btor2;
mod questions;

use super::input::Input;

/// The file of Yosys's names that lies beside an AIGER file, if there is one.
pub fn map_beside(_circuit: &Input) -> Option<Input> {
    None
}
