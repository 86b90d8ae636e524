//! Whether the two sides of a comparison are of one type. TLA+ declares none, so values must tell.

use itertools::Itertools;

use crate::formats::expressions::tree::{Expression, Relation};
use crate::model::value::Value;

/// A set's first few members show its type well enough, and comparing all pairs is quadratic.
const MOST_SAMPLES: usize = 8;

/// What the values of one state say about the types of a comparison. The greatest counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Nothing, as when one side is an empty set.
    #[default]
    Unknown,
    /// It compares a thing of one type with one of another.
    Clash(&'static str, &'static str),
    /// The types are the same.
    Same,
}

/// How well the sides of a comparison fit each other.
pub fn fit(relation: Relation, left: &Value, right: &Value) -> Fit {
    match (relation, right) {
        (Relation::In | Relation::NotIn, Value::Set(set)) => {
            best(std::slice::from_ref(left), &set.samples())
        }
        _ => between(left, right),
    }
}

fn between(left: &Value, right: &Value) -> Fit {
    match (left, right) {
        _ if left == right => Fit::Same,
        (Value::Set(left), Value::Set(right)) => best(&left.samples(), &right.samples()),
        (Value::Function(left), Value::Function(right)) => {
            let shared =
                left.iter().filter_map(|(key, value)| Some(between(value, right.get(key)?)));
            shared.filter(|fit| *fit != Fit::Unknown).min().unwrap_or_default()
        }
        _ if type_name(left) == type_name(right) => Fit::Same,
        _ => Fit::Clash(type_name(left), type_name(right)),
    }
}

/// The best fit of a value from each side. Values are sorted by type, so both ends are tried.
fn best(left: &[Value], right: &[Value]) -> Fit {
    fn ends(values: &[Value]) -> impl Iterator<Item = &Value> + Clone {
        values.iter().take(MOST_SAMPLES).chain(values.iter().skip(MOST_SAMPLES).last())
    }
    let pairs = ends(left).cartesian_product(ends(right));
    pairs.map(|(left, right)| between(left, right)).max().unwrap_or_default()
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Boolean(_) => "a Boolean",
        Value::Integer(_) => "a number",
        Value::Name(_) => "a string",
        Value::Set(_) => "a set",
        Value::Function(_) => "a tuple, record or function",
    }
}

/// The bare words on either side of a comparison that the other side takes as strings.
pub fn words_taken_in<'a>(
    relation: Relation,
    (left, left_value): (&'a Expression, &Value),
    (right, right_value): (&'a Expression, &Value),
    words: &mut Vec<&'a str>,
) {
    if let (Relation::In | Relation::NotIn, Value::Set(set)) = (relation, right_value) {
        for member in set.samples() {
            words_taken(left, &member, words);
        }
        let as_set = Value::Set([left_value.clone()].into_iter().collect());
        words_taken(right, &as_set, words);
    } else {
        words_taken(left, right_value, words);
        words_taken(right, left_value, words);
    }
}

/// The bare words in `written` that stand where the value `other` has the same word as a string.
fn words_taken<'a>(written: &'a Expression, other: &Value, words: &mut Vec<&'a str>) {
    match (written, other) {
        (Expression::Name(word), Value::Name(string)) if word == string => words.push(word),
        (Expression::Set(members), Value::Set(set)) => {
            for (member, other) in members.iter().cartesian_product(&set.samples()) {
                words_taken(member, other, words);
            }
        }
        (Expression::Tuple(members), Value::Function(entries)) => {
            for (member, other) in members.iter().zip(entries.values()) {
                words_taken(member, other, words);
            }
        }
        (Expression::Function(fields), Value::Function(entries)) => {
            for (key, member) in fields {
                if let Expression::Text(key) = key
                    && let Some(other) = entries.get(&Value::Name(key.clone()))
                {
                    words_taken(member, other, words);
                }
            }
        }
        _ => {}
    }
}
