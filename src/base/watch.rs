//! The user's limits, for work that reads inputs and has no meter.

use std::fmt;
use std::sync::Arc;

use super::error::{Error, Result};

/// By default nothing is limited and nobody listens.
#[derive(Clone, Default)]
pub struct Watch {
    /// Says whether the time is up or the user has interrupted.
    pub is_over: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    /// The memory limit, if the user has named one.
    pub memory_limit: Option<usize>,
    /// Hears how far a long read has come.
    pub listener: Option<Listener>,
}

/// Takes one line of progress.
pub type Listener = Arc<dyn Fn(&str) + Send + Sync>;

impl Watch {
    /// Fails with [`Error::Stopped`] once the time is up or the user has interrupted.
    pub fn check(&self) -> Result<()> {
        match &self.is_over {
            Some(is_over) if is_over() => Err(Error::Stopped),
            _ => Ok(()),
        }
    }

    /// Tells the listener, if there is one, how far the work has come.
    pub fn report(&self, progress: &str) {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Watch").field("memory_limit", &self.memory_limit).finish_non_exhaustive()
    }
}
