//! State graphs with actions: TLA+ specifications, TLC dumps, Aldebaran files and JSON machines.

use crate::base::Rows;
use crate::base::bits::Bits;

/// The conventions that a graph's source follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `Name` also matches the action `Name(arguments)`, and every state stutters.
    Tlc,
    /// Only a state without edges stutters.
    #[default]
    Plain,
    /// As [`Self::Plain`], but a label may be a multi-action `a(1)|b`, whose parts match.
    Aldebaran,
}

/// A step, in the row of its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transition {
    pub target: u32,
    /// An index into [`Machine::actions`].
    pub action: Option<u32>,
    /// The step is not in the file: the machine stands still.
    pub stutters: bool,
}

impl Transition {
    /// The step by which a state stands still.
    pub fn stuttering(state: u32) -> Self {
        Self { target: state, action: None, stutters: true }
    }
}

/// Fairness over the actions that match a pattern.
#[derive(Clone, Debug)]
pub struct Fairness {
    pub strong: bool,
    pub pattern: String,
}

/// Fairness over steps that the reader has worked out itself.
#[derive(Clone, Debug)]
pub struct StepFairness {
    /// What is to be taken, in the user's words.
    pub name: String,
    pub strong: bool,
    /// The states in which it is enabled, even if no transition takes it.
    pub enabled: Bits,
    /// The transitions that take it, by their index among all transitions.
    pub taken: Bits,
}

/// A graph whose states have values and labels, and whose transitions have actions.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub dialect: Dialect,
    /// Whether it was read from TLC's DOT file, which may be partial.
    pub is_dump: bool,
    pub state_names: Vec<String>,
    pub initial: Vec<u32>,
    /// One row for each state, stuttering included.
    pub transitions: Rows<Transition>,
    pub actions: Vec<String>,
    /// Where each action is defined, as TLC says it. Empty if that is not known.
    pub action_places: Vec<String>,
    pub propositions: Vec<String>,
    /// The propositions that hold in each state.
    pub labels: Rows<u32>,
    /// The propositions that hold on each transition, beside those of its source. It has no rows
    /// if there are none.
    pub step_labels: Rows<u32>,
    /// Pairs of a state and an action that is enabled there although no transition takes it, sorted.
    pub blocked: Vec<(u32, u32)>,
    pub variables: Vec<String>,
    /// For each state, pairs of a variable and an index into `value_texts`.
    pub values: Rows<(u32, u32)>,
    pub value_texts: Vec<String>,
    pub fairness: Vec<Fairness>,
    pub step_fairness: Vec<StepFairness>,
}

impl Machine {
    /// Sets the transitions from `(source, action, target)` triples, and adds the stuttering.
    pub fn connect(&mut self, edges: &[(u32, Option<u32>, u32)]) {
        let state_count = self.state_names.len();
        let always_stutters = self.dialect == Dialect::Tlc;
        let mut stutters = vec![true; state_count];
        for &(source, ..) in edges {
            stutters[source as usize] = always_stutters;
        }
        let still = (0..state_count as u32)
            .filter(|&state| stutters[state as usize])
            .map(|state| (state, Transition::stuttering(state)));
        let moving = edges
            .iter()
            .filter(|(source, _, target)| !always_stutters || source != target)
            .map(|&(source, action, target)| {
                (source, Transition { target, action, stutters: false })
            });
        self.transitions = Rows::new(state_count, still.chain(moving));
    }

    /// The variables of a state, each with the index of its value.
    pub fn values_of(&self, state: u32) -> &[(u32, u32)] {
        if self.variables.is_empty() { &[] } else { self.values.row(state) }
    }

    /// The variables of a state with their values, as text.
    pub fn shown_values(&self, state: u32) -> impl Iterator<Item = (&str, &str)> {
        self.values_of(state).iter().map(|&(variable, value)| {
            (&*self.variables[variable as usize], &*self.value_texts[value as usize])
        })
    }
}
