//! Lets the ordinary search, which counts steps, work for bounds that count size.

use std::cell::Cell;

use super::folding::{fold, unfolded};
use super::lengths::LengthBound;
use crate::base::meter::Meter;
use crate::model::bounds::{Bounds, Method};
use crate::model::witness::{Trace, Witness};

/// Bounds on the length. No length reaches the bounds on the size as it is: a lasso is folded
/// first, and a lower bound becomes the least size of a lasso that long.
pub struct FoldingBounds<'a> {
    sizes: &'a dyn Bounds,
    bound: LengthBound,
    lower: Cell<usize>,
    /// The length of the shortest lasso so far.
    upper: Cell<Option<usize>>,
}

impl<'a> FoldingBounds<'a> {
    /// Nothing is known of the length yet.
    pub fn new(sizes: &'a dyn Bounds, bound: LengthBound) -> Self {
        Self { sizes, bound, lower: Cell::new(1), upper: Cell::new(None) }
    }
}

impl Bounds for FoldingBounds<'_> {
    fn lower(&self) -> usize {
        self.lower.get()
    }

    /// A lasso that is too long for any size of interest is of none either.
    fn ceiling(&self) -> Option<usize> {
        let too_long = |size: usize| self.bound.longest(size.saturating_sub(1)).saturating_add(1);
        self.upper.get().into_iter().chain(self.sizes.ceiling().map(too_long)).min()
    }

    fn offer(&self, witness: Witness, _method: Method) {
        if let Some(trace) = witness.trace()
            && self.upper.get().is_none_or(|upper| trace.len() < upper)
        {
            self.upper.set(Some(trace.len()));
            self.sizes.offer(folded(trace), Method::Folding);
        }
    }

    fn propose(&self, candidate: Witness, _method: Method) {
        if let Some(trace) = candidate.trace() {
            self.sizes.propose(folded(trace), Method::Folding);
        }
    }

    fn raise(&self, lower: usize, _method: Method) {
        self.lower.set(self.lower.get().max(lower));
        self.sizes.raise(self.bound.least_size(lower), Method::Folding);
    }

    fn refute(&self, method: Method) {
        self.sizes.refute(method);
    }
}

/// The lasso with powers. Folding limits its own work. On the search's meter it could be cut short
/// by the allowance of whichever step happened to find the lasso.
fn folded(trace: &Trace) -> Witness {
    let meter = Meter::new(usize::MAX, |_| true);
    Witness::Compressed(fold(trace, &meter).unwrap_or_else(|_| unfolded(trace)))
}
