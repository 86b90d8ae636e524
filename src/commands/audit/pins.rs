//! Holds closed parts to the states that a claim names.

use std::sync::Arc;

use itertools::Itertools;

use super::misfit;
use crate::base::error::Result;
use crate::check::simulation;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::claim::{ClaimedState, ClaimedSteps};
use crate::model::problem::{Body, Part, Problem};
use crate::model::system::TransitionSystem;
use crate::model::value::Value;
use crate::model::witness::{Run, Trace};
use crate::query::atoms::Atoms;

/// A value, or why the claim is invalid.
type Judged<T> = std::result::Result<T, String>;

pub struct Pinned {
    pub parts: Vec<Part>,
    /// For each claimed state of a step, its part and, for an automaton, the original of each edge.
    pinned: Vec<(usize, Vec<u32>)>,
}

impl Pinned {
    pub fn new(problem: &Problem, claim: &ClaimedSteps) -> Result<Judged<Self>> {
        let mut pins = Self { parts: problem.parts.clone(), pinned: Vec::new() };
        for (slot, index) in subjects(problem, claim)?.into_iter().enumerate() {
            let (part, states) = (
                &problem.parts[index],
                claim.steps.iter().map(|step| &step.states[slot]).collect_vec(),
            );
            let judged = match &part.body {
                Body::Automaton(automaton) => find_states(part, automaton, &states)?
                    .and_then(|found| ring(part, automaton, &found, &states, claim.loop_start)),
                Body::System(circuit) => with_resets(circuit, states[0])
                    .map(|circuit| (Body::System(Arc::new(circuit)), Vec::new())),
                other => Ok((other.clone(), Vec::new())),
            };
            match judged {
                Ok((body, origins)) => {
                    pins.parts[index] = Part { body, closed: true, machine: None, ..part.clone() };
                    pins.pinned.push((index, origins));
                }
                Err(cause) => return Ok(Err(format!("{}: {cause}", part.name))),
            }
        }
        Ok(Ok(pins))
    }

