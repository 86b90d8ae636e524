//! A lasso that another tool printed, in that tool's terms.

use super::Named;
use super::logic::Guard;
use super::value::Value;

/// What a claim says about the state of a closed part at one step.
#[derive(Clone, Debug, Default)]
pub struct ClaimedState {
    pub name: Option<String>,
    pub number: Option<u32>,
    pub action: Option<String>,
    pub values: Vec<(String, Value)>,
}

#[derive(Clone, Debug)]
pub struct ClaimedStep {
    /// May leave propositions open.
    pub letter: Guard,
    /// The states of the closed parts, in their order; empty for a bare word.
    pub states: Vec<ClaimedState>,
}

#[derive(Clone, Debug, Default)]
pub struct ClaimedSteps {
    pub steps: Vec<ClaimedStep>,
    pub loop_start: usize,
}

/// An AIGER witness. Its loop start is implicit.
#[derive(Clone, Debug, Default)]
pub struct Stimulus {
    pub justice: Vec<usize>,
    pub latches: Vec<bool>,
    pub inputs: Vec<Vec<bool>>,
}

#[derive(Clone, Debug)]
pub enum ClaimedLasso {
    Length(usize),
    Steps(Named<ClaimedSteps>),
    Stimulus(Stimulus),
}

impl ClaimedLasso {
    /// The length as written.
    pub fn len(&self) -> usize {
        match self {
            Self::Length(length) => *length,
            Self::Steps(word) => word.content.steps.len(),
            Self::Stimulus(stimulus) => stimulus.inputs.len(),
        }
    }
}
