//! Runs work without the GIL, so that other threads go on and Ctrl-C is seen.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use minlasso::{Cancel, Error};
use pyo3::prelude::*;

use crate::cli::session::Session;
use crate::cli::shared_arguments::{Limits, Search};
use crate::errors::exception;

/// How often Python gets to run its signal handlers.
const POLL: Duration = Duration::from_millis(20);
/// As much as a main thread has.
const STACK: usize = 8 << 20;

/// Does the work on a thread of its own, in a session with these options.
///
/// If a signal handler raises, as that of Ctrl-C does, the work is cancelled, and the exception is
/// passed on once the work has ended.
pub fn in_session<T: Send>(
    python: Python,
    search: &Search,
    limits: &Limits,
    work: impl FnOnce(&Session) -> minlasso::Result<T> + Send,
) -> PyResult<T> {
    let cancel = Cancel::new();
    let mut session = Session::new(search, limits, cancel.clone());
    session.options = session.options.wait_for_threads(true);
    // The process also grows by what Python and other searches take.
    session.most_growth = None;
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
            _ = sender.send(work(&session));
        })?;
        let received = receive(python, receiver);
        // This also stops the reading of a further query, which nobody waits for any more.
        cancel.cancel();
        _ = python.detach(|| worker.join());
        received?.map_err(exception)
    })
}

/// The result of the work, or what a signal handler has raised first.
fn receive<T: Send>(
    python: Python,
    mut receiver: Receiver<minlasso::Result<T>>,
) -> PyResult<minlasso::Result<T>> {
    loop {
        // A receiver may be lent to another thread, but not shared with one.
        let lent = &mut receiver;
        match python.detach(move || lent.recv_timeout(POLL)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => python.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Ok(Err(Error::Internal("the search crashed".into())));
            }
        }
    }
}
