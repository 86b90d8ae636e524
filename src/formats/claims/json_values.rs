//! TLA+ values in JSON, as TLC and ITF write them.
//!
//! TLC writes both sets and sequences as lists, and the arguments of a function as the text of
//! their values. So its JSON cannot be read into a value, but only held against one. ITF tags
//! what JSON lacks: `#bigint`, `#set`, `#tup` and `#map`.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use crate::base::error::{Error, Result};
use crate::formats::graphs::tla_values;
use crate::model::claim::{Assignment, ClaimedState, Datum};
use crate::model::value::Value;

/// The states of a trace, with those of their variables that are wanted.
pub(super) fn states(
    name: &str,
    states: Vec<&Json>,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<ClaimedState>> {
    if states.is_empty() {
        return Err(Error::in_file(name, "the trace has no state"));
    }
    let state = |(step, state): (usize, &Json)| {
        let variables = state.as_object().ok_or_else(|| {
            Error::in_file(name, format!("step {step}: a state must be an object of variables"))
        })?;
        let values = variables
            .iter()
            .filter(|(variable, _)| is_wanted(variable))
            .map(|(variable, value)| Assignment::named(variable, datum(value)));
        Ok(ClaimedState { values: values.collect(), ..ClaimedState::default() })
    };
    states.into_iter().enumerate().map(state).collect()
}

/// The value itself, where JSON leaves no doubt about it.
fn datum(json: &Json) -> Datum {
    scalar(json).map_or_else(|| Datum::Json(json.clone()), Datum::Typed)
}

/// The Boolean, integer or name that this is.
fn scalar(json: &Json) -> Option<Value> {
    match json {
        Json::Bool(holds) => Some(Value::Boolean(*holds)),
        Json::String(name) => Some(Value::Name(name.clone())),
        _ => integer(json).map(Value::Integer),
    }
}

/// A plain or tagged integer.
pub(super) fn integer(json: &Json) -> Option<i64> {
    json.as_i64().or_else(|| json["#bigint"].as_str()?.parse().ok())
}

/// Whether the JSON can stand for the value.
pub fn matches(json: &Json, value: &Value) -> bool {
    let list = |tag: &str| json.as_array().or(json[tag].as_array());
    match value {
        Value::Set(set) => list("#set").is_some_and(|listed| {
            // A set that is held small may have far more members than any file lists.
            let members = (set.len() == Some(listed.len() as u64)).then(|| set.members()).flatten();
            members.is_some_and(|members| pair_off(listed, &members, matches))
        }),
        Value::Function(entries) => match (list("#tup"), json["#map"].as_array()) {
            (Some(listed), _) => is_sequence(listed, entries),
            (_, Some(pairs)) => {
                pair_off(pairs, &Vec::from_iter(entries), |pair, (argument, value)| {
                    matches(&pair[0], argument) && matches(&pair[1], value)
                })
            }
            _ => is_record(json, entries),
        },
        _ => scalar(json).as_ref() == Some(value),
    }
}

/// Whether the function maps 1, 2, … to the members of the list.
fn is_sequence(listed: &[Json], entries: &BTreeMap<Value, Value>) -> bool {
    listed.len() == entries.len()
        && (1..).zip(listed).all(|(index, json)| {
            entries.get(&Value::Integer(index)).is_some_and(|value| matches(json, value))
        })
}

/// Whether the function has the fields of the object. A key is a name, or the text of a value.
fn is_record(json: &Json, entries: &BTreeMap<Value, Value>) -> bool {
    let entry = |key: &String| {
        let by_name = entries.get(&Value::Name(key.clone()));
        by_name.or_else(|| entries.get(&tla_values::value("", key).ok()?))
    };
    json.as_object().is_some_and(|fields| {
        fields.len() == entries.len()
            && fields.iter().all(|(key, json)| entry(key).is_some_and(|value| matches(json, value)))
    })
}

/// Whether each listed item can take a member of its own, the first that it fits.
fn pair_off<T>(listed: &[Json], members: &[T], fits: impl Fn(&Json, &T) -> bool) -> bool {
    // Both sides mostly come in the same order, and then each search ends at once.
    let mut left: Vec<_> = members.iter().rev().collect();
    listed.len() == members.len()
        && listed.iter().all(|json| {
            let place = left.iter().rposition(|member| fits(json, member));
            place.map(|place| left.remove(place)).is_some()
        })
}
