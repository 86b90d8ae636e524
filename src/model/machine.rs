//! State graphs with actions: TLC dumps, Aldebaran files and JSON machines.

use crate::base::Rows;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `Name` also matches the action `Name(arguments)`, and every state stutters.
    Tlc,
    /// Only a state without edges stutters.
    #[default]
    Plain,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transition {
    pub target: u32,
    /// An index into [`Machine::actions`].
    pub action: Option<u32>,
    /// The step is not in the file: the machine stands still.
    pub stutters: bool,
}

/// Fairness over the actions that match a pattern.
#[derive(Clone, Debug)]
pub struct Fairness {
    pub strong: bool,
    pub pattern: String,
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub dialect: Dialect,
    pub state_names: Vec<String>,
    pub initial: Vec<u32>,
    /// One row for each state, stuttering included.
    pub transitions: Rows<Transition>,
    pub actions: Vec<String>,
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
}

impl Machine {
    /// Sets the transitions from `(source, action, target)` triples, and adds the stuttering.
    pub fn connect(&mut self, edges: &[(u32, Option<u32>, u32)]) {
        let states = self.state_names.len();
        let always = self.dialect == Dialect::Tlc;
        let mut stutters = vec![true; states];
        edges.iter().for_each(|&(source, ..)| stutters[source as usize] = always);
        let still = (0..states as u32).filter(|&state| stutters[state as usize]);
        let still =
            still.map(|state| (state, Transition { target: state, action: None, stutters: true }));
        let moving = edges.iter().filter(|(source, _, target)| !always || source != target);
        let moving = moving.map(|&(source, action, target)| {
            (source, Transition { target, action, stutters: false })
        });
        self.transitions = Rows::new(states, still.chain(moving));
    }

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
