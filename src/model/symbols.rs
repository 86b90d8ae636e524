//! The user's names for what a system's bits stand for, and how values are read.

use itertools::Itertools;
use num_bigint::BigInt;

use super::logic::{Guard, Logic};
use super::sorts::{Sort, Value};

/// What a symbol is to its system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    State,
    /// It belongs to the step that leaves a state.
    Input,
    /// An output, a wire or a definition.
    Derived,
    /// The process that takes the step, as a name.
    Process,
}

/// AIGER names single bits, and `cnt[0]`, `cnt[1]`, … are also the number `cnt`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Grouping {
    #[default]
    Alone,
    /// A number whose bits are symbols too.
    Bus,
    /// One of those bits.
    BitOfBus,
}

/// Something that the user has named.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    pub sort: Sort,
    /// The code of its value at a step, lowest bit first: see [`Sort::encode`].
    pub bits: Vec<Guard>,
    /// Its position among the states, or among the inputs, of a BTOR2 or AIGER file.
    pub number: Option<usize>,
    /// Whether a trace shows it without being asked to.
    pub is_shown: bool,
    pub grouping: Grouping,
}

/// All symbols of a system, in the order in which a trace shows them. Their names are distinct.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub list: Vec<Symbol>,
}

impl Symbol {
    /// Its value at a step where these guards hold. `None` only at a step that no run can take.
    pub fn value(&self, holds: impl FnMut(Guard) -> bool) -> Option<Value> {
        self.sort.decode(&self.bits.iter().copied().map(holds).collect_vec())
    }

    /// The guard that says it has this value, which is false if the value is not of its sort.
    pub fn has_value(&self, logic: &mut Logic, value: &Value) -> Guard {
        let Some(code) = self.sort.encode(value) else { return Guard::FALSE };
        logic.all(self.bits.iter().zip(code).map(|(bit, is_set)| bit.negated_if(!is_set)))
    }

    /// The element of an array at an index, as a symbol named `mem[3]`.
    pub fn element(&self, index: usize) -> Option<Self> {
        let Sort::Array { index_width, element } = &self.sort else { return None };
        let width = element.code_width();
        (index < 1 << index_width).then(|| Self {
            name: format!("{}[{index}]", self.name),
            sort: (**element).clone(),
            bits: self.bits[index * width..][..width].to_vec(),
            ..*self
        })
    }

    /// The symbol itself, or all innermost elements if it is an array.
    pub fn scalars(&self) -> Vec<Self> {
        if !matches!(self.sort, Sort::Array { .. }) {
            return vec![self.clone()];
        }
        (0..).map_while(|index| self.element(index)).flat_map(|element| element.scalars()).collect()
    }
}

/// The value of this sort that a text stands for, in decimal or as SMV writes it. Arrays have no text.
pub fn parse_value(sort: &Sort, text: &str) -> Option<Value> {
    let text = text.trim();
    let value = match (sort, text) {
        (Sort::Boolean, "1" | "TRUE" | "true") => Value::Boolean(true),
        (Sort::Boolean, "0" | "FALSE" | "false") => Value::Boolean(false),
        (Sort::Word { width: 1, .. }, "true") => Value::number(1),
        (Sort::Word { width: 1, .. }, "false") => Value::number(0),
        (Sort::Word { .. }, _) => {
            Value::Number(text.parse().ok().or_else(|| smv_word(sort, text))?)
        }
        _ => text.parse().map_or_else(|_| Value::Name(text.into()), Value::Number),
    };
    sort.contains(&value).then_some(value)
}

/// A word constant of SMV, such as `0ub4_1010` or `-0sd8_3`.
fn smv_word(sort: &Sort, text: &str) -> Option<BigInt> {
    let unsigned = text.strip_prefix('-');
    let rest = unsigned.unwrap_or(text).strip_prefix('0')?;
    let (head, digits) = rest.strip_prefix(['u', 's']).unwrap_or(rest).split_once('_')?;
    let (base, width) = head.split_at_checked(1)?;
    let radix = match base {
        "b" | "B" => 2,
        "o" | "O" => 8,
        "d" | "D" => 10,
        "h" | "H" => 16,
        _ => return None,
    };
    let number = BigInt::parse_bytes(digits.as_bytes(), radix)?;
    let has_width = width.is_empty() || width.parse() == Ok(sort.code_width());
    let fits = has_width && number.bits() <= sort.code_width() as u64;
    fits.then(|| sort.wrapped(&if unsigned.is_some() { -number } else { number }))
}
