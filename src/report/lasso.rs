//! The kinds of witness, in the user's names.

use itertools::Itertools;

use super::step::Step;

/// A stem and a cycle, which stand for the stem followed by the cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    pub(super) steps: Vec<Step>,
    pub(super) loop_start: usize,
}

impl Lasso {
    /// The steps before the cycle; possibly none.
    pub fn stem(&self) -> &[Step] {
        &self.steps[..self.loop_start]
    }

    /// The steps that repeat; at least one.
    pub fn cycle(&self) -> &[Step] {
        &self.steps[self.loop_start..]
    }

    /// The word in Spot's syntax, as in `a; cycle{!a; a}`.
    pub fn word(&self) -> String {
        lasso_word(&spelt(self.stem()), &spelt(self.cycle()))
    }
}

/// Finitely many steps, after which the outcome is certain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix {
    pub(super) steps: Vec<Step>,
}

impl Prefix {
    /// The steps; at least one.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The letters in Spot's syntax, as in `a; !a`.
    pub fn word(&self) -> String {
        spelt(&self.steps)
    }
}

/// The letters of these steps, with semicolons between.
fn spelt(steps: &[Step]) -> String {
    steps.iter().map(Step::spelt).join("; ")
}

/// The word with this stem, which may be empty, and this cycle.
pub fn lasso_word(stem: &str, cycle: &str) -> String {
    if stem.is_empty() { format!("cycle{{{cycle}}}") } else { format!("{stem}; cycle{{{cycle}}}") }
}
