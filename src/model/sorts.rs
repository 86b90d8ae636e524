//! The types of terms, their values, and the code in bits that each value has.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use crate::base::bits::width_of;
use crate::base::text::abridged;

/// The most bits of a word or an integer. Real designs stay under a few thousand.
pub const MOST_WIDTH: usize = 1 << 16;
/// The most bits of an array, all of which become latches.
pub const MOST_ARRAY_BITS: usize = 1 << 20;
/// The most values of an enumeration.
pub const MOST_ENUMERATED: usize = 1 << 16;

/// A value of some [`Sort`]. Integers and words are both numbers; a signed word may be negative.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Boolean(bool),
    Number(BigInt),
    /// A symbolic constant.
    Name(Arc<str>),
    /// The element at each index.
    Array(Arc<[Value]>),
}

impl Value {
    /// The value of an integer or a word.
    pub fn number(number: impl Into<BigInt>) -> Self {
        Self::Number(number.into())
    }

    /// The number that this is, if it is one.
    pub fn as_number(&self) -> Option<&BigInt> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// Whether this is the Boolean true.
    pub fn is_true(&self) -> bool {
        *self == Self::Boolean(true)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => out.write_str(if *value { "TRUE" } else { "FALSE" }),
            Self::Number(number) => write!(out, "{number}"),
            Self::Name(name) => out.write_str(name),
            Self::Array(elements) => write!(out, "[{}]", elements.iter().format(", ")),
        }
    }
}

/// The values that a term can take. There is always at least one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Boolean,
    /// Both ends are included.
    Integer {
        least: BigInt,
        greatest: BigInt,
    },
    /// Numbers and names, sorted and distinct: make it with [`Sort::enumeration`].
    Enumeration(Arc<[Value]>),
    Word {
        width: usize,
        signed: bool,
    },
    /// One element for each unsigned word of `index_width` bits.
    Array {
        index_width: usize,
        element: Arc<Sort>,
    },
}

impl Sort {
    /// The integers from `least` to `greatest`.
    pub fn range(least: impl Into<BigInt>, greatest: impl Into<BigInt>) -> Self {
        Self::Integer { least: least.into(), greatest: greatest.into() }
    }

    /// These numbers and names, in any order. Numbers without a gap make a range.
    pub fn enumeration(values: impl IntoIterator<Item = Value>) -> Self {
        let values = values.into_iter().sorted().dedup().collect_vec();
        if let (Some(Value::Number(least)), Some(Value::Number(greatest))) =
            (values.first(), values.last())
            && greatest - least == BigInt::from(values.len() - 1)
        {
            return Self::range(least.clone(), greatest.clone());
        }
        Self::Enumeration(values.into())
    }

    /// The unsigned words of this width.
    pub fn unsigned(width: usize) -> Self {
        Self::Word { width, signed: false }
    }

