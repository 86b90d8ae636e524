//! What a BTOR2 file holds.

use crate::model::terms::{Term, VariableId};
use crate::model::word_model::{Condition, WordModel};

/// A `state` or an `input` line.
#[derive(Debug)]
pub struct Declared {
    pub variable: VariableId,
    pub term: Term,
    pub symbol: Option<String>,
}

/// A circuit with all its properties. A vector of one bit is a Boolean, except inside an array.
#[derive(Debug, Default)]
pub struct Design {
    /// The variables, constraints and fairness conditions.
    pub model: WordModel,
    pub inputs: Vec<Declared>,
    pub states: Vec<Declared>,
    pub outputs: Vec<(String, Term)>,
    /// The symbols on all other lines that have a value.
    pub wires: Vec<(String, Term)>,
    pub bad: Vec<Condition>,
    /// The name and the conditions of each justice property.
    pub justice: Vec<(String, Vec<Term>)>,
}
