//! Runs a search, and watches its limits from the caller's thread.
//!
//! The jobs have threads of their own, so the caller returns on time whatever a solver does.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use super::interval::Interval;
use super::job::Job;
use super::jobs;
use super::options::{Engine, Options, Progress, TIME_IS_UP};
use super::outcome::Outcome;
use super::scheduler::Scheduler;
use crate::base::error::Result;
use crate::base::stack::on_large_stack;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::witness::Witness;
use crate::sat::Solver;

/// How often the limits are looked at.
const POLL: Duration = Duration::from_millis(20);

/// How long the jobs get to end an external solver and remove its files.
const CLEAN_UP: Duration = Duration::from_secs(5);

/// About what it takes to name and write one value of one step of a witness.
const TIME_PER_VALUE: Duration = Duration::from_nanos(800);
/// At most one part in so many of the time is kept back for that.
const REPORT_SHARE: u32 = 3;

/// What is known before the search starts.
#[derive(Default)]
pub struct Known {
    pub lower: usize,
    pub witness: Option<Witness>,
}

/// Looks for the witness of least cost.
pub fn solve(problem: &Problem, options: &Options, known: Known) -> Result<Outcome> {
    options.solver.check()?;
    let interval = Interval::new(problem, options.max_length);
    interval.raise(known.lower, Method::Definition);
    if let Some(witness) = known.witness {
        on_large_stack(|| {
            interval.offer(witness, Method::Claim);
            Ok(())
        })?;
    }
    supervise(interval, options.started(), jobs::exact())
}

/// A lasso in polynomial time, and what is guaranteed about it.
pub fn approximate(problem: &Problem, options: &Options, base: f64) -> Result<Outcome> {
    let interval = Interval::new(problem, options.max_length);
    supervise(interval, options.started().engine(Engine::Graph), jobs::approximate(base))
}

fn supervise(interval: Interval, options: Options, jobs: Vec<Box<dyn Job>>) -> Result<Outcome> {
    let began = Instant::now();
    let growth = Growth::from_now(options.memory_limit);
    let scheduler = Scheduler::new(interval, options, jobs);
    let interval = &scheduler.search.interval;
    let options = &scheduler.search.options;
    if options.limit_reached().is_none() {
        scheduler.start();
    }
    loop {
        if let Some(reason) = options.limit_reached() {
            interval.stop_because(reason);
        } else if is_time_to_report(interval, options, began) {
            interval.stop_because(TIME_IS_UP);
        } else if growth.is_over_limit() {
            interval.stop_because("the memory limit was reached");
        }
        let has_ended = interval.wait(POLL);
        report_progress(interval, options, began.elapsed());
        if has_ended {
            break;
        }
    }
    if options.waits_for_threads {
        scheduler.join_threads();
    } else if let Solver::Command(_) = options.solver {
        scheduler.wait_for_jobs(CLEAN_UP);
    }
    interval.outcome(began.elapsed())
}

/// Whether the time that is left is needed to write out the best witness, which for a large circuit
/// can be seconds.
fn is_time_to_report(interval: &Interval, options: &Options, began: Instant) -> bool {
    let (Some(deadline), Some(steps)) = (options.deadline, interval.upper()) else { return false };
    let values = steps.saturating_mul(interval.problem.variable_count as usize);
    let needed = TIME_PER_VALUE.saturating_mul(values.try_into().unwrap_or(u32::MAX));
    let kept_back = needed.min(deadline.saturating_duration_since(began) / REPORT_SHARE);
    Instant::now() + kept_back >= deadline
}

/// Reports the events since the last call, and then the present state.
fn report_progress(interval: &Interval, options: &Options, elapsed: Duration) {
    let events = interval.journal.take_events();
    let Some(report) = &options.progress else { return };
    let progress = |lower_bound, upper_bound, event| Progress {
        lower_bound,
        upper_bound,
        elapsed,
        event,
        reading: None,
    };
    for event in events {
        report(&progress(event.lower, event.upper, Some(event.text)));
    }
    report(&progress(interval.lower(), interval.upper(), None));
}

/// How many searches are under way in this process, and how many have ever begun.
static RUNNING: AtomicUsize = AtomicUsize::new(0);
static BEGUN: AtomicUsize = AtomicUsize::new(0);

/// Watches how much the process grows, since the jobs' own figures are only estimates.
///
/// That growth is this search's only while no other runs beside it. Once one has, each is left
/// to its estimates, so that none is ended for another's memory.
struct Growth {
    /// The resident size past which the search must end.
    most_resident: Option<usize>,
    /// The count of searches begun, with this one.
    number: usize,
}

impl Growth {
    fn from_now(limit: Option<usize>) -> Self {
        let is_alone = RUNNING.fetch_add(1, SeqCst) == 0;
        let number = BEGUN.fetch_add(1, SeqCst) + 1;
        let limit = limit.filter(|_| is_alone);
        Self { most_resident: limit.and_then(|limit| resident()?.checked_add(limit)), number }
    }

    fn is_over_limit(&self) -> bool {
        let is_alone = BEGUN.load(SeqCst) == self.number;
        is_alone && self.most_resident.is_some_and(|most| resident() > Some(most))
    }
}

impl Drop for Growth {
    fn drop(&mut self) {
        RUNNING.fetch_sub(1, SeqCst);
    }
}

fn resident() -> Option<usize> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem)
}
