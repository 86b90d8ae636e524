//! An upper bound on the prefix, where the automaton of a formula is too large for an exact search.

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::meter::Halt;
use crate::explicit::prefix::Observers;
use crate::lower::prefix::{Monitor, SafetyProblem};
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::reduction::Reduction;
use crate::model::witness::Witness;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::expand;
use crate::search::options::{Engine, Options};
use crate::search::safety::path_by_unrolling;

/// If the exact monitors can be made within this, the other jobs need no help.
const EXACT_TICKS: u64 = 3_000_000;

/// Looks for a prefix on which the subformulas themselves show the outcome.
pub struct InformativeJob;

impl Job for InformativeJob {
    fn name(&self) -> &'static str {
        "the search for a prefix that subformulas show"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        let applies = problem.goal == Goal::Prefix && options.engine != Engine::Graph;
        (applies && problem.parts.iter().any(|part| informative(part).is_some()))
            .then(|| Plan::new(Start::WithLeader, 2))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let problem = context.problem();
        let meter = &context.meter;
        let expanded = expand(problem, |part| !part.closed, meter)?;
        let expanded = expanded.problem();
        let exact = || Observers::new(expanded, meter).map(drop);
        match meter.scratch(|| meter.attempt(EXACT_TICKS, exact)) {
            Ok(None) | Err(Halt::OutOfMemory) => {}
            ended => return Ok(ended.map(drop)?),
        }
        let others = expanded.parts.iter().filter(|part| informative(part).is_none()).cloned();
        let (logic, mut monitors) =
            Observers::new(&expanded.with_parts(others.collect()), meter)?.into_monitors()?;
        monitors.extend(problem.parts.iter().filter_map(informative));
        let safety = SafetyProblem::new(problem, logic, &monitors, meter)?;
        if let Some(path) = path_by_unrolling(context, &safety, &UpperOnly(context.interval()))? {
            context.interval().offer(Witness::Finite(path), Method::Unrolling);
        }
        Ok(())
    }
}

/// The inexact monitor of a part, if it is a formula that must be certain.
fn informative(part: &Part) -> Option<Monitor> {
    match &part.body {
        Body::Formula(formula) if !part.is_assumption => Some(Monitor::Shows(Arc::clone(formula))),
        _ => None,
    }
}

/// Bounds for a search that misses some prefixes, so that what it rules out means nothing.
struct UpperOnly<'a>(&'a dyn Bounds);

impl Bounds for UpperOnly<'_> {
    fn lower(&self) -> usize {
        self.0.lower()
    }

    fn ceiling(&self) -> Option<usize> {
        self.0.ceiling()
    }

    fn offer(&self, witness: Witness, method: Method) {
        self.0.offer(witness, method);
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.0.propose(candidate, method);
    }

    fn raise(&self, _lower: usize, _method: Method) {}

    fn refute(&self, _method: Method) {}
}
