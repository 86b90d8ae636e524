//! Checks inductive invariants.

use super::refuter::{Refuter, require};
use super::region::Region;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::logic::Guard;
use crate::symbolic::circuit::{Circuit, StateCube};

const CLAIM: &str = "an invariant that should prove `none`";

/// Fails unless the states outside the cubes include the initial ones, every step from them stays
/// among them, and no such step meets the target.
pub fn check_invariant(
    circuit: &Circuit,
    target: Guard,
    cubes: &[StateCube],
    meter: &Meter,
) -> Result<()> {
    let mut logic = circuit.logic.clone();
    let Some(region) = Region::new(circuit, cubes, &mut logic) else {
        return require(false, CLAIM);
    };
    require(region.has_initial_states, CLAIM)?;
    let mut refuter = Refuter::new(logic, CLAIM, meter);
    for &constraint in &circuit.constraints {
        refuter.assume_any([constraint]);
    }
    for cube in region.cubes_now {
        refuter.assume_any(cube.into_iter().map(|guard| !guard));
    }
    refuter.refute([target])?;
    region.cubes_next.into_iter().try_for_each(|entered| refuter.refute(entered))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::ids::{Id, Variable};
    use crate::model::logic::Logic;

    /// Latch 0 keeps its value, latch 1 follows it, and latch 2 follows an input.
    fn check(cubes: &[&[(Variable, bool)]]) -> Result<()> {
        let mut circuit = Circuit::new(Logic::default(), 0);
        let held = circuit.latch(Some(false), |_, now| now);
        let follower = circuit.latch(Some(false), |_, _| held);
        circuit.latch(Some(false), |circuit, _| circuit.input());
        let cubes: Vec<_> = cubes.iter().map(|cube| cube.to_vec()).collect();
        check_invariant(&circuit, follower, &cubes, &Meter::new(usize::MAX, |_| true))
    }

    #[test]
    fn accepts_a_true_invariant() {
        check(&[&[(Variable::at(0), true)], &[(Variable::at(1), true)]]).unwrap();
    }

    #[test]
    fn refuses_one_that_is_not_inductive() {
        assert!(check(&[&[(Variable::at(1), true)]]).is_err());
        assert!(
            check(&[
                &[(Variable::at(0), true)],
                &[(Variable::at(1), true)],
                &[(Variable::at(2), true)]
            ])
            .is_err()
        );
    }

    #[test]
    fn refuses_one_that_allows_the_target() {
        assert!(check(&[&[(Variable::at(0), true)]]).is_err());
    }

    #[test]
    fn refuses_one_without_the_initial_state() {
        assert!(
            check(&[
                &[(Variable::at(0), true)],
                &[(Variable::at(1), true)],
                &[(Variable::at(0), false)]
            ])
            .is_err()
        );
    }

    #[test]
    fn refuses_one_that_speaks_of_an_input() {
        assert!(
            check(&[
                &[(Variable::at(0), true)],
                &[(Variable::at(1), true)],
                &[(Variable::at(0), true), (Variable::at(3), true)]
            ])
            .is_err()
        );
    }
}
