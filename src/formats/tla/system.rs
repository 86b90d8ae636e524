//! The labelled graph as a machine, for one question.

use std::sync::Arc;

use itertools::Itertools;

use super::formula::ANY_STATE;
use super::graph::{Graph, Step};
use crate::base::Rows;
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::formats::input::{Input, InputFormat};
use crate::formats::{Content, Lowered, MOST_MARKS, ModelSystem};
use crate::model::machine::{Dialect, Machine, StepFairness, Transition};

/// A `WF` or `SF` of the specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fair {
    pub strong: bool,
    /// The atom that says where its action is enabled.
    pub enabled: u32,
    /// The atom that says which steps take it.
    pub taken: u32,
}

/// The behaviours of a specification.
#[derive(Debug)]
pub struct System {
    pub file: String,
    pub graph: Arc<Graph>,
    pub fairness: Vec<Fair>,
    /// Whether it has the states outside the constraints. A prefix may end in one, but no lasso
    /// passes through one: they can only stutter, and that is made unfair.
    pub has_outside: bool,
}

impl ModelSystem for System {
    fn names(&self) -> Vec<String> {
        let predicates = self.graph.predicates.iter().flatten();
        let predicates = predicates.map(|&atom| &self.graph.shapes.atoms[atom as usize].name);
        self.graph.states.variables.iter().chain(predicates).cloned().collect()
    }

    fn lowered(&self, atoms: &[String]) -> Result<Lowered> {
        if 2 * (self.fairness.len() + 1) > MOST_MARKS {
            let limit = MOST_MARKS / 2 - 1;
            let cause = format!("there are more than {limit} fairness conditions, the limit");
            return Err(Error::in_file(&self.file, cause));
        }
        let machine = Arc::new(self.machine(atoms));
        Ok(Lowered { item: Content::Machine(machine).into(), refused: Vec::new() })
    }

    fn stand_in(&self) -> Option<Result<Input>> {
        let stored = self.graph.to_bytes();
        Some(stored.map(|bytes| Input::bytes(&self.file, bytes).format(InputFormat::Tla)))
    }

    fn trusted(&self) -> Option<String> {
        let Graph { tlc_version, is_partial, .. } = &*self.graph;
        let extent = if *is_partial { " up to the violation" } else { "" };
        Some(format!("{tlc_version}, for the labelled state graph of {}{extent}", self.file))
    }
}

impl System {
    /// How many of the graph's states the machine has.
    fn state_count(&self) -> u32 {
        let states = &self.graph.states;
        if self.has_outside { states.labels.len() as u32 } else { states.inside }
    }

    /// The machine whose propositions are those of the names that are atoms of the graph.
    fn machine(&self, names: &[String]) -> Machine {
        let states = &self.graph.states;
        let count = self.state_count();
        let width = states.variables.len();
        let values = &states.values[..count as usize * width];
        let values = (0..width as u32).cycle().zip(values.iter().copied()).collect();
        let (transitions, step_labels) = self.transitions();
        let mut machine = Machine {
            dialect: Dialect::Tlc,
            state_names: (1..=count).map(|number| number.to_string()).collect(),
            initial: states.initial.iter().copied().filter(|&state| state < count).collect(),
            transitions,
            actions: states.actions.clone(),
            action_places: self.graph.action_places.clone(),
            variables: states.variables.clone(),
            values: Rows::of_lengths(values, (0..count).map(|_| width)),
            value_texts: states.value_texts.clone(),
            step_fairness: self.step_fairness(&step_labels),
            ..Machine::default()
        };
        self.add_propositions(&mut machine, names, &step_labels);
        machine
    }

