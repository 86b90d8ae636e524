//! A saved answer, as the reductions read it back.

use std::ops::Range;
use std::sync::Arc;

use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::formats::claims;
use crate::formats::input::Input;
use crate::lower::diagrams::Diagrams;
use crate::model::claim::ClaimedLasso;
use crate::search::Options;

pub struct Witness {
    names: Vec<String>,
    letters: Vec<Bits>,
    states: Vec<Option<usize>>,
    loop_start: usize,
}

/// The number with these bits, lowest first.
pub fn binary(bits: impl DoubleEndedIterator<Item = bool>) -> usize {
    bits.rev().fold(0, |number, bit| number << 1 | usize::from(bit))
}

impl Witness {
    /// Propositions that the answer leaves open are false where they can be.
    pub fn read(answer: &Input) -> Result<Self> {
        let ClaimedLasso::Steps(word) = claims::read(answer)? else {
            return Err(Error::in_file(answer.name(), "expected a saved answer or a word"));
        };
        let (logic, steps) = (Arc::new(word.logic), word.content.steps);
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
        Ok(Self { names: word.names, letters, states, loop_start: word.content.loop_start })
    }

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
            .is_some_and(|variable| self.letters[step].contains(variable as u32))
    }

    pub fn values(&self, name: &str, start: usize, count: usize) -> Vec<bool> {
        (start..start.saturating_add(count)).map(|moment| self.holds(name, moment)).collect()
    }

    pub fn cycle_states(&self) -> std::result::Result<Vec<usize>, String> {
        self.states[self.cycle()]
            .iter()
            .copied()
            .collect::<Option<_>>()
            .ok_or_else(|| "the answer has no states; solve with --measure run".into())
    }
}
