//! Runs jobs on threads, of which only so many compute at once.
//!
//! Jobs in one lane take turns after fixed amounts of work. With one lane the whole search is
//! therefore the same on every run, and no engine has to be able to pause itself.

use std::cell::Cell;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::board::Board;
use super::options::{Engine, Options};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::base::stack::STACK_BYTES;
use crate::sat::Solver;

/// Each role has at most one job at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Sat,
    Graph,
    Induction,
    /// A second SAT solver, which works on the other end of the interval.
    Scout,
}

type Hook = Box<dyn FnMut(u64) -> bool>;

/// A job's meter, and a place for a check of its own.
pub struct Shift {
    pub meter: Meter,
    hook: Rc<Cell<Option<Hook>>>,
}

impl Shift {
    /// Calls `hook` with the work so far whenever the meter checks. False interrupts the job.
    pub fn on_check(&self, hook: impl FnMut(u64) -> bool + 'static) {
        self.hook.set(Some(Box::new(hook)));
    }
}

pub trait Job: FnOnce(&Arc<Crew>, &Shift) -> Result<()> + Send + 'static {}

impl<F: FnOnce(&Arc<Crew>, &Shift) -> Result<()> + Send + 'static> Job for F {}

pub struct Crew {
    pub board: Board,
    pub options: Options,
    /// The first job of each lane has the turn.
    lanes: Mutex<[VecDeque<Role>; 4]>,
    turn_changed: Condvar,
}

impl Crew {
    pub fn new(board: Board, options: Options) -> Arc<Self> {
        Arc::new(Self { board, options, lanes: Mutex::default(), turn_changed: Condvar::new() })
    }

    fn lanes(&self) -> MutexGuard<'_, [VecDeque<Role>; 4]> {
        self.lanes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lane(&self, role: Role) -> usize {
        (role as usize).min(self.options.thread_count() - 1)
    }

    pub fn launch(self: &Arc<Self>, role: Role, job: impl Job) {
        self.board.job_begins();
        self.lanes()[self.lane(role)].push_back(role);
        let crew = Arc::clone(self);
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            crew.wait_for_turn(role);
            match catch_unwind(AssertUnwindSafe(|| job(&crew, &crew.shift(role)))) {
                Ok(Ok(()) | Err(Error::Stopped)) => {}
                Ok(Err(Error::TooLarge(cause))) => {
                    crew.board.excuse(format!("{}: {cause}", role.description()))
                }
                Ok(Err(error)) => crew.board.fail(error),
                Err(_) => {
                    crew.board.fail(Error::Internal(format!("{} crashed", role.description())))
                }
            }
            crew.leave(role);
        });
        if let Err(error) = thread {
            self.board.fail(Error::io("a new thread")(error));
            self.leave(role);
        }
    }

    fn shift(self: &Arc<Self>, role: Role) -> Shift {
        let hook = Rc::new(Cell::new(None::<Hook>));
        let (crew, own_hook, turn_ends) =
            (Arc::clone(self), Rc::clone(&hook), Cell::new(role.ticks_per_turn()));
        let meter = Meter::new(self.memory_share(role), move |work| {
            let mut hook = own_hook.take();
            let wanted = hook.as_mut().is_none_or(|hook| hook(work));
            own_hook.set(hook);
            if work >= turn_ends.get() {
                turn_ends.set(work + role.ticks_per_turn());
                crew.lanes()[crew.lane(role)].rotate_left(1);
                crew.turn_changed.notify_all();
                crew.wait_for_turn(role);
            }
            wanted && !crew.board.is_stopped()
        });
        Shift { meter, hook }
    }

    /// The scout starts only when the graph engine has ended, and takes over its share.
    fn memory_share(&self, role: Role) -> usize {
        let sixteenths = match (self.options.engine, role) {
            (Engine::Graph, _) => 16,
            (_, Role::Induction) => 1,
            (_, Role::Sat) => 8,
            (_, Role::Graph | Role::Scout) => 7,
        };
        self.options.memory_budget(self.board.problem.edge_count()) / 16 * sixteenths
    }

    pub fn is_at_work(&self, role: Role) -> bool {
        self.lanes()[self.lane(role)].contains(&role)
    }

    fn wait_for_turn(&self, role: Role) {
        drop(
            self.turn_changed
                .wait_while(self.lanes(), |lanes| lanes[self.lane(role)].front() != Some(&role)),
        );
    }

    fn leave(&self, role: Role) {
        self.lanes()[self.lane(role)].retain(|&other| other != role);
        self.turn_changed.notify_all();
        self.board.job_ends();
    }

    /// Gives the SAT jobs the time to end their processes and remove their files.
    pub fn wait_for_external_solvers(&self) {
        if let Solver::Command(_) = self.options.solver {
            let busy = |lanes: &mut [VecDeque<Role>; 4]| {
                lanes.iter().flatten().any(|role| matches!(role, Role::Sat | Role::Scout))
            };
            drop(self.turn_changed.wait_timeout_while(self.lanes(), Duration::from_secs(5), busy));
        }
    }
}

impl Role {
    /// Most queries have a lasso, and then all of induction's turns are lost.
    fn ticks_per_turn(self) -> u64 {
        if self == Self::Induction { 400_000 } else { 1_000_000 }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Sat | Self::Scout => "the SAT engine",
            Self::Graph => "the graph engine",
            Self::Induction => "the search for an invariant",
        }
    }
}
