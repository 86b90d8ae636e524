//! The SAT engine's jobs.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::crew::{Crew, Role, Shift};
use super::graph_jobs::{Relay, expand};
use super::schedule::Schedule;
use crate::base::error::{Error, Result};
use crate::base::meter::{Meter, Metered};
use crate::explicit::CycleProblem;
use crate::lower::expansion::Expanded;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Goal, Problem};
use crate::model::reduction::Reduction;
use crate::model::witness::Trace;
use crate::sat::cnf::Lit;
use crate::sat::{Backend, Solver};
use crate::symbolic::induction;
use crate::symbolic::unroll::Unrolling;

/// What is spent on the product before short cycles are looked for without it.
const PRODUCT_TICKS: u64 = 20_000_000;

/// Induction never ends where a lasso exists, so once the unrolling has given up it has a limit.
const ROUNDS_ALONE: usize = 16;

pub fn launch(crew: &Arc<Crew>) {
    crew.launch(Role::Sat, |crew: &Arc<Crew>, shift: &Shift| match crew.board.problem.goal {
        Goal::Lasso => shortest_lasso(crew, shift, Role::Sat),
        Goal::Cycle => shortest_cycle(crew, shift),
        _ => Ok(()),
    });
    if is_symbolic(&crew.board.problem) {
        crew.launch(Role::Induction, prove_none);
    }
}

/// Whether the product may well be too large to build.
fn is_symbolic(problem: &Problem) -> bool {
    let has_formula = problem.has(|body| matches!(body, Body::Formula(_)));
    problem.has(|body| matches!(body, Body::System(_)))
        || has_formula && !problem.parts.iter().any(|part| part.closed)
}

/// Only a solver that can drop a bound halfway is worth running twice.
pub fn scout(crew: &Arc<Crew>, shift: &Shift) -> Result<()> {
    let worthwhile =
        crew.options.solver == Solver::Cadical && crew.board.problem.goal == Goal::Lasso;
    if worthwhile { shortest_lasso(crew, shift, Role::Scout) } else { Ok(()) }
}

fn prove_none(crew: &Arc<Crew>, shift: &Shift) -> Result<()> {
    let watcher = Arc::clone(crew);
    shift.on_check(move |_| watcher.board.upper().is_none());
    let incremental =
        if crew.options.solver == Solver::Varisat { Solver::Varisat } else { Solver::default() };
    let may_try = |rounds| rounds <= ROUNDS_ALONE || crew.is_at_work(Role::Sat);
    if induction::proves_none(&crew.board.problem, &incremental, &shift.meter, may_try)? {
        crew.board.refute(Method::Induction);
    }
    Ok(())
}

/// An unrolling inside a solver.
struct Bounded<'a> {
    crew: &'a Crew,
    meter: &'a Meter,
    unrolling: Unrolling,
    solver: Box<dyn Backend>,
    active: Lit,
}

impl<'a> Bounded<'a> {
    fn new(crew: &'a Crew, problem: &Problem, meter: &'a Meter) -> Result<Self> {
        let solver = crew.options.solver.start(meter, crew.options.deadline);
        Ok(Self {
            crew,
            meter,
            unrolling: Unrolling::new(problem, meter)?,
            solver,
            active: Lit::FALSE,
        })
    }

    /// Retires the last bound and loads this one.
    fn prepare(&mut self, bound: usize) -> Result<()> {
        let retired = std::mem::replace(&mut self.active, self.unrolling.cnf().fresh());
        self.unrolling.cnf().clause([!retired]);
        self.unrolling.close(bound, self.active)?;
        let cnf = self.unrolling.cnf();
        self.crew.board.count_sat_call(bound, cnf.variable_count(), cnf.clause_count());
        self.solver.load(cnf, self.meter)
    }

    fn solve(&mut self, bound: usize, also: Option<Lit>) -> Result<Option<Trace>> {
        let satisfiable =
            self.solver.solve(&[self.active].into_iter().chain(also).collect::<Vec<_>>())?;
        Ok(satisfiable
            .then(|| self.unrolling.trace(bound, &mut |literal| self.solver.holds(literal))))
    }
}

