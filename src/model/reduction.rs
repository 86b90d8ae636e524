//! Problems that stand in for others, and the way back for what is found on them.

use std::cell::Cell;

use super::bounds::{Bounds, Method};
use super::problem::Problem;
use super::witness::Witness;

/// A problem that is easier to search than the one it was made from.
///
/// Each witness of the original must have one here that costs no more. So lower bounds and `none`
/// always carry over.
pub trait Reduction {
    /// The problem to search.
    fn problem(&self) -> &Problem;

    /// A witness of [`Self::problem`] in the terms of the original.
    fn lift(&self, witness: Witness) -> Witness;

    /// Whether each lifted witness is one of the original. If not, it is only a candidate.
    fn keeps_lengths(&self) -> bool;
}

/// The bounds of a problem, for an engine that searches a reduction of it.
pub struct LiftedBounds<'a> {
    original: &'a dyn Bounds,
    reduction: &'a dyn Reduction,
    /// The least cost of a witness of the reduction, if its witnesses are only candidates. That is
    /// the engine's ceiling even if the original has turned it down.
    best_candidate: Cell<Option<usize>>,
}

impl<'a> LiftedBounds<'a> {
    /// `original` has the bounds of the problem that the reduction was made from.
    pub fn new(original: &'a dyn Bounds, reduction: &'a dyn Reduction) -> Self {
        Self { original, reduction, best_candidate: Cell::new(None) }
    }
}

impl Bounds for LiftedBounds<'_> {
    fn lower(&self) -> usize {
        self.original.lower()
    }

    fn ceiling(&self) -> Option<usize> {
        self.original.ceiling().into_iter().chain(self.best_candidate.get()).min()
    }

    fn offer(&self, witness: Witness, method: Method) {
        if self.reduction.keeps_lengths() {
            self.original.offer(self.reduction.lift(witness), method);
        } else {
            let cost = witness.cost(self.reduction.problem().goal);
            self.best_candidate.update(|best| Some(best.map_or(cost, |best| best.min(cost))));
            self.propose(witness, method);
        }
    }

    fn propose(&self, candidate: Witness, method: Method) {
        self.original.propose(self.reduction.lift(candidate), method);
    }

    fn raise(&self, lower: usize, method: Method) {
        self.original.raise(lower, method);
    }

    fn refute(&self, method: Method) {
        self.original.refute(method);
    }
}
