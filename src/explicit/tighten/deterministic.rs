//! Explores and minimizes automata over a fixed list of letter classes.

use std::hash::Hash;

use crate::base::error::{Error, Result};
use crate::base::ids::{IdVec, Interner, State};
use crate::base::meter::Meter;

/// For each state of a deterministic automaton, its successor under each class of letters.
pub type Table = IdVec<State, Vec<State>>;

/// How large each automaton on the way may be.
pub struct Limit<'a> {
    pub states: usize,
    pub meter: &'a Meter,
}

impl Limit<'_> {
    /// Refuses an automaton with too many states. `what` names it for the message.
    pub fn check(&self, count: usize, what: &str) -> Result<()> {
        if count <= self.states {
            return Ok(());
        }
        Err(Error::TooLarge(format!(
            "{what} has more than {} states, the limit; tight automata can be exponentially larger",
            self.states
        )))
    }

    /// Explores a deterministic automaton, whose first state is `start`. `size` counts the items
    /// of a state, for the meter.
    pub fn explore<S: Eq + Hash>(
        &self,
        what: &str,
        start: S,
        size: impl Fn(&S) -> usize,
        mut successors: impl FnMut(&S) -> Vec<S>,
    ) -> Result<(IdVec<State, S>, Table)> {
        let mut states = Interner::from_iter([start]);
        let mut table = Table::new();
        while let Some(state) = states.get(table.next_id()) {
            let next = successors(state);
            self.meter.tick(next.len() * (10 + size(state)))?;
            self.meter.hold(100 + 12 * size(state) + 8 * next.len())?;
            table.push(next.into_iter().map(|next| states.intern(next)).collect());
            self.check(states.len(), what)?;
        }
        Ok((states.into_values(), table))
    }
}

/// The class of each of so many states, when classes are split until the states of each have the
/// same signature. Classes are numbered in order of their first state.
pub fn coarsest_partition<Signature: Eq + Hash>(
    states: usize,
    meter: &Meter,
    signature: impl Fn(State, &IdVec<State, State>) -> Signature,
) -> Result<IdVec<State, State>> {
    let mut classes = IdVec::filled(State::default(), states);
    loop {
        meter.tick(30 * states)?;
        let mut keys = Interner::default();
        let refine = |(state, &class)| keys.intern((class, signature(state, &classes)));
        let finer: IdVec<State, State> = classes.entries().map(refine).collect();
        if finer == classes {
            return Ok(classes);
        }
        classes = finer;
    }
}
