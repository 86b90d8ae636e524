//! Turns arguments into requests and options, and keeps the clock and Ctrl-C for a command.

use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use minlasso::{Cancel, Input, Options, Request};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::arguments::{Limits, Question, Search};
use crate::console::Console;
use crate::exit::Failure;
use crate::values::{self, Words};

/// How long reading may go on after a limit, so that the rest of a short stream is still answered.
const GRACE: Duration = Duration::from_millis(300);
const POLL: Duration = Duration::from_millis(20);

type Add = fn(Request, Input) -> Request;

impl Question {
    /// `open` may read each input at once.
    pub fn request_with(
        &self,
        open: impl Fn(Input) -> minlasso::Result<Input>,
    ) -> minlasso::Result<Request> {
        let mut request = Request::new();
        let roles: [(_, Add); 3] = [
            (&self.system, Request::system),
            (&self.files, Request::part),
            (&self.not, Request::rejecting),
        ];
        for (paths, add) in roles {
            for path in paths {
                let mut input = values::input(path);
                if let Some(format) = self.input_format {
                    input = input.format(format.into());
                }
                if !self.from_batch.contains(path) {
                    input = input.runnable();
                }
                request = add(request, open(input)?);
            }
        }
        request = self.ltl.iter().fold(request, Request::ltl);
        request = self.spec.iter().fold(request, Request::spec);
        request = self.weak_fair.iter().fold(request, Request::weak_fair);
        request = self.strong_fair.iter().fold(request, Request::strong_fair);
        request = self.justice.iter().fold(request, Request::justice);
        request = self.bad.iter().fold(request, Request::bad);
        request = self.property.iter().fold(request, Request::property);
        request = self.invariant.iter().fold(request, Request::invariant);
        request = self.tlc_jar.iter().fold(request, Request::tlc_jar);
        if let Some(path) = &self.map {
            request = request.map(open(values::input(path))?);
        }
        if let Some(path) = &self.config {
            request = request.config(open(values::input(path))?);
        }
        request = self.measure.map(Into::into).into_iter().fold(request, Request::measure);
        request = self.minimize.map(Into::into).into_iter().fold(request, Request::minimize);
        Ok(self.ltl_syntax.map(Into::into).into_iter().fold(request, Request::ltl_syntax))
    }

    pub fn request(&self) -> minlasso::Result<Request> {
        self.request_with(Ok)
    }
}

impl Limits {
    pub fn options(&self) -> Options {
        self.timeout.into_iter().fold(
            self.memory_limit.into_iter().fold(Options::new(), Options::memory_limit),
            Options::timeout,
        )
    }
}

/// The flag that Ctrl-C and SIGTERM set, from the first call on.
fn interrupt() -> &'static Cancel {
    static FLAG: OnceLock<Cancel> = OnceLock::new();
    FLAG.get_or_init(|| {
        let flag = Arc::new(AtomicBool::new(false));
        // Without a handler a signal still ends the process, only with no answer.
        [SIGINT, SIGTERM]
            .into_iter()
            .for_each(|signal| _ = signal_hook::flag::register(signal, Arc::clone(&flag)));
        flag.into()
    })
}

pub struct Session {
    options: Options,
    deadline: Option<Instant>,
    each: Option<Duration>,
    /// When a limit was first seen.
    overdue: OnceLock<Instant>,
}

impl Session {
    pub fn new(search: &Search, limits: &Limits, console: &Console) -> Self {
        let mut options = limits.options().cancel(interrupt());
        options = search.engine.map(Into::into).into_iter().fold(options, Options::engine);
        let command =
            search.solver_command.clone().map(|Words(words)| minlasso::Solver::Command(words));
        options =
            command.or(search.solver.map(Into::into)).into_iter().fold(options, Options::solver);
        options = search.threads.map(Into::into).into_iter().fold(options, Options::threads);
        options = search.max_length.into_iter().fold(options, Options::max_length);
        if console.shows_progress() {
            let console = console.clone();
            options = options.progress(move |progress| console.progress(progress));
        }
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { options, deadline, each: search.timeout_each, overdue: OnceLock::new() }
    }

    pub fn is_interrupted() -> bool {
        interrupt().is_cancelled()
    }

    /// The options for the next answer, with the time that is left.
    pub fn options(&self) -> Options {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        left.into_iter()
            .chain(self.each)
            .min()
            .into_iter()
            .fold(self.options.clone(), Options::timeout)
    }

    /// The options for reading the inputs, which `--timeout-each` does not limit.
    pub fn reading_options(&self) -> Options {
        match self.deadline {
            Some(end) => {
                self.options.clone().timeout(end.saturating_duration_since(Instant::now()))
            }
            None => self.options.clone(),
        }
    }

    fn is_overdue(&self) -> bool {
        let is_past_limit = Self::is_interrupted()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        is_past_limit && self.overdue.get_or_init(Instant::now).elapsed() >= GRACE
    }

    /// The items of `read`, which runs on another thread, as a file may be huge and a pipe may
    /// never end. Once a limit has passed, the next item is [`minlasso::Error::Stopped`].
    pub fn in_background<T, I>(
        &self,
        read: impl FnOnce() -> minlasso::Result<I> + Send + 'static,
    ) -> Result<impl Iterator<Item = minlasso::Result<T>>, Failure>
    where
        T: Send + 'static,
        I: IntoIterator<Item = minlasso::Result<T>>,
    {
        let (sender, receiver) = mpsc::sync_channel(0);
        let reader = std::thread::Builder::new().spawn(move || match read() {
            Ok(items) => _ = items.into_iter().try_for_each(|item| sender.send(item)),
            Err(error) => _ = sender.send(Err(error)),
        });
        let mut reader = Some(
            reader.map_err(|error| Failure::Usage(format!("cannot start a thread: {error}")))?,
        );
        Ok(std::iter::from_fn(move || {
            loop {
                match receiver.recv_timeout(POLL) {
                    Err(RecvTimeoutError::Disconnected) => {
                        return reader
                            .take()?
                            .join()
                            .err()
                            .map(|_| Err(minlasso::Error::Internal("reading crashed".into())));
                    }
                    _ if self.is_overdue() => return Some(Err(minlasso::Error::Stopped)),
                    Ok(item) => return Some(item),
                    Err(RecvTimeoutError::Timeout) => {}
                }
            }
        }))
    }
}
