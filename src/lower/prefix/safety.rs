//! All parts as one transition system, which meets its bad state exactly at the end of a prefix.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use super::monitor::Monitor;
use super::promises;
use crate::base::bits::{Bits, IdSet, Letter};
use crate::base::ids::{EdgeId, IdRange, State, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::automaton::Automaton;
use crate::model::logic::{Logic, Valuation};
use crate::model::problem::{Body, Problem};
use crate::model::system::{Signal, TransitionSystem};
use crate::model::witness::{Path, Run};

/// The closed parts and the monitors of the open ones, side by side on the same letters.
pub struct SafetyProblem {
    pub logic: Arc<Logic>,
    /// The latches of the closed systems come first, in the order of the parts. Each variable that
    /// is no latch is free at every step.
    pub system: TransitionSystem,
    original: Problem,
}

impl SafetyProblem {
    /// `logic` extends that of the problem by the guards of the monitors.
    pub fn new(
        problem: &Problem,
        logic: Logic,
        monitors: &[Monitor],
        meter: &Meter,
    ) -> Metered<Self> {
        let variable_count = problem.variable_count;
        let mut circuit = Circuit { logic, system: TransitionSystem::default(), variable_count };
        let mut bad_states = Vec::new();
        let mut monitors = monitors.to_vec();
        for part in problem.parts.iter().filter(|part| part.closed) {
            match &part.body {
                Body::System(system) => {
                    circuit.system.latches.extend_from_slice(&system.latches);
                    circuit.system.initial.extend_from_slice(&system.initial);
                    circuit.system.invariants.extend_from_slice(&system.invariants);
                    circuit.system.transitions.extend_from_slice(&system.transitions);
                    bad_states.extend(system.bad.iter().map(|bad| bad.guard));
                }
                Body::Automaton(automaton) => {
                    monitors.push(Monitor::Survives(Arc::clone(automaton)))
                }
                _ => {}
            }
        }
        // Monitors that have died stay dead, but a bad state has to be remembered while they live.
        let must_wait = monitors.iter().any(|monitor| !matches!(monitor, Monitor::Survives(_)));
        let mut conditions = Vec::new();
        for bad in bad_states {
            conditions.push(if must_wait { circuit.once(bad) } else { bad });
        }
        for monitor in &monitors {
            match monitor {
                Monitor::Survives(automaton) => {
                    let survives = circuit.has_run(automaton, meter)?;
                    circuit.require(survives);
                }
                Monitor::OneDies(automata) => {
                    let survive =
                        automata.iter().map(|automaton| circuit.has_run(automaton, meter));
                    let survive = survive.collect::<Metered<Vec<_>>>()?;
                    conditions.push(!circuit.logic.all(survive));
                }
                Monitor::Shows(formula) => {
                    conditions.push(promises::is_shown(&mut circuit, formula))
                }
            }
        }
        let guard = circuit.logic.all(conditions);
        circuit.system.bad = Some(Signal { name: String::new(), guard });
        Ok(Self {
            logic: Arc::new(circuit.logic),
            system: circuit.system,
            original: problem.clone(),
        })
    }

    /// The prefix that a path to the bad state stands for. `start` has the indices of the latches
    /// that are set at first, and `free` the other variables that are true at each step.
    pub fn lift(&self, start: &Bits, free: &[IdSet<Variable>]) -> Path {
        let letter: Letter = self.original.alphabet.variables().collect();
        let letters: Vec<_> = free.iter().map(|step| step.intersection(&letter)).collect();
        let mut first_latch = 0;
        let mut runs = Vec::new();
        for part in &self.original.parts {
            runs.push(match &part.body {
                Body::System(system) if part.closed => {
                    let latches =
                        IdRange::<u32>::new(first_latch..first_latch + system.latches.len());
                    first_latch += system.latches.len();
                    let start = start.iter().filter_map(|latch| latches.offset_of(latch)).collect();
                    let chosen = |step: &IdSet<Variable>| {
                        step.iter().filter_map(|set| system.choice_of(set)).collect()
                    };
                    Run::Latches { start, choices: free.iter().map(chosen).collect() }
                }
                Body::Automaton(automaton) if part.closed => {
                    Run::Edges(run_on(&self.logic, automaton, &letters))
                }
                _ => Run::Free,
            });
        }
        Path { letters, runs }
    }
}

/// The edges of some run on the letters; fewer if there is none, which the replay then refuses.
fn run_on(logic: &Logic, automaton: &Automaton, letters: &[Letter]) -> Vec<EdgeId> {
    // For each step, an edge into each state that can be reached by it.
    let mut arrivals: Vec<FxHashMap<State, EdgeId>> = Vec::new();
    let mut states: IdSet<State> = automaton.initial.iter().map(|start| start.state()).collect();
    for letter in letters {
        let mut now = Valuation::new(logic, |variable| letter.contains(variable));
        let mut arrival = FxHashMap::default();
        for (index, edge) in states.iter().flat_map(|state| automaton.numbered_edges(state)) {
            if now.holds(edge.guard) {
                arrival.entry(edge.target.state()).or_insert(index);
            }
        }
        states = arrival.keys().copied().collect();
        arrivals.push(arrival);
    }
    let Some(mut state) = states.iter().next() else { return Vec::new() };
    let mut edges = Vec::new();
    for arrival in arrivals.iter().rev() {
        edges.push(arrival[&state]);
        state = automaton.source(arrival[&state]);
    }
    edges.reverse();
    edges
}
