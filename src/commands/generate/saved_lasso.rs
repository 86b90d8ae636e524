//! A saved answer, as the reductions read it back.

use std::ops::Range;
use std::sync::Arc;

use crate::base::bits::Letter;
use crate::base::error::Result;
use crate::base::ids::{Id, Variable};
use crate::base::stack::on_large_stack;
use crate::formats::claims;
use crate::formats::input::Input;
use crate::lower::diagrams::Diagrams;
use crate::search::Options;

/// The letters of a lasso and, where it has them, the numbers of its states.
pub struct SavedLasso {
    names: Vec<String>,
    letters: Vec<Letter>,
    states: Vec<Option<usize>>,
    loop_start: usize,
}

/// The number with these bits, lowest first.
pub fn binary(bits: impl DoubleEndedIterator<Item = bool>) -> usize {
    bits.rev().fold(0, |number, bit| number << 1 | usize::from(bit))
}

impl SavedLasso {
    /// Propositions that the answer leaves open are false where they can be.
    pub fn read(answer: &Input) -> Result<Self> {
        let (word, loop_start) = claims::lasso(answer)?;
        let logic = Arc::new(word.logic);
        let steps = word.content.steps;
        let letters = on_large_stack(|| {
            let mut diagrams = Diagrams::new(&logic, &Options::new().meter());
            steps
                .iter()
                .map(|step| {
                    Ok(diagrams.of(step.letter).map(|letters| diagrams.witness(letters))?)
                })
                .collect()
        })?;
        let states = steps.iter().map(|step| Some(step.states.first()?.number? as usize)).collect();
        Ok(Self { names: word.names, letters, states, loop_start })
    }

    /// The steps of the cycle.
    pub fn cycle(&self) -> Range<usize> {
        self.loop_start..self.letters.len()
    }

    /// The value of a proposition at any moment of the infinite word.
    pub fn holds(&self, name: &str, moment: usize) -> bool {
        let step = moment
            .checked_sub(self.loop_start)
            .map_or(moment, |since| self.loop_start + since % self.cycle().len());
        self.names
            .iter()
            .position(|other| other == name)
            .is_some_and(|variable| self.letters[step].contains(Variable::at(variable)))
    }

    /// The values of a proposition at so many moments in a row.
    pub fn values(&self, name: &str, start: usize, count: usize) -> Vec<bool> {
        (start..start.saturating_add(count)).map(|moment| self.holds(name, moment)).collect()
    }

    /// The state of the first closed part at each step of the cycle.
    pub fn cycle_states(&self) -> std::result::Result<Vec<usize>, String> {
        self.states[self.cycle()]
            .iter()
            .copied()
            .collect::<Option<_>>()
            .ok_or_else(|| "the answer has no states; solve with --measure run".into())
    }
}
