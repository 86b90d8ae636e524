//! Checks proofs that every path meets a target only finitely often.

use super::refuter::{Refuter, require};
use super::region::Region;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::logic::Guard;
use crate::symbolic::circuit::{Circuit, StateCube};

const CLAIM: &str = "a chain of invariants that should prove `none`";

/// Each list of cubes stands for the region of the states outside them. Fails unless the last
/// region has the initial states, and each step from a state that is in a region and in no earlier
/// one stays in that region, and if it meets the target, enters an earlier one.
///
/// The first region of a path's state then never gets later, and each target makes it earlier.
pub fn check_exhaustion(
    circuit: &Circuit,
    target: Guard,
    chain: &[Vec<StateCube>],
    meter: &Meter,
) -> Result<()> {
    let mut logic = circuit.logic.clone();
    let mut enters_earlier = Guard::FALSE;
    let mut links = Vec::new();
    for cubes in chain {
        let Some(region) = Region::new(circuit, cubes, &mut logic) else {
            return require(false, CLAIM);
        };
        let is_inside = region.holds_now(&mut logic);
        let stays = region.holds_next(&mut logic);
        links.push((region, is_inside, enters_earlier));
        enters_earlier = logic.or(enters_earlier, stays);
    }
    require(links.last().is_some_and(|(region, ..)| region.has_initial_states), CLAIM)?;
    let mut refuter = Refuter::new(logic, CLAIM, meter);
    for &constraint in &circuit.constraints {
        refuter.assume_any([constraint]);
    }
    for (region, is_inside, enters_earlier) in links {
        refuter.refute([is_inside, target, !enters_earlier])?;
        for entered in region.cubes_next {
            refuter.refute([is_inside].into_iter().chain(entered))?;
        }
        refuter.assume_any([!is_inside]);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::ids::{Id, Variable};
    use crate::model::logic::Logic;

    #[test]
    fn refuses_chains_with_a_gap() {
        // Latch 0 rises at the first step and latch 1 at the second, which is the last target.
        let mut circuit = Circuit::new(Logic::default(), 0);
        let first = circuit.latch(Some(false), |_, _| Guard::TRUE);
        let second = circuit.latch(Some(false), |_, _| first);
        let meter = Meter::new(usize::MAX, |_| true);
        let passes = |target, chain: &[&Vec<StateCube>]| {
            let chain: Vec<_> = chain.iter().copied().cloned().collect();
            check_exhaustion(&circuit, target, &chain, &meter).is_ok()
        };
        let both_set = vec![vec![(Variable::at(0), false)], vec![(Variable::at(1), false)]];
        let first_set = vec![vec![(Variable::at(0), false)]];
        let second_set = vec![vec![(Variable::at(1), false)]];
        let all = Vec::new();
        assert!(passes(!second, &[&both_set, &first_set, &all]));
        assert!(!passes(!second, &[&both_set, &first_set]));
        assert!(!passes(!second, &[&both_set, &all]));
        assert!(!passes(!second, &[&second_set, &first_set, &all]));
        assert!(!passes(second, &[&both_set, &first_set, &all]));
    }
}
