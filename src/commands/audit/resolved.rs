//! A claim in the terms of a problem: its letters as guards, and its states matched to parts.

use std::sync::Arc;

use itertools::Itertools;

use super::layers::Matcher;
use super::letters;
use super::pins::Pins;
use super::validity::{Judged, misfit};
use crate::base::error::Result;
use crate::check::simulation;
use crate::model::Named;
use crate::model::claim::{ClaimedState, ClaimedSteps, Subject, Variable};
use crate::model::logic::{Guard, Valuation};
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Path, Run};

/// What a claim says of one part.
pub struct Held<'a> {
    /// The index of the part.
    pub part: usize,
    /// One for each step.
    pub states: Vec<&'a ClaimedState>,
    /// Their values as guards, if the part is a transition system.
    pub pins: Pins,
}

/// A claim whose names have all been looked up.
pub struct Resolved<'a> {
    /// The problem, with the guards of the claim in its logic.
    pub problem: Problem,
    pub letters: Vec<Guard>,
    pub held: Vec<Held<'a>>,
}

impl<'a> Resolved<'a> {
    /// Fails if the claim has a proposition that the problem lacks.
    pub fn new(problem: &Problem, claim: &'a Named<ClaimedSteps>) -> Result<Self> {
        let steps = &claim.content.steps;
        let mut logic = (*problem.logic).clone();
        let translation = letters::import(&mut logic, &problem.alphabet, claim)?;
        let mut letters = steps.iter().map(|step| translation.of(step.letter)).collect_vec();
        let subjects = subjects(problem, &claim.content)?;
        if claim.content.subject == Subject::Model && subjects.is_empty() {
            for (letter, step) in letters.iter_mut().zip(steps) {
                *letter = letters::of_state(&mut logic, &problem.alphabet, &step.states[0])?;
            }
        }
        let mut held = Vec::new();
        for (slot, part) in subjects.into_iter().enumerate() {
            let states = steps.iter().map(|step| &step.states[slot]).collect_vec();
            let pins = match &problem.parts[part].body {
                Body::System(system) => Pins::new(&mut logic, system, &states),
                _ => Pins::default(),
            };
            held.push(Held { part, states, pins });
        }
        Ok(Self { problem: Problem { logic: Arc::new(logic), ..problem.clone() }, letters, held })
    }

    /// The variables of the claim that their parts do not have, each with the part.
    pub fn unknown_variables(&self) -> Vec<(&Part, &Variable)> {
        let mut unknown = Vec::new();
        for held in &self.held {
            let part = &self.problem.parts[held.part];
            unknown.extend(held.pins.unknown.iter().map(|variable| (part, variable)));
            let Some(machine) = &part.machine else { continue };
            let values = held.states.iter().flat_map(|state| &state.values);
            for variable in values.map(|assignment| &assignment.variable).unique() {
                if !matches!(variable, Variable::Named(name) if machine.variables.contains(name)) {
                    unknown.push((part, variable));
                }
            }
        }
        unknown
    }

    /// Says where a path differs from the claim. It must have been replayed, and be as long.
    pub fn compare(&self, path: &Path) -> Result<Judged<()>> {
        let logic = &self.problem.logic;
        for (step, (&claimed, letter)) in self.letters.iter().zip(&path.letters).enumerate() {
            if !Valuation::new(logic, |variable| letter.contains(variable)).holds(claimed) {
                return Ok(Err(format!("step {step}: it is another letter")));
            }
        }
        for held in &self.held {
            if let Err(cause) = self.compare_run(held, path)? {
                return Ok(Err(format!("{}: {cause}", self.problem.parts[held.part].name)));
            }
        }
        Ok(Ok(()))
    }

    /// Says where the run of one part differs from the claim.
    fn compare_run(&self, held: &Held, path: &Path) -> Result<Judged<()>> {
        let logic = &self.problem.logic;
        let part = &self.problem.parts[held.part];
        match (&part.body, &path.runs[held.part]) {
            (Body::Automaton(automaton), Run::Edges(edges)) => {
                let matcher = Matcher::new(part, automaton);
                for (step, (&edge, claimed)) in edges.iter().zip(&held.states).enumerate() {
                    let state = automaton.source(edge);
                    if !matcher.is_state(state, claimed)? || !matcher.is_action(edge, claimed) {
                        return Ok(Err(format!("step {step}: it is another state or action")));
                    }
                }
            }
            (Body::System(system), Run::Latches { start, choices }) => {
                let moments = simulation::moments(logic, system, start, choices, &path.letters);
                for (step, (moment, pins)) in moments.iter().zip(&held.pins.steps).enumerate() {
                    let mut now = moment.signals(logic, system);
                    if let Some(pin) = pins.iter().find(|pin| !now.holds(pin.guard)) {
                        return Ok(Err(format!("step {step}: {}", pin.complaint)));
                    }
                }
            }
            _ => {}
        }
        Ok(Ok(()))
    }
}

/// The parts that the claimed states speak of. States saved under another measure are ignored.
fn subjects(problem: &Problem, claim: &ClaimedSteps) -> Result<Vec<usize>> {
    let count = (claim.steps.iter().map(|step| step.states.len()).all_equal_value())
        .map_err(|_| misfit("its steps do not all have the same parts"))?;
    if claim.subject == Subject::Model {
        return Ok(Vec::from_iter(model(problem, claim.steps[0].states.first())));
    }
    let closed = problem.parts.iter().positions(|part| part.closed).collect_vec();
    Ok(if closed.len() == count { closed } else { Vec::new() })
}

/// The part that a model's trace is of: of those with variables, the first that has most of the
/// trace's.
fn model(problem: &Problem, first: Option<&ClaimedState>) -> Option<usize> {
    let values = first.map_or(&[][..], |state| &state.values);
    let shared = |names: Vec<&String>| {
        let is_among = |variable: &Variable| matches!(variable, Variable::Named(name) if names.contains(&name));
        values.iter().filter(|assignment| is_among(&assignment.variable)).count()
    };
    let variables = problem.parts.iter().map(|part| match (&part.body, &part.machine) {
        (Body::System(system), _) => {
            Some(system.symbols.list.iter().map(|symbol| &symbol.name).collect())
        }
        (_, Some(machine)) if !machine.variables.is_empty() => {
            Some(machine.variables.iter().collect())
        }
        _ => None,
    });
    let models = variables.enumerate().filter_map(|(index, names)| Some((index, names?)));
    match models.exactly_one() {
        Ok((only, _)) => Some(only),
        Err(models) => {
            let counted = models.map(|(index, names)| (std::cmp::Reverse(shared(names)), index));
            counted.min().map(|(_, index)| index)
        }
    }
}
