//! All parts as one circuit, whose fair paths include every accepted word. A path is fair if it
//! meets each target again and again.
//!
//! It may accept more: a part that does not fit is left out, and so are the acceptance conditions
//! of automata beyond generalized Büchi. That is sound for a proof that nothing is accepted.

use crate::base::bits::width_of;
use crate::base::ids::{Id, Variable};
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::automaton::Automaton;
use crate::model::formula::Formula;
use crate::model::logic::{Guard, Logic};
use crate::model::problem::{Body, Problem};
use crate::model::system::TransitionSystem;
use crate::symbolic::circuit::Circuit;

/// Each question of IC3 reads all edges of an automaton, so a larger one is left out.
const MOST_EDGES: usize = 20_000;

/// The circuit of the problem. The problem's variables keep their numbers.
pub fn product(problem: &Problem) -> Circuit {
    let mut circuit = Circuit::new((*problem.logic).clone(), problem.variable_count);
    for part in &problem.parts {
        match &part.body {
            Body::System(system) => add_system(&mut circuit, system),
            Body::Formula(formula) => add_formula(&mut circuit, formula),
            Body::Automaton(automaton)
                if !automaton.is_alternating() && automaton.edges.items().len() <= MOST_EDGES =>
            {
                add_automaton(&mut circuit, automaton);
            }
            _ => {}
        }
    }
    circuit
}

/// A path is fair to a compassion pair if it takes it again and again, or if from some step on,
/// which an input picks, it never enables it.
fn add_system(circuit: &mut Circuit, system: &TransitionSystem) {
    let conditions = circuit.add_latches(system);
    circuit.require_initially(&conditions);
    circuit.constraints.extend(system.constraints().map(|signal| signal.guard));
    circuit.targets.extend(system.justice.iter().map(|signal| signal.guard));
    for pair in &system.compassion {
        let is_disabled = circuit.set_from_some_step_on();
        circuit.require(is_disabled, !pair.enabled);
        let is_fair = circuit.logic.or(is_disabled, pair.taken);
        circuit.targets.push(is_fair);
    }
}

/// Inputs promise subformulas for the next step, and latches hold the promises and the past. An
/// until may not be promised for ever without its goal.
fn add_formula(circuit: &mut Circuit, formula: &Formula) {
    let form = NormalForm::new(formula);
    let mut promises = vec![None; form.nodes.len()];
    let mut holds: Vec<Guard> = Vec::new();
    for (index, node) in (0..).zip(&form.nodes) {
        let of = |operand: u32| holds[operand as usize];
        let mut promise = |circuit: &mut Circuit, node: u32| {
            *promises[node as usize].get_or_insert_with(|| circuit.input())
        };
        let guard = match *node {
            Node::Now(guard) => guard,
            Node::All(ref members) => circuit.logic.all(members.iter().copied().map(of)),
            Node::Any(ref members) => circuit.logic.any(members.iter().copied().map(of)),
            Node::Next(operand) => promise(circuit, operand),
            Node::Yesterday { strong, operand } => circuit.latch(Some(!strong), |_, _| of(operand)),
            Node::Future { strong, left, right } => {
                let later = promise(circuit, index);
                if strong {
                    let is_not_put_off = circuit.logic.or(!later, of(right));
                    circuit.targets.push(is_not_put_off);
                }
                unfolded(&mut circuit.logic, strong, [of(left), of(right)], later)
            }
            Node::Past { strong, left, right } => {
                let operands = [of(left), of(right)];
                let earlier = circuit.latch(Some(!strong), |circuit, earlier| {
                    unfolded(&mut circuit.logic, strong, operands, earlier)
                });
                unfolded(&mut circuit.logic, strong, operands, earlier)
            }
        };
        holds.push(guard);
    }
    circuit.require_initially(&[holds[form.root() as usize]]);
    for (promise, holds) in promises.into_iter().zip(holds) {
        if let Some(promise) = promise {
            let was_promised = circuit.latch(Some(false), |_, _| promise);
            circuit.require(was_promised, holds);
        }
    }
}

/// Whether an until or since holds now, given whether it does one step away; if not `strong`,
/// the same for its dual.
fn unfolded(
    logic: &mut Logic,
    strong: bool,
    [left, right]: [Guard; 2],
    other_time: Guard,
) -> Guard {
    let waits = logic.and(left.negated_if(!strong), other_time.negated_if(!strong));
    logic.or(right.negated_if(!strong), waits).negated_if(!strong)
}

/// Latches hold the state in binary, and inputs choose the next one.
fn add_automaton(circuit: &mut Circuit, automaton: &Automaton) {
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
    let is_initial = logic.any(starts);
    circuit.require_initially(&[is_initial]);
}
