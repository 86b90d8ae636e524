//! The graph engine's jobs. It goes first, and calls in the SAT engine if it does not finish soon.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::board::Board;
use super::crew::{Crew, Role, Shift};
use super::options::Engine;
use super::sat_jobs;
use crate::base::error::{Error, Result};
use crate::base::meter::{Halt, Meter, Metered};
use crate::explicit;
use crate::lower::diagrams::Diagrams;
use crate::lower::expansion::Expanded;
use crate::lower::simulation;
use crate::model::acceptance::Acceptance;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::reduction::Reduction;
use crate::model::witness::Witness;

/// The head start of the graph engine. On explicit inputs it mostly finishes within it, and then
/// no clause is ever written.
const HEAD_START_TICKS: u64 = 200_000;
const HEAD_START_TICKS_PER_EDGE: u64 = 200;
/// What `auto` spends on listing the states of a circuit that SAT can handle as it is.
const EXPANSION_TICKS: u64 = 5_000_000;

const SIMULATION_TICKS: u64 = 100_000_000;

/// The board, for an engine that works on an expansion of the problem or to a limited depth.
pub struct Relay<'a> {
    pub board: &'a Board,
    pub explicit: &'a Expanded,
    pub ceiling: Cell<Option<usize>>,
}

impl<'a> Relay<'a> {
    pub fn new(board: &'a Board, explicit: &'a Expanded) -> Self {
        Self { board, explicit, ceiling: Cell::new(None) }
    }
}

impl Bounds for Relay<'_> {
    fn lower(&self) -> usize {
        self.board.lower()
    }

    fn ceiling(&self) -> Option<usize> {
        self.board.ceiling().into_iter().chain(self.ceiling.get()).min()
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.board.propose(self.explicit.lift(candidate), method);
    }

    fn offer(&self, trace: Witness, method: Method) {
        self.board.offer(self.explicit.lift(trace), method);
    }

    fn raise(&self, lower: usize, method: Method) {
        self.board.raise(lower, method);
    }

    fn refute(&self, method: Method) {
        self.board.refute(method);
    }
}

pub fn lead(crew: &Arc<Crew>, shift: &Shift) -> Result<()> {
    let (problem, engine) = (&crew.board.problem, crew.options.engine);
    let (helpers, waiting) = (Arc::clone(crew), Cell::new(engine != Engine::Graph));
    let call_sat = Rc::new(move || {
        if waiting.replace(false) && !helpers.board.is_stopped() {
            sat_jobs::launch(&helpers);
        }
    });
    let head_start = head_start(problem);
    let call_in_time = Rc::clone(&call_sat);
    shift.on_check(move |work| {
        if work >= head_start {
            call_in_time();
        }
        true
    });
    let ended = search(crew, &shift.meter);
    call_sat();
    if engine != Engine::Graph && crew.options.thread_count() > 1 && !crew.board.is_stopped() {
        crew.launch(Role::Scout, sat_jobs::scout);
    }
    ended
}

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

/// Expands the wanted circuits and concurrent automata, or says why it cannot.
pub fn expand(
    problem: &Problem,
    wanted: impl Fn(&Part) -> bool,
    meter: &Meter,
) -> Result<Expanded> {
    Expanded::new(problem, wanted, meter).map_err(|halt| match halt {
        Halt::OutOfMemory => Error::TooLarge(
            "this query needs the reachable states of a circuit or concurrent automaton listed, and they do not fit the memory limit".into(),
        ),
        other => other.into(),
    })
}

fn search(crew: &Crew, meter: &Meter) -> Result<()> {
    let (problem, engine) = (&crew.board.problem, crew.options.engine);
    meter.check()?;
    let sat_needs_no_list = problem.goal == Goal::Lasso
        && problem.parts.iter().any(|part| part.closed && matches!(part.body, Body::System(_)));
    let explicit = if engine != Engine::Graph && sat_needs_no_list {
        let Some(explicit) =
            meter.attempt(EXPANSION_TICKS, || Expanded::new(problem, |_| true, meter))?
        else {
            return Ok(());
        };
        explicit
    } else {
        expand(problem, |_| true, meter)?
    };
    let relay = Relay::new(&crew.board, &explicit);
    if engine == Engine::Sat {
        // Building the product is the emptiness check, and all that the SAT engine gets from here.
        explicit::Engine::new(&explicit.problem, &relay, meter)?;
        return Ok(());
    }
    let problem = reduced_for_inclusion(&explicit.problem, meter)?;
    if let Some(mut graph) = explicit::Engine::new(&problem, &relay, meter)? {
        graph.find_short_run()?;
        graph.finish()?;
    }
    Ok(())
}

/// Under `--not` no cheap bound closes the interval, and profiles grow with the square of the
/// automata, so there it pays to shrink the open ones first.
fn reduced_for_inclusion(problem: &Problem, meter: &Meter) -> Metered<Problem> {
    if !problem.has(|body| matches!(body, Body::Complement(_))) {
        return Ok(problem.clone());
    }
    let (mut parts, mut diagrams) = (problem.parts.clone(), Diagrams::new(&problem.logic, meter));
    for part in parts.iter_mut().filter(|part| !part.closed) {
        if let Body::Automaton(automaton) | Body::Complement(automaton) = &mut part.body
            && !automaton.is_alternating()
            && let Some(smaller) =
                meter.attempt(SIMULATION_TICKS, || simulation::reduced(automaton, &mut diagrams))?
        {
            *automaton = Arc::new(smaller);
        }
    }
    Ok(problem.with_parts(parts))
}

/// Ehlers 2010: a tour where Theorem 5 applies, and else Theorem 7.
pub fn approximate(crew: &Crew, shift: &Shift, base: f64) -> Result<()> {
    let board = &crew.board;
    let explicit = expand(&board.problem, |_| true, &shift.meter)?;
    let relay = Relay::new(board, &explicit);
    let Some(mut graph) = explicit::Engine::new(&explicit.problem, &relay, &shift.meter)? else {
        return Ok(());
    };
    graph.find_short_run()?;
    let factor = graph.find_tour()?;
    let Some(length) = board.upper() else { return Ok(()) };
    if let Some(factor) = factor {
        board.promise(format!("at most {factor} times the shortest (Ehlers 2010, Theorem 5)"));
        board.raise(length.div_ceil(factor), Method::Tour);
        return Ok(());
    }
    // If no lasso is as short as the logarithm, the one at hand is good enough.
    let depth = ((length as f64).ln() / base.ln()).ceil() as usize;
    relay.ceiling.set(Some(depth.saturating_add(1)));
    let searched = graph.search_profiles();
    if searched.is_ok() || board.is_closed() {
        board
            .promise(format!("at most {base}^n, where n is the shortest (Ehlers 2010, Theorem 7)"));
    }
    Ok(searched?)
}
