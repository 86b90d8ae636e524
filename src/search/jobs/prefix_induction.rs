//! The search for an invariant that proves that there is no prefix.

use crate::base::error::Result;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Goal, Problem};
use crate::model::witness::Witness;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::{Engine, Options};
use crate::search::safety::safety_problem;
use crate::symbolic::safety::search_by_induction;

/// IC3 on the systems and the monitors. Its frames also give lower bounds, and it may find a prefix.
pub struct PrefixInductionJob;

impl Job for PrefixInductionJob {
    fn name(&self) -> &'static str {
        "the search for an invariant"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        (problem.goal == Goal::Prefix && options.engine != Engine::Graph)
            .then(|| Plan::new(Start::WithLeader, 4))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let interval = context.interval();
        let safety = safety_problem(context.problem(), &context.meter)?;
        let found = search_by_induction(&safety.logic, &safety.system, &context.meter, interval)?;
        if let Some(stimulus) = found {
            let path = safety.lift(&stimulus.start, &stimulus.free);
            interval.offer(Witness::Finite(path), Method::Induction);
        }
        Ok(())
    }
}
