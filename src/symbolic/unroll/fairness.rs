//! Justice and compassion in the cycle of a closed transition system.

use super::frame::Frame;
use crate::model::logic::Guard;
use crate::model::system::TransitionSystem;
use crate::sat::cnf::{Cnf, Lit};

/// The solver picks the compassion pairs that the cycle never enables. It must take the others,
/// and meet each justice signal.
pub struct Fairness {
    justice_count: usize,
    /// For each compassion pair, whether the cycle never enables it.
    disabled: Vec<Lit>,
    /// For each position, whether the cycle met each justice signal and took each pair before it.
    seen: Vec<Vec<Lit>>,
}

impl Fairness {
    /// Nothing has been seen before position 0.
    pub fn new(system: &TransitionSystem, cnf: &mut Cnf) -> Self {
        Self {
            justice_count: system.justice.len(),
            disabled: system.compassion.iter().map(|_| cnf.fresh()).collect(),
            seen: vec![vec![Lit::FALSE; system.justice.len() + system.compassion.len()]],
        }
    }

    /// What fairness reads: the justice signals, then each pair's `taken`, then each `enabled`.
    pub fn signals(system: &TransitionSystem) -> impl Iterator<Item = Guard> {
        let justice = system.justice.iter().map(|signal| signal.guard);
        let taken = system.compassion.iter().map(|pair| pair.taken);
        justice.chain(taken).chain(system.compassion.iter().map(|pair| pair.enabled))
    }

    /// Adds the newest position, at which [`Self::signals`] are these literals.
    pub fn extend(&mut self, frame: &mut Frame, signals: &[Lit]) {
        let before = &self.seen[self.seen.len() - 1];
        let (recurring, enabled) = signals.split_at(before.len());
        for (&enabled, &disabled) in enabled.iter().zip(&self.disabled) {
            frame.cnf.implies(&[disabled, frame.in_loop], [!enabled]);
        }
        let seen = before.iter().zip(recurring).map(|(&before, &now)| frame.seen(before, [now]));
        self.seen.push(seen.collect());
    }

    /// Under `active`, the cycle that ends before position `bound` is fair.
    pub fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        let (justice, taken) = self.seen[bound].split_at(self.justice_count);
        for &seen in justice {
            cnf.implies(&[active], [seen]);
        }
        for (&taken, &disabled) in taken.iter().zip(&self.disabled) {
            cnf.implies(&[active], [disabled, taken]);
        }
    }
}
