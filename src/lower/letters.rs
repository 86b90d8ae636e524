//! Splits the letters into the classes that a list of guards can tell apart.

use rustc_hash::FxHashSet;

use super::diagrams::{Bdd, Diagrams};
use crate::base::bits::{Bits, Letter};
use crate::base::meter::Metered;

/// Letters under which the same guards hold.
#[derive(Clone, Debug)]
pub struct LetterClass {
    /// One of them.
    pub letter: Letter,
    /// The indices of those guards, rising.
    pub enabled: Vec<u32>,
}

/// The classes inside `within`. All guards are expanded together, variable by variable, so
/// thousands of disjoint guards take near-linear time. A branch holds the values so far, and what
/// is left of `within` and of each guard that can still hold. Equal branches are followed once.
pub fn classes(diagrams: &Diagrams, guards: &[Bdd], within: Bdd) -> Metered<Vec<LetterClass>> {
    let mut classes = Vec::new();
    let mut seen = FxHashSet::default();
    let live: Vec<_> =
        (0u32..).zip(guards.iter().copied()).filter(|&(_, guard)| guard != Bdd::FALSE).collect();
    let mut pending = vec![(Letter::default(), within, live)];
    let meter = &diagrams.meter;
    meter.scratch(|| {
        while let Some((mut letter, within, live)) = pending.pop() {
            meter.tick(4 + live.len())?;
            let next_variable = diagrams.first_variable(live.iter().map(|&(_, guard)| guard));
            // Once all guards are decided, it no longer matters what is left of `within`.
            let remainder = if next_variable.is_some() { within } else { Bdd::TRUE };
            if within == Bdd::FALSE || !seen.insert((remainder, live.clone())) {
                continue;
            }
            meter.hold(100 + 16 * live.len())?;
            let Some(next_variable) = next_variable else {
                letter.add_all(&diagrams.witness(within));
                classes.push(LetterClass {
                    letter,
                    enabled: live.iter().map(|&(index, _)| index).collect(),
                });
                continue;
            };
            let of_within = diagrams.first_variable([within]).unwrap_or(next_variable);
            let variable = next_variable.min(of_within);
            for value in [true, false] {
                let fix = |function| {
                    let (low, high) = diagrams.cofactors(function, variable);
                    if value { high } else { low }
                };
                let rest = live.iter().map(|&(index, guard)| (index, fix(guard)));
                let letter = letter.union(&Letter::from_iter(value.then_some(variable)));
                pending.push((
                    letter,
                    fix(within),
                    rest.filter(|&(_, guard)| guard != Bdd::FALSE).collect(),
                ));
            }
        }
        Ok(classes)
    })
}

/// Like [`classes`], but gives each class whole, with the set of guards that hold on it.
pub fn regions(diagrams: &mut Diagrams, guards: &[Bdd], within: Bdd) -> Metered<Vec<(Bdd, Bits)>> {
    let mut regions = Vec::from_iter((within != Bdd::FALSE).then(|| (within, Bits::default())));
    for (index, &guard) in (0..).zip(guards) {
        diagrams.meter.tick(regions.len())?;
        for at in 0..regions.len() {
            let whole = regions[at].0;
            let inside = diagrams.and(whole, guard)?;
            if inside == Bdd::FALSE {
                continue;
            } else if inside != whole {
                diagrams.meter.hold(2 * regions[at].1.bytes())?;
                regions.push((diagrams.and(whole, !guard)?, regions[at].1.clone()));
            }
            regions[at].0 = inside;
            regions[at].1.insert(index);
        }
    }
    Ok(regions)
}

/// Whether no letter satisfies two of the guards.
pub fn are_disjoint(diagrams: &mut Diagrams, guards: &[Bdd]) -> Metered<bool> {
    let mut covered = Bdd::FALSE;
    for &guard in guards {
        if diagrams.and(covered, guard)? != Bdd::FALSE {
            return Ok(false);
        }
        covered = diagrams.or(covered, guard)?;
    }
    Ok(true)
}
