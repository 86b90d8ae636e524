//! The graph engine on prefixes. It leads the search.

use crate::base::error::Result;
use crate::explicit::prefix;
use crate::lower::expansion::Expanded;
use crate::model::problem::{Body, Goal, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::expand;
use crate::search::options::{Engine, Options};

/// On explicit systems the search is linear in their edges for a given property, and mostly ends
/// within this. Then no clause is ever written.
const HEAD_START_TICKS: u64 = 200_000;
const HEAD_START_TICKS_PER_EDGE: u64 = 200;

/// What `auto` spends on listing the states of a circuit, which SAT can handle as it is.
const EXPANSION_TICKS: u64 = 2_000_000;

/// Searches the systems and the observers of the open parts, breadth first.
pub struct PrefixGraphJob;

impl Job for PrefixGraphJob {
    fn name(&self) -> &'static str {
        "the graph engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        let head_start = if has_circuit(problem) {
            0
        } else {
            HEAD_START_TICKS + HEAD_START_TICKS_PER_EDGE * problem.edge_count() as u64
        };
        (problem.goal == Goal::Prefix && options.engine != Engine::Sat)
            .then(|| Plan::new(Start::Leads { head_start }, 6))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let problem = context.problem();
        let meter = &context.meter;
        meter.check()?;
        let expanded = if has_circuit(problem) && context.options().engine != Engine::Graph {
            match meter.attempt(EXPANSION_TICKS, || Expanded::new(problem, |_| true, meter))? {
                Some(expanded) => expanded,
                None => return Ok(()),
            }
        } else {
            expand(problem, |_| true, meter)?
        };
        let bounds = LiftedBounds { original: context.interval(), reduction: &expanded };
        Ok(prefix::search(problem, expanded.problem(), &bounds, meter)?)
    }
}

fn has_circuit(problem: &Problem) -> bool {
    problem.has(|body| matches!(body, Body::System(_)))
}
