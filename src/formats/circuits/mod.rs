//! Circuits.

pub mod aiger;
