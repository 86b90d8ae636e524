//! The graph engine on lassos and cycles. It leads the search.

use crate::base::error::Result;
use crate::explicit;
use crate::lower::expansion::Expanded;
use crate::lower::simulation::reduced_for_inclusion;
use crate::model::acceptance::Acceptance;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::listing::expand;
use crate::search::options::{Engine, Options};

/// The head start of the graph engine. On explicit inputs it mostly finishes within it, and then
/// no clause is ever written.
const HEAD_START_TICKS: u64 = 200_000;
const HEAD_START_TICKS_PER_EDGE: u64 = 200;

/// What `auto` spends on listing the states of a circuit that SAT can handle as it is.
const EXPANSION_TICKS: u64 = 5_000_000;

/// Builds the product and searches it.
pub struct GraphJob;

impl Job for GraphJob {
    fn name(&self) -> &'static str {
        "the graph engine"
    }

    fn plan(&self, problem: &Problem, _: &Options) -> Option<Plan> {
        matches!(problem.goal, Goal::Lasso | Goal::Cycle)
            .then(|| Plan::new(Start::Leads { head_start: head_start(problem) }, 7))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let meter = &context.meter;
        meter.check()?;
        let Some(expanded) = listed(context)? else { return Ok(()) };
        let bounds = LiftedBounds::new(context.interval(), &expanded);
        if context.options().engine == Engine::Sat {
            // Building the product is the emptiness check, and all that the SAT engine gets from here.
            explicit::Engine::new(expanded.problem(), &bounds, meter)?;
            return Ok(());
        }
        let problem = reduced_for_inclusion(expanded.problem(), meter)?;
        Ok(explicit::Engine::solve(&problem, &bounds, meter)?)
    }
}

/// The problem with all states listed; `None` if that is costly and the SAT engine needs no list.
fn listed(context: &Context) -> Result<Option<Expanded>> {
    let problem = context.problem();
    let meter = &context.meter;
    let sat_needs_no_list = problem.goal == Goal::Lasso
        && problem.parts.iter().any(|part| part.closed && matches!(part.body, Body::System(_)));
    if context.options().engine != Engine::Graph && sat_needs_no_list {
        Ok(meter.attempt(EXPANSION_TICKS, || Expanded::new(problem, |_| true, meter))?)
    } else {
        expand(problem, |_| true, meter).map(Some)
    }
}

/// How many ticks the graph engine gets before the SAT engine begins.
fn head_start(problem: &Problem) -> u64 {
    if is_polynomial(problem) {
        return u64::MAX;
    }
    match problem.edge_count() as u64 {
        0 => 0,
        edges => HEAD_START_TICKS + HEAD_START_TICKS_PER_EDGE * edges,
    }
}

/// Whether this asks for the shortest run of at most two automata, with at most a Rabin condition.
fn is_polynomial(problem: &Problem) -> bool {
    let condition = |part: &Part| match &part.body {
        Body::Automaton(automaton) if part.closed => Some(automaton.acceptance.clone()),
        _ => None,
    };
    let conditions: Option<Vec<_>> = problem.parts.iter().map(condition).collect();
    conditions
        .filter(|conditions| conditions.len() <= 2)
        .and_then(|conditions| Acceptance::all(conditions).terms(explicit::MOST_TERMS))
        .is_some_and(|terms| terms.iter().all(|term| term.inf.len() <= 1))
}
