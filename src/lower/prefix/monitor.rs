//! What an open part asks of a prefix, as an automaton on finite words.

use std::sync::Arc;

use crate::model::automaton::Automaton;
use crate::model::formula::Formula;

/// The automata have no alternation, and their acceptance plays no part.
#[derive(Clone)]
pub enum Monitor {
    /// Some run must read the whole prefix: an assumption can still be met.
    Survives(Arc<Automaton>),
    /// One of these must have no run on the prefix: the part can no longer fail.
    OneDies(Vec<Arc<Automaton>>),
    /// The subformulas must show that the formula holds, however the word goes on. That is
    /// enough for a prefix but not necessary, so it gives upper bounds only.
    Shows(Arc<Formula>),
}