    /// The same lasso for the parts as they were.
    pub fn release(
        &self,
        problem: &Problem,
        claim: &ClaimedSteps,
        mut trace: Trace,
    ) -> Judged<Trace> {
        for (slot, (index, origins)) in self.pinned.iter().enumerate() {
            let part = &problem.parts[*index];
            match (&mut trace.path.runs[*index], &part.body) {
                (run, _) if !part.closed => *run = Run::Free,
                (Run::Edges(edges), _) => {
                    edges.iter_mut().for_each(|edge| *edge = origins[*edge as usize])
                }
                (Run::Latches { start, choices }, Body::System(circuit)) => {
                    let moments = simulation::moments(
                        &problem.logic,
                        circuit,
                        start,
                        choices,
                        &trace.path.letters,
                    );
                    simulation::check_path(&problem.logic, circuit, &moments)?;
                    let states = moments.into_iter().map(|moment| moment.latches);
                    for (step, (claimed, latches)) in claim.steps.iter().zip(states).enumerate() {
                        if let Some((latch, _)) = claimed_latches(circuit, &claimed.states[slot])
                            .find(|&(latch, value)| latches.contains(latch as u32) != value)
                        {
                            return Err(format!(
                                "{}: step {step}: latch {} has the other value",
                                part.name, circuit.latches[latch].name
                            ));
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(trace)
    }
}

/// The parts that the claimed states speak of. States saved under another measure are ignored.
fn subjects(problem: &Problem, claim: &ClaimedSteps) -> Result<Vec<usize>> {
    let count = claim
        .steps
        .iter()
        .map(|step| step.states.len())
        .all_equal_value()
        .map_err(|_| misfit("its steps do not all have the same parts"))?;
    let is_tlc_state = |state: &ClaimedState| {
        state.name.is_none()
            && state.values.iter().any(|(_, value)| !matches!(value, Value::Boolean(_)))
    };
    let graph = problem.parts.iter().position(|part| {
        part.machine.as_ref().is_some_and(|machine| !machine.variables.is_empty())
    });
    let closed = problem.parts.iter().positions(|part| part.closed).collect_vec();
    match (claim.steps[0].states.first(), graph) {
        (Some(state), Some(graph)) if count == 1 && state.name.is_none() => Ok(vec![graph]),
        (Some(state), None) if is_tlc_state(state) => {
            Err(misfit("a trace of TLC needs the state graph as a system"))
        }
        _ => Ok(if closed.len() == count { closed } else { Vec::new() }),
    }
}

fn find_states(
    part: &Part,
    automaton: &Automaton,
    claimed: &[&ClaimedState],
) -> Result<Judged<Vec<u32>>> {
    let atoms = part.machine.as_ref().map(|machine| (machine, Atoms::new(&part.name, machine)));
    let is = |state: u32, claimed: &ClaimedState| -> Result<bool> {
        let Some((machine, atoms)) = &atoms else {
            let has_number =
                claimed.number.is_none_or(|number| number == automaton.state_number(state));
            return Ok(has_number
                && claimed.name.as_ref().map_or(claimed.number.is_some(), |name| {
                    *name == automaton.state_name(state)
                }));
        };
        if claimed.name.as_ref().is_some_and(|name| *name != machine.state_names[state as usize]) {
            return Ok(false);
        }
        for (name, value) in &claimed.values {
            match machine
                .values_of(state)
                .iter()
                .find(|(variable, _)| machine.variables[*variable as usize] == *name)
            {
                Some(&(_, text)) if atoms.value(text)? == value => {}
                _ => return Ok(false),
            }
        }
        Ok(claimed.name.is_some() || claimed.values.len() == machine.values_of(state).len())
    };
    let mut found: Vec<u32> = Vec::new();
    for (step, claimed) in claimed.iter().enumerate() {
        let likely = found
            .last()
            .map_or(&[][..], |&last| automaton.edges.row(last))
            .iter()
            .map(|edge| edge.target.state());
        let matches = likely
            .chain(0..automaton.state_count() as u32)
            .map(|state| is(state, claimed).map(|is| is.then_some(state)));
        match matches.filter_map(Result::transpose).next().transpose()? {
            Some(state) => found.push(state),
            None => return Ok(Err(format!("step {step}: there is no such state"))),
        }
    }
    Ok(Ok(found))
}

/// An automaton with one state for each step, and the edges between the claimed states.
fn ring(
    part: &Part,
    automaton: &Automaton,
    states: &[u32],
    claimed: &[&ClaimedState],
    loop_start: usize,
) -> Judged<(Body, Vec<u32>)> {
    if !automaton.initial.contains(&states[0].into()) {
        return Err("step 0: this state is not initial".into());
    }
    let (mut builder, mut origins) = (AutomatonBuilder::default(), Vec::new());
    builder.start(0);
    for (step, (&state, claimed)) in states.iter().zip(claimed).enumerate() {
        let next = if step + 1 == states.len() { loop_start } else { step + 1 };
        let mut edges = automaton
            .numbered_edges(state)
            .filter(|(_, edge)| edge.target == states[next].into())
            .collect_vec();
        if let (Some(machine), Some(wanted)) = (&part.machine, &claimed.action) {
            let is_wanted = |edge: u32| {
                machine.transitions.items()[edge as usize]
                    .action
                    .is_some_and(|action| machine.actions[action as usize] == *wanted)
            };
            // A behaviour in TLA+ is its states, and TLC's trace and dump may name a step differently.
            if claimed.name.is_some() || edges.iter().any(|&(edge, _)| is_wanted(edge)) {
                edges.retain(|&(edge, _)| is_wanted(edge));
            }
        }
        if edges.is_empty() {
            return Err(format!(
                "step {step}: no such edge leads from its state to that of step {next}"
            ));
        }
        for (index, edge) in edges {
            builder.edge(step as u32, edge.guard, next as u32, automaton.marks(edge));
            origins.push(index);
        }
    }
    let mut ring = builder.finish(automaton.acceptance.clone());
    ring.labels.marks = automaton.labels.marks.clone();
    Ok((Body::Automaton(Arc::new(ring)), origins))
}

fn claimed_latches<'a>(
    circuit: &'a TransitionSystem,
    state: &'a ClaimedState,
) -> impl Iterator<Item = (usize, bool)> + 'a {
    let values: rustc_hash::FxHashMap<_, _> =
        state.values.iter().map(|(name, value)| (name, *value == Value::Boolean(true))).collect();
    circuit
        .latches
        .iter()
        .enumerate()
        .filter_map(move |(index, latch)| Some((index, *values.get(&latch.name)?)))
}

fn with_resets(circuit: &TransitionSystem, first: &ClaimedState) -> Judged<TransitionSystem> {
    let mut pinned = circuit.clone();
    for (latch, value) in claimed_latches(circuit, first) {
        if pinned.latches[latch].reset.replace(value) == Some(!value) {
            return Err(format!(
                "step 0: latch {} does not have its reset value",
                circuit.latches[latch].name
            ));
        }
    }
    Ok(pinned)
}
