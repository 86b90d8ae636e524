//! The search for an invariant that proves `none`, where no product can be built.

use crate::base::error::Result;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Goal, Problem};
use crate::sat::Solver;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::{Engine, Options};
use crate::symbolic::induction;

/// Most queries have a lasso, and then all of this job's turns are lost. So they are short.
const TURN_TICKS: u64 = 400_000;

/// The rounds rise for ever where a lasso exists, so they end here once no job can find that.
const ROUNDS_ALONE: usize = 16;

/// k-liveness with IC3, until a lasso is found.
pub struct InductionJob;

impl Job for InductionJob {
    fn name(&self) -> &'static str {
        "the search for an invariant"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        let applies = problem.goal != Goal::Prefix && options.engine != Engine::Graph;
        (applies && is_symbolic(problem))
            .then(|| Plan { ticks_per_turn: TURN_TICKS, ..Plan::new(Start::AfterHeadStart, 1) })
    }

    fn run(&self, context: &Context) -> Result<()> {
        context.continue_while(|interval| interval.upper().is_none());
        let incremental = match context.options().solver {
            Solver::Varisat => Solver::Varisat,
            _ => Solver::default(),
        };
        let may_try = |rounds| rounds <= ROUNDS_ALONE || context.search.may_find_witness();
        if induction::proves_none(context.problem(), &incremental, &context.meter, may_try)? {
            context.interval().refute(Method::Induction);
        }
        Ok(())
    }
}

/// Whether the product may well be too large to build.
fn is_symbolic(problem: &Problem) -> bool {
    let has_formula = problem.has(|body| matches!(body, Body::Formula(_)));
    problem.has(|body| matches!(body, Body::System(_)))
        || has_formula && !problem.parts.iter().any(|part| part.closed)
}
