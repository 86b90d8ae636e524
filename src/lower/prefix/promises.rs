//! Informative prefixes (Kupferman and Vardi 2001), in a circuit as large as the formula.
//!
//! A free variable promises a subformula for the next step, where it then has to hold. Once a step
//! makes no promise, the letters so far have borne out the formula by themselves.

use super::circuit::Circuit;
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::formula::Formula;
use crate::model::logic::Guard;

/// A guard that can be true only once the formula holds on every continuation.
pub fn is_shown(circuit: &mut Circuit, formula: &Formula) -> Guard {
    let form = NormalForm::new(formula);
    let mut promises: Vec<Option<Guard>> = vec![None; form.nodes.len()];
    let mut holds: Vec<Guard> = Vec::new();
    for (index, node) in (0..).zip(&form.nodes) {
        let of = |operand: u32| holds[operand as usize];
        let mut promise = |circuit: &mut Circuit, node: u32| {
            *promises[node as usize].get_or_insert_with(|| circuit.variable())
        };
        holds.push(match *node {
            Node::Now(guard) => guard,
            Node::All(ref members) => circuit.logic.all(members.iter().copied().map(of)),
            Node::Any(ref members) => circuit.logic.any(members.iter().copied().map(of)),
            Node::Next(operand) => promise(circuit, operand),
            Node::Yesterday { strong, operand } => circuit.delayed(of(operand), !strong),
            Node::Future { strong, left, right } => {
                let later = promise(circuit, index);
                unfolded(circuit, strong, of(left), of(right), later)
            }
            Node::Past { strong, left, right } => {
                let earlier = circuit.latch(!strong);
                let now = unfolded(circuit, strong, of(left), of(right), earlier.value);
                circuit.set(earlier, now);
                now
            }
        });
    }
    let is_first = circuit.delayed(Guard::FALSE, true);
    let starts_well = circuit.logic.or(!is_first, holds[form.root() as usize]);
    circuit.require(starts_well);
    for (promise, &holds) in promises.iter().zip(&holds) {
        if let Some(promise) = *promise {
            let was_promised = circuit.delayed(promise, false);
            let is_kept = circuit.logic.or(!was_promised, holds);
            circuit.require(is_kept);
        }
    }
    !circuit.logic.any(promises.into_iter().flatten())
}

/// Until or since by one step, or if not `strong` their duals.
fn unfolded(circuit: &mut Circuit, strong: bool, left: Guard, right: Guard, other: Guard) -> Guard {
    if strong {
        let waits = circuit.logic.and(left, other);
        circuit.logic.or(right, waits)
    } else {
        let is_released = circuit.logic.or(left, other);
        circuit.logic.and(right, is_released)
    }
}
