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
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::system::TransitionSystem;
use crate::symbolic::circuit::Circuit;

/// Each question of IC3 reads all edges of an automaton, so a larger one is left out.
const MOST_EDGES: usize = 20_000;

/// What the latches that the product adds do at the first step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// They have resets, which leaves IC3 the fewest states.
    Fixed,
    /// They can have the values that they will have later, so that a cycle can begin there.
    Repeatable,
}

/// The circuit of the problem. The problem's variables keep their numbers.
pub fn product(problem: &Problem, start: Start) -> Circuit {
    let mut circuit = Circuit::new((*problem.logic).clone(), problem.variable_count);
    for part in &problem.parts {
        let initial = match &part.body {
            Body::System(system) => add_system(&mut circuit, system, start),
            Body::Formula(formula) => vec![add_formula(&mut circuit, formula, start)],
            Body::Automaton(automaton) if fits(automaton) => {
                vec![add_automaton(&mut circuit, automaton)]
            }
            _ => Vec::new(),
        };
        match start {
            Start::Fixed => circuit.require_initially(&initial),
            Start::Repeatable => require_initially_and_at_will(&mut circuit, &initial),
        }
    }
    if circuit.targets.is_empty() {
        circuit.targets.push(Guard::TRUE);
    }
    circuit
}

/// Whether each lasso of the problem is one in its [`Start::Repeatable`] product, whose length is its
/// cost.
///
/// Closed parts repeat by definition. The promises of a formula repeat if they are made exactly when
/// they are true, unless it speaks of the past. An open part may need many laps.
pub fn keeps_lassos(problem: &Problem) -> bool {
    let repeats = |part: &Part| match &part.body {
        Body::System(_) => part.closed,
        Body::Formula(formula) => {
            let is_past = |node: &Node| matches!(node, Node::Yesterday { .. } | Node::Past { .. });
            !NormalForm::new(formula).nodes.iter().any(is_past)
        }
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

impl Start {
    /// The reset of a latch that only adds demands while it is set.
    fn of_demand(self) -> Option<bool> {
        (self == Self::Fixed).then_some(false)
    }
}

/// A path is fair to a compassion pair if it takes it again and again, or if from some step on,
/// which an input picks, it never enables it. Gives the initial conditions.
fn add_system(circuit: &mut Circuit, system: &TransitionSystem, start: Start) -> Vec<Guard> {
    let conditions = circuit.add_latches(system);
    circuit.constraints.extend(system.constraints().map(|signal| signal.guard));
    circuit.targets.extend(system.justice.iter().map(|signal| signal.guard));
    for pair in &system.compassion {
        let is_disabled = circuit.set_from_some_step_on(start.of_demand());
        circuit.require(is_disabled, !pair.enabled);
        let is_fair = circuit.logic.or(is_disabled, pair.taken);
        circuit.targets.push(is_fair);
    }
    conditions
}

/// Inputs promise subformulas for the next step, and latches hold the promises and the past. An
/// until may not be promised for ever without its goal. Gives the initial condition.
fn add_formula(circuit: &mut Circuit, formula: &Formula, start: Start) -> Guard {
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
    for (promise, &holds) in promises.into_iter().zip(&holds) {
        if let Some(promise) = promise {
            let was_promised = circuit.latch(start.of_demand(), |_, _| promise);
            circuit.require(was_promised, holds);
        }
    }
    holds[form.root() as usize]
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
