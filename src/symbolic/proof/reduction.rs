//! Checks that a reduced circuit has every path of the original.

use super::refuter::{Refuter, require};
use crate::base::error::Result;
use crate::base::ids::{Id, Variable};
use crate::base::meter::Meter;
use crate::model::logic::{Guard, Logic};
use crate::symbolic::circuit::Circuit;

const CLAIM: &str = "the simplification of a circuit";

/// A latch that always has the value of another, or the value false, or else its negation.
#[derive(Clone, Copy, Debug)]
pub struct Equality {
    pub latch: Variable,
    /// A latch that no equality replaces. `None` stands for false.
    pub other: Option<Variable>,
    pub is_negated: bool,
}

/// Fails unless the equalities hold initially and each step keeps them, and under them the reduced
/// circuit has the original's constraints and targets, and its latches their resets and next values.
pub fn check_reduction(
    original: &Circuit,
    equalities: &[Equality],
    reduced: &Circuit,
    meter: &Meter,
) -> Result<()> {
    meter.tick(8 * (original.logic.len() + reduced.logic.len()))?;
    let latches = original.latches_by_variable();
    let latch = |variable: Variable| latches.get(variable.index()).copied().flatten();
    let mut replacements = vec![None; latches.len()];
    for equality in equalities {
        replacements[equality.latch.index()] = Some(equality);
    }
    // Both circuits go into one logic, where most of what must be equal is the very same gate.
    let mut logic = Logic::default();
    let meaning = |logic: &mut Logic, variable: Variable| match replacements[variable.index()] {
        None => logic.variable(variable),
        Some(equality) => {
            let other = equality.other.map_or(Guard::FALSE, |other| logic.variable(other));
            other.negated_if(equality.is_negated)
        }
    };
    let old = logic.import(&original.logic, meaning);
    let new = logic.import(&reduced.logic, meaning);

    require(original.constraints.len() == reduced.constraints.len(), CLAIM)?;
    require(original.targets.len() == reduced.targets.len(), CLAIM)?;
    let roots = original.roots().zip(reduced.roots());
    let mut pairs: Vec<_> = roots.map(|(before, after)| (old.of(before), new.of(after))).collect();
    for after in &reduced.latches {
        let Some(before) = latch(after.variable) else { return require(false, CLAIM) };
        require(before.reset == after.reset, CLAIM)?;
        pairs.push((old.of(before.next), new.of(after.next)));
    }
    for equality in equalities {
        let other = match equality.other {
            None => Some((false, Guard::FALSE)),
            Some(other) if replacements[other.index()].is_some() => None,
            Some(other) => latch(other).and_then(|other| Some((other.reset?, other.next))),
        };
        let (Some(replaced), Some((reset, next))) = (latch(equality.latch), other) else {
            return require(false, CLAIM);
        };
        require(replaced.reset == Some(reset != equality.is_negated), CLAIM)?;
        pairs.push((old.of(replaced.next), old.of(next).negated_if(equality.is_negated)));
    }
    pairs.retain(|(a, b)| a != b);
    if pairs.is_empty() {
        return Ok(());
    }
    let mut refuter = Refuter::new(logic, CLAIM, meter);
    for (a, b) in pairs {
        refuter.refute([a, !b])?;
        refuter.refute([!a, b])?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::symbolic::circuit::Register;

    /// Latch 0 flips, latch 1 flips from the other value, and latch 2 flips when an input says so.
    /// The reduced circuit has latch 0 alone, and `target` in place of the original's latch 1.
    fn check(equality: Equality, negates_target: bool) -> Result<()> {
        let mut original = Circuit::new(Logic::default(), 0);
        let first = original.latch(Some(false), |_, now| !now);
        let second = original.latch(Some(true), |_, now| !now);
        original.latch(Some(false), |circuit, now| {
            let holds = circuit.input();
            circuit.logic.equal(now, holds)
        });
        original.targets.push(second);
        let reduced = Circuit {
            latches: vec![Register { variable: Variable::at(0), next: !first, reset: Some(false) }],
            targets: vec![first.negated_if(negates_target)],
            ..original.clone()
        };
        let true_one =
            Equality { latch: Variable::at(1), other: Some(Variable::FIRST), is_negated: true };
        check_reduction(
            &original,
            &[true_one, equality],
            &reduced,
            &Meter::new(usize::MAX, |_| true),
        )
    }

    #[test]
    fn refuses_false_equalities_and_other_targets() {
        let true_one =
            Equality { latch: Variable::at(1), other: Some(Variable::FIRST), is_negated: true };
        check(true_one, true).unwrap();
        assert!(check(true_one, false).is_err());
        assert!(
            check(
                Equality {
                    latch: Variable::at(2),
                    other: Some(Variable::FIRST),
                    is_negated: false
                },
                true
            )
            .is_err()
        );
        assert!(
            check(Equality { latch: Variable::at(2), other: None, is_negated: false }, true)
                .is_err()
        );
        assert!(check(Equality { is_negated: false, ..true_one }, false).is_err());
    }
}
