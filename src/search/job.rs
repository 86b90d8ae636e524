//! What a job is to the scheduler, and what the scheduler gives it.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::interval::Interval;
use super::options::Options;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::problem::Problem;

/// One method that narrows the interval. It knows nothing of the other jobs.
pub trait Job: Send + Sync + 'static {
    /// What messages call it, as in "the graph engine".
    fn name(&self) -> &'static str;

    /// Its share of the search; `None` if it has nothing to give to this one.
    fn plan(&self, problem: &Problem, options: &Options) -> Option<Plan>;

    /// Works until the search is over or it can do no more, and ticks its meter all the while.
    ///
    /// [`Error::Stopped`](crate::Error::Stopped) and [`Error::TooLarge`](crate::Error::TooLarge)
    /// end this job alone. Any other error ends the search.
    fn run(&self, context: &Context) -> Result<()>;
}

/// When a job begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// At once. The jobs that wait for it begin after so many of its ticks, or when it ends.
    Leads { head_start: u64 },
    /// Together with the job that leads. It is brief, so where threads are few it borrows the first,
    /// which is idle during the head start.
    AtOnce,
    /// Beside the job that leads, once its head start is over; at once if no job leads.
    WithLeader,
    /// When the job that leads has ended. It takes over that one's memory.
    AfterLeader,
}

/// A job's share of time and memory.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub start: Start,
    /// Jobs that run at the same time divide the memory budget in proportion to this.
    pub memory_weight: usize,
    /// For how many ticks it may go on while others wait for its thread, given its work so far.
    pub turn: fn(&Interval, u64) -> u64,
    /// Whether it keeps looking for a witness however long that is. A job that only proves `none`
    /// never ends where a witness exists, so it should limit itself once no such job is left.
    pub finds_any_witness: bool,
}

impl Plan {
    /// A few milliseconds: long enough that changing threads costs nothing that can be measured.
    pub const TURN_TICKS: u64 = 1_000_000;

    /// The usual plan, with full turns.
    pub fn new(start: Start, memory_weight: usize) -> Self {
        Self { start, memory_weight, turn: |_, _| Self::TURN_TICKS, finds_any_witness: false }
    }
}

/// What all jobs of a search share.
pub struct Search {
    pub interval: Interval,
    pub options: Options,
    /// How many jobs with [`Plan::finds_any_witness`] have not ended.
    pub(super) witness_finders: AtomicUsize,
}

impl Search {
    /// Whether some job is still at work, or is yet to begin, that finds a witness if there is one.
    pub fn may_find_witness(&self) -> bool {
        self.witness_finders.load(Relaxed) > 0
    }
}

/// Says whether a job still wants to go on with what it is doing.
pub(super) type Interest = Rc<Cell<Option<Box<dyn Fn() -> bool>>>>;

/// What one job works with, on its own thread.
pub struct Context {
    pub search: Arc<Search>,
    /// Counts the job's work and memory. A tick may block while other jobs take their turn.
    pub meter: Meter,
    pub(super) interest: Interest,
}

impl Context {
    /// The problem as it was read.
    pub fn problem(&self) -> &Problem {
        &self.search.interval.problem
    }

    /// Where the job reports what it finds.
    pub fn interval(&self) -> &Interval {
        &self.search.interval
    }

    /// The user's options.
    pub fn options(&self) -> &Options {
        &self.search.options
    }

    /// From now on the meter also stops the job's work whenever `goes_on` says false.
    pub fn continue_while(&self, goes_on: impl Fn(&Interval) -> bool + 'static) {
        let search = Arc::clone(&self.search);
        self.interest.set(Some(Box::new(move || goes_on(&search.interval))));
    }
}
