//! What TLC writes under `-dumpTrace json`.
//!
//! `state` holds pairs of a number and a state, and `action` triples of such a pair, an action and
//! another pair. Both are sets, so their order means nothing. An action that does not lead to the
//! next number closes the cycle. Some versions put both under `counterexample`, and early ones
//! write only the list of states.

use serde_json::Value;

use super::json_values;
use crate::base::error::{Error, Result};
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::claim::ClaimedSteps;

/// Reads the trace. It is a prefix unless an action leads back.
pub fn read(name: &str, file: &Value) -> Result<Named<ClaimedSteps>> {
    let trace = file.get("counterexample").unwrap_or(file);
    let states = match trace.as_array() {
        Some(states) => states.iter().collect(),
        None => numbered_states(&trace["state"]).ok_or_else(|| {
            Error::in_file(name, "`state` must hold pairs of a number, from 1 on, and a state")
        })?,
    };
    let loop_start =
        loop_start(&trace["action"], states.len()).map_err(|cause| Error::in_file(name, cause))?;
    let states = json_values::states(name, states, |_| true)?;
    Ok(Atoms::default().named(ClaimedSteps::of_model(states, Vec::from_iter(loop_start))))
}

/// The number of a pair of a number and a state.
fn number(pair: &Value) -> Option<usize> {
    pair[0].as_u64()?.try_into().ok()
}

/// The states in the order of their numbers, if those count from 1.
fn numbered_states(pairs: &Value) -> Option<Vec<&Value>> {
    let mut pairs: Vec<_> = pairs.as_array()?.iter().collect();
    pairs.sort_by_key(|pair| number(pair));
    let is_in_order = (1..).zip(&pairs).all(|(expected, pair)| number(pair) == Some(expected));
    is_in_order.then(|| pairs.into_iter().map(|pair| &pair[1]).collect())
}

/// The step to which an action leads back from the last of so many states, if one does.
fn loop_start(actions: &Value, count: usize) -> std::result::Result<Option<usize>, &'static str> {
    let mut loop_start = None;
    for action in actions.as_array().into_iter().flatten() {
        let ends = number(&action[0]).zip(number(&action[2]));
        match ends.filter(|(_, target)| (1..=count).contains(target)) {
            Some((source, target)) if source == target - 1 => {}
            Some((source, target)) if source == count && loop_start.is_none() => {
                loop_start = Some(target - 1);
            }
            _ => return Err("an `action` must lead to the next state, or back from the last one"),
        }
    }
    Ok(loop_start)
}
