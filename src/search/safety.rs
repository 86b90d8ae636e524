//! The SAT engine's view of a search for a prefix, and what its jobs share.

use super::job::Context;
use super::listing::expand;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::explicit::prefix::Observers;
use crate::lower::prefix::SafetyProblem;
use crate::model::bounds::Bounds;
use crate::model::problem::Problem;
use crate::model::witness::Path;
use crate::sat::cnf::Cnf;
use crate::symbolic::safety::search_by_unrolling;

/// A transition system whose shortest path to a bad state is the problem's shortest prefix.
pub fn safety_problem(problem: &Problem, meter: &Meter) -> Result<SafetyProblem> {
    let expanded = expand(problem, |part| !part.closed, meter)?;
    let (logic, monitors) = Observers::new(&expanded.problem, meter)?.into_monitors()?;
    Ok(SafetyProblem::new(problem, logic, &monitors, meter)?)
}

/// The prefix of the shortest path to a bad state, unless `bounds` have no use for one.
pub(super) fn path_by_unrolling(
    context: &Context,
    safety: &SafetyProblem,
    bounds: &dyn Bounds,
) -> Result<Option<Path>> {
    let meter = &context.meter;
    let solver = context.options().solver.start(meter, context.options().deadline);
    let count = |bound, cnf: &Cnf| {
        context.interval().count_sat_call(bound, cnf.variable_count(), cnf.clause_count());
    };
    let found = search_by_unrolling(&safety.logic, &safety.system, solver, meter, bounds, &count)?;
    Ok(found.map(|stimulus| safety.lift(&stimulus.start, &stimulus.free)))
}
