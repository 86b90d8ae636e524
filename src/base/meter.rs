//! Counts work and memory, and tells long computations when to stop.
//!
//! Work is counted in ticks, each roughly one visit of an edge. Ticks, unlike seconds, are the
//! same on every run, which lets the engines take turns reproducibly.

use std::cell::Cell;
use std::rc::Rc;

/// Why a computation ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Stopped,
    OutOfWork,
    OutOfMemory,
}

/// The result of a computation that a meter can end.
pub type Metered<T> = std::result::Result<T, Halt>;

/// Some tens of microseconds, so that a stop is prompt and the check itself costs nothing.
const TICKS_BETWEEN_CHECKS: u64 = 20_000;

struct Counters {
    work: Cell<u64>,
    next_check: Cell<u64>,
    work_cap: Cell<u64>,
    memory: Cell<usize>,
    memory_cap: Cell<usize>,
    /// Given the work so far, says whether to go on. It may block while others take their turn.
    may_continue: Box<dyn Fn(u64) -> bool>,
}

/// Clones share one set of counters.
#[derive(Clone)]
pub struct Meter(Rc<Counters>);

impl Meter {
    /// `may_continue` is asked now and then, with the work so far.
    pub fn new(memory_cap: usize, may_continue: impl Fn(u64) -> bool + 'static) -> Self {
        Self(Rc::new(Counters {
            work: Cell::new(0),
            next_check: Cell::new(0),
            work_cap: Cell::new(u64::MAX),
            memory: Cell::new(0),
            memory_cap: Cell::new(memory_cap),
            may_continue: Box::new(may_continue),
        }))
    }

    /// The ticks so far.
    pub fn work(&self) -> u64 {
        self.0.work.get()
    }

    /// Counts work, and now and then asks whether to go on.
    #[inline]
    pub fn tick(&self, ticks: usize) -> Metered<()> {
        let work = self.work() + ticks as u64;
        self.0.work.set(work);
        if work < self.0.next_check.get() { Ok(()) } else { self.check() }
    }

    /// Asks at once whether to go on.
    #[cold]
    pub fn check(&self) -> Metered<()> {
        let work = self.work();
        let cap = self.0.work_cap.get();
        if !(self.0.may_continue)(work) {
            return Err(Halt::Stopped);
        } else if work > cap {
            return Err(Halt::OutOfWork);
        }
        self.0.next_check.set((work + TICKS_BETWEEN_CHECKS).min(cap.saturating_add(1)));
        Ok(())
    }

    /// Books memory. Callers include the slack of growing vectors and tables.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Metered<()> {
        let held = self.0.memory.get().saturating_add(bytes);
        self.0.memory.set(held);
        if held > self.0.memory_cap.get() { Err(Halt::OutOfMemory) } else { Ok(()) }
    }

    /// Gives back memory that was booked.
    pub fn release(&self, bytes: usize) {
        self.0.memory.set(self.0.memory.get().saturating_sub(bytes));
    }

    /// Runs a job whose memory is freed when it ends.
    pub fn scratch<T>(&self, job: impl FnOnce() -> T) -> T {
        let before = self.0.memory.get();
        let result = job();
        self.0.memory.set(before);
        result
    }

    /// Runs an optional job, and gives `None` if it needs more than `ticks`.
    pub fn attempt<T>(&self, ticks: u64, job: impl FnOnce() -> Metered<T>) -> Metered<Option<T>> {
        let outer = self.0.work_cap.get();
        self.0.work_cap.set(outer.min(self.work().saturating_add(ticks)));
        self.0.next_check.set(0);
        let result = job();
        self.0.work_cap.set(outer);
        match result {
            Err(Halt::OutOfWork) if self.work() <= outer => Ok(None),
            other => other.map(Some),
        }
    }
}
