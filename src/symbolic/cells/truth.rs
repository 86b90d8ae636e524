//! Functions of four inputs as truth tables, and the terms that cover them.

use std::ops::{BitAnd, BitOr, Not};

use rustc_hash::FxHashMap;

/// The most inputs that a cell has.
pub const WIDTH: usize = 4;

/// Bit r is the value on the inputs whose values are the bits of r.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Truth(u16);

impl Truth {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(u16::MAX);
    /// The function that is each input.
    pub const INPUTS: [Self; WIDTH] = [Self(0xAAAA), Self(0xCCCC), Self(0xF0F0), Self(0xFF00)];

    /// The function or its negation.
    pub fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }

    /// The value when all inputs are false.
    pub fn at_zero(self) -> bool {
        self.0 & 1 == 1
    }

    /// The function with one input fixed.
    pub fn cofactor(self, input: usize, value: bool) -> Self {
        let half = (self & Self::INPUTS[input].negated_if(!value)).0;
        let distance = 1 << input;
        Self(half | if value { half >> distance } else { half << distance })
    }

    /// Whether the input ever matters.
    pub fn reads(self, input: usize) -> bool {
        self.cofactor(input, false) != self.cofactor(input, true)
    }

    /// The function with another function in place of each input.
    pub fn compose(self, inputs: [Self; WIDTH]) -> Self {
        let mut rows: [Self; 16] =
            std::array::from_fn(|row| Self::FALSE.negated_if(self.0 >> row & 1 == 1));
        for (input, function) in inputs.into_iter().enumerate() {
            for row in 0..8 >> input {
                rows[row] = rows[2 * row] & !function | rows[2 * row + 1] & function;
            }
        }
        rows[0]
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for Truth {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Truth {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// A conjunction of inputs: the low four bits say which it reads, and the high four their values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Term(u8);

impl Term {
    /// The inputs that it reads, each with the value that it asks for.
    pub fn inputs(self) -> impl Iterator<Item = (usize, bool)> {
        let read = (0..WIDTH).filter(move |input| self.0 >> input & 1 == 1);
        read.map(move |input| (input, self.0 >> (WIDTH + input) & 1 == 1))
    }

    /// Whether it holds on the inputs whose values are the bits of `row`.
    pub fn holds(self, row: u8) -> bool {
        row & self.0 & 0xF == self.0 >> WIDTH
    }

    fn with(self, input: usize, value: bool) -> Self {
        Self(self.0 | 1 << input | u8::from(value) << (WIDTH + input))
    }
}

/// Terms whose disjunction is a function. Parity needs the most, which is eight.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cover {
    terms: [Term; 8],
    len: u8,
}

impl Cover {
    /// The terms.
    pub fn terms(&self) -> &[Term] {
        &self.terms[..usize::from(self.len)]
    }

    /// Adds terms, each within `term`, for a function between `lower` and `upper` that reads only
    /// the first `inputs` inputs, and gives that function (Minato and Morreale).
    fn extend(&mut self, lower: Truth, upper: Truth, inputs: usize, term: Term) -> Truth {
        if lower == Truth::FALSE {
            return Truth::FALSE;
        } else if upper == Truth::TRUE {
            self.terms[usize::from(self.len)] = term;
            self.len += 1;
            return Truth::TRUE;
        }
        let input = inputs - 1;
        let [lower_0, lower_1] = [false, true].map(|value| lower.cofactor(input, value));
        let [upper_0, upper_1] = [false, true].map(|value| upper.cofactor(input, value));
        let low = self.extend(lower_0 & !upper_1, upper_0, input, term.with(input, false));
        let high = self.extend(lower_1 & !upper_0, upper_1, input, term.with(input, true));
        let both = self.extend(lower_0 & !low | lower_1 & !high, upper_0 & upper_1, input, term);
        low & !Truth::INPUTS[input] | high & Truth::INPUTS[input] | both
    }
}

/// Remembers the covers of the functions that it has been asked for.
#[derive(Clone, Default)]
pub struct Covers(FxHashMap<Truth, [Cover; 2]>);

impl Covers {
    /// Covers of where the function is false and of where it is true. Each term is one clause.
    pub fn of(&mut self, function: Truth) -> [Cover; 2] {
        *self.0.entry(function).or_insert_with(|| {
            [!function, function].map(|side| {
                let mut cover = Cover::default();
                cover.extend(side, side, WIDTH, Term::default());
                cover
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn covers_equal_their_functions() {
        let mut covers = Covers::default();
        for table in 0..=u16::MAX {
            let [off, on] = covers.of(Truth(table));
            for row in 0..16 {
                let value = table >> row & 1 == 1;
                assert_eq!(on.terms().iter().any(|term| term.holds(row)), value);
                assert_eq!(off.terms().iter().any(|term| term.holds(row)), !value);
            }
        }
    }
}
