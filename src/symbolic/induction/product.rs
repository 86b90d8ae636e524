//! All parts as one circuit, whose fair paths include every accepted word. A path is fair if it
//! meets each target again and again.
//!
//! It may accept more: a part that does not fit is left out, and so are the acceptance conditions
//! of automata beyond generalized Büchi. That is sound for a proof that nothing is accepted.

use super::formula::{Added, add_formula};
use crate::base::bits::width_of;
use crate::base::ids::{Id, Variable};
use crate::model::automaton::Automaton;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::system::TransitionSystem;
use crate::symbolic::circuit::Circuit;

/// Each question of IC3 reads all edges of an automaton, so a larger one is left out.
const MOST_EDGES: usize = 20_000;

/// The circuit of the problem. The problem's variables keep their numbers.
pub fn product(problem: &Problem, added: Added) -> Circuit {
    let mut circuit = Circuit::new((*problem.logic).clone(), problem.variable_count);
    for part in &problem.parts {
        let initial = match &part.body {
            Body::System(system) => add_system(&mut circuit, system, added),
            Body::Formula(formula) => vec![add_formula(&mut circuit, formula, added)],
            Body::Automaton(automaton) if fits(automaton) => {
                vec![add_automaton(&mut circuit, automaton)]
            }
            _ => Vec::new(),
        };
        match added {
            Added::Few => circuit.require_initially(&initial),
            Added::Repeating => require_initially_and_at_will(&mut circuit, &initial),
        }
    }
    if circuit.targets.is_empty() {
        circuit.targets.push(Guard::TRUE);
    }
    circuit
}

/// Whether each lasso of the problem is one in its [`Added::Repeating`] product, whose length is its
/// cost. Closed parts repeat by definition, but an open system or automaton may need many laps.
pub fn keeps_lassos(problem: &Problem) -> bool {
    let repeats = |part: &Part| match &part.body {
        Body::System(_) => part.closed,
        Body::Automaton(automaton) => part.closed || !fits(automaton),
        _ => true,
    };
    problem.goal == Goal::Lasso && problem.parts.iter().all(repeats)
}

fn fits(automaton: &Automaton) -> bool {
    !automaton.is_alternating() && automaton.edges.items().len() <= MOST_EDGES
}

/// Makes the conditions constraints of the first step, and of any later one that an input picks.
fn require_initially_and_at_will(circuit: &mut Circuit, conditions: &[Guard]) {
    if !conditions.is_empty() {
        let is_asked_again = circuit.input();
        let is_asked = circuit.latch(Some(true), |_, _| is_asked_again);
        for &condition in conditions {
            circuit.require(is_asked, condition);
        }
    }
}

/// A path is fair to a compassion pair if it takes it again and again, or if from some step on,
/// which an input picks, it never enables it. Gives the initial conditions.
fn add_system(circuit: &mut Circuit, system: &TransitionSystem, added: Added) -> Vec<Guard> {
    let conditions = circuit.add_latches(system);
    circuit.constraints.extend(system.constraints().map(|signal| signal.guard));
    circuit.targets.extend(system.justice.iter().map(|signal| signal.guard));
    for pair in &system.compassion {
        let is_disabled = circuit.set_from_some_step_on(added.reset_of_demand());
        circuit.require(is_disabled, !pair.enabled);
        let is_fair = circuit.logic.or(is_disabled, pair.taken);
        circuit.targets.push(is_fair);
    }
    conditions
}

/// Latches hold the state in binary, and inputs choose the next one. Gives the initial condition.
fn add_automaton(circuit: &mut Circuit, automaton: &Automaton) -> Guard {
    let width = width_of(automaton.state_count());
    let next = circuit.variable_count;
    let now = next + width;
    let chosen: Vec<_> = (0..width).map(|_| circuit.input()).collect();
    for bit in chosen {
        circuit.latch(None, |_, _| bit);
    }
    let logic = &mut circuit.logic;
    let starts = automaton
        .initial
        .iter()
        .map(|start| logic.code(Variable::from_raw(now), width, start.state().index()));
    let starts: Vec<_> = starts.collect();
    let mut edges = Vec::new();
    for (source, edge) in automaton.all_edges() {
        let leaves = logic.code(Variable::from_raw(now), width, source.index());
        let enters = logic.code(Variable::from_raw(next), width, edge.target.state().index());
        edges.push((logic.all([leaves, enters, edge.guard]), automaton.marks(edge)));
    }
    circuit.constraints.push(logic.any(edges.iter().map(|&(is_taken, _)| is_taken)));
    for mark in automaton.acceptance.demanded().inf.iter() {
        let marked = edges.iter().filter(|(_, marks)| marks.contains(mark));
        circuit.targets.push(logic.any(marked.map(|&(is_taken, _)| is_taken)));
    }
    logic.any(starts)
}
