//! The graph engine on growing parts of a large system, beside its search of the whole.

use crate::base::error::Result;
use crate::base::meter::{Halt, Metered};
use crate::explicit;
use crate::lower::near_start::NearStart;
use crate::model::automaton::Automaton;
use crate::model::bounds::Bounds;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::search::job::{Context, Job, Plan, Start};
use crate::search::options::{Engine, Options};

/// A smaller system is searched whole in a millisecond or two. The tests of this crate have small
/// systems, and are to see them cut.
const FEWEST_EDGES: usize = if cfg!(test) { 1 } else { 10_000 };
/// The parts have at most so many thousandths of the edges.
const SHARES: [u64; 3] = [5, 80, 450];
/// A part that takes more than this is no quicker than the whole.
const TICKS: u64 = 20_000;
const TICKS_PER_EDGE: u64 = 100;

/// Looks for a short lasso near the start of the largest closed automaton.
pub struct NearGraphJob;

impl Job for NearGraphJob {
    fn name(&self) -> &'static str {
        "the graph engine"
    }

    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan> {
        let is_listed = |part: &Part| {
            matches!(part.body, Body::Automaton(_) | Body::Formula(_)) && !part.is_game()
        };
        let applies = problem.goal == Goal::Lasso
            && options.engine != Engine::Sat
            && problem.parts.iter().all(is_listed);
        let (_, automaton) = largest_closed(problem)?;
        (applies && automaton.edges.items().len() >= FEWEST_EDGES)
            .then(|| Plan::new(Start::AtOnce, 2))
    }

    fn run(&self, context: &Context) -> Result<()> {
        let meter = &context.meter;
        let Some((part, automaton)) = largest_closed(context.problem()) else { return Ok(()) };
        for share in SHARES {
            let edges = automaton.edges.items().len() as u64 * share / 1000;
            let search = || search(context, part, automaton, edges as usize);
            match meter.scratch(|| meter.attempt(TICKS + TICKS_PER_EDGE * edges, search)) {
                Ok(_) => {}
                Err(Halt::OutOfMemory) => break,
                Err(halt) => return Err(halt.into()),
            }
        }
        Ok(())
    }
}

/// Searches the problem with this part's automaton cut to at most so many edges.
fn search(context: &Context, part: usize, automaton: &Automaton, edges: usize) -> Metered<()> {
    let (problem, meter) = (context.problem(), &context.meter);
    let near = NearStart::new(problem, part, automaton, edges, context.interval(), meter)?;
    if near.is_closed() { Ok(()) } else { explicit::Engine::solve(&near.problem, &near, meter) }
}

/// The closed automaton with the most edges, after the index of its part.
fn largest_closed(problem: &Problem) -> Option<(usize, &Automaton)> {
    let closed = problem.parts.iter().enumerate().filter_map(|(index, part)| match &part.body {
        Body::Automaton(automaton) if part.closed => Some((index, &**automaton)),
        _ => None,
    });
    closed.max_by_key(|(_, automaton)| automaton.edges.items().len())
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::search::scheduler::Scheduler;
    use crate::{Answer, Input, Query, Request, Status};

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

    /// Each query with its answer from the SAT engine, which never cuts a system and is held against
    /// brute force elsewhere.
    fn cases() -> impl Iterator<Item = (usize, Query, Answer)> {
        let mut random = fastrand::Rng::with_seed(2007);
        let specs = ["G F a", "F G b", "G(a -> X X b)", "G(a -> F b)", "G(b -> Y a)", "G !(a & b)"];
        (0..300).map(move |case| {
            let request =
                Request::new().system(system(&mut random)).spec(specs[case % specs.len()]);
            let query = request.query().unwrap();
            let whole = query.solve(&Options::new().engine(Engine::Sat).threads(1)).unwrap();
            assert_ne!(whole.status(), Status::Undecided);
            (case, query, whole)
        })
    }

    #[test]
    fn cutting_a_system_changes_no_answer() {
        let mut lengths = Vec::new();
        for (case, query, whole) in cases() {
            let cut = query.solve(&Options::new().engine(Engine::Graph).threads(2)).unwrap();
            assert_eq!((cut.status(), cut.length()), (whole.status(), whole.length()), "{case}");
            lengths.push(cut.length());
        }
        assert!(lengths.contains(&None) && lengths.iter().unique().count() > 10);
    }

    /// Beside it, the search of the whole often answers first.
    #[test]
    fn alone_it_gives_true_bounds() {
        let mut lengths = Vec::new();
        for (case, query, whole) in cases() {
            let cut = Scheduler::alone(NearGraphJob, &query.problem);
            assert_ne!(cut.status, Status::None, "case {case}");
            assert!(whole.length().is_none_or(|length| cut.lower <= length), "case {case}");
            if cut.status == Status::Shortest {
                assert_eq!(whole.length(), Some(cut.lower), "case {case}");
                lengths.push(cut.lower);
            }
        }
        assert!(lengths.len() > 30 && lengths.iter().unique().count() > 5, "{lengths:?}");
    }
}
