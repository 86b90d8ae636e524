//! Holds an automaton or a state graph to the states that a claim gives.
//!
//! What a claim says of a step may fit several states, so each step has a layer: the states that
//! fit and that an edge reaches from the layer before. The runs that agree with the claim are
//! then just those of a small automaton with one state for each member of each layer.

use std::sync::Arc;

use itertools::Itertools;

use super::validity::{End, Judged};
use crate::base::Numbering;
use crate::base::error::Result;
use crate::base::ids::{EdgeId, Id, State};
use crate::formats::claims::json_values;
use crate::formats::graphs::tla_values;
use crate::model::automaton::{Automaton, AutomatonBuilder, Edge};
use crate::model::claim::{Assignment, ClaimedState, Datum, Variable};
use crate::model::machine::Machine;
use crate::model::problem::{Body, Part};
use crate::query::actions;
use crate::query::atoms::Atoms;

/// Compares the states and edges of one part with what a claim says.
pub struct Matcher<'a> {
    automaton: &'a Automaton,
    /// The state graph behind the automaton, and its values as they are parsed.
    graph: Option<(&'a Machine, Atoms<'a>)>,
}

impl<'a> Matcher<'a> {
    /// For a part whose body is `automaton`.
    pub fn new(part: &'a Part, automaton: &'a Automaton) -> Self {
        let graph = part.machine.as_deref().map(|graph| (graph, Atoms::new(&part.name, graph)));
        Self { automaton, graph }
    }

    /// Whether all that is claimed is true of the state.
    pub fn is_state(&self, state: State, claimed: &ClaimedState) -> Result<bool> {
        let Some((machine, atoms)) = &self.graph else {
            let number = self.automaton.state_number(state);
            return Ok(claimed.number.is_none_or(|claimed| claimed == number)
                && claimed.name.iter().all(|name| *name == self.automaton.state_name(state)));
        };
        if claimed.name.iter().any(|name| *name != machine.state_names[state.index()]) {
            return Ok(false);
        }
        for assignment in &claimed.values {
            if !has_value(machine, atoms, state, assignment)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the edge has the claimed action, if one is claimed.
    pub fn is_action(&self, edge: EdgeId, claimed: &ClaimedState) -> bool {
        let (Some((machine, _)), Some(wanted)) = (&self.graph, &claimed.action) else {
            return true;
        };
        let action = machine.transitions.items()[edge.index()].action;
        action.is_some_and(|action| actions::is_same(&machine.actions[action as usize], wanted))
    }

    /// The edges by which a state can leave a step, each with its index.
    fn edges(
        &self,
        state: State,
        claimed: &ClaimedState,
    ) -> impl Iterator<Item = (EdgeId, &'a Edge)> {
        self.automaton.numbered_edges(state).filter(move |&(edge, _)| self.is_action(edge, claimed))
    }

    /// Those of the states that fit, each once.
    fn fitting(
        &self,
        states: impl Iterator<Item = State>,
        claimed: &ClaimedState,
    ) -> Result<Numbering<State>> {
        let mut fitting = Numbering::default();
        for state in states.unique() {
            if self.is_state(state, claimed)? {
                fitting.insert(state);
            }
        }
        Ok(fitting)
    }
}

/// Whether a state of a graph has the claimed value, however that is written.
fn has_value(machine: &Machine, atoms: &Atoms, state: State, claimed: &Assignment) -> Result<bool> {
    let Variable::Named(name) = &claimed.variable else { return Ok(false) };
    let mut values = machine.values_of(state.raw()).iter();
    let found = values.find(|(variable, _)| machine.variables[*variable as usize] == *name);
    let Some(&(_, text)) = found else { return Ok(false) };
    Ok(match &claimed.value {
        Datum::Typed(value) => atoms.value(text)? == value,
        Datum::Json(json) => json_values::matches(json, atoms.value(text)?),
        Datum::Text(written) if *written == machine.value_texts[text as usize] => true,
        Datum::Text(written) => match (tla_values::value(name, written), atoms.value(text)) {
            (Ok(claimed), Ok(own)) => claimed == *own,
            _ => false,
        },
        Datum::Bits(_) | Datum::Element { .. } => false,
    })
}

/// The states in which a part can be at each step of a claim.
pub struct Layers<'a> {
    matcher: Matcher<'a>,
    claimed: &'a [&'a ClaimedState],
    /// None is empty.
    layers: Vec<Numbering<State>>,
}

