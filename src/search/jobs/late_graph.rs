//! The graph engine on circuits whose states the job that leads has given up listing.
//!
//! Control logic often has few states and long lassos, which is the worst case for an unrolling.
//! This job lists on beside the others for as long as an end seems near.

use crate::base::error::Result;
use crate::explicit;
use crate::lower::expansion::{Expanded, Extent};
use crate::model::problem::{Body, Goal, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::search::interval::Interval;
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::{Engine, Options};
use crate::symbolic::relaxation::{Keep, Relaxation};

/// A state with thousands of successors, or a wide front of states, is the sign of a data path.
const EXTENT: Extent = Extent { ticks_per_state: 300_000, most_waiting: 60_000, ..Extent::WHOLE };

/// Most listings that end at all do so within a few tenths of a second. One that goes on takes its
/// turns from the proofs, so those get shorter.
fn turn(_: &Interval, work: u64) -> u64 {
    match work {
        ..25_000_000 => 4_000_000,
        25_000_000..100_000_000 => 1_500_000,
        _ => 400_000,
    }
}

/// Lists the states that a fair path may visit, and searches them.
pub struct LateGraphJob;

impl Job for LateGraphJob {
    fn name(&self) -> &'static str {
        "the graph engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        let has_circuit =
            problem.parts.iter().any(|part| part.closed && matches!(part.body, Body::System(_)));
        let applies = problem.goal == Goal::Lasso && options.engine == Engine::Auto;
        (applies && has_circuit && Relaxation::is_affordable(problem))
            .then(|| Plan { turn, ..Plan::new(Start::AfterLeader, 7) })
    }

    fn run(&self, context: &Context) -> Result<()> {
        // The cone has the fewest states, but its lassos need not close on the other latches.
        for keep in [Keep::Cone, Keep::AllLatches] {
            let relaxation = Relaxation::new(context.problem(), keep, &context.meter)?;
            let is_listed = context.meter.scratch(|| search(context, &relaxation))?;
            if !is_listed || relaxation.has_all_latches() || context.interval().is_stopped() {
                break;
            }
        }
        Ok(())
    }
}

/// Finds the shortest lasso of the relaxation. False if its states are too many.
fn search(context: &Context, relaxation: &Relaxation) -> Result<bool> {
    let meter = &context.meter;
    let listing = || Expanded::within(relaxation.problem(), |_| true, EXTENT, meter);
    let Some(expanded) = meter.attempt(u64::MAX, listing)? else { return Ok(false) };
    let relaxed = LiftedBounds::new(context.interval(), relaxation);
    let bounds = LiftedBounds::new(&relaxed, &expanded);
    explicit::Engine::solve(expanded.problem(), &bounds, meter)?;
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::outcome::Status;
    use crate::search::scheduler::Scheduler;
    use crate::symbolic::samples::Sample;

    /// In a whole search the job that leads lists such small systems first.
    #[test]
    fn alone_it_agrees_with_brute_force() {
        let mut random = fastrand::Rng::with_seed(2006);
        let mut decided = 0;
        for case in 0..600 {
            let sample = Sample::new(&mut random);
            let outcome = Scheduler::alone(LateGraphJob, &sample.problem());
            let shortest = sample.shortest_lasso();
            match outcome.status {
                Status::None => assert_eq!(shortest, None, "case {case}"),
                Status::Shortest => assert_eq!(shortest, Some(outcome.lower), "case {case}"),
                _ => assert!(shortest.is_none_or(|it| outcome.lower <= it), "case {case}"),
            }
            decided += usize::from(outcome.status != Status::Undecided);
        }
        assert!(decided > 550, "{decided}");
    }
}