fn shortest_lasso(crew: &Arc<Crew>, shift: &Shift, role: Role) -> Result<()> {
    let explicit = expand(&crew.board.problem, |part| !part.closed, &shift.meter)?;
    let relay = Relay::new(&crew.board, &explicit);
    narrow(crew, shift, role, &explicit.problem, &|trace| {
        relay.offer(trace.into(), Method::Unrolling);
        Ok(())
    })
}

/// Tries bounds until the interval closes.
fn narrow(
    crew: &Arc<Crew>,
    shift: &Shift,
    role: Role,
    problem: &Problem,
    offer: &dyn Fn(Trace) -> Result<()>,
) -> Result<()> {
    let (board, mut schedule) = (&crew.board, Schedule::new(role));
    let mut bounded = Bounded::new(crew, problem, &shift.meter)?;
    let solving = Rc::new(Cell::new(None));
    if crew.options.solver == Solver::Cadical {
        let (crew, solving) = (Arc::clone(crew), Rc::clone(&solving));
        // Another job may settle the bound that this one is working on.
        shift.on_check(move |_| {
            solving.get().is_none_or(|bound| {
                (crew.board.lower()..crew.board.ceiling().unwrap_or(usize::MAX)).contains(&bound)
            })
        });
    }
    while !board.is_stopped() {
        let bound = schedule.next(board.lower(), board.ceiling());
        bounded.prepare(bound)?;
        solving.set(Some(bound));
        let answer = bounded.solve(bound, None);
        solving.set(None);
        match answer {
            Ok(Some(trace)) => {
                schedule.found_lasso();
                offer(trace)?;
            }
            // Not even a path of this length exists, whether it closes or not. A second call confirms it.
            Ok(None) if !bounded.solver.needed(bounded.active) && !bounded.solver.solve(&[])? => {
                board.refute(Method::Unrolling)
            }
            Ok(None) => {
                schedule.refuted(bound);
                board.raise(bound + 1, Method::Unrolling);
            }
            Err(Error::Stopped) if crew.options.solver == Solver::Cadical => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn shortest_cycle(crew: &Arc<Crew>, shift: &Shift) -> Result<()> {
    let (board, meter) = (&crew.board, &shift.meter);
    let reduce = |explicit: Expanded| -> Metered<_> {
        Ok(CycleProblem::new(&explicit.problem, meter)?.map(|cycles| (explicit, cycles)))
    };
    let mut reduced = meter
        .attempt(PRODUCT_TICKS, || reduce(Expanded::new(&board.problem, |_| true, meter)?))?
        .flatten();
    if reduced.is_none() {
        meter.scratch(|| shorten_cycles(crew, meter))?;
        reduced = reduce(expand(&board.problem, |_| true, meter)?)?;
    }
    let Some((explicit, cycles)) = reduced else {
        return Err(Error::TooLarge(
            "it proves no bound on cycles under alternation or --not".into(),
        ));
    };
    narrow(crew, shift, Role::Sat, &cycles.problem, &|witness| {
        let trace = cycles
            .lift(&witness)?
            .ok_or_else(|| Error::Internal("a cycle from the SAT engine is not accepted".into()))?;
        board.offer(explicit.lift(trace.into()), Method::Unrolling);
        Ok(())
    })
}

/// Without the product a stem can be of any length, so this only finds cycles and proves nothing.
fn shorten_cycles(crew: &Crew, meter: &Meter) -> Result<()> {
    let explicit = expand(&crew.board.problem, |part| !part.closed, meter)?;
    let (relay, mut bounded) =
        (Relay::new(&crew.board, &explicit), Bounded::new(crew, &explicit.problem, meter)?);
    let (mut bound, mut last_bound) = (1, usize::MAX);
    while bound <= last_bound && !crew.board.is_stopped() {
        bounded.prepare(bound)?;
        let in_stem = crew.board.upper().and_then(|cycle| bound.checked_sub(cycle));
        match bounded.solve(bound, in_stem.map(|position| !bounded.unrolling.in_loop(position)))? {
            Some(trace) => relay.offer(trace.into(), Method::Unrolling),
            None => bound += 1 + bound / 2,
        }
        if crew.board.upper().is_some() {
            last_bound = last_bound.min(4 * bound + 16);
        }
    }
    Ok(())
}
