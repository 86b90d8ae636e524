//! Arithmetic, on two words of one sort or on two integers. An enumeration of numbers is an integer.

use super::booleans::Built;
use crate::model::sorts::{Sort, Value};
use crate::model::terms::{Operator, Term, Terms};
use crate::words::typing;

impl Terms {
    /// Applies [`Operator::Add`], `Subtract`, `Multiply`, `Divide` or `Remainder`.
    pub fn arithmetic(&mut self, operator: Operator, left: Term, right: Term) -> Built {
        let [left, right] = self.numbers(left, right)?;
        let sort = match self.sort(left) {
            word @ Sort::Word { .. } => word.clone(),
            _ => typing::range(&operator, &self.bounds(left), &self.bounds(right)),
        };
        let commutes = matches!(operator, Operator::Add | Operator::Multiply);
        let operands = if commutes && right < left { [right, left] } else { [left, right] };
        self.checked(operator, &operands, sort)
    }

    /// The number with the other sign.
    pub fn negate(&mut self, term: Term) -> Built {
        let zero = self.zero_like(term)?;
        self.arithmetic(Operator::Subtract, zero, term)
    }

    /// The zero that can be compared with this number.
    pub fn zero_like(&mut self, term: Term) -> Built {
        match *self.sort(term) {
            Sort::Word { width, signed } => self.word(0, width, signed),
            _ => Ok(self.integer(0)),
        }
    }

    /// The number that a Boolean, a word or a member of an enumeration stands for. A name has
    /// none, and gives the least number of the enumeration.
    pub fn as_integer(&mut self, term: Term) -> Built {
        let sort = match self.sort(term) {
            Sort::Integer { .. } => return Ok(term),
            Sort::Boolean => Sort::range(0, 1),
            other => {
                let bounds = other.bounds().ok_or_else(|| format!("{other} is not a number"))?;
                Sort::range(bounds.0, bounds.1)
            }
        };
        self.checked(Operator::Cast, &[term], sort)
    }

    /// A Boolean itself, or whether a number is other than zero.
    pub fn as_boolean(&mut self, term: Term) -> Built {
        if *self.sort(term) == Sort::Boolean {
            return Ok(term);
        } else if let (Operator::Cast, &[inner]) = (self.operator(term), self.operands(term))
            && *self.sort(inner) == Sort::Boolean
        {
            return Ok(inner);
        }
        let zero = self.zero_like(term)?;
        let [number, zero] = self.numbers(term, zero)?;
        let is_zero = self.equal(number, zero)?;
        Ok(self.not(is_zero))
    }

    /// Both as words of one sort, or as integers.
    pub(super) fn numbers(&mut self, left: Term, right: Term) -> Result<[Term; 2], String> {
        let is_integer = |sort: &Sort| sort.is_scalar() && !sort.has_names();
        match (self.sort(left), self.sort(right)) {
            (word @ Sort::Word { .. }, other) if word == other => Ok([left, right]),
            (first, second) if is_integer(first) && is_integer(second) => {
                Ok([self.as_integer(left)?, self.as_integer(right)?])
            }
            (first, second) => Err(format!(
                "expected two integers or two words of one type, but found {first} and {second}"
            )),
        }
    }

    /// The least and the greatest value of a number.
    pub(super) fn bounds(&self, term: Term) -> typing::Bounds {
        match self.value(term) {
            Some(Value::Number(number)) => (number.clone(), number.clone()),
            _ => self.sort(term).bounds().unwrap_or_default(),
        }
    }
}