    /// Says why no term may have this sort, if none may: it is empty, or passes a limit.
    pub fn check(&self) -> Result<(), String> {
        match self {
            Self::Integer { least, greatest } if least > greatest => {
                Err(format!("the range {self} is empty"))
            }
            Self::Integer { .. } if self.number_width() > MOST_WIDTH => {
                Err(format!("an integer needs more than {MOST_WIDTH} bits, the limit"))
            }
            Self::Enumeration(values) if !(1..=MOST_ENUMERATED).contains(&values.len()) => {
                Err(format!("an enumeration must have from 1 to {MOST_ENUMERATED} values"))
            }
            Self::Word { width, .. } if !(1..=MOST_WIDTH).contains(width) => {
                Err(format!("a word must have from 1 to {MOST_WIDTH} bits, not {width}"))
            }
            Self::Array { index_width, element } => {
                element.check()?;
                let room = MOST_ARRAY_BITS / element.code_width().max(1);
                if *index_width == 0 || *index_width >= width_of(room) as usize {
                    return Err(format!(
                        "an array of 2^{index_width} elements of {} bits is not within the limit \
                         of {MOST_ARRAY_BITS} bits: every bit becomes a latch",
                        element.code_width()
                    ));
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// The least and the greatest number among the values, if there is any.
    pub fn bounds(&self) -> Option<(BigInt, BigInt)> {
        match self {
            Self::Integer { least, greatest } => Some((least.clone(), greatest.clone())),
            Self::Enumeration(values) => {
                let numbers =
                    &values[..values.partition_point(|value| value.as_number().is_some())];
                Some((numbers.first()?.as_number()?.clone(), numbers.last()?.as_number()?.clone()))
            }
            Self::Word { width, signed } => {
                let count = BigInt::one() << *width;
                let least = if *signed { -(&count >> 1usize) } else { BigInt::zero() };
                let greatest = &least + count - 1;
                Some((least, greatest))
            }
            Self::Boolean | Self::Array { .. } => None,
        }
    }

    /// Whether some value is a symbolic constant.
    pub fn has_names(&self) -> bool {
        matches!(self, Self::Enumeration(values) if matches!(values.last(), Some(Value::Name(_))))
    }

    /// Whether this is a range or an enumeration. Those can be compared with each other.
    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Integer { .. } | Self::Enumeration(_))
    }

    /// Whether this is a word or a range that has a negative value.
    pub fn is_signed(&self) -> bool {
        match self {
            Self::Integer { least, .. } => least.is_negative(),
            Self::Word { signed, .. } => *signed,
            _ => false,
        }
    }

    /// Whether the value is one of this sort.
    pub fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Boolean, Value::Boolean(_)) => true,
            (Self::Enumeration(values), _) => values.binary_search(value).is_ok(),
            (Self::Integer { least, greatest }, Value::Number(number)) => {
                least <= number && number <= greatest
            }
            (Self::Word { .. }, Value::Number(number)) => self.wrapped(number) == *number,
            (Self::Array { index_width, element }, Value::Array(elements)) => {
                elements.len() == 1 << index_width
                    && elements.iter().all(|value| element.contains(value))
            }
            _ => false,
        }
    }

    /// The word that has the lowest bits of `number`. Integers do not wrap.
    pub fn wrapped(&self, number: &BigInt) -> BigInt {
        let Self::Word { width, signed } = *self else { return number.clone() };
        let low = lowest_bits(number, width);
        if signed && low.bit(width as u64 - 1) { low - (BigInt::one() << width) } else { low }
    }

    /// How many bits a code has: the fewest that tell all values apart.
    pub fn code_width(&self) -> usize {
        match self {
            Self::Boolean => 1,
            Self::Integer { least, greatest } => (greatest - least).bits() as usize,
            Self::Enumeration(values) => width_of(values.len().saturating_sub(1)) as usize,
            Self::Word { width, .. } => *width,
            Self::Array { index_width, element } => element.code_width() << index_width,
        }
    }

    /// How many bits it takes to write each value of a range in binary, with a sign bit if one is
    /// negative. For other sorts it is the width of the code.
    pub fn number_width(&self) -> usize {
        let Self::Integer { least, greatest } = self else { return self.code_width() };
        let digits =
            |number: &BigInt| if number.is_negative() { (!number).bits() } else { number.bits() };
        digits(least).max(digits(greatest)) as usize + usize::from(least.is_negative())
    }

    /// The one code of a value, lowest bit first; `None` if the sort does not have the value.
    ///
    /// A number's code is its lowest bits in two's complement, also in a range that does not start
    /// at zero, so that storing a number takes no adder. An enumeration counts its values, and an
    /// array lists its elements.
    pub fn encode(&self, value: &Value) -> Option<Vec<bool>> {
        if !self.contains(value) {
            return None;
        }
        match (self, value) {
            (Self::Enumeration(values), _) => {
                Some(binary(&values.binary_search(value).ok()?.into(), self.code_width()))
            }
            (Self::Array { element, .. }, Value::Array(elements)) => {
                let codes: Option<Vec<_>> =
                    elements.iter().map(|one| element.encode(one)).collect();
                Some(codes?.concat())
            }
            (_, Value::Boolean(value)) => Some(vec![*value]),
            _ => Some(binary(value.as_number()?, self.code_width())),
        }
    }

    /// The value that has this code; `None` if the code is unused.
    pub fn decode(&self, code: &[bool]) -> Option<Value> {
        if code.len() != self.code_width() {
            return None;
        }
        match self {
            Self::Boolean => Some(Value::Boolean(code[0])),
            Self::Integer { least, greatest } => {
                let number = least + lowest_bits(&(unsigned_number(code) - least), code.len());
                (number <= *greatest).then_some(Value::Number(number))
            }
            Self::Enumeration(values) => {
                values.get(usize::try_from(unsigned_number(code)).ok()?).cloned()
            }
            Self::Word { .. } => Some(Value::Number(self.wrapped(&unsigned_number(code)))),
            Self::Array { index_width, element } => {
                let width = element.code_width();
                let at = |index: usize| element.decode(&code[index * width..][..width]);
                (0..1 << index_width).map(at).collect::<Option<_>>().map(Value::Array)
            }
        }
    }
}

impl fmt::Display for Sort {
    /// As SMV declares it.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Messages show no more of a long enumeration.
        const MOST_SHOWN: usize = 100;
        match self {
            Self::Boolean => out.write_str("boolean"),
            Self::Integer { least, greatest } => write!(out, "{least}..{greatest}"),
            Self::Enumeration(values) => {
                write!(out, "{{{}}}", abridged(&values.iter().join(", "), MOST_SHOWN))
            }
            Self::Word { width, signed: true } => write!(out, "signed word[{width}]"),
            Self::Word { width, signed: false } => write!(out, "unsigned word[{width}]"),
            Self::Array { index_width, element } => {
                write!(out, "array word[{index_width}] of {element}")
            }
        }
    }
}

/// The number modulo 2^`width`.
fn lowest_bits(number: &BigInt, width: usize) -> BigInt {
    number & ((BigInt::one() << width) - 1)
}

/// The lowest `width` bits of a number in two's complement, lowest first.
pub fn binary(number: &BigInt, width: usize) -> Vec<bool> {
    let low = lowest_bits(number, width);
    (0..width as u64).map(|bit| low.bit(bit)).collect()
}

/// The number that these bits spell, lowest first.
pub fn unsigned_number(bits: &[bool]) -> BigInt {
    let mut number = BigUint::zero();
    for position in bits.iter().positions(|&bit| bit).rev() {
        number.set_bit(position as u64, true);
    }
    number.into()
}
