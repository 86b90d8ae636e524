//! The operators of atoms, on the values of state graphs.

use crate::formats::expressions::tree::{Infix, Prefix, Relation};
use crate::model::value::{Set, Value};

/// Why an expression has no value.
pub enum Fault {
    /// It has none in this state, as past the end of a sequence. The comparison is then false.
    Undefined,
    /// It cannot be evaluated here, for this reason.
    Refused(String),
}

/// A value, or why there is none.
pub type Outcome<T> = Result<T, Fault>;

/// The integer that a computation gives, if it has not overflowed.
pub fn integer(result: Option<i64>) -> Outcome<Value> {
    result.map(Value::Integer).ok_or_else(|| Fault::Refused("needs more than 64 bits".into()))
}

/// The members of a set that is small enough to go through.
pub fn members(set: &Set) -> Outcome<Vec<Value>> {
    set.members().ok_or_else(|| {
        Fault::Refused(format!("goes through more than {} members of a set", Set::MOST_LISTED))
    })
}

/// Applies a prefix operator other than negation.
pub fn unary(operator: Prefix, operand: &Value) -> Outcome<Value> {
    match (operator, operand) {
        (Prefix::Minus, Value::Integer(value)) => integer(value.checked_neg()),
        (Prefix::Subsets, Value::Set(base)) => Ok(Value::Set(base.clone().subsets())),
        (Prefix::Domain, Value::Function(entries)) => {
            Ok(Value::Set(entries.keys().cloned().collect()))
        }
        _ => Err(Fault::Undefined),
    }
}

/// Applies an infix operator that needs both of its operands.
pub fn binary(operator: Infix, left: &Value, right: &Value) -> Outcome<Value> {
    match (left, right) {
        (Value::Boolean(left), Value::Boolean(right)) => match operator {
            Infix::BitAnd => Ok(Value::Boolean(left & right)),
            Infix::BitOr => Ok(Value::Boolean(left | right)),
            Infix::BitXor => Ok(Value::Boolean(left ^ right)),
            _ => Err(Fault::Undefined),
        },
        (Value::Integer(left), Value::Integer(right)) => on_integers(operator, *left, *right),
        (Value::Set(left), Value::Set(right)) => on_sets(operator, left, right).map(Value::Set),
        _ => match (operator, left.as_tuple(), right.as_tuple()) {
            (Infix::Concatenate, Some(left), Some(right)) => {
                Ok(Value::tuple(left.into_iter().chain(right).cloned().collect()))
            }
            _ => Err(Fault::Undefined),
        },
    }
}

fn on_integers(operator: Infix, left: i64, right: i64) -> Outcome<Value> {
    let shift = || u32::try_from(right).map_err(|_| Fault::Undefined);
    match operator {
        Infix::Add => integer(left.checked_add(right)),
        Infix::Subtract => integer(left.checked_sub(right)),
        Infix::Multiply => integer(left.checked_mul(right)),
        Infix::Divide if right != 0 => integer(left.checked_div(right)),
        Infix::Remainder if right != 0 => integer(left.checked_rem(right)),
        // TLA+ defines these two for positive divisors only.
        Infix::FloorDivide if right > 0 => integer(left.checked_div_euclid(right)),
        Infix::Modulo if right > 0 => integer(left.checked_rem_euclid(right)),
        Infix::ShiftLeft => {
            integer(2i64.checked_pow(shift()?).and_then(|factor| left.checked_mul(factor)))
        }
        Infix::ShiftRight | Infix::ShiftRightSigned => {
            Ok(Value::Integer(left >> shift()?.min(i64::BITS - 1)))
        }
        Infix::BitAnd => Ok(Value::Integer(left & right)),
        Infix::BitOr => Ok(Value::Integer(left | right)),
        Infix::BitXor => Err(Fault::Refused(
            "applies `^` to numbers, which is a power in TLA+ and an exclusive or elsewhere".into(),
        )),
        Infix::Interval => Ok(Value::Set(Set::interval(left, right))),
        _ => Err(Fault::Undefined),
    }
}

fn on_sets(operator: Infix, left: &Set, right: &Set) -> Outcome<Set> {
    let own = members(left)?.into_iter();
    match operator {
        Infix::Union => Ok(own.chain(members(right)?).collect()),
        Infix::Intersection => Ok(own.filter(|member| right.contains(member)).collect()),
        Infix::Without => Ok(own.filter(|member| !right.contains(member)).collect()),
        _ => Err(Fault::Undefined),
    }
}

/// Whether the values are so related. Values of different types are unequal, and have no order.
pub fn related(relation: Relation, left: &Value, right: &Value) -> Outcome<bool> {
    match (relation, left, right) {
        (Relation::Equal, ..) => Ok(left == right),
        (Relation::Unequal, ..) => Ok(left != right),
        (Relation::In, _, Value::Set(set)) => Ok(set.contains(left)),
        (Relation::NotIn, _, Value::Set(set)) => Ok(!set.contains(left)),
        (Relation::Within, Value::Set(left), Value::Set(right)) => Ok(left.is_subset(right)),
        (_, Value::Integer(left), Value::Integer(right)) => {
            relation.holds_for(left.cmp(right)).ok_or(Fault::Undefined)
        }
        _ => Err(Fault::Undefined),
    }
}

/// Whether the value is in the standard set of this name. `None` if there is no such set.
pub fn is_in_standard_set(name: &str, value: &Value) -> Option<bool> {
    Some(match name {
        "Nat" => matches!(value, Value::Integer(0..)),
        "Int" => matches!(value, Value::Integer(_)),
        "BOOLEAN" => matches!(value, Value::Boolean(_)),
        "STRING" => matches!(value, Value::Name(_)),
        _ => return None,
    })
}

/// The functions that [`call`] knows, each with its number of arguments.
pub const FUNCTIONS: [(&str, usize); 8] = [
    ("Len", 1),
    ("len", 1),
    ("Head", 1),
    ("Tail", 1),
    ("Append", 2),
    ("Cardinality", 1),
    ("abs", 1),
    ("toint", 1),
];

/// Applies one of the [`FUNCTIONS`].
pub fn call(function: &str, arguments: &[Value]) -> Outcome<Value> {
    let sequence = || arguments.first().and_then(Value::as_tuple).ok_or(Fault::Undefined);
    match (function, arguments) {
        ("Cardinality", [Value::Set(set)]) => {
            integer(set.len().and_then(|count| count.try_into().ok()))
        }
        ("abs", [Value::Integer(value)]) => integer(value.checked_abs()),
        ("toint", [Value::Boolean(value)]) => Ok(Value::Integer((*value).into())),
        ("Len" | "len", _) => integer(sequence()?.len().try_into().ok()),
        ("Head", _) => sequence()?.first().copied().cloned().ok_or(Fault::Undefined),
        ("Tail", _) => {
            let members = sequence()?;
            let tail = members.get(1..).ok_or(Fault::Undefined)?;
            Ok(Value::tuple(tail.iter().copied().cloned().collect()))
        }
        ("Append", [_, last]) => {
            Ok(Value::tuple(sequence()?.into_iter().chain([last]).cloned().collect()))
        }
        _ => Err(Fault::Undefined),
    }
}
