//! What a reduction gives.

use super::manifest::Guarantee;
use crate::base::error::{Error, Result};
use crate::formats::automata::hoa;
use crate::formats::json;
use crate::model::Named;
use crate::model::automaton::Automaton;
use crate::model::concurrent::Concurrent;

/// The most edges of a generated instance.
const MOST_EDGES: u128 = 20_000_000;

/// One part of an instance.
pub enum File {
    Automaton(Named<Automaton>),
    Concurrent(Named<Concurrent>),
}

impl File {
    /// The content of the file of this name.
    pub fn text(&self, name: &str) -> String {
        match self {
            Self::Automaton(automaton) => hoa::write(automaton, name.trim_end_matches(".hoa")),
            Self::Concurrent(automaton) => json::concurrent::write(automaton),
        }
    }
}

/// The files of a query, and what its answer must be.
pub struct Instance {
    pub files: Vec<(String, File)>,
    /// What follows `solve`.
    pub arguments: Vec<String>,
    pub guarantee: Guarantee,
}

impl Instance {
    /// One automaton, to be solved with these options.
    pub fn of_automaton(
        automaton: Named<Automaton>,
        options: &[&str],
        guarantee: Guarantee,
    ) -> Self {
        let name = "automaton.hoa";
        Self {
            files: vec![(name.into(), File::Automaton(automaton))],
            arguments: [name].iter().chain(options).map(|&word| word.into()).collect(),
            guarantee,
        }
    }
}

/// Refuses an instance whose number of edges, the product of `factors`, is absurd.
pub fn check_size(factors: &[usize]) -> Result<()> {
    match factors.iter().fold(1u128, |edges, &factor| edges.saturating_mul(factor.max(1) as u128)) {
        edges if edges <= MOST_EDGES => Ok(()),
        edges => Err(Error::TooLarge(format!(
            "this instance would have about {edges} edges, and the limit is {MOST_EDGES}"
        ))),
    }
}
