//! A lasso or prefix that some tool printed, in that tool's terms.

use std::sync::Arc;

use super::Named;
use super::description::Description;
use super::logic::Guard;
use super::value::Value;

/// How a claim refers to a variable of a system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Named(String),
    /// By its place among the inputs of a BTOR2 file.
    Input(usize),
    /// By its place among the states of a BTOR2 file.
    State(usize),
}

/// A value as a claim gives it. What it means depends on the type of its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    /// As TLC prints it, or a plain Boolean.
    Typed(Value),
    /// In the language of the system.
    Text(String),
    /// A TLA+ value in JSON, where a set may look like a sequence.
    Json(serde_json::Value),
    /// The bits of a word, lowest first.
    Bits(Vec<bool>),
    /// The bits of one element of an array or, without an index, of all that are not given.
    Element { index: Option<Vec<bool>>, bits: Vec<bool> },
}

/// The value that a claim gives to one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub variable: Variable,
    pub value: Datum,
}

impl Assignment {
    /// The value of the variable with this name.
    pub fn named(name: impl Into<String>, value: Datum) -> Arc<Self> {
        Arc::new(Self { variable: Variable::Named(name.into()), value })
    }
}

/// What a claim says about one part at one step. All that it leaves out is open.
#[derive(Clone, Debug, Default)]
pub struct ClaimedState {
    pub name: Option<String>,
    pub number: Option<u32>,
    /// The action of the step that leaves the state.
    pub action: Option<String>,
    /// Steps share the values that do not change.
    pub values: Vec<Arc<Assignment>>,
}

/// One step of a claim.
#[derive(Clone, Debug)]
pub struct ClaimedStep {
    /// May leave propositions open.
    pub letter: Guard,
    /// One for each part of the [`Subject`]; empty for a bare word.
    pub states: Vec<ClaimedState>,
}

/// Whose states a claim gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subject {
    /// Those of the closed parts, in their order.
    #[default]
    ClosedParts,
    /// Those of the one model that the tool has checked.
    Model,
}

/// A claim step by step.
#[derive(Clone, Debug, Default)]
pub struct ClaimedSteps {
    /// At least one.
    pub steps: Vec<ClaimedStep>,
    /// The steps at which the cycle may start, in rising order. A prefix has none.
    pub loop_starts: Vec<usize>,
    /// A state that is printed after the last step, to show that the cycle closes.
    pub closing: Option<ClaimedState>,
    pub subject: Subject,
}

impl ClaimedSteps {
    /// A bare word. It is finite if the stem has all its letters.
    pub fn word(letters: impl IntoIterator<Item = Guard>, stem_length: usize) -> Self {
        let bare = |letter| ClaimedStep { letter, states: Vec::new() };
        Self::new(letters.into_iter().map(bare).collect(), stem_length)
    }

    /// A lasso with a stem of so many steps, or a prefix if those are all.
    pub fn new(steps: Vec<ClaimedStep>, stem_length: usize) -> Self {
        let loop_starts = Vec::from_iter((stem_length < steps.len()).then_some(stem_length));
        Self { steps, loop_starts, ..Self::default() }
    }

    /// The trace of a model, which says nothing about the letters but through its states.
    pub fn of_model(states: Vec<ClaimedState>, loop_starts: Vec<usize>) -> Self {
        let step = |state| ClaimedStep { letter: Guard::TRUE, states: vec![state] };
        let steps = states.into_iter().map(step).collect();
        Self { steps, loop_starts, closing: None, subject: Subject::Model }
    }
}

/// A word that may have powers.
#[derive(Clone, Debug)]
pub struct ClaimedWord {
    /// The letters in the order in which they are written. The descriptions hold their indices.
    pub letters: Vec<Guard>,
    pub stem: Description<usize>,
    /// Empty if the word is finite.
    pub cycle: Description<usize>,
}

impl ClaimedWord {
    /// The number of steps that it stands for, or `u64::MAX` if that is more.
    pub fn expanded_len(&self) -> u64 {
        self.stem.expanded_len().saturating_add(self.cycle.expanded_len())
    }

    /// The word step by step. Look at [`Self::expanded_len`] first.
    pub fn expanded(&self) -> ClaimedSteps {
        let stem = self.stem.expanded();
        let stem_length = stem.len();
        let written = stem.into_iter().chain(self.cycle.expanded());
        ClaimedSteps::word(written.map(|index| self.letters[index]), stem_length)
    }
}

/// An AIGER witness. A lasso's loop start is implicit.
#[derive(Clone, Debug, Default)]
pub struct Stimulus {
    pub is_finite: bool,
    /// `None` where the witness has an `x`.
    pub latches: Vec<Option<bool>>,
    pub inputs: Vec<Vec<bool>>,
}

/// What is claimed to be an answer.
#[derive(Clone, Debug)]
pub enum ClaimedWitness {
    Length(usize),
    Steps(Named<ClaimedSteps>),
    /// A word with powers, and the states of its steps if those were saved with it.
    Powers(Named<ClaimedWord>, Option<Box<Named<ClaimedSteps>>>),
    Stimulus(Stimulus),
}

impl ClaimedWitness {
    /// The number of steps, or `usize::MAX` if that is more.
    pub fn len(&self) -> usize {
        match self {
            Self::Length(length) => *length,
            Self::Steps(claim) => claim.content.steps.len(),
            Self::Powers(word, _) => word.content.expanded_len().try_into().unwrap_or(usize::MAX),
            Self::Stimulus(stimulus) => stimulus.inputs.len(),
        }
    }

    /// Whether it is a prefix and no lasso. A bare length can be either.
    pub fn is_finite(&self) -> Option<bool> {
        match self {
            Self::Length(_) => None,
            Self::Steps(claim) => Some(claim.content.loop_starts.is_empty()),
            Self::Powers(word, _) => Some(word.content.cycle.0.is_empty()),
            Self::Stimulus(stimulus) => Some(stimulus.is_finite),
        }
    }
}

/// The property that a claim says it violates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClaimedProperty {
    Justice(usize),
    Bad(usize),
    /// Its name or its text, as the tool prints it.
    Titled(String),
}

/// One of the claims in a file.
#[derive(Clone, Debug)]
pub struct Claimed {
    pub witness: ClaimedWitness,
    pub property: Option<ClaimedProperty>,
}

impl From<ClaimedWitness> for Claimed {
    fn from(witness: ClaimedWitness) -> Self {
        Self { witness, property: None }
    }
}
