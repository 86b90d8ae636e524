//! What a search has done, for the progress function and for the statistics of its answer.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::outcome::Effort;

/// Something that happened, with the interval at that time.
pub struct Event {
    pub lower: usize,
    pub upper: Option<usize>,
    pub text: String,
}

#[derive(Default)]
struct Entries {
    /// Those that nobody has taken yet.
    events: Vec<Event>,
    /// Why jobs gave up.
    setbacks: Vec<String>,
    effort: Effort,
}

/// Shared by all jobs of a search. Nothing in it bears on the answer's truth.
#[derive(Default)]
pub struct Journal(Mutex<Entries>);

impl Journal {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps an event until [`Self::take_events`].
    pub fn record(&self, event: Event) {
        self.entries().events.push(event);
    }

    /// The events since the last call.
    pub fn take_events(&self) -> Vec<Event> {
        std::mem::take(&mut self.entries().events)
    }

    /// Notes why a job has given up.
    pub fn record_setback(&self, cause: String) {
        let setbacks = &mut self.entries().setbacks;
        if !setbacks.contains(&cause) {
            setbacks.push(cause);
        }
    }

    /// Why jobs gave up, if any did.
    pub fn setbacks(&self) -> Option<String> {
        let setbacks = &self.entries().setbacks;
        (!setbacks.is_empty()).then(|| setbacks.join("; "))
    }

    /// Counts one call of a solver on a formula of this size.
    pub fn count_sat_call(&self, variables: usize, clauses: usize) {
        let effort = &mut self.entries().effort;
        effort.sat_calls += 1;
        effort.variables = effort.variables.max(variables);
        effort.clauses = effort.clauses.max(clauses);
    }

    /// The number of solver calls, and the size of the largest formula.
    pub fn effort(&self) -> Effort {
        self.entries().effort.clone()
    }
}
