//! The SAT engine: unrollings that find witnesses and refute bounds, and induction that proves `none`.

mod cells;
mod circuit;
mod diagrams;
mod gates;
mod ic3;
pub mod induction;
mod proof;
pub mod relaxation;
pub mod safety;
#[cfg(test)]
pub mod samples;
mod simplify;
mod simulation;
pub mod unroll;
mod verdict;
