//! The SAT engine on the length of the cycle alone.
//!
//! A stem can be of any length, so no unrolling of the problem itself bounds the cycle. The
//! accepting cycles of the product become one automaton with every state initial instead, whose
//! shortest witness is the answer.

use crate::base::error::{Error, Result};
use crate::base::meter::Metered;
use crate::explicit::CycleProblem;
use crate::lower::expansion::Expanded;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Goal, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::model::witness::Trace;
use crate::search::bounded::{Bounded, narrow};
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::expand;
use crate::search::options::{Engine, Options};
use crate::search::strides::Stride;

/// What is spent on the product before short cycles are looked for without it.
const PRODUCT_TICKS: u64 = 20_000_000;

/// Unrolls the cycles of the product.
pub struct CycleJob;

impl Job for CycleJob {
    fn name(&self) -> &'static str {
        "the SAT engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        (problem.goal == Goal::Cycle && options.engine != Engine::Graph)
            .then(|| Plan { finds_any_witness: true, ..Plan::new(Start::WithLeader, 8) })
    }

    fn run(&self, context: &Context) -> Result<()> {
        let meter = &context.meter;
        let reduce = |expanded: Expanded| -> Metered<_> {
            Ok(CycleProblem::new(expanded.problem(), meter)?.map(|cycles| (expanded, cycles)))
        };
        let cheaply = || reduce(Expanded::new(context.problem(), |_| true, meter)?);
        let mut reduced = meter.attempt(PRODUCT_TICKS, cheaply)?.flatten();
        if reduced.is_none() {
            meter.scratch(|| shorten_cycles(context))?;
            reduced = reduce(expand(context.problem(), |_| true, meter)?)?;
        }
        let Some((expanded, cycles)) = reduced else {
            return Err(Error::TooLarge(
                "it proves no bound on cycles under alternation or --not".into(),
            ));
        };
        let offer = |witness| {
            let trace = cycles.lift(&witness)?.ok_or_else(|| {
                Error::Internal("a cycle from the SAT engine is not accepted".into())
            })?;
            context.interval().offer(expanded.lift(trace.into()), Method::Unrolling);
            Ok(())
        };
        narrow(context, &cycles.problem, Stride::Near, offer, drop)
    }
}

/// Looks for lassos with ever shorter cycles, on the problem itself. This proves nothing.
fn shorten_cycles(context: &Context) -> Result<()> {
    let interval = context.interval();
    let expanded = expand(context.problem(), |part| !part.closed, &context.meter)?;
    let bounds = LiftedBounds::new(interval, &expanded);
    let mut bounded = Bounded::new(context, expanded.problem())?;
    let mut bound = 1;
    let mut last_bound = usize::MAX;
    while bound <= last_bound && !interval.is_stopped() {
        bounded.prepare(bound)?;
        // The cycle is shorter than the best one exactly if this position is still in the stem.
        let position = interval.upper().and_then(|cycle| bound.checked_sub(cycle));
        let in_stem = position.map(|position| !bounded.unrolling.in_loop(position));
        let propose = |trace: Trace| bounds.propose(trace.into(), Method::Continuation);
        match bounded.solve(bound, in_stem, propose)? {
            Some(trace) => bounds.offer(trace.into(), Method::Unrolling),
            None => bound += 1 + bound / 2,
        }
        // Stems a few times longer than the first lasso are worth a try, but no more.
        if interval.upper().is_some() {
            last_bound = last_bound.min(4 * bound + 16);
        }
    }
    Ok(())
}
