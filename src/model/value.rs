//! TLA+ values, in a form where equal values compare equal.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Boolean(bool),
    Integer(i64),
    /// A string or a model value. Atoms write both without quotes, so they are not told apart.
    Name(String),
    Set(BTreeSet<Value>),
    /// Also tuples and records.
    Function(BTreeMap<Value, Value>),
}

impl Value {
    /// The value at the end of a chain of indices and fields.
    pub fn select(&self, path: &[Self]) -> Option<&Self> {
        path.iter().try_fold(self, |value, key| match value {
            Self::Function(entries) => entries.get(key),
            _ => None,
        })
    }
}

/// A variable followed by indices and fields, as in `forks[2].holder`.
#[derive(Clone, Debug)]
pub struct Selection {
    pub variable: String,
    pub path: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

impl Relation {
    /// `None` if the relation does not apply to such values.
    pub fn holds(self, left: &Value, right: &Value) -> Option<bool> {
        match (self, left, right) {
            (Self::Equal, ..) => Some(left == right),
            (Self::Unequal, ..) => Some(left != right),
            (Self::Less, Value::Integer(a), Value::Integer(b)) => Some(a < b),
            (Self::AtMost, Value::Integer(a), Value::Integer(b)) => Some(a <= b),
            (Self::Greater, Value::Integer(a), Value::Integer(b)) => Some(a > b),
            (Self::AtLeast, Value::Integer(a), Value::Integer(b)) => Some(a >= b),
            (Self::In, _, Value::Set(members)) => Some(members.contains(left)),
            (Self::NotIn, _, Value::Set(members)) => Some(!members.contains(left)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Constant(Value),
    /// A bare name that is no variable stands for a string or a model value.
    Selection(Selection),
}

/// An atom over the variables of a state. Without a right side, the left is a Boolean.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub left: Operand,
    pub right: Option<(Relation, Operand)>,
}
