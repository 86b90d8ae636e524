//! Words and arrays.

use num_bigint::BigInt;
use num_traits::Zero;

use super::booleans::Built;
use crate::model::sorts::{Sort, Value};
use crate::model::terms::{Operator, Term, Terms};

impl Terms {
    /// The word constant that has the lowest bits of the number.
    pub fn word(&mut self, number: impl Into<BigInt>, width: usize, signed: bool) -> Built {
        let sort = Sort::Word { width, signed };
        sort.check()?;
        let value = Value::Number(sort.wrapped(&number.into()));
        Ok(self.insert(Operator::Constant(value), &[], sort))
    }

    /// The word that has the lowest bits of a Boolean, an integer or a word. So a signed word is
    /// extended with its sign and an unsigned one with zeros, and at the same width the bits stay.
    pub fn as_word(&mut self, term: Term, width: usize, signed: bool) -> Built {
        let sort = Sort::Word { width, signed };
        let source = match self.sort(term) {
            same if *same == sort => return Ok(term),
            Sort::Boolean | Sort::Word { .. } => term,
            _ => self.as_integer(term)?,
        };
        self.checked(Operator::Cast, &[source], sort)
    }

    /// Applies [`Operator::ShiftLeft`] or `ShiftRight`. The amount is an integer or any word.
    pub fn shift(&mut self, operator: Operator, word: Term, amount: Term) -> Built {
        self.width(word)?;
        let [amount, _] = self.numbers(amount, amount)?;
        if self.value(amount).and_then(Value::as_number).is_some_and(Zero::is_zero) {
            return Ok(word);
        }
        Ok(self.folded(operator, &[word, amount], self.sort(word).clone()))
    }

    /// The unsigned word that has the bits of both.
    pub fn concatenate(&mut self, high: Term, low: Term) -> Built {
        let sort = Sort::unsigned(self.width(high)? + self.width(low)?);
        self.checked(Operator::Concatenate, &[high, low], sort)
    }

    /// The bits from `highest` down to `lowest`, as an unsigned word.
    pub fn extract(&mut self, word: Term, highest: usize, lowest: usize) -> Built {
        let width = self.width(word)?;
        if lowest > highest || highest >= width {
            return Err(format!("a word of {width} bits has no bits {highest} down to {lowest}"));
        }
        Ok(self.folded(Operator::Extract(lowest), &[word], Sort::unsigned(highest - lowest + 1)))
    }

    /// How many bits a word has.
    pub fn width(&self, word: Term) -> Result<usize, String> {
        match self.sort(word) {
            Sort::Word { width, .. } => Ok(*width),
            other => Err(format!("expected a word, but found {other}")),
        }
    }

    /// The array that has this element everywhere.
    pub fn fill(&mut self, index_width: usize, element: Term) -> Built {
        let sort = Sort::Array { index_width, element: self.sort(element).clone().into() };
        self.checked(Operator::Fill, &[element], sort)
    }

    /// The element at an index, which is an unsigned word.
    pub fn read(&mut self, array: Term, index: Term) -> Built {
        let element = self.element_sort(array, index)?;
        Ok(self.folded(Operator::Read, &[array, index], element))
    }

    /// The array with another element, of exactly the elements' sort, at an index.
    pub fn write(&mut self, array: Term, index: Term, element: Term) -> Built {
        let expected = self.element_sort(array, index)?;
        if *self.sort(element) != expected {
            return Err(format!("the array holds {expected}, not {}", self.sort(element)));
        }
        Ok(self.folded(Operator::Write, &[array, index, element], self.sort(array).clone()))
    }

    /// The sort of an array's elements, if it takes this index.
    fn element_sort(&self, array: Term, index: Term) -> Result<Sort, String> {
        match (self.sort(array), self.sort(index)) {
            (Sort::Array { index_width, element }, sort)
                if *sort == Sort::unsigned(*index_width) =>
            {
                Ok((**element).clone())
            }
            (array, index) => Err(format!("{array} cannot be indexed by {index}")),
        }
    }
}
