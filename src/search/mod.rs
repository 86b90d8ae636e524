//! Answers a problem: runs the engines on one shared interval until it closes or a limit is hit.

mod board;
mod crew;
mod graph_jobs;
mod options;
mod outcome;
mod sat_jobs;
mod schedule;

pub use graph_jobs::expand;
pub use options::{Cancel, Engine, Options, Progress};
pub use outcome::{Outcome, Status};

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::base::error::Result;
use crate::base::stack::on_large_stack;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::witness::Witness;
use board::Board;
use crew::Crew;

/// How often the limits are looked at.
const POLL: Duration = Duration::from_millis(20);

/// What is known before the search starts.
#[derive(Default)]
pub struct Known {
    pub lower: usize,
    pub witness: Option<Witness>,
}

pub fn solve(problem: &Problem, options: &Options, known: Known) -> Result<Outcome> {
    options.solver.check()?;
    let crew = Crew::new(Board::new(problem, options.max_length), options.started());
    crew.board.raise(known.lower, Method::Definition);
    if let Some(trace) = known.witness {
        on_large_stack(|| {
            crew.board.offer(trace, Method::Claim);
            Ok(())
        })?;
    }
    supervise(&crew, graph_jobs::lead)
}

/// A lasso in polynomial time, and what is guaranteed about it.
pub fn approximate(problem: &Problem, options: &Options, base: f64) -> Result<Outcome> {
    let crew =
        Crew::new(Board::new(problem, options.max_length), options.started().engine(Engine::Graph));
    supervise(&crew, move |crew, meter| graph_jobs::approximate(crew, meter, base))
}

/// The jobs run on threads of their own, so that this one can return on time whatever they do.
fn supervise(crew: &Arc<Crew>, first: impl crew::Job) -> Result<Outcome> {
    let (began, options, board) = (Instant::now(), &crew.options, &crew.board);
    let resident = || {
        options
            .memory_limit
            .and_then(|_| memory_stats::memory_stats())
            .map(|stats| stats.physical_mem)
    };
    let resident_before = resident();
    if options.limit_reached().is_none() {
        crew.launch(crew::Role::Graph, first);
    }
    loop {
        let grown = resident().zip(resident_before).map(|(now, before)| now.saturating_sub(before));
        if let Some(reason) = options
            .limit_reached()
            .or((grown > options.memory_limit).then_some("the memory limit was reached"))
        {
            board.stop_because(reason);
        }
        let ended = board.wait(POLL);
        if let Some(report) = &options.progress {
            board.progress(began.elapsed()).iter().for_each(|progress| report(progress));
        }
        if ended {
            break;
        }
    }
    crew.wait_for_external_solvers();
    board.outcome(began.elapsed())
}
