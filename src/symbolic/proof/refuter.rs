//! A fresh solver on the gates of a logic.

use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::model::logic::{Guard, Logic};
use crate::sat::cnf::{Cnf, Lit};
use crate::sat::{Backend, Solver};
use crate::symbolic::gates::Gates;

/// Refutes conjunctions of guards, under the guards that it has been told to assume.
pub struct Refuter {
    gates: Gates,
    cnf: Cnf,
    solver: Box<dyn Backend>,
    meter: Meter,
    /// What is being checked, for the error.
    claim: &'static str,
}

impl Refuter {
    /// A solver that assumes nothing yet.
    pub fn new(logic: Logic, claim: &'static str, meter: &Meter) -> Self {
        Self {
            gates: Gates::new(&Arc::new(logic)),
            cnf: Cnf::default(),
            solver: Solver::default().start(meter, None),
            meter: meter.clone(),
            claim,
        }
    }

    /// From now on, one of these guards holds.
    pub fn assume_any(&mut self, guards: impl IntoIterator<Item = Guard>) {
        let literals = self.literals(guards);
        self.cnf.clause(literals);
    }

    /// Fails unless the guards cannot hold together.
    pub fn refute(&mut self, guards: impl IntoIterator<Item = Guard>) -> Result<()> {
        let literals = self.literals(guards);
        if literals.contains(&Lit::FALSE) {
            return Ok(());
        }
        self.solver.load(&mut self.cnf, &self.meter)?;
        require(!self.solver.solve(&literals)?, self.claim)
    }

    fn literals(&mut self, guards: impl IntoIterator<Item = Guard>) -> Vec<Lit> {
        guards.into_iter().map(|guard| self.gates.literal(&mut self.cnf, guard)).collect()
    }
}

/// Fails with an internal error that names the claim, unless it holds.
pub fn require(holds: bool, claim: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Internal(format!("{claim} has failed its check"))) }
}
