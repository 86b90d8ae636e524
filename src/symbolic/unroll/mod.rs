//! Unrolls a problem into clauses. The pages under `encodings/` give the reasons.

mod acceptance;
mod alternating;
mod circuit;
mod closed;
mod continuation;
mod fairness;
mod formula;
mod frame;
mod nondeterministic;
mod obligations;
mod open;
mod part;
mod ranks;
mod reduced;
#[cfg(test)]
mod tests;
mod unrolling;

pub use unrolling::Unrolling;

/// Names the clauses that a problem and a bound get, and certificates record it. It rises with each
/// release that changes any of them, be it here, in a reader or in the numbering of gates.
pub const REVISION: u64 = 2;
