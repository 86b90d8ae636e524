//! Replays a witness against the parts as they were read, and checks LRAT proofs.
//!
//! Everything here follows the definitions as plainly as it can, and uses neither engine, the
//! decision diagrams nor the normal forms, so that a fault there cannot hide itself.

mod assignments;
pub mod compressed;
mod concurrent;
mod cycles;
mod edges;
mod evaluation;
mod game;
mod lasso;
pub mod lrat;
mod open;
mod open_system;
mod prefix;
pub mod simulation;
mod terms;
mod word;

pub use lasso::replay_lasso;

use crate::model::problem::{Goal, Problem};
use crate::model::witness::Witness;

/// Says why `witness` is not one of `problem`, if it is not.
pub fn replay(problem: &Problem, witness: &Witness) -> Result<(), String> {
    match (witness, problem.goal) {
        (Witness::Lasso(trace), Goal::Lasso | Goal::Cycle) => replay_lasso(problem, trace),
        (Witness::Finite(path), Goal::Prefix) => prefix::replay(problem, path),
        (Witness::Compressed(lasso), Goal::Compressed) => compressed::replay(problem, lasso),
        _ => Err("this is not the kind of witness that the query asks for".into()),
    }
}
