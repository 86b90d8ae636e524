//! The graph engine on prefixes. It leads the search.

use crate::base::IdRows;
use crate::base::components::distances;
use crate::base::error::Result;
use crate::explicit::prefix;
use crate::lower::expansion::{Expanded, Extent};
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Goal, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::listing_error;
use crate::search::options::{Engine, Options};

/// On explicit systems the search is linear in their edges for a given property, and mostly ends
/// within this. Then no clause is ever written.
const HEAD_START_TICKS: u64 = 200_000;
const HEAD_START_TICKS_PER_EDGE: u64 = 200;

/// What `auto` spends on listing the states of a circuit, which SAT can handle as it is.
const EXPANSION_TICKS: u64 = 2_000_000;

/// How many steps of a circuit are listed at first. Each round has four times as many.
const FIRST_HORIZON: usize = 8;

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
        let is_alone = context.options().engine == Engine::Graph;
        let ticks = if has_circuit(problem) && !is_alone { EXPANSION_TICKS } else { u64::MAX };
        // A bug near the start needs only the states near the start, however many there are in all.
        let mut horizon = if has_circuit(problem) { FIRST_HORIZON } else { usize::MAX };
        while !context.interval().is_stopped() {
            let searched = meter.scratch(|| search_within(context, horizon, ticks))?;
            if !searched || horizon == usize::MAX {
                break;
            }
            horizon = horizon.saturating_mul(4);
        }
        Ok(())
    }
}

/// Settles all lengths up to the horizon. False if listing the states takes more than `ticks`.
fn search_within(context: &Context, horizon: usize, ticks: u64) -> Result<bool> {
    let problem = context.problem();
    let meter = &context.meter;
    let extent = Extent { horizon, ..Extent::WHOLE };
    let listed = meter.attempt(ticks, || Expanded::within(problem, |_| true, extent, meter));
    let Some(expanded) = listed.map_err(listing_error)? else { return Ok(false) };
    let bounds = LiftedBounds::new(context.interval(), &expanded);
    let may_be_cut =
        problem.parts.iter().zip(&expanded.problem().parts).any(|(was, part)| {
            match (&was.body, &part.body) {
                (Body::System(_), Body::Automaton(automaton)) => depth(automaton) >= horizon,
                _ => false,
            }
        });
    let longest = if may_be_cut { horizon } else { usize::MAX };
    prefix::search(problem, expanded.problem(), longest, &bounds, meter)?;
    Ok(true)
}

/// The greatest distance of a state from the initial ones.
fn depth(automaton: &Automaton) -> usize {
    let edges = automaton.all_edges().map(|(source, edge)| (source, edge.target.state()));
    let successors = IdRows::new(automaton.state_count(), edges);
    let distances = distances(&successors, automaton.initial.iter().map(|start| start.state()));
    distances.into_iter().max().unwrap_or(0) as usize
}

fn has_circuit(problem: &Problem) -> bool {
    problem.has(|body| matches!(body, Body::System(_)))
}
