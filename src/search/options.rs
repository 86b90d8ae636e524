//! How a search is run and limited.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::base::meter::Meter;
use crate::base::watch::{Listener, Watch};
use crate::sat::Solver;

const DEFAULT_MEMORY_LIMIT: u64 = 4 << 30;
/// A larger input has a larger default, so that what can be read can also be searched.
const DEFAULT_BYTES_PER_EDGE: u64 = 1024;

/// The reason of an answer that the time limit has cut short.
pub(super) const TIME_IS_UP: &str = "the time limit was reached";

/// Which engines search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Both, on one shared interval.
    #[default]
    Auto,
    /// SAT alone finds lassos and lower bounds. An emptiness check may still prove `none`.
    Sat,
    /// The graph algorithms alone.
    Graph,
}

/// Ends searches from another thread or a signal handler. Clones share one flag.
///
/// ```
/// use minlasso::{Cancel, Options, Request, Status};
///
/// let cancel = Cancel::new();
/// cancel.cancel();
/// let answer = Request::new().ltl("G F a & G F !a").query()?.solve(&Options::new().cancel(&cancel))?;
/// assert_eq!(answer.status(), Status::Undecided);
/// # Ok::<(), minlasso::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes each search that has this flag answer `undecided` with what it knows.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// For a flag that something else sets, such as a signal handler.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// The state of a running search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Nothing shorter exists.
    pub lower_bound: usize,
    /// The length of the best lasso so far.
    pub upper_bound: Option<usize>,
    /// The time since the search began.
    pub elapsed: Duration,
    /// What has just happened, in words; `None` if only time has passed.
    pub event: Option<String>,
    /// Before the search: how far a program such as TLC has come with an input, in words.
    pub reading: Option<String>,
}

type Report = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The engines, the solver and the limits.
///
/// ```
/// use std::time::Duration;
/// use minlasso::{Engine, Options};
///
/// let options = Options::new().engine(Engine::Sat).timeout(Duration::from_secs(5)).threads(1);
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) engine: Engine,
    pub(crate) solver: Solver,
    pub(crate) max_length: Option<usize>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) progress: Option<Report>,
    /// The most ticks of each job.
    pub(crate) work_limit: Option<u64>,
    pub(crate) waits_for_threads: bool,
    timeout: Option<Duration>,
    threads: Option<usize>,
    cancel: Cancel,
}

impl Options {
    /// Both engines, the default solver, two threads, and no limit but memory: 4 GiB, or 1 KiB for
    /// each edge if that is more.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engines.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Chooses the SAT solver.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Limits the time of each call that is given these options.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Looks for no longer lasso (or cycle, if that is what is minimized).
    pub fn max_length(self, length: usize) -> Self {
        Self { max_length: Some(length), ..self }
    }

    /// Limits the memory of the search. The engines keep estimates within it, and the search also
    /// ends if the whole process grows by this much while no other search runs beside it.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// How many threads may compute at once. With 1 the answer is the same on every run.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads.max(1)), ..self }
    }

    /// Makes each search return only when its threads have ended and freed their memory. That
    /// takes a moment with CaDiCaL, but with another solver it can take past the time limit.
    pub fn wait_for_threads(self, waits_for_threads: bool) -> Self {
        Self { waits_for_threads, ..self }
    }

    /// Lets this flag end the search.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Calls `report` on the calling thread for each event, and several times a second.
    pub fn progress(self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// The same options with the clock running, so that several searches share one timeout.
    pub(crate) fn started(&self) -> Self {
        let deadline = self.deadline.or_else(|| Instant::now().checked_add(self.timeout?));
        Self { deadline, ..self.clone() }
    }

    /// The same options for a search that is not the user's own.
    pub(crate) fn silent(self) -> Self {
        Self { progress: None, ..self }
    }

    /// For a small search beside the user's own: only the flag and the memory limit carry over.
    pub(crate) fn for_side_search(&self) -> Self {
        Self {
            cancel: self.cancel.clone(),
            memory_limit: self.memory_limit,
            threads: self.threads,
            waits_for_threads: self.waits_for_threads,
            ..Self::new()
        }
    }

    /// Stops each job after so many ticks.
    pub(crate) fn work_limit(self, ticks: u64) -> Self {
        Self { work_limit: Some(ticks), ..self }
    }

    /// Why work must end now, if it must.
    pub(crate) fn limit_reached(&self) -> Option<&'static str> {
        if self.cancel.is_cancelled() {
            return Some("the search was interrupted");
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| TIME_IS_UP)
    }

    /// How many threads may compute at once.
    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or(2)
    }

    /// What all jobs together may hold, for inputs with so many edges.
    pub(crate) fn memory_budget(&self, edges: usize) -> usize {
        let default = DEFAULT_MEMORY_LIMIT.max(DEFAULT_BYTES_PER_EDGE * edges as u64);
        self.memory_limit.unwrap_or(usize::try_from(default).unwrap_or(usize::MAX / 2))
    }

    /// These limits for reading inputs, with the clock running from now.
    pub(crate) fn watch(&self) -> Watch {
        let options = self.started();
        let began = Instant::now();
        let listener = self.progress.clone().map(|report| -> Listener {
            Arc::new(move |text| {
                report(&Progress {
                    lower_bound: 1,
                    upper_bound: None,
                    elapsed: began.elapsed(),
                    event: None,
                    reading: Some(text.into()),
                })
            })
        });
        Watch {
            is_over: Some(Arc::new(move || options.limit_reached().is_some())),
            memory_limit: self.memory_limit,
            listener,
        }
    }

    /// A meter for one job with all of these limits.
    pub(crate) fn meter(&self) -> Meter {
        let options = self.started();
        Meter::new(self.memory_budget(0), move |_| options.limit_reached().is_none())
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Options");
        fields
            .field("engine", &self.engine)
            .field("solver", &self.solver)
            .field("timeout", &self.timeout);
        fields.finish_non_exhaustive()
    }
}
