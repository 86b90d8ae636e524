//! The ways to satisfy a formula at one step, and how they combine.

use std::cmp::Reverse;

use crate::base::bits::Bits;
use crate::base::ids::Id;
use crate::base::meter::Metered;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::normal_form::NormalForm;

/// What a way takes while its list is being built.
const BYTES_PER_WAY: usize = 200;

/// One way to satisfy a formula at this step. The sets hold nodes of the normal form.
#[derive(Clone, Default)]
pub struct Way {
    /// The letters on which it is open.
    pub guard: Bdd,
    /// What must hold at the next step.
    pub next: Bits,
    /// The untils whose goal is put off.
    pub postponed: Bits,
    /// What the next step may take as having held now.
    pub recorded: Bits,
}

impl Way {
    /// The way that asks only for one of these letters.
    pub fn when(guard: Bdd) -> Self {
        Self { guard, ..Self::default() }
    }

    /// Whether a run loses nothing by taking this way in place of the other.
    fn asks_no_more_than(&self, other: &Self) -> bool {
        self.next.is_subset(&other.next)
            && self.postponed.is_subset(&other.postponed)
            && other.recorded.is_subset(&self.recorded)
    }
}

/// The ways to satisfy two formulas at once, without those that ask for a node and its negation.
pub fn both(
    these: &[Way],
    those: &[Way],
    form: &NormalForm,
    diagrams: &mut Diagrams,
) -> Metered<Vec<Way>> {
    let mut ways = Vec::new();
    for (a, b) in itertools::iproduct!(these, those) {
        diagrams.meter.tick(a.next.bytes() / 4)?;
        let guard = diagrams.and(a.guard, b.guard)?;
        let is_contradicted = |node: u32| {
            form.negations[node.index()].is_some_and(|negation| a.next.contains(negation))
        };
        if guard != Bdd::FALSE && !b.next.iter().any(is_contradicted) {
            diagrams.meter.hold(BYTES_PER_WAY)?;
            ways.push(Way {
                guard,
                next: a.next.union(&b.next),
                postponed: a.postponed.union(&b.postponed),
                recorded: a.recorded.union(&b.recorded),
            });
        }
    }
    diagrams.meter.release(BYTES_PER_WAY * ways.len());
    reduced(ways, diagrams)
}

/// Keeps each letter only for the ways that ask least, and merges ways that ask the same.
pub fn reduced(mut ways: Vec<Way>, diagrams: &mut Diagrams) -> Metered<Vec<Way>> {
    // In this order a way comes after all that ask less, and next to those that ask the same.
    ways.sort_by_cached_key(|way| {
        (
            way.next.len() + way.postponed.len(),
            Reverse(way.recorded.len()),
            way.next.clone(),
            way.postponed.clone(),
            way.recorded.clone(),
        )
    });
    let mut kept: Vec<Way> = Vec::new();
    for mut way in ways {
        diagrams.meter.tick(10 + kept.len())?;
        for easier in &kept {
            if way.guard != Bdd::FALSE && easier.asks_no_more_than(&way) {
                way.guard = diagrams.and(way.guard, !easier.guard)?;
            }
        }
        match kept.last_mut() {
            _ if way.guard == Bdd::FALSE => {}
            Some(last) if way.asks_no_more_than(last) => {
                last.guard = diagrams.or(last.guard, way.guard)?;
            }
            _ => kept.push(way),
        }
    }
    Ok(kept)
}
