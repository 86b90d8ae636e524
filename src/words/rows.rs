//! How a value of each sort is held in guards while it is computed with.
//!
//! An integer is held in plain binary, as wide as its range needs ([`Sort::number_width`]). All
//! else is held as its code. Everything here relies on a row holding a value of its sort.

use num_bigint::BigInt;
use num_traits::One;

use super::gates;
use crate::model::logic::{Guard, Logic};
use crate::model::sorts::{Sort, Value, binary};

/// The guards of a value, with its sort.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub bits: &'a [Guard],
    pub sort: &'a Sort,
}

/// The row of a constant; `None` if the sort does not have it.
pub fn constant(sort: &Sort, value: &Value) -> Option<Vec<Guard>> {
    let bits = match (sort, value) {
        (Sort::Integer { .. }, Value::Number(number)) if sort.contains(value) => {
            binary(number, sort.number_width())
        }
        _ => sort.encode(value)?,
    };
    Some(gates::constant(&bits))
}

/// The row of the value that has this code.
///
/// A range's code is the low bits of the number. The high bits are those of the least value,
/// or one more where the low bits have wrapped around.
pub fn from_code(logic: &mut Logic, sort: &Sort, code: &[Guard]) -> Vec<Guard> {
    let mut row = code.to_vec();
    if let Sort::Integer { least, greatest } = sort {
        let high_bits = |end| gates::constant(&binary(end, sort.number_width())[code.len()..]);
        let has_wrapped = is_below(logic, code, least);
        row.extend(gates::choose_row(logic, has_wrapped, &high_bits(greatest), &high_bits(least)));
    }
    row
}

/// Whether some value of the sort has this code.
pub fn is_used(logic: &mut Logic, sort: &Sort, code: &[Guard]) -> Guard {
    match sort {
        Sort::Boolean | Sort::Word { .. } => Guard::TRUE,
        Sort::Enumeration(values) => !is_above(logic, code, &(values.len() - 1).into()),
        Sort::Integer { least, greatest } => {
            if greatest - least + 1 == BigInt::one() << code.len() {
                return Guard::TRUE;
            }
            let below = is_below(logic, code, least);
            let above = is_above(logic, code, greatest);
            let wraps = least >> code.len() != greatest >> code.len();
            if wraps { logic.or(!below, !above) } else { logic.and(!below, !above) }
        }
        Sort::Array { element, .. } => {
            let codes = code.chunks(element.code_width().max(1));
            let used: Vec<_> = codes.map(|code| is_used(logic, element, code)).collect();
            logic.all(used)
        }
    }
}

/// Whether an unsigned row is below the lowest bits of a number.
fn is_below(logic: &mut Logic, row: &[Guard], number: &BigInt) -> Guard {
    gates::less(logic, row, &gates::constant(&binary(number, row.len())), false)
}

/// Whether an unsigned row is above the lowest bits of a number.
fn is_above(logic: &mut Logic, row: &[Guard], number: &BigInt) -> Guard {
    gates::less(logic, &gates::constant(&binary(number, row.len())), row, false)
}

impl<'a> Row<'a> {
    /// The code of the value.
    pub fn code(self) -> &'a [Guard] {
        &self.bits[..self.sort.code_width()]
    }

    /// The lowest bits of the number, of which there may be more than the row has.
    pub fn resized(self, width: usize) -> Vec<Guard> {
        gates::resized(self.bits, self.sort.is_signed(), width)
    }

    /// Whether the number is negative.
    pub fn sign(self) -> Guard {
        gates::sign(self.bits, self.sort.is_signed())
    }

    /// Whether the row holds this value.
    pub fn is(self, logic: &mut Logic, value: &Value) -> Guard {
        match self.sort.encode(value) {
            Some(code) => gates::equal(logic, self.code(), &gates::constant(&code)),
            None => Guard::FALSE,
        }
    }

    /// The same value as a row of another sort, into which a word wraps. Where that sort lacks the
    /// value it is `fallback`, or any bits if there is none.
    pub fn converted(self, logic: &mut Logic, sort: &Sort, fallback: Option<&Value>) -> Vec<Guard> {
        let zeros = || vec![Guard::FALSE; sort.number_width()];
        match (self.sort, sort) {
            (own, _) if std::ptr::eq(own, sort) || own == sort => self.bits.to_vec(),
            (Sort::Enumeration(values), _) => {
                let row = |value| constant(sort, value).or_else(|| constant(sort, fallback?));
                gates::select(logic, self.bits, values.iter().map(row).collect())
                    .unwrap_or_else(zeros)
            }
            (Sort::Integer { least, greatest }, Sort::Enumeration(values)) => {
                let first = values.partition_point(|value| *value < Value::Number(least.clone()));
                let end = values.partition_point(|value| *value <= Value::Number(greatest.clone()));
                let mut code = zeros();
                for position in first..end {
                    let is_this = self.is(logic, &values[position]);
                    for (_, bit) in
                        code.iter_mut().enumerate().filter(|(at, _)| position >> at & 1 == 1)
                    {
                        *bit = logic.or(*bit, is_this);
                    }
                }
                code
            }
            _ => self.resized(sort.number_width()),
        }
    }

    /// Whether both hold the same value.
    pub fn equals(self, logic: &mut Logic, other: Row) -> Guard {
        let values = match (self.sort, other.sort) {
            (own, others) if own == others => {
                return gates::equal(logic, self.code(), other.code());
            }
            (Sort::Enumeration(few), Sort::Enumeration(many)) if few.len() > many.len() => many,
            (Sort::Enumeration(values), _) | (_, Sort::Enumeration(values)) => values,
            _ => {
                let [own, others] = self.aligned(other);
                return gates::equal(logic, &own, &others);
            }
        };
        let mut same = Guard::FALSE;
        for value in values.iter() {
            let each = [self.is(logic, value), other.is(logic, value)];
            let both = logic.all(each);
            same = logic.or(same, both);
        }
        same
    }

    /// Whether this number is below the other.
    pub fn is_less(self, logic: &mut Logic, other: Row) -> Guard {
        let [own, others] = self.aligned(other);
        gates::less(logic, &own, &others, self.sort.is_signed() || other.sort.is_signed())
    }

    /// Both numbers at one width, with a sign bit if either has one.
    fn aligned(self, other: Row) -> [Vec<Guard>; 2] {
        let is_signed = self.sort.is_signed() || other.sort.is_signed();
        let needed = |row: Row| row.bits.len() + usize::from(is_signed && !row.sort.is_signed());
        let width = needed(self).max(needed(other));
        [self.resized(width), other.resized(width)]
    }
}
