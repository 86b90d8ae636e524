//! Turns many targets that must recur into one, which ends a *round*.

use crate::base::error::Result;
use crate::base::ids::Id;
use crate::base::meter::Meter;
use crate::model::logic::Gate;
use crate::symbolic::circuit::Circuit;
use crate::symbolic::proof::Settled;
use crate::symbolic::simplify::{Scope, settle};

/// A circuit with one target, which some path meets again and again exactly if some path of the
/// given circuit is fair. The inputs of the one are then those of the other.
pub fn with_rounds(mut circuit: Circuit, scope: Scope, meter: &Meter) -> Result<Circuit> {
    let facts = settle(&mut circuit, scope, meter)?;
    count_only_when_settled(&mut circuit, &facts);
    merge_targets(&mut circuit);
    Ok(circuit)
}

/// From a step that an input picks, the facts must hold, and targets count only from then on. On a
/// fair path there is such a step, and after it there is less room for rounds.
fn count_only_when_settled(circuit: &mut Circuit, facts: &[Settled]) {
    if facts.is_empty() {
        return;
    }
    let latches = circuit.latches_by_variable();
    let is_settled = circuit.set_from_some_step_on(Some(false));
    for fact in facts {
        let latch = match circuit.logic.gate(fact.signal) {
            Gate::Variable(variable) => latches[variable.index()],
            _ => None,
        };
        let holds = match latch {
            _ if fact.excluded_target.is_some() => !fact.signal,
            Some(latch) => {
                circuit.logic.equal(fact.signal, latch.next.negated_if(fact.signal.is_negated()))
            }
            None => {
                let before = circuit.latch(Some(false), |_, _| fact.signal);
                circuit.logic.equal(before, fact.signal)
            }
        };
        circuit.require(is_settled, holds);
    }
    for target in &mut circuit.targets {
        *target = circuit.logic.and(*target, is_settled);
    }
}

/// A latch for each target remembers that it was met. The round ends, and they are cleared, once
/// all have been.
fn merge_targets(circuit: &mut Circuit) {
    if circuit.targets.len() == 1 {
        return;
    }
    let first_latch = circuit.latches.len();
    for target in std::mem::take(&mut circuit.targets) {
        circuit.latch(Some(false), |circuit, before| circuit.logic.or(before, target));
    }
    let memories = &mut circuit.latches[first_latch..];
    let round_ends = circuit.logic.all(memories.iter().map(|latch| latch.next));
    for latch in memories {
        latch.next = circuit.logic.and(latch.next, !round_ends);
    }
    circuit.targets.push(round_ends);
}
