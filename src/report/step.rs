//! One step of a witness, in the user's names.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use serde::{Serialize, Serializer};

use super::value::Value;
use crate::formats::formulas::guard_text::atom;

/// One letter, and where the closed parts are when they read it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Step {
    pub(super) letter: IndexMap<String, bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) symbol: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) parts: Vec<PartState>,
}

/// Where one closed part is at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct PartState {
    pub(super) part: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) state: Option<String>,
    /// Names need not be distinct in HOA, but numbers are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) number: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) action: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) stutters: bool,
    /// What a saved answer holds, for `audit` to read back.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub(super) values: IndexMap<String, Saved, FxBuildHasher>,
    /// What people and programs read: typed, and with buses as numbers.
    #[serde(skip)]
    pub(super) data: IndexMap<String, Value, FxBuildHasher>,
}

/// A value as the field `values` of a JSON answer has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub(super) enum Saved {
    Bit(bool),
    /// Decimal digits.
    Number(#[serde(serialize_with = "number_if_exact")] String),
    Text(String),
}

/// Writes digits as a number, unless a reader that has only doubles would round that.
fn number_if_exact<S: Serializer>(digits: &str, out: S) -> Result<S::Ok, S::Error> {
    match digits.parse::<i64>() {
        Ok(number) if number.unsigned_abs() < 1 << f64::MANTISSA_DIGITS => {
            out.serialize_i64(number)
        }
        _ => out.serialize_str(digits),
    }
}

impl Saved {
    /// The value as text, where a bit is `0` or `1`.
    pub fn text(&self) -> &str {
        match self {
            Self::Bit(false) => "0",
            Self::Bit(true) => "1",
            Self::Number(text) | Self::Text(text) => text,
        }
    }
}

impl Step {
    /// Each proposition of the query with its value. The symbol, if there is one, comes first.
    pub fn letter(&self) -> impl Iterator<Item = (&str, bool)> {
        self.letter.iter().map(|(name, &value)| (name.as_str(), value))
    }

    /// Whether the letter makes this proposition true, or is this symbol.
    pub fn holds(&self, name: &str) -> bool {
        self.letter.get(name) == Some(&true)
    }

    /// The letter of the BA files, if the query has any.
    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// The closed parts: the systems first, then the others, each in the order given.
    pub fn parts(&self) -> &[PartState] {
        &self.parts
    }

    /// The value of a variable, signal or bus, in the first part that has one of this name.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.parts.iter().find_map(|part| part.data.get(name))
    }

    /// The letter in Spot's syntax.
    pub(super) fn spelt(&self) -> String {
        let literal = |(name, holds)| format!("{}{}", if holds { "" } else { "!" }, atom(name));
        if self.letter.is_empty() { "1".into() } else { self.letter().map(literal).join(" & ") }
    }
}

impl PartState {
    /// A copy with no values.
    pub(super) fn without_variables(&self) -> Self {
        Self {
            part: self.part.clone(),
            state: self.state.clone(),
            action: self.action.clone(),
            values: IndexMap::default(),
            data: IndexMap::default(),
            ..*self
        }
    }

    /// The name of the part's file.
    pub fn part(&self) -> &str {
        &self.part
    }

    /// The name or number of the state. A circuit has values only.
    pub fn state(&self) -> Option<&str> {
        self.state.as_deref()
    }

    /// The action of the step that leaves this state.
    pub fn action(&self) -> Option<&str> {
        self.action.as_deref()
    }

    /// Whether the machine stands still in the step that leaves this state.
    pub fn stutters(&self) -> bool {
        self.stutters
    }

    /// The variables with their values in TLA+ syntax, or the latches and outputs with `0` or `1`.
    pub fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value.text()))
    }

    /// The variables and signals with their typed values. A bus is one number.
    pub fn data(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.data.iter().map(|(name, value)| (name.as_str(), value))
    }
}
