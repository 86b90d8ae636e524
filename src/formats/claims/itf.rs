//! The Informal Trace Format of Apalache and Quint.
//!
//! `states` lists the states, and `loop` is the index of the one that follows the last. For a
//! temporal property Apalache writes no `loop`. It adds variables of its own, of which `__InLoop`
//! is true once the cycle has begun, and ends with a state that repeats the cycle's first.

use serde_json::Value;

use super::json_values;
use crate::base::error::{Error, Result};
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::claim::ClaimedSteps;

/// How the names start that the tools add to the specification's own.
const ADDED_NAMES: [&str; 5] = ["#", "mbt::", "__InLoop", "__saved_", "__temporal_"];

/// Reads the trace. It is a prefix if it marks no cycle.
pub fn read(name: &str, file: &Value) -> Result<Named<ClaimedSteps>> {
    let listed = file["states"]
        .as_array()
        .ok_or_else(|| Error::in_file(name, "`states` must be a list of states"))?;
    let cycle_begun = listed.iter().position(|state| state["__InLoop"] == true);
    let constants = file["params"].as_array().map_or(&[][..], Vec::as_slice);
    let is_own = |variable: &str| {
        let is_added = ADDED_NAMES.iter().any(|start| variable.starts_with(start))
            || cycle_begun.is_some() && variable.starts_with("__");
        !is_added && !constants.iter().any(|constant| constant == variable)
    };
    let mut states = json_values::states(name, listed.iter().collect(), is_own)?;
    let steps = match (&file["loop"], cycle_begun) {
        (Value::Null, Some(begun)) if states.len() > 1 => {
            let closing = states.pop();
            // The flag is set by the step that leaves the first state of the cycle.
            let loop_starts = vec![begun.saturating_sub(1)];
            ClaimedSteps { closing, ..ClaimedSteps::of_model(states, loop_starts) }
        }
        (Value::Null, _) => ClaimedSteps::of_model(states, Vec::new()),
        (index, _) => {
            let start = json_values::integer(index).and_then(|start| usize::try_from(start).ok());
            let start = start
                .filter(|&start| start < states.len())
                .ok_or_else(|| Error::in_file(name, "`loop` must be the index of a state"))?;
            ClaimedSteps::of_model(states, vec![start])
        }
    };
    Ok(Atoms::default().named(steps))
}