/// The automaton of the runs that agree with a claim.
pub struct Restricted {
    pub body: Body,
    /// For each of its edges, the edge of the part that it stands for.
    pub origins: Vec<EdgeId>,
}

impl<'a> Layers<'a> {
    /// Follows the claim from the initial states, as far as its last state.
    pub fn new(matcher: Matcher<'a>, claimed: &'a [&'a ClaimedState]) -> Result<Judged<Self>> {
        let automaton = matcher.automaton;
        let mut layers: Vec<Numbering<State>> = Vec::new();
        for (step, state) in claimed.iter().enumerate() {
            let reached = match layers.last() {
                None => automaton.initial.iter().map(|start| start.state()).collect_vec(),
                Some(before) => before
                    .iter()
                    .flat_map(|&source| matcher.edges(source, claimed[step - 1]))
                    .map(|(_, edge)| edge.target.state())
                    .collect(),
            };
            let layer = matcher.fitting(reached.into_iter(), state)?;
            if !layer.is_empty() {
                layers.push(layer);
            } else if matcher.fitting(automaton.states(), state)?.is_empty() {
                return Ok(Err(format!("step {step}: there is no such state")));
            } else if step == 0 {
                return Ok(Err("step 0: this state is not initial".into()));
            } else {
                return Ok(Err(no_edge(step - 1, step)));
            }
        }
        Ok(Ok(Self { matcher, claimed, layers }))
    }

    /// The runs through the layers that end so. A prefix ends in a state of its own, with no edge.
    pub fn restricted(&self, end: End) -> Judged<Restricted> {
        let automaton = self.matcher.automaton;
        // The number of the first state of each layer, and then that of the state after a prefix.
        let mut firsts = vec![0];
        for layer in &self.layers {
            firsts.push(firsts[firsts.len() - 1] + layer.len() as u32);
        }
        let mut builder = AutomatonBuilder::default();
        for start in State::first(firsts[1].index()) {
            builder.start(start);
        }
        let mut origins = Vec::new();
        for (step, layer) in self.layers.iter().enumerate() {
            let next = match end {
                End::LoopsTo(loop_start) if step + 1 == self.layers.len() => loop_start,
                _ => step + 1,
            };
            let edges_before = origins.len();
            for (source, &state) in (firsts[step]..).zip(layer) {
                for (index, edge) in self.matcher.edges(state, self.claimed[step]) {
                    let place = match self.layers.get(next) {
                        Some(layer) => layer.get_index_of(&edge.target.state()),
                        None => Some(0),
                    };
                    let Some(place) = place else { continue };
                    let target = State::at(firsts[next].index() + place);
                    builder.edge(
                        State::from_raw(source),
                        edge.guard,
                        target,
                        automaton.marks(edge),
                    );
                    origins.push(index);
                }
            }
            if origins.len() == edges_before && end == End::Stops {
                return Err(format!("step {step}: no such edge leaves its state"));
            } else if origins.len() == edges_before {
                return Err(no_edge(step, next));
            }
        }
        let mut restricted = builder.finish(automaton.acceptance.clone());
        restricted.labels.marks = automaton.labels.marks.clone();
        Ok(Restricted { body: Body::Automaton(Arc::new(restricted)), origins })
    }
}

/// The cause for two steps whose states both exist.
fn no_edge(step: usize, next: usize) -> String {
    format!("step {step}: no such edge leads from its state to that of step {next}")
}
