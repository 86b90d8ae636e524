//! Proves that circuits and formulas have no lasso, where no product can be built.
//!
//! If no path meets all recurring conditions more than k times, none meets them for ever
//! (k-liveness, Claessen and Sörensson 2012). That is a safety property, and IC3 (Bradley 2011)
//! looks for an inductive invariant that proves it, for k = 0, 1, 2 and so on.

mod ic3;
mod system;
mod transition;

use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::problem::Problem;
use crate::sat::Solver;
use ic3::Ic3;
use system::System;

/// Returns once it has proved that there is no lasso. If there is one, only the meter ends it.
pub fn prove_none(problem: &Problem, solver: &Solver, meter: &Meter) -> Result<()> {
    let system = System::new(problem);
    let mut search = Ic3::new(&system, solver, meter)?;
    while !search.bounds_rounds()? {
        search.allow_another_round();
    }
    search.check_invariant(&system, solver)
}
