//! The terms that a system's gates were made from, kept so that the replay can evaluate them.

use std::sync::Arc;

use super::logic::Guard;
use super::sorts::Sort;
use super::terms::Term;
use super::word_model::WordModel;

/// The codes of a variable's value.
#[derive(Clone, Debug, Default)]
pub struct VariableBits {
    pub now: Vec<Guard>,
    /// Only a state variable has these.
    pub next: Vec<Guard>,
}

/// Gates that are meant to compute the code of a term's value.
#[derive(Clone, Debug)]
pub struct Blasted {
    pub name: String,
    pub term: Term,
    /// The sort whose code they are.
    pub sort: Sort,
    pub bits: Vec<Guard>,
}

/// A model, and what became of its variables and terms.
#[derive(Clone, Debug)]
pub struct Origin {
    pub model: Arc<WordModel>,
    /// One for each variable of the model.
    pub variables: Vec<VariableBits>,
    /// Every condition, atom, symbol and next value.
    pub blasted: Vec<Blasted>,
}

impl Origin {
    /// All its guards, for moving them into another logic.
    pub fn guards_mut(&mut self) -> impl Iterator<Item = &mut Guard> {
        let variables = self.variables.iter_mut().flat_map(|bits| [&mut bits.now, &mut bits.next]);
        variables.chain(self.blasted.iter_mut().map(|blasted| &mut blasted.bits)).flatten()
    }
}