    /// The transitions, and the label of each that is not stuttering.
    fn transitions(&self) -> (Rows<Transition>, Vec<Option<u32>>) {
        let count = self.state_count();
        let mut steps =
            self.graph.states.steps.iter().filter(|step| step.target < count).peekable();
        let mut transitions = Vec::new();
        let mut labels = Vec::new();
        let mut lengths = Vec::new();
        for state in 0..count {
            let start = transitions.len();
            transitions.push(Transition::stuttering(state));
            labels.push(None);
            while let Some(&Step { target, action, label, .. }) =
                steps.next_if(|step| step.source == state)
            {
                transitions.push(Transition { target, action: Some(action), stutters: false });
                labels.push(Some(label));
            }
            lengths.push(transitions.len() - start);
        }
        (Rows::of_lengths(transitions, lengths.into_iter()), labels)
    }

    /// The label of each state.
    fn state_labels(&self) -> impl Iterator<Item = Option<u32>> + Clone {
        self.graph.states.labels[..self.state_count() as usize].iter().copied().map(Some)
    }

    /// The positions of the labels under which an atom is true.
    fn where_true(&self, atom: u32, labels: impl Iterator<Item = Option<u32>>) -> Bits {
        let holds = self.graph.labels.iter().map(|atoms| atoms.contains(&atom)).collect_vec();
        let is_true = |label: &Option<u32>| label.is_some_and(|label| holds[label as usize]);
        (0..).zip(labels).filter(|(_, label)| is_true(label)).map(|(index, _)| index).collect()
    }

    /// The specification's fairness, and the condition that keeps lassos within the constraints.
    fn step_fairness(&self, step_labels: &[Option<u32>]) -> Vec<StepFairness> {
        let condition = |fair: &Fair| StepFairness {
            name: self.graph.shapes.atoms[fair.taken as usize].name.clone(),
            strong: fair.strong,
            enabled: self.where_true(fair.enabled, self.state_labels()),
            taken: self.where_true(fair.taken, step_labels.iter().copied()),
        };
        let within = StepFairness {
            name: "a step back within the constraints".into(),
            strong: false,
            enabled: (self.graph.states.inside..self.state_count()).collect(),
            taken: Bits::default(),
        };
        let all = self.fairness.iter().map(condition).chain([within]);
        all.filter(|condition| !condition.enabled.is_empty()).collect()
    }

    /// Labels the states and transitions with the atoms that have one of these names.
    fn add_propositions(
        &self,
        machine: &mut Machine,
        names: &[String],
        step_labels: &[Option<u32>],
    ) {
        let names: rustc_hash::FxHashSet<_> = names.iter().map(String::as_str).collect();
        let mut proposition_of = Vec::new();
        let mut has_actions = false;
        for atom in &self.graph.shapes.atoms {
            let is_used = names.contains(atom.name.as_str());
            proposition_of.push(is_used.then_some(machine.propositions.len() as u32));
            machine.propositions.extend(is_used.then(|| atom.name.clone()));
            has_actions |= is_used && atom.is_action;
        }
        let any_state = names.contains(ANY_STATE).then_some(machine.propositions.len() as u32);
        machine.propositions.extend(any_state.map(|_| ANY_STATE.into()));
        let used = |atoms: &Vec<u32>| {
            atoms.iter().filter_map(|&atom| proposition_of[atom as usize]).collect_vec()
        };
        let under_label = self.graph.labels.iter().map(used).collect_vec();
        machine.labels = rows(self.state_labels(), &under_label, any_state);
        if has_actions {
            machine.step_labels = rows(step_labels.iter().copied(), &under_label, None);
        }
    }
}

/// A row for each label, with the propositions under it and the one that holds `everywhere`.
fn rows(
    labels: impl Iterator<Item = Option<u32>> + Clone,
    under_label: &[Vec<u32>],
    everywhere: Option<u32>,
) -> Rows<u32> {
    let row = |label: Option<u32>| {
        let own = label.map_or(&[][..], |label| &under_label[label as usize]);
        own.iter().copied().chain(everywhere)
    };
    Rows::of_lengths(labels.clone().flat_map(row).collect(), labels.map(|label| row(label).count()))
}
