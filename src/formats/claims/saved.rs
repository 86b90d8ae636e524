//! An answer that this library has saved as JSON.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Deserialize;

use super::word;
use crate::base::error::{Error, Result};
use crate::formats::formulas::ltl::Atoms;
use crate::formats::json;
use crate::model::Named;
use crate::model::claim::{
    Assignment, ClaimedState, ClaimedStep, ClaimedSteps, ClaimedWitness, Datum,
};
use crate::model::logic::Guard;
use crate::model::value::Value;

/// The version of the answers that this library writes.
pub const ANSWER_VERSION: u64 = 1;

#[derive(Deserialize)]
struct File {
    version: Option<u64>,
    stem: Option<Vec<Step>>,
    cycle: Option<Vec<Step>>,
    compressed: Option<String>,
}

#[derive(Deserialize)]
struct Step {
    letter: IndexMap<String, bool>,
    #[serde(default)]
    parts: Vec<State>,
}

#[derive(Deserialize)]
struct State {
    state: Option<String>,
    number: Option<u32>,
    action: Option<String>,
    #[serde(default)]
    values: IndexMap<String, serde_json::Value>,
}

/// Reads the steps, and the description if the answer is a compressed one.
pub fn read(name: &str, text: &str) -> Result<ClaimedWitness> {
    let file: File = json::parse(name, text)?;
    if file.version.is_some_and(|version| version != ANSWER_VERSION) {
        return Err(Error::in_file(
            name,
            format!("this minlasso reads answers of version {ANSWER_VERSION} only"),
        ));
    }
    let steps = steps(name, file.stem.unwrap_or_default(), file.cycle.unwrap_or_default())?;
    let steps = Some(steps).filter(|steps| !steps.content.steps.is_empty());
    match (file.compressed, steps) {
        (Some(description), steps) => {
            let word = word::with_powers(&format!("{name}, `compressed`"), &description)?;
            Ok(ClaimedWitness::Powers(word, steps.map(Box::new)))
        }
        (None, Some(steps)) => Ok(ClaimedWitness::Steps(steps)),
        (None, None) => Err(Error::in_file(
            name,
            "there is no lasso in it: expected a `stem` or a `cycle`, BLACK's `model`, TLC's `state` or ITF's `states`",
        )),
    }
}

/// The stem and the cycle as one list of steps.
fn steps(name: &str, stem: Vec<Step>, cycle: Vec<Step>) -> Result<Named<ClaimedSteps>> {
    let stem_length = stem.len();
    let mut atoms = Atoms::default();
    let mut steps = Vec::new();
    for step in stem.into_iter().chain(cycle) {
        let mut letter = Guard::TRUE;
        for (proposition, &holds) in &step.letter {
            let literal = atoms.atom(proposition).negated_if(!holds);
            letter = atoms.logic.and(letter, literal);
        }
        let states = step.parts.into_iter().map(|saved| state(name, saved));
        steps.push(ClaimedStep { letter, states: states.collect::<Result<_>>()? });
    }
    Ok(atoms.named(ClaimedSteps::new(steps, stem_length)))
}

/// What is saved of one part at one step.
fn state(name: &str, saved: State) -> Result<ClaimedState> {
    let values =
        saved.values.into_iter().map(|(variable, value)| assignment(name, variable, value));
    Ok(ClaimedState {
        name: saved.state,
        number: saved.number,
        action: saved.action,
        values: values.collect::<Result<_>>()?,
    })
}

/// One entry of `values`.
fn assignment(name: &str, variable: String, value: serde_json::Value) -> Result<Arc<Assignment>> {
    let value = match value {
        serde_json::Value::Bool(holds) => Datum::Typed(Value::Boolean(holds)),
        serde_json::Value::Number(number) => Datum::Text(number.to_string()),
        serde_json::Value::String(text) => Datum::Text(text),
        _ => {
            let cause = format!("the value of `{variable}` is no Boolean, number or string");
            return Err(Error::in_file(name, cause));
        }
    };
    Ok(Assignment::named(variable, value))
}
