//! Checks that one circuit allows all that another does.

use super::refuter::{Refuter, require};
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::base::meter::Meter;
use crate::model::logic::Guard;
use crate::symbolic::circuit::Circuit;

const CLAIM: &str = "a circuit with fewer constraints and latches";

/// Fails unless each path of `strict` is one of `weak`, on the latches that `weak` has kept, and
/// meets the same targets. The logic of `weak` must extend that of `strict`.
pub fn check_weakening(strict: &Circuit, weak: &Circuit, meter: &Meter) -> Result<()> {
    require(strict.targets == weak.targets, CLAIM)?;
    let kept = weak.latches_by_variable();
    let read = weak.logic.support(weak.roots().chain(weak.latches.iter().map(|latch| latch.next)));
    let mut logic = weak.logic.clone();
    let mut claims = weak.constraints.clone();
    claims.retain(|claim| !strict.constraints.contains(claim));
    let mut kept_count = 0;
    for latch in &strict.latches {
        let Some(same) = kept[latch.variable.index()] else {
            require(!read.contains(latch.variable), CLAIM)?;
            continue;
        };
        kept_count += 1;
        require(same.reset == latch.reset, CLAIM)?;
        if same.next != latch.next {
            claims.push(logic.equal(same.next, latch.next));
        }
    }
    require(kept_count == weak.latches.len(), CLAIM)?;
    let all_hold = logic.all(claims);
    if all_hold == Guard::TRUE {
        return Ok(());
    }
    let mut refuter = Refuter::new(logic, CLAIM, meter);
    for &constraint in &strict.constraints {
        refuter.assume_any([constraint]);
    }
    refuter.refute([!all_hold])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::logic::Logic;
    use crate::symbolic::samples::unlimited;

    #[test]
    fn refuses_whatever_could_lose_a_path() {
        let mut strict = Circuit::new(Logic::default(), 0);
        let [a, b] = [(); 2].map(|()| strict.input());
        let first = strict.latch(Some(false), |_, _| a);
        let second = strict.latch(None, |_, _| b);
        let both = strict.logic.and(a, second);
        strict.constraints.push(both);
        strict.targets.push(first);
        let passes = |change: &dyn Fn(&mut Circuit)| {
            let mut weak = strict.clone();
            change(&mut weak);
            check_weakening(&strict, &weak, &unlimited()).is_ok()
        };
        assert!(passes(&|weak| {
            weak.constraints = vec![a];
            weak.latches.pop();
            weak.latches[0].next = Guard::TRUE;
        }));
        assert!(!passes(&|weak| weak.constraints = vec![b]));
        assert!(!passes(&|weak| weak.latches.truncate(1)));
        assert!(!passes(&|weak| weak.latches[1].next = Guard::TRUE));
        assert!(!passes(&|weak| weak.latches[1].reset = Some(true)));
        assert!(!passes(&|weak| weak.targets = vec![second]));
    }
}
