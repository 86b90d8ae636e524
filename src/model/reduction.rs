//! Problems that stand in for others, and the way back for what is found on them.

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
    pub original: &'a dyn Bounds,
    pub reduction: &'a dyn Reduction,
}

impl Bounds for LiftedBounds<'_> {
    fn lower(&self) -> usize {
        self.original.lower()
    }

    fn ceiling(&self) -> Option<usize> {
        self.original.ceiling()
    }

    fn offer(&self, witness: Witness, method: Method) {
        if self.reduction.keeps_lengths() {
            self.original.offer(self.reduction.lift(witness), method);
        } else {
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
