//! Which bound to try next.
//!
//! A lasso pads to every greater length, so one refutation covers all bounds below it.

use super::crew::Role;

pub struct Schedule {
    role: Role,
    /// How far above the lower bound the next try lies. It grows while refutations keep coming, but only
    /// to a tenth of the bound, since their cost rises steeply.
    ascent: usize,
    /// How far below the best lasso the next try lies. It doubles while lassos keep coming.
    descent: usize,
    /// The lower bound that the last try has left, if it was a refutation.
    refuted_below: usize,
}

impl Schedule {
    pub fn new(role: Role) -> Self {
        Self { role, ascent: 0, descent: 1, refuted_below: 0 }
    }

    /// A bound from `lower` up to, but not including, `ceiling`.
    pub fn next(&mut self, lower: usize, ceiling: Option<usize>) -> usize {
        // A bound from elsewhere is often the answer, and a larger one can be far harder.
        self.ascent =
            if lower == self.refuted_below { 2 * self.ascent + 1 } else { 0 }.min(lower / 10);
        let ahead = match self.role {
            Role::Scout => lower + 2 + lower / 2,
            _ => lower + self.ascent,
        };
        let Some(ceiling) = ceiling else { return ahead };
        let middle = (lower + ceiling - 1) / 2;
        ahead.min(ceiling.saturating_sub(self.descent).max(middle))
    }

    pub fn found_lasso(&mut self) {
        self.descent = self.descent.saturating_mul(2);
    }

    pub fn refuted(&mut self, bound: usize) {
        (self.descent, self.refuted_below) = (1, bound + 1);
    }
}
