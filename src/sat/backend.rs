//! What the engines ask of a solver.

use super::cnf::{Cnf, Lit};
use crate::base::error::Result;
use crate::base::meter::Meter;

/// An incremental solver. It ticks its meter, and ends with `Error::Stopped` when told to.
pub trait Backend {
    /// Adds a clause in DIMACS numbering.
    fn add(&mut self, clause: &[i32]);

    /// Whether the clauses can hold together with the assumptions.
    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool>;

    /// The value of a literal, after `solve` said true.
    fn holds(&mut self, literal: Lit) -> bool;

    /// Whether an assumption may have been needed, after `solve` said false.
    fn needed(&mut self, _assumption: Lit) -> bool {
        true
    }
}

impl dyn Backend + '_ {
    /// Moves the clauses that `cnf` has collected into the solver.
    pub fn load(&mut self, cnf: &mut Cnf, meter: &Meter) -> Result<()> {
        for clause in cnf.clauses() {
            meter.tick(10)?;
            self.add(clause);
        }
        cnf.forget_clauses();
        Ok(())
    }
}
