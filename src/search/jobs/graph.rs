//! The graph engine on lassos and cycles. It leads the search.

use crate::base::error::Result;
use crate::base::meter::{Meter, Metered};
use crate::explicit;
use crate::lower::expansion::Expanded;
use crate::lower::near_start::NearStart;
use crate::lower::simulation::reduced_for_inclusion;
use crate::model::acceptance::Acceptance;
use crate::model::bounds::Bounds;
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

/// A smaller system is searched whole in a millisecond or two. The tests of this crate have small
/// systems, and are to see them cut.
const FEWEST_EDGES_TO_CUT: usize = if cfg!(test) { 1 } else { 10_000 };
/// The parts near the start have one in so many of the edges, so a vain search of them costs little.
const NEAR_SHARES: [usize; 2] = if cfg!(test) { [4, 2] } else { [200, 12] };
const NEAR_TICKS: u64 = 20_000;
const NEAR_TICKS_PER_EDGE: u64 = 100;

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
        search_near_start(expanded.problem(), &bounds, meter)?;
        if bounds.is_closed() {
            return Ok(());
        }
        let problem = reduced_for_inclusion(expanded.problem(), meter)?;
        Ok(explicit::Engine::solve(&problem, &bounds, meter)?)
    }
}

/// Looks for a short lasso in growing parts of the largest closed automaton.
fn search_near_start(problem: &Problem, bounds: &dyn Bounds, meter: &Meter) -> Metered<()> {
    let edges = |part: &Part| match &part.body {
        Body::Automaton(automaton) if part.closed => automaton.edges.items().len(),
        _ => 0,
    };
    let largest = problem.parts.iter().map(edges).enumerate().max_by_key(|&(_, edges)| edges);
    let Some((part, edges)) = largest.filter(|&(_, edges)| edges >= FEWEST_EDGES_TO_CUT) else {
        return Ok(());
    };
    if problem.goal != Goal::Lasso || problem.parts.iter().any(Part::is_game) {
        return Ok(());
    }
    for share in NEAR_SHARES {
        let search = || match NearStart::new(problem, part, edges / share, bounds, meter)? {
            Some(near) if !near.is_closed() => explicit::Engine::solve(&near.problem, &near, meter),
            _ => Ok(()),
        };
        if !bounds.is_closed() {
            let ticks = NEAR_TICKS + NEAR_TICKS_PER_EDGE * (edges / share) as u64;
            meter.scratch(|| meter.attempt(ticks, search))?;
        }
    }
    Ok(())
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

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use crate::{Engine, Input, Options, Request, Status};

    /// A system whose edges lead at most two states ahead, so that its states lie at many distances.
    fn system(random: &mut fastrand::Rng) -> Input {
        let count = random.usize(2..30);
        let mut state = |state: usize| {
            let label = ["0&1", "0&!1", "!0&1", "!0&!1"][random.usize(..4)];
            let mark = if random.u8(..3) == 0 { "{0}" } else { "" };
            let back = random.usize(state.saturating_sub(4)..count.min(state + 3));
            format!("State: [{label}] {state} {mark} {back} {}", (state + 1) % count)
        };
        let body = (0..count).map(&mut state).join("\n");
        let head = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0)";
        Input::bytes("system.hoa", format!("{head} --BODY--\n{body}\n--END--"))
    }

    /// The SAT engine never cuts a system, and is held against brute force elsewhere.
    #[test]
    fn cutting_a_system_changes_no_answer() {
        let mut random = fastrand::Rng::with_seed(2007);
        let specs = ["G F a", "F G b", "G(a -> X X b)", "G(a -> F b)", "G(b -> Y a)", "G !(a & b)"];
        let mut lengths = Vec::new();
        for case in 0..300 {
            let request =
                Request::new().system(system(&mut random)).spec(specs[case % specs.len()]);
            let query = request.query().unwrap();
            let [cut, whole] = [Engine::Graph, Engine::Sat]
                .map(|engine| query.solve(&Options::new().engine(engine).threads(1)).unwrap());
            assert_ne!(whole.status(), Status::Undecided);
            assert_eq!((cut.status(), cut.length()), (whole.status(), whole.length()), "{case}");
            lengths.push(cut.length());
        }
        assert!(lengths.contains(&None) && lengths.iter().unique().count() > 10);
    }
}
