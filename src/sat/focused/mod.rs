//! A small SAT solver for very many easy questions about one large circuit, as IC3 asks them.
//!
//! Each question reads a small cone of the circuit, so the solver assigns only the variables in its
//! *focus* (after GipSAT, by Su, Yang and Ci).

mod analysis;
mod assignment;
mod clauses;
mod literal;
mod order;
mod solver;

pub use literal::{Literal, SolverVariable};
pub use solver::FocusedSolver;
