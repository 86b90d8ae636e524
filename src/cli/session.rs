//! Keeps the clock, the memory limit and the cancel flag for one command.
//!
//! Reading runs on a thread of its own, since a file may be huge and a pipe may never end. The
//! waiting thread watches the limits, and leaves the reader behind once one has passed.

use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use minlasso::{Cancel, Claim, Error, Options, Query, Request, Result};

use super::shared_arguments::{Limits, Search};

/// How long reading may go on after a limit, so that the rest of a short stream is still answered.
const GRACE: Duration = Duration::from_millis(300);
/// How often the limits are looked at while something is read.
const POLL: Duration = Duration::from_millis(20);
/// Stacks and code grow the process too, so reading may pass the memory limit by this much.
const MEMORY_ALLOWANCE: usize = 16 << 20;
/// As much as a main thread has, since readers recurse.
const READER_STACK: usize = 8 << 20;

/// The limits of one command, with the clock running.
pub struct Session {
    /// Without the timeout.
    pub options: Options,
    cancel: Cancel,
    deadline: Option<Instant>,
    timeout_each: Option<Duration>,
    /// What reading may add to the whole process. A process that does other work sets none.
    pub most_growth: Option<usize>,
    /// When a limit was first seen.
    overdue: OnceLock<Instant>,
}

impl Session {
    /// Starts the clock.
    pub fn new(search: &Search, limits: &Limits, cancel: Cancel) -> Self {
        Self {
            options: search.options(limits).cancel(&cancel),
            cancel,
            deadline: limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            timeout_each: search.timeout_each,
            most_growth: limits.memory_limit,
            overdue: OnceLock::new(),
        }
    }

    /// The options for the next answer, with the time that is left.
    pub fn options(&self) -> Options {
        self.options_for(self.time_left().into_iter().chain(self.timeout_each).min())
    }

    /// The options with this much time.
    fn options_for(&self, time: Option<Duration>) -> Options {
        match time {
            Some(time) => self.options.clone().timeout(time),
            None => self.options.clone(),
        }
    }

    /// What remains of `--timeout`.
    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether the time is up or the user has interrupted, and the grace has passed too.
    fn is_overdue(&self) -> bool {
        let is_past_limit = self.cancel.is_cancelled() || self.time_left() == Some(Duration::ZERO);
        is_past_limit && self.overdue.get_or_init(Instant::now).elapsed() >= GRACE
    }

    /// The queries of a request. `--timeout-each` does not limit their reading.
    pub fn queries(&self, request: impl Task<Request>) -> Result<Background<'_, Query>> {
        let limits = self.options_for(self.time_left());
        self.stream(move || request()?.limits(&limits).queries())
    }

    /// The queries of a request that the claim may be an answer to.
    pub fn claimed_queries(
        &self,
        request: impl Task<Request>,
        claim: Claim,
    ) -> Result<Background<'_, Query>> {
        let limits = self.options_for(self.time_left());
        self.stream(move || {
            claim.select(request()?.about(&claim).limits(&limits).queries()?, &limits)
        })
    }

    /// The query of a request that must have exactly one.
    pub fn only_query(&self, request: impl Task<Request>) -> Result<Query> {
        let limits = self.options_for(self.time_left());
        self.wait_for(move || request()?.limits(&limits).query())
    }

    /// What `read` gives, unless a limit passes first.
    pub fn wait_for<T: Send + 'static>(&self, read: impl Task<T>) -> Result<T> {
        self.stream(|| Ok([read()]))?.next().unwrap_or(Err(Error::Stopped))
    }

    /// The items of `read`, each read while the one before is answered.
    fn stream<T, I>(&self, read: impl Task<I>) -> Result<Background<'_, T>>
    where
        T: Send + 'static,
        I: IntoIterator<Item = Result<T>>,
    {
        let (sender, receiver) = mpsc::sync_channel(0);
        let reader = thread::Builder::new().stack_size(READER_STACK).spawn(move || match read() {
            Ok(items) => {
                for item in items {
                    if sender.send(item).is_err() {
                        break;
                    }
                }
            }
            Err(error) => _ = sender.send(Err(error)),
        });
        let reader =
            reader.map_err(|cause| Error::TooLarge(format!("cannot start a thread: {cause}")))?;
        Ok(Background { session: self, receiver, reader: Some(reader) })
    }
}

/// Work that can be handed to the reading thread.
pub trait Task<T>: FnOnce() -> Result<T> + Send + 'static {}

impl<T, F: FnOnce() -> Result<T> + Send + 'static> Task<T> for F {}

/// What the reading thread gives. Once a limit has passed, the next item is an error.
pub struct Background<'a, T> {
    session: &'a Session,
    receiver: Receiver<Result<T>>,
    reader: Option<JoinHandle<()>>,
}

impl<T> Iterator for Background<'_, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let ceiling = self
            .session
            .most_growth
            .map(|growth| resident_bytes().saturating_add(growth).saturating_add(MEMORY_ALLOWANCE));
        loop {
            match self.receiver.recv_timeout(POLL) {
                Err(RecvTimeoutError::Disconnected) => {
                    let has_crashed = self.reader.take()?.join().is_err();
                    return has_crashed.then(|| Err(Error::Internal("reading crashed".into())));
                }
                _ if self.session.is_overdue() => return Some(Err(Error::Stopped)),
                Ok(item) => return Some(item),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if ceiling.is_some_and(|ceiling| resident_bytes() > ceiling) {
                let cause = "the memory limit was reached while the input was read";
                return Some(Err(Error::TooLarge(cause.into())));
            }
        }
    }
}

/// The memory that the process holds; 0 where the system does not say.
fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}
