//! Room for the few algorithms that recurse.

use super::error::{Error, Result};

/// Enough for the recursion of decision diagrams and tableaux at the documented limits.
pub const STACK_BYTES: usize = 256 << 20;

/// Runs a job that may recurse deeply, whatever the stack of the caller.
pub fn on_large_stack<T: Send>(job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job);
        let ended = thread.map_err(Error::io("a new thread"))?.join();
        ended.unwrap_or_else(|_| Err(Error::Internal("a computation crashed".into())))
    })
}
