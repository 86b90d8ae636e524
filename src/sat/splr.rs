//! Splr. It takes no assumptions, so each call builds a new solver.

use std::time::Instant;

use splr::{Certificate, Config, SolveIF, SolverError};

use super::backend::Backend;
use super::cnf::Lit;
use super::dimacs::{Kept, Model};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;

/// Splr always wants a time limit.
const YEAR_IN_SECONDS: f64 = 3.2e7;

/// The clauses for the next solver.
pub struct Splr {
    kept: Kept,
    meter: Meter,
    deadline: Option<Instant>,
}

impl Splr {
    /// No clauses yet. A call ends a second after the deadline at the latest.
    pub fn new(meter: &Meter, deadline: Option<Instant>) -> Self {
        Self { kept: Kept::default(), meter: meter.clone(), deadline }
    }
}

impl Backend for Splr {
    fn add(&mut self, clause: &[i32]) {
        let mut clause = clause.to_vec();
        clause.sort_unstable_by_key(|literal| (literal.abs(), *literal));
        clause.dedup();
        if !clause.windows(2).any(|pair| pair[0] == -pair[1]) {
            self.kept.add(&clause);
        }
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        self.meter.tick(100 * self.kept.clauses.len())?;
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let c_timeout = left.map_or(YEAR_IN_SECONDS, |left| left.as_secs_f64() + 1.0);
        let config = Config { c_timeout, quiet_mode: true, ..Config::default() };
        let answer = self.kept.assuming(assumptions, |kept| {
            splr::Solver::try_from((config, &kept.clauses[..]))
                .map_or_else(|trivial| trivial, |mut solver| solver.solve())
        });
        match answer {
            Ok(Certificate::SAT(literals)) => {
                self.kept.model = Model::of_literals(literals);
                Ok(true)
            }
            Ok(Certificate::UNSAT)
            | Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => Ok(false),
            Err(SolverError::TimeOut) => Err(Error::Stopped),
            Err(error) => Err(Error::Solver(format!("splr failed: {error}"))),
        }
    }

    fn holds(&mut self, literal: Lit) -> bool {
        self.kept.model.holds(literal)
    }
}
