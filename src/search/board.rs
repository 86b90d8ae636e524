//! The shared interval. Every lasso is replayed here, and every bound is held against the others.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::options::Progress;
use super::outcome::{Effort, Outcome, Status};
use crate::base::error::{Error, Result};
use crate::check;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::witness::Witness;

struct State {
    outcome: Outcome,
    error: Option<Error>,
    /// Why jobs gave up.
    excuses: Vec<String>,
    events: Vec<(usize, Option<usize>, String)>,
    running: usize,
}

pub struct Board {
    pub problem: Problem,
    max_length: Option<usize>,
    state: Mutex<State>,
    changed: Condvar,
    /// Copies of the state, for the jobs' inner loops.
    lower: AtomicUsize,
    upper: AtomicUsize,
    stopped: AtomicBool,
}

impl Board {
    pub fn new(problem: &Problem, max_length: Option<usize>) -> Self {
        let state = State {
            outcome: Outcome::open(),
            error: None,
            excuses: Vec::new(),
            events: Vec::new(),
            running: 0,
        };
        let (lower, upper) = (1.into(), usize::MAX.into());
        Self {
            problem: problem.clone(),
            max_length,
            state: state.into(),
            changed: Condvar::new(),
            lower,
            upper,
            stopped: false.into(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// The cost of the best lasso.
    pub fn upper(&self) -> Option<usize> {
        Some(self.upper.load(Relaxed)).filter(|&upper| upper < usize::MAX)
    }

    /// Applies a change, unless the search is over; a change that says true ends it.
    fn update(&self, change: impl FnOnce(&mut State) -> bool) {
        let mut state = self.lock();
        if !self.is_stopped() && (change(&mut state) || self.is_closed()) {
            self.stopped.store(true, Relaxed);
            self.changed.notify_all();
        }
    }

    fn log(&self, state: &mut State, event: String) {
        state.events.push((self.lower(), self.upper(), event));
    }

    /// Ends the search with an error if the bounds have crossed.
    fn contradicts(&self, state: &mut State) -> bool {
        let Outcome { status, lower, proved_by, best: Some((_, found_by)), .. } = &state.outcome
        else {
            return false;
        };
        let upper = self.upper.load(Relaxed);
        let claim = if *status == Status::None {
            "there is none".into()
        } else {
            format!("none is shorter than {lower}")
        };
        if *status == Status::None || upper < *lower {
            let cause = format!(
                "{} found a lasso of cost {upper}, but {} says that {claim}",
                found_by.description(),
                proved_by.description()
            );
            state.error = Some(Error::Internal(cause));
        }
        state.error.is_some()
    }

    pub fn fail(&self, error: Error) {
        self.update(|state| {
            state.error = Some(error);
            true
        });
    }

    pub fn stop_because(&self, reason: &str) {
        self.update(|state| {
            state.outcome.reason = Some(reason.into());
            true
        });
    }

    pub fn excuse(&self, excuse: String) {
        self.update(|state| {
            self.log(state, excuse.clone());
            state.excuses.push(excuse);
            false
        });
    }

    pub fn promise(&self, guarantee: String) {
        self.lock().outcome.guarantee = Some(guarantee);
    }

    pub fn count_sat_call(&self, bound: usize, variables: usize, clauses: usize) {
        self.update(|state| {
            let effort = &mut state.outcome.effort;
            *effort = Effort {
                sat_calls: effort.sat_calls + 1,
                variables: variables.max(effort.variables),
                clauses: clauses.max(effort.clauses),
            };
            self.log(
                state,
                format!("trying bound {bound}: {variables} variables, {clauses} clauses"),
            );
            false
        });
    }

    pub fn job_begins(&self) {
        self.lock().running += 1;
    }

    pub fn job_ends(&self) {
        self.lock().running -= 1;
        self.changed.notify_all();
    }

    /// Whether the search is over, after waiting for that at most so long.
    pub fn wait(&self, longest: Duration) -> bool {
        let goes_on = |state: &mut State| !self.is_stopped() && state.running > 0;
        let waited = self.changed.wait_timeout_while(self.lock(), longest, goes_on);
        !goes_on(&mut waited.unwrap_or_else(PoisonError::into_inner).0)
    }

    /// The events since the last call, and then the present state.
    pub fn progress(&self, elapsed: Duration) -> Vec<Progress> {
        let events = std::mem::take(&mut self.lock().events)
            .into_iter()
            .map(|(lower, upper, event)| (lower, upper, Some(event)));
        let all = events.chain([(self.lower(), self.upper(), None)]);
        all.map(|(lower_bound, upper_bound, event)| Progress {
            lower_bound,
            upper_bound,
            elapsed,
            event,
            reading: None,
        })
        .collect()
    }

    pub fn outcome(&self, elapsed: Duration) -> Result<Outcome> {
        let mut state = self.lock();
        self.stopped.store(true, Relaxed);
        if let Some(error) = state.error.take() {
            return Err(error);
        }
        let mut outcome = Outcome { elapsed, ..state.outcome.clone() };
        match self.max_length {
            _ if outcome.status == Status::None => {}
            Some(limit) if outcome.lower > limit => {
                (outcome.lower, outcome.reason) = (
                    limit + 1,
                    Some(format!("there is nothing within the length limit of {limit}")),
                );
            }
            _ if self.upper() == Some(outcome.lower) => outcome.status = Status::Shortest,
            _ => {
                outcome.reason = outcome
                    .reason
                    .or_else(|| (!state.excuses.is_empty()).then(|| state.excuses.join("; ")))
            }
        }
        Ok(outcome)
    }
}

impl Bounds for Board {
    fn lower(&self) -> usize {
        self.lower.load(Relaxed)
    }

    fn ceiling(&self) -> Option<usize> {
        self.upper().into_iter().chain(self.max_length.map(|limit| limit.saturating_add(1))).min()
    }

    fn propose(&self, candidate: Witness, method: Method) {
        if check::replay(&self.problem, &candidate).is_ok() {
            self.offer(candidate, method);
        }
    }

    fn offer(&self, trace: Witness, method: Method) {
        let cost = trace.cost(self.problem.goal);
        if cost >= self.upper.load(Relaxed) {
            return;
        } else if let Err(cause) = check::replay(&self.problem, &trace) {
            return self.fail(Error::Internal(format!(
                "a lasso from {} failed its replay: {cause}",
                method.description()
            )));
        }
        self.update(|state| {
            if self.upper.fetch_min(cost, Relaxed) > cost {
                state.outcome.best = Some((trace, method));
                self.log(state, format!("found {cost} by {}", method.description()));
            }
            self.contradicts(state)
        });
    }

    fn raise(&self, lower: usize, method: Method) {
        self.update(|state| {
            if self.lower.fetch_max(lower, Relaxed) < lower {
                (state.outcome.lower, state.outcome.proved_by) = (lower, method);
                self.log(state, format!("nothing below {lower} by {}", method.description()));
            }
            self.contradicts(state)
        });
    }

    fn refute(&self, method: Method) {
        self.update(|state| {
            (state.outcome.status, state.outcome.proved_by) = (Status::None, method);
            self.contradicts(state);
            true
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::bits::Bits;
    use crate::model::automaton::AutomatonBuilder;
    use crate::model::logic::Guard;
    use crate::model::problem::{Goal, Part};
    use crate::model::witness::{Run, Trace};

    /// A board for an automaton that accepts everything or nothing, and a lasso of length 2.
    fn board(accepts: bool) -> (Board, Witness) {
        let mut builder = AutomatonBuilder::default();
        builder.start(0);
        builder.edge(0, Guard::constant(accepts), 0, &Bits::default());
        let parts = vec![Part::automaton("all", false, builder.finish(Default::default()))];
        let problem = Problem {
            alphabet: Default::default(),
            logic: Default::default(),
            variable_count: 0,
            parts,
            goal: Goal::Lasso,
        };
        (
            Board::new(&problem, None),
            Trace::new(vec![Bits::default(); 2], 0, vec![Run::Free]).into(),
        )
    }

    fn error(board: &Board) -> String {
        board.outcome(Duration::ZERO).unwrap_err().to_string()
    }

    #[test]
    fn a_failed_replay_is_an_internal_error() {
        let (board, trace) = board(false);
        board.offer(trace, Method::Unrolling);
        assert!(error(&board).contains("failed its replay: all: the word is not accepted"));
    }

    #[test]
    fn a_lower_bound_above_a_lasso_is_an_internal_error() {
        let (board, trace) = board(true);
        board.offer(trace, Method::Unrolling);
        board.raise(3, Method::Profiles);
        assert!(error(&board).contains("says that none is shorter than 3"));
    }

    #[test]
    fn none_after_a_lasso_is_an_internal_error() {
        let (board, trace) = board(true);
        board.offer(trace, Method::Unrolling);
        board.refute(Method::Emptiness);
        assert!(error(&board).contains("says that there is none"));
    }
}
