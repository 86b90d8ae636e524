//! The lassos and prefixes that tools print, told apart by content.

mod black;
mod btor2;
mod changes;
mod hoa_lasso;
mod itf;
pub mod json_values;
mod nusmv_trace;
pub mod saved;
mod stimulus;
mod tlc_json;
mod tlc_trace;
pub mod word;

pub use saved::ANSWER_VERSION;

use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::formats::input::Input;
use crate::formats::json;
use crate::model::Named;
use crate::model::claim::{Claimed, ClaimedProperty, ClaimedSteps, ClaimedWitness};

/// The claims in a file: at least one, and several if a tool has refuted several properties.
pub fn read(input: &Input) -> Result<Vec<Claimed>> {
    let name = input.name();
    let text = input.text()?;
    let start = text.trim_start();
    let only = if start.is_empty() {
        return Err(Error::in_file(name, "the file is empty"));
    } else if start.starts_with('{') || is_json_list(start) {
        return read_json(name, &text).map(|claimed| vec![claimed]);
    } else if start.starts_with("HOA:") || start.starts_with("/*") {
        ClaimedWitness::Steps(hoa_lasso::read(name, &text)?)
    } else if btor2::is_one(&text) {
        return btor2::read(name, &text);
    } else if stimulus::is_one(&text) {
        return stimulus::read(name, &text);
    } else if nusmv_trace::is_one(&text) {
        return nusmv_trace::read(name, &text);
    } else if tlc_trace::is_one(&text) {
        return tlc_trace::read(name, &text);
    } else {
        word::read(name, &text)?
    };
    Ok(vec![only.into()])
}

/// The steps of a saved answer or a word, and the length of its stem.
pub fn lasso(input: &Input) -> Result<(Named<ClaimedSteps>, usize)> {
    let steps = match read(input)?.swap_remove(0).witness {
        ClaimedWitness::Steps(steps) => Some(steps),
        ClaimedWitness::Powers(_, steps) => steps.map(|steps| *steps),
        _ => None,
    };
    let loop_start = steps.as_ref().and_then(|steps| steps.content.loop_starts.first().copied());
    steps.zip(loop_start).ok_or_else(|| {
        Error::in_file(input.name(), "expected a saved answer or a word, with a cycle")
    })
}

/// Whether the text starts as a list of objects does.
fn is_json_list(start: &str) -> bool {
    start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
}

/// Tells the formats in JSON apart by their fields.
fn read_json(name: &str, text: &str) -> Result<Claimed> {
    let file: Value = json::parse(name, text)?;
    let has = |key: &str| file.get(key).is_some();
    let steps = if has("model") {
        black::read(name, text)?
    } else if has("states") {
        itf::read(name, &file)?
    } else if file.is_array() || has("state") || has("counterexample") {
        tlc_json::read(name, &file)?
    } else {
        let property = file["name"].as_str().map(|title| ClaimedProperty::Titled(title.into()));
        return Ok(Claimed { witness: saved::read(name, text)?, property });
    };
    Ok(ClaimedWitness::Steps(steps).into())
}
