//! The SAT engine on the whole length of a lasso.

use crate::base::error::Result;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Goal, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::model::witness::Trace;
use crate::sat::Solver;
use crate::search::bounded::narrow;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::expand;
use crate::search::options::{Engine, Options};
use crate::search::strides::Stride;

/// The solver that looks ahead decides fewer queries than the proofs that it shares a thread with.
const FAR_TURN_TICKS: u64 = 600_000;

/// Unrolls the problem. One such job stays near the lower bound; once the graph engine has given
/// up, a second one looks further ahead.
pub struct UnrollingJob(pub Stride);

impl Job for UnrollingJob {
    fn name(&self) -> &'static str {
        "the SAT engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        if problem.goal != Goal::Lasso || options.engine == Engine::Graph {
            return None;
        }
        match self.0 {
            Stride::Near => {
                Some(Plan { finds_any_witness: true, ..Plan::new(Start::WithLeader, 8) })
            }
            // Only a solver that can drop a bound halfway is worth running twice.
            Stride::Far => (options.solver == Solver::Cadical && options.thread_count() > 1)
                .then(|| Plan { turn: |_, _| FAR_TURN_TICKS, ..Plan::new(Start::AfterLeader, 7) }),
        }
    }

    fn run(&self, context: &Context) -> Result<()> {
        let expanded = expand(context.problem(), |part| !part.closed, &context.meter)?;
        let bounds = LiftedBounds::new(context.interval(), &expanded);
        let offer = |trace: Trace| {
            bounds.offer(trace.into(), Method::Unrolling);
            Ok(())
        };
        let propose = |trace: Trace| bounds.propose(trace.into(), Method::Continuation);
        narrow(context, expanded.problem(), self.0, offer, propose)
    }
}
