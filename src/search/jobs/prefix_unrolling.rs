//! The SAT engine on prefixes.

use crate::base::error::Result;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Goal, Problem};
use crate::model::witness::Witness;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::{Engine, Options};
use crate::search::safety::{path_by_unrolling, safety_problem};

/// Unrolls the systems and the monitors, one step after the other.
pub struct PrefixUnrollingJob;

impl Job for PrefixUnrollingJob {
    fn name(&self) -> &'static str {
        "the SAT engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        (problem.goal == Goal::Prefix && options.engine != Engine::Graph)
            .then(|| Plan { finds_any_witness: true, ..Plan::new(Start::WithLeader, 8) })
    }

    fn run(&self, context: &Context) -> Result<()> {
        let safety = safety_problem(context.problem(), &context.meter)?;
        if let Some(path) = path_by_unrolling(context, &safety, context.interval())? {
            context.interval().offer(Witness::Finite(path), Method::Unrolling);
        }
        Ok(())
    }
}
