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

/// True once it has proved that there is no lasso. If there is one, the rounds rise until
/// `may_try` or the meter ends them.
pub fn proves_none(
    problem: &Problem,
    solver: &Solver,
    meter: &Meter,
    may_try: impl Fn(usize) -> bool,
) -> Result<bool> {
    let system = System::new(problem);
    let mut search = Ic3::new(&system, solver, meter)?;
    for _ in (0..).take_while(|&rounds| may_try(rounds)) {
        if search.bounds_rounds()? {
            return search.check_invariant(&system, solver).map(|()| true);
        }
        search.allow_another_round();
    }
    Ok(false)
}
