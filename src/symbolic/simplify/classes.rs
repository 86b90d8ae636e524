//! Finds latches that always equal a constant or each other (after van Eijk 2000).
//!
//! All latches with a reset start as one class with the constant, each up to negation. Random runs
//! split it. Then each class is replaced by its first member, and latches whose next values are
//! not the same gate are split too, until nothing changes. What is left is inductive.

use rustc_hash::FxHashMap;

use super::rebuild::Copier;
use crate::base::ids::Id;
use crate::base::meter::{Meter, Metered};
use crate::model::logic::Guard;
use crate::symbolic::circuit::{Circuit, Register};
use crate::symbolic::proof::Equality;
use crate::symbolic::simulation::{Simulation, on_all_paths};

/// Random runs end after this many steps in a row that split no class.
const QUIET_STEPS: usize = 8;
/// A long shift register loses one latch in each round, so the rounds get a limit: about a second.
const MOST_TICKS: u64 = 100_000_000;

/// Latches that may be equal, once those that reset to true are negated.
struct Classes {
    /// Each latch that is not alone, with its class. Class 0 is that of the constant false.
    members: Vec<(Register, usize)>,
}

impl Classes {
    /// Splits the classes by a key, which is `zero` for the constant. Says whether any was split.
    fn split<K: std::hash::Hash + Eq>(
        &mut self,
        zero: K,
        mut key: impl FnMut(&Register) -> K,
    ) -> bool {
        let before = self.count_equalities();
        let mut numbers = FxHashMap::from_iter([((0, zero), 0)]);
        let mut sizes = vec![2];
        for (latch, class) in &mut self.members {
            *class = *numbers.entry((*class, key(latch))).or_insert(sizes.len());
            sizes.resize(sizes.len().max(*class + 1), 0);
            sizes[*class] += 1;
        }
        self.members.retain(|&(_, class)| sizes[class] > 1);
        self.count_equalities() < before
    }

    fn count_equalities(&self) -> usize {
        self.equalities().len()
    }

    /// Each member but the first of its class equals that one, or the constant.
    fn equalities(&self) -> Vec<Equality> {
        let mut firsts = FxHashMap::default();
        let mut equalities = Vec::new();
        for &(latch, class) in &self.members {
            let first = (class > 0).then(|| *firsts.entry(class).or_insert(latch));
            if first != Some(latch) {
                equalities.push(Equality {
                    latch: latch.variable,
                    other: first.map(|first| first.variable),
                    is_negated: latch.reset != first.map_or(Some(false), |first| first.reset),
                });
            }
        }
        equalities
    }
}

/// Equalities that hold in the initial states and that every step keeps.
pub fn equal_latches(circuit: &Circuit, meter: &Meter) -> Metered<Vec<Equality>> {
    let with_reset = circuit.latches.iter().filter(|latch| latch.reset.is_some());
    let mut classes = Classes { members: with_reset.map(|&latch| (latch, 0)).collect() };
    let is_finished = meter.attempt(MOST_TICKS, || {
        split_by_random_runs(circuit, &mut classes, meter)?;
        loop {
            let mut copier = Copier::new(circuit, &classes.equalities());
            let next =
                |latch: &Register| copier.copy(latch.next).negated_if(latch.reset == Some(true));
            if !classes.split(Guard::FALSE, next) {
                return Ok(());
            }
            meter.tick(
                circuit.logic.len() / 8 + 8 * (copier.target.len() + classes.members.len()),
            )?;
        }
    })?;
    Ok(is_finished.map_or_else(Vec::new, |()| classes.equalities()))
}

/// These runs ignore the constraints, as the proof of the equalities does.
fn split_by_random_runs(circuit: &Circuit, classes: &mut Classes, meter: &Meter) -> Metered<()> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut simulation = Simulation::new(circuit, meter);
    simulation.reset(|_| random.u64(..));
    let mut quiet_steps = 0;
    while quiet_steps < QUIET_STEPS && !classes.members.is_empty() {
        simulation.set_inputs(|_| random.u64(..));
        simulation.evaluate()?;
        simulation.advance();
        meter.tick(8 * classes.members.len())?;
        let value = |latch: &Register| {
            simulation.variables[latch.variable.index()] ^ on_all_paths(latch.reset == Some(true))
        };
        quiet_steps = if classes.split(0, value) { 0 } else { quiet_steps + 1 };
    }
    Ok(())
}
