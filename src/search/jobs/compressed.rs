//! The graph engine on the size of a description. It leads the search.

use crate::base::error::{Error, Result};
use crate::base::meter::Halt;
use crate::explicit::compressed;
use crate::lower::expansion::Expanded;
use crate::lower::simulation::reduced_for_inclusion;
use crate::model::problem::{Goal, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::Options;

/// Small problems are answered within this, and then no clause is ever written.
const HEAD_START_TICKS: u64 = 5_000_000;

/// Listing is given up after some seconds. The exact search keeps a path for each state in each
/// profile, so it could do nothing with more states than are found by then.
const LISTING_TICKS: u64 = 500_000_000;

/// Lists the states, and searches the descriptions by size.
pub struct CompressedJob;

impl Job for CompressedJob {
    fn name(&self) -> &'static str {
        "the search for the least description"
    }

    fn plan(&self, problem: &Problem, _: &Options) -> Option<Plan> {
        (problem.goal == Goal::Compressed)
            .then(|| Plan::new(Start::Leads { head_start: HEAD_START_TICKS }, 16))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let meter = &context.meter;
        meter.check()?;
        let listing = || Expanded::new(context.problem(), |_| true, meter);
        let expanded = match meter.attempt(LISTING_TICKS, listing) {
            Ok(Some(expanded)) => expanded,
            Ok(None) | Err(Halt::OutOfMemory) => {
                return Err(Error::TooLarge("the reachable states are too many to list".into()));
            }
            Err(halt) => return Err(halt.into()),
        };
        let bounds = LiftedBounds::new(context.interval(), &expanded);
        let problem = reduced_for_inclusion(expanded.problem(), meter)?;
        Ok(compressed::search(&problem, &bounds, meter)?)
    }
}
