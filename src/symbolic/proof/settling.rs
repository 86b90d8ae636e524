//! Checks that signals settle on every fair path.

use super::refuter::{Refuter, require};
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::base::meter::Meter;
use crate::model::logic::{Guard, Logic};
use crate::symbolic::circuit::Circuit;

const CLAIM: &str = "a signal that should settle";

/// A signal that, on a fair path, never falls once the facts before it hold. So it keeps one value
/// from some step on, and in the whole cycle of a fair lasso.
#[derive(Clone, Copy, Debug)]
pub struct Settled {
    pub signal: Guard,
    /// A target that no step after one with the signal meets, so that the value is false.
    pub excluded_target: Option<usize>,
}

/// Fails unless each fact follows from those before it, on two steps from any state.
pub fn check_settling(circuit: &Circuit, facts: &[Settled], meter: &Meter) -> Result<()> {
    if facts.is_empty() {
        return Ok(());
    }
    meter.tick(16 * circuit.logic.len())?;
    let latches = circuit.latches_by_variable();
    let mut logic = Logic::default();
    let first = logic.import(&circuit.logic, Logic::variable);
    let second = logic.import(&circuit.logic, |logic, variable| match latches[variable.index()] {
        Some(latch) => first.of(latch.next),
        None => logic.variable(variable.plus(circuit.variable_count)),
    });
    let mut refuter = Refuter::new(logic, CLAIM, meter);
    for &constraint in &circuit.constraints {
        refuter.assume_any([first.of(constraint)]);
        refuter.assume_any([second.of(constraint)]);
    }
    for fact in facts {
        let now = first.of(fact.signal);
        let next = second.of(fact.signal);
        refuter.refute([now, !next])?;
        refuter.assume_any([now, !next]);
        if let Some(index) = fact.excluded_target {
            let Some(&target) = circuit.targets.get(index) else { return require(false, CLAIM) };
            refuter.refute([now, second.of(target)])?;
            refuter.assume_any([!now]);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_facts_that_are_false_or_out_of_order() {
        // The second latch flips only at the step at which the first one rises.
        let mut circuit = Circuit::new(Logic::default(), 0);
        let risen = circuit.set_from_some_step_on(Some(false));
        let rises = circuit.logic.and(!risen, circuit.latches[0].next);
        let flipped = circuit.latch(None, |circuit, now| circuit.logic.equal(now, !rises));
        circuit.targets.push(!risen);
        let meter = Meter::new(usize::MAX, |_| true);
        let passes = |facts: &[(Guard, Option<usize>)]| {
            let fact = |&(signal, excluded_target): &_| Settled { signal, excluded_target };
            check_settling(&circuit, &facts.iter().map(fact).collect::<Vec<_>>(), &meter).is_ok()
        };
        assert!(passes(&[(risen, Some(0)), (flipped, None)]));
        assert!(!passes(&[(flipped, None), (risen, Some(0))]));
        assert!(!passes(&[(risen, None), (flipped, Some(0))]));
        assert!(!passes(&[(!risen, None)]));
    }
}
