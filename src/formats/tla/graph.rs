//! All that is kept of a run of TLC: the states and steps, labelled with the atoms of the formulas.
//!
//! A certificate stores this in place of the specification: [`HEADING`], a version, and a line of
//! JSON. Reading that back runs nothing.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::shape::Shapes;
use crate::base::error::{Error, Result};

/// What the stored form starts with.
pub const HEADING: &str = "minlasso TLA+ graph ";
/// Any change to what is stored, or to what it means, needs a new one.
const VERSION: &str = "1";

/// What a formula is asked as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Invariant,
    Property,
}

/// A formula that should hold of every behaviour.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub name: String,
    pub kind: Kind,
    /// Its term. That of an invariant includes the `[]`.
    pub root: u32,
    /// Whether finitely many steps might violate it. Only then are its atoms known outside the
    /// constraints.
    pub can_fail: bool,
}

/// A step that changes the state. Stuttering is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "[u32; 4]", into = "[u32; 4]")]
pub struct Step {
    pub source: u32,
    pub target: u32,
    pub action: u32,
    pub label: u32,
}

impl From<[u32; 4]> for Step {
    fn from([source, target, action, label]: [u32; 4]) -> Self {
        Self { source, target, action, label }
    }
}

impl From<Step> for [u32; 4] {
    fn from(step: Step) -> Self {
        [step.source, step.target, step.action, step.label]
    }
}

/// The states and the steps between them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct States {
    pub variables: Vec<String>,
    pub value_texts: Vec<String>,
    /// For each state in turn, the index of the text of each variable's value.
    pub values: Vec<u32>,
    /// The label of each state.
    pub labels: Vec<u32>,
    /// How many states satisfy the constraints. The others come last, and no step leaves them.
    pub inside: u32,
    pub initial: Vec<u32>,
    pub actions: Vec<String>,
    /// Sorted.
    pub steps: Vec<Step>,
}

/// The behaviours of a specification, and what is asked of them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Graph {
    /// As in `TLC 2.20`.
    pub tlc_version: String,
    pub shapes: Shapes,
    /// The term for all of the specification but `Init` and `[][Next]_v`. Prefixes of invariants
    /// do without.
    pub fairness: Option<u32>,
    pub claims: Vec<Claim>,
    /// If the graph was made for formulas of the query's own, the atoms that they may name.
    pub predicates: Option<Vec<u32>>,
    /// Whether TLC was stopped once every claim was violated.
    pub is_partial: bool,
    /// The atoms that are true under each label.
    pub labels: Vec<Vec<u32>>,
    pub states: States,
    /// Where each action is defined.
    pub action_places: Vec<String>,
}

impl Graph {
    /// The stored form.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = format!("{HEADING}{VERSION}\n").into_bytes();
        serde_json::to_writer(&mut bytes, self)
            .map_err(|error| Error::Internal(error.to_string()))?;
        bytes.push(b'\n');
        Ok(bytes)
    }

    /// Reads the stored form.
    pub fn read(name: &str, text: &str) -> Result<Self> {
        let fault = |cause: &str| Error::in_file(name, format!("this stored TLA+ graph {cause}"));
        let (heading, content) = text.split_once('\n').unwrap_or((text, ""));
        if heading.strip_prefix(HEADING) != Some(VERSION) {
            return Err(fault(&format!(
                "is not of version {VERSION}, the only one that can be read"
            )));
        }
        let graph: Self = serde_json::from_str(content)
            .map_err(|error| fault(&format!("is malformed: {error}")))?;
        if graph.has_sound_formulas() && graph.has_sound_states() {
            Ok(graph)
        } else {
            Err(fault("refers to something that it does not hold"))
        }
    }

    /// Whether every index of a term or an atom is in range.
    fn has_sound_formulas(&self) -> bool {
        let Shapes { terms, atoms } = &self.shapes;
        let mut roots = self.claims.iter().map(|claim| claim.root).chain(self.fairness);
        let mut used_atoms = self.labels.iter().chain(&self.predicates).flatten();
        self.shapes.is_well_formed()
            && atoms.iter().map(|atom| &atom.name).all_unique()
            && roots.all(|root| (root as usize) < terms.len())
            && used_atoms.all(|&atom| (atom as usize) < atoms.len())
    }

    /// Whether every index of a state, a value, an action or a label is in range.
    fn has_sound_states(&self) -> bool {
        let states = &self.states;
        let count = states.labels.len();
        let all_below =
            |indices: &[u32], limit: usize| indices.iter().all(|&index| (index as usize) < limit);
        let is_sound = |step: &Step| {
            step.source < states.inside
                && (step.target as usize) < count
                && (step.action as usize) < states.actions.len()
                && (step.label as usize) < self.labels.len()
        };
        states.inside as usize <= count
            && count.checked_mul(states.variables.len()) == Some(states.values.len())
            && self.action_places.len() == states.actions.len()
            && all_below(&states.values, states.value_texts.len())
            && all_below(&states.labels, self.labels.len())
            && all_below(&states.initial, count)
            && states.steps.is_sorted()
            && states.steps.iter().all(is_sound)
    }
}
