//! Expands a concurrent automaton. The bits of a state are the local states that are occupied.

use itertools::Itertools;

use super::evaluation::Evaluation;
use super::graph::StateGraph;
use crate::base::bits::{Bits, Marks};
use crate::base::ids::{Id, Mark, State, Variable};
use crate::base::meter::Metered;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::concurrent::Concurrent;
use crate::model::problem::Problem;

/// Letters, and the local states that the components so far move to on them.
type JointMove = (Bdd, Bits);

/// The product of the components. Edges from accepting states have mark 0.
pub fn expand(
    problem: &Problem,
    automaton: &Concurrent,
    mut graph: StateGraph,
) -> Metered<Automaton> {
    let initial = automaton.components.iter().map(|component| component.initial.clone());
    for locals in initial.multi_cartesian_product() {
        graph.start(Bits::from_iter(locals))?;
    }
    let moves = automaton.components.iter().flat_map(|component| &component.moves);
    let guards = moves.map(|step| step.guard).chain([automaton.accepting]).collect();
    let mut evaluation = Evaluation::new(&problem.logic, guards);
    let letter_width = problem.alphabet.width();
    for source in (0..).map(State::from_raw) {
        let Some(state) = graph.state(source) else { break };
        let is_occupied = |variable: Variable| {
            variable.offset_from(automaton.first_variable).is_some_and(|at| state.contains(at))
        };
        let fixed =
            |variable: Variable| (variable.raw() >= letter_width).then(|| is_occupied(variable));
        let mut functions = evaluation.under(&mut graph.diagrams, fixed)?.into_iter();
        let mut joint_moves = vec![(Bdd::TRUE, Bits::default())];
        for component in &automaton.components {
            let moves = component.moves.iter().zip(functions.by_ref());
            let enabled = moves.filter(|(step, _)| state.contains(step.source));
            let enabled = enabled.map(|(step, letters)| (letters, step.target)).collect_vec();
            joint_moves = extended(&mut graph.diagrams, &joint_moves, &enabled)?;
        }
        let is_accepting = functions.next() == Some(Bdd::TRUE);
        let marks = Marks::from_iter(is_accepting.then_some(Mark::FIRST));
        for (letters, targets) in joint_moves {
            graph.edge(source, letters, targets, &marks)?;
        }
    }
    Ok(graph.finish(Acceptance::Inf(Mark::FIRST)).0)
}

/// Combines each joint move with each move of one more component that shares a letter with it.
fn extended(
    diagrams: &mut Diagrams,
    joint_moves: &[JointMove],
    moves: &[(Bdd, u32)],
) -> Metered<Vec<JointMove>> {
    let mut extended = Vec::new();
    for ((letters, targets), &(guard, target)) in joint_moves.iter().cartesian_product(moves) {
        diagrams.meter.tick(20)?;
        let letters = diagrams.and(*letters, guard)?;
        if letters != Bdd::FALSE {
            diagrams.meter.hold(2 * targets.bytes())?;
            extended.push((letters, targets.union(&Bits::single(target))));
        }
    }
    diagrams.meter.release(2 * Bits::default().bytes() * joint_moves.len());
    Ok(extended)
}
