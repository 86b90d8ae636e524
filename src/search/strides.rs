//! Which bound to try next.
//!
//! A lasso pads to every greater length, so one refutation covers all bounds below it.

/// How far above the lower bound a solver tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// Just above it, where refutations are cheapest.
    Near,
    /// Half as far again, where a lasso is likelier.
    Far,
}

/// Climbs from the lower bound and comes down from the best lasso, in growing steps.
pub struct Strides {
    stride: Stride,
    /// How far above the lower bound the next try lies. It grows while refutations keep coming, but only
    /// to a tenth of the bound, since their cost rises steeply.
    ascent: usize,
    /// How far below the best lasso the next try lies. It doubles while lassos keep coming.
    descent: usize,
    /// The lower bound that the last try has left, if it was a refutation.
    refuted_below: usize,
}

impl Strides {
    /// The first tries are the lower bound itself, and one below the best lasso.
    pub fn new(stride: Stride) -> Self {
        Self { stride, ascent: 0, descent: 1, refuted_below: 0 }
    }

    /// A bound from `lower` up to, but not including, `ceiling`.
    pub fn next(&mut self, lower: usize, ceiling: Option<usize>) -> usize {
        // A bound from elsewhere is often the answer, and a larger one can be far harder.
        self.ascent =
            if lower == self.refuted_below { 2 * self.ascent + 1 } else { 0 }.min(lower / 10);
        let ahead = match self.stride {
            Stride::Far => lower + 2 + lower / 2,
            Stride::Near => lower + self.ascent,
        };
        let Some(ceiling) = ceiling else { return ahead };
        let middle = (lower + ceiling - 1) / 2;
        ahead.min(ceiling.saturating_sub(self.descent).max(middle))
    }

    /// Notes that the last try had a lasso.
    pub fn found_lasso(&mut self) {
        self.descent = self.descent.saturating_mul(2);
    }

    /// Notes that the last try, at `bound`, had none.
    pub fn refuted(&mut self, bound: usize) {
        self.descent = 1;
        self.refuted_below = bound + 1;
    }
}
