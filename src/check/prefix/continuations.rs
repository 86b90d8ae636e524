//! The infinite words that begin with a prefix.

use std::borrow::Cow;

use itertools::Itertools;

use crate::base::bits::Letter;
use crate::check::assignments::{Partial, are_satisfiable, settling};
use crate::model::logic::{Guard, Logic, Valuation};
use crate::model::problem::Problem;

/// A prefix, and after it any letters at all.
#[derive(Clone)]
pub struct Continuations<'a> {
    pub logic: Cow<'a, Logic>,
    pub prefix: &'a [Letter],
    /// Rules out the codes that stand for no symbol.
    is_letter: Guard,
}

impl<'a> Continuations<'a> {
    /// Fails if a step of the prefix is no letter.
    pub fn new(problem: &'a Problem, prefix: &'a [Letter]) -> Result<Self, String> {
        let mut logic = Cow::Borrowed(&*problem.logic);
        let mut is_letter = Guard::TRUE;
        if !problem.alphabet.symbols.is_empty() {
            is_letter = problem.alphabet.letter_guard(logic.to_mut());
        }
        let continuations = Self { logic, prefix, is_letter };
        match prefix.iter().position(|letter| !continuations.holds(is_letter, letter)) {
            Some(step) => Err(format!("step {step}: this is no symbol")),
            None => Ok(continuations),
        }
    }

    /// Whether the letter satisfies the guard.
    pub fn holds(&self, guard: Guard, letter: &Letter) -> bool {
        Valuation::new(&self.logic, |variable| letter.contains(variable)).holds(guard)
    }

    /// Whether some letter satisfies all these guards.
    pub fn allows(&self, guards: impl IntoIterator<Item = Guard>) -> bool {
        let guards: Vec<_> = guards.into_iter().chain([self.is_letter]).collect();
        are_satisfiable(&self.logic, &guards)
    }

    /// One letter for each way in which these guards can be true and false.
    pub fn distinct_letters(&self, guards: &[Guard]) -> Vec<Letter> {
        settling(&self.logic, Partial::default(), &[self.is_letter], guards)
            .unique_by(|settled| settled.asked.clone())
            .map(|settled| settled.true_variables())
            .collect()
    }
}
