//! The infinite word that a lasso stands for.

use crate::base::bits::Letter;
use crate::base::ids::Variable;
use crate::model::logic::{Logic, Valuation};

/// The letters from `loop_start` on repeat for ever.
pub struct Word<'a> {
    pub logic: &'a Logic,
    pub letters: &'a [Letter],
    pub loop_start: usize,
}

impl<'a> Word<'a> {
    /// The number of positions.
    pub fn len(&self) -> usize {
        self.letters.len()
    }

    /// The position that follows `position`.
    pub fn after(&self, position: usize) -> usize {
        if position + 1 == self.len() { self.loop_start } else { position + 1 }
    }

    /// The values of guards at a position.
    pub fn at(&self, position: usize) -> Valuation<'a, impl Fn(Variable) -> bool + use<'a>> {
        let letter = &self.letters[position];
        Valuation::new(self.logic, move |variable| letter.contains(variable))
    }
}
