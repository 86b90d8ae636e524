//! The interval that all jobs of a search narrow.
//!
//! Its upper end is always the cost of a witness that has been replayed. Its lower end rests on
//! an engine's word, so the two ends are held against each other at every change.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::journal::{Event, Journal};
use super::outcome::{Outcome, Status};
use crate::base::error::{Error, Result};
use crate::check;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::witness::{Path, Witness};

/// The upper end while there is no witness.
const UNBOUNDED: usize = usize::MAX;

struct Findings {
    outcome: Outcome,
    error: Option<Error>,
}

/// What is known about one problem. Once the search has stopped, it no longer changes.
pub struct Interval {
    pub problem: Problem,
    pub journal: Journal,
    max_length: Option<usize>,
    state: Mutex<Findings>,
    has_stopped: Condvar,
    // Copies of the state, which the jobs' inner loops read without the lock.
    lower: AtomicUsize,
    upper: AtomicUsize,
    stopped: AtomicBool,
}

impl Interval {
    /// Nothing is known yet, and nothing that costs more than `max_length` is of interest.
    pub fn new(problem: &Problem, max_length: Option<usize>) -> Self {
        Self {
            problem: problem.clone(),
            journal: Journal::default(),
            max_length,
            state: Mutex::new(Findings { outcome: Outcome::open(), error: None }),
            has_stopped: Condvar::new(),
            lower: AtomicUsize::new(1),
            upper: AtomicUsize::new(UNBOUNDED),
            stopped: AtomicBool::new(false),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Findings> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the search is over, for whatever reason.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// The cost of the best witness.
    pub fn upper(&self) -> Option<usize> {
        Some(self.upper.load(Relaxed)).filter(|&upper| upper < UNBOUNDED)
    }

    /// What has given the lower bound.
    pub fn proved_by(&self) -> Method {
        self.lock().outcome.proved_by
    }

    /// Applies a change, unless the search is over, and ends the search if that settles it.
    fn update(&self, change: impl FnOnce(&mut Findings)) {
        let mut state = self.lock();
        if self.is_stopped() {
            return;
        }
        change(&mut state);
        if state.error.is_none() {
            state.error = self.contradiction(&state.outcome);
        }
        let is_over = state.error.is_some()
            || state.outcome.reason.is_some()
            || state.outcome.status == Status::None;
        if is_over || self.is_closed() {
            self.stop(&state);
        }
    }

    /// The lock must be held, so that no waiting thread misses this.
    fn stop(&self, _locked: &Findings) {
        self.stopped.store(true, Relaxed);
        self.has_stopped.notify_all();
    }

    /// An internal error, if the ends have crossed.
    fn contradiction(&self, outcome: &Outcome) -> Option<Error> {
        let (_, found_by) = outcome.best.as_ref()?;
        let upper = self.upper()?;
        let claim = if outcome.status == Status::None {
            "there is none".into()
        } else if upper < outcome.lower {
            format!("none is shorter than {}", outcome.lower)
        } else {
            return None;
        };
        Some(Error::Internal(format!(
            "{} found a witness of cost {upper}, but {} says that {claim}",
            found_by.description(),
            outcome.proved_by.description()
        )))
    }

    /// Tells the progress function of an event.
    pub fn log(&self, text: String) {
        self.journal.record(Event { lower: self.lower(), upper: self.upper(), text });
    }

    /// Ends the search with an error.
    pub fn fail(&self, error: Error) {
        self.update(|state| state.error = Some(error));
    }

    /// Ends the search at a limit.
    pub fn stop_because(&self, reason: &str) {
        self.update(|state| state.outcome.reason = Some(reason.into()));
    }

    /// Ends the search because no job is left.
    pub fn stop_unsettled(&self) {
        self.stop(&self.lock());
    }

    /// Notes why a job has given up. That is the answer's reason if no other job settles it.
    pub fn note_setback(&self, cause: String) {
        self.update(|_| {
            self.log(cause.clone());
            self.journal.record_setback(cause);
        });
    }

    /// Notes what an approximation guarantees.
    pub fn promise(&self, guarantee: String) {
        self.lock().outcome.guarantee = Some(guarantee);
    }

    /// Counts a call of a solver on this bound.
    pub fn count_sat_call(&self, bound: usize, variables: usize, clauses: usize) {
        self.update(|_| {
            self.journal.count_sat_call(variables, clauses);
            self.log(format!("trying bound {bound}: {variables} variables, {clauses} clauses"));
        });
    }

    /// Whether the search is over, after waiting for that at most so long.
    pub fn wait(&self, longest: Duration) -> bool {
        drop(self.has_stopped.wait_timeout_while(self.lock(), longest, |_| !self.is_stopped()));
        self.is_stopped()
    }

    /// Ends the search, and says what it has established.
    pub fn outcome(&self, elapsed: Duration) -> Result<Outcome> {
        let mut state = self.lock();
        self.stop(&state);
        if let Some(error) = state.error.take() {
            return Err(error);
        }
        let mut outcome =
            Outcome { elapsed, effort: self.journal.effort(), ..state.outcome.clone() };
        match self.max_length {
            _ if outcome.status == Status::None => {}
            Some(limit) if outcome.lower > limit => {
                outcome.lower = limit + 1;
                outcome.reason =
                    Some(format!("there is nothing within the length limit of {limit}"));
            }
            _ if self.upper() == Some(outcome.lower) => outcome.status = Status::Shortest,
            _ => outcome.reason = outcome.reason.or_else(|| self.journal.setbacks()),
        }
        Ok(outcome)
    }

    /// Replays the witness and keeps it, unless one that is as good is known. Of two that cost the
    /// same, the one with fewer steps is the better.
    fn keep_if_better(&self, witness: Witness, method: Method) -> std::result::Result<(), String> {
        let rank = |witness: &Witness| {
            (witness.cost(self.problem.goal), witness.path().map_or(usize::MAX, Path::len))
        };
        let (cost, steps) = rank(&witness);
        let is_better = |state: &Findings| {
            state.outcome.best.as_ref().is_none_or(|(best, _)| (cost, steps) < rank(best))
        };
        if !is_better(&self.lock()) {
            return Ok(());
        }
        check::replay(&self.problem, &witness)?;
        self.update(|state| {
            if is_better(state) {
                self.upper.store(cost, Relaxed);
                state.outcome.best = Some((witness, method));
                self.log(format!("found {cost} by {}", method.description()));
            }
        });
        Ok(())
    }
}

impl Bounds for Interval {
    fn lower(&self) -> usize {
        self.lower.load(Relaxed)
    }

    fn ceiling(&self) -> Option<usize> {
        self.upper().into_iter().chain(self.max_length.map(|limit| limit.saturating_add(1))).min()
    }

    fn offer(&self, witness: Witness, method: Method) {
        if let Err(cause) = self.keep_if_better(witness, method) {
            let source = method.description();
            self.fail(Error::Internal(format!(
                "a witness from {source} failed its replay: {cause}"
            )));
        }
    }

    fn propose(&self, candidate: Witness, method: Method) {
        _ = self.keep_if_better(candidate, method);
    }

    fn raise(&self, lower: usize, method: Method) {
        self.update(|state| {
            if self.lower.fetch_max(lower, Relaxed) < lower {
                state.outcome.lower = lower;
                state.outcome.proved_by = method;
                self.log(format!("nothing below {lower} by {}", method.description()));
            }
        });
    }

    fn refute(&self, method: Method) {
        self.update(|state| {
            state.outcome.status = Status::None;
            state.outcome.proved_by = method;
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::bits::{Letter, Marks};
    use crate::base::ids::State;
    use crate::model::automaton::AutomatonBuilder;
    use crate::model::logic::Guard;
    use crate::model::problem::{Goal, Part};
    use crate::model::witness::{Run, Trace};

    /// An interval for an automaton that accepts everything or nothing, and a lasso of length 2.
    fn interval(accepts: bool) -> (Interval, Witness) {
        let mut builder = AutomatonBuilder::default();
        builder.start(State::FIRST);
        builder.edge(State::FIRST, Guard::constant(accepts), State::FIRST, &Marks::default());
        let parts = vec![Part::automaton("all", false, builder.finish(Default::default()))];
        let problem = Problem {
            alphabet: Default::default(),
            logic: Default::default(),
            variable_count: 0,
            parts,
            goal: Goal::Lasso,
        };
        (
            Interval::new(&problem, None),
            Trace::new(vec![Letter::default(); 2], 0, vec![Run::Free]).into(),
        )
    }

    fn error(interval: &Interval) -> String {
        interval.outcome(Duration::ZERO).unwrap_err().to_string()
    }

    #[test]
    fn a_failed_replay_is_an_internal_error() {
        let (interval, trace) = interval(false);
        interval.offer(trace, Method::Unrolling);
        assert!(error(&interval).contains("failed its replay: all: the word is not accepted"));
    }

    #[test]
    fn a_candidate_counts_only_if_it_replays() {
        for (accepts, upper) in [(false, None), (true, Some(2))] {
            let (interval, trace) = interval(accepts);
            interval.propose(trace, Method::Unrolling);
            assert_eq!(interval.upper(), upper);
            assert!(interval.outcome(Duration::ZERO).is_ok());
        }
    }

    #[test]
    fn of_two_witnesses_with_one_cost_the_shorter_is_kept() {
        let problem = Problem { goal: Goal::Cycle, ..interval(true).0.problem };
        let interval = Interval::new(&problem, None);
        for stem in [2, 1, 3] {
            let trace = Trace::new(vec![Letter::default(); stem + 2], stem, vec![Run::Free]);
            interval.offer(trace.into(), Method::Unrolling);
        }
        let (best, _) = interval.outcome(Duration::ZERO).unwrap().best.unwrap();
        assert_eq!((interval.upper(), best.path().map(Path::len)), (Some(2), Some(3)));
    }

    #[test]
    fn a_lower_bound_above_a_lasso_is_an_internal_error() {
        let (interval, trace) = interval(true);
        interval.offer(trace, Method::Unrolling);
        interval.raise(3, Method::Profiles);
        assert!(error(&interval).contains("says that none is shorter than 3"));
    }

    #[test]
    fn none_after_a_lasso_is_an_internal_error() {
        let (interval, trace) = interval(true);
        interval.offer(trace, Method::Unrolling);
        interval.refute(Method::Emptiness);
        assert!(error(&interval).contains("says that there is none"));
    }
}
