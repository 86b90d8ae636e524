//! A saved answer of this library, or a model of BLACK.

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::formats::formulas::ltl::Atoms;
use crate::formats::graphs::tla_values;
use crate::formats::json;
use crate::model::Named;
use crate::model::claim::{ClaimedState, ClaimedStep, ClaimedSteps};
use crate::model::value;

/// The version of the answers that this library writes.
pub const ANSWER_VERSION: u64 = 1;

#[derive(Deserialize)]
struct File {
    version: Option<u64>,
    #[serde(default)]
    stem: Vec<Step>,
    #[serde(default)]
    cycle: Vec<Step>,
    model: Option<BlackModel>,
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
    values: IndexMap<String, Value>,
}

#[derive(Deserialize)]
struct BlackModel {
    #[serde(rename = "loop")]
    loop_start: Option<usize>,
    states: Vec<IndexMap<String, Truth>>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Truth {
    True,
    False,
    Undef,
}

pub fn read(name: &str, text: &str) -> Result<Named<ClaimedSteps>> {
    let (file, mut atoms): (File, _) = (json::parse(name, text)?, Atoms::default());
    if file.version.is_some_and(|version| version != ANSWER_VERSION) {
        return Err(Error::in_file(
            name,
            format!("this minlasso reads answers of version {ANSWER_VERSION} only"),
        ));
    }
    let mut step = |values: Vec<(&String, bool)>, states| {
        let literals: Vec<_> =
            values.into_iter().map(|(name, value)| atoms.atom(name).negated_if(!value)).collect();
        ClaimedStep { letter: atoms.logic.all(literals), states }
    };
    let mut claim = ClaimedSteps { steps: Vec::new(), loop_start: file.stem.len() };
    if let Some(model) = file.model {
        claim.loop_start = model.loop_start.ok_or_else(|| {
            Error::in_file(name, "the model has no `loop`, so it is a finite trace")
        })?;
        for state in &model.states {
            let defined = state.iter().filter(|(_, truth)| **truth != Truth::Undef);
            claim.steps.push(step(
                defined.map(|(name, truth)| (name, *truth == Truth::True)).collect(),
                Vec::new(),
            ));
        }
    }
    for Step { letter, parts } in file.stem.into_iter().chain(file.cycle) {
        let states = parts.into_iter().map(|state| claimed(name, state)).collect::<Result<_>>()?;
        claim.steps.push(step(letter.iter().map(|(name, &value)| (name, value)).collect(), states));
    }
    if claim.loop_start >= claim.steps.len() {
        return Err(Error::in_file(
            name,
            "there is no lasso in it: expected a `cycle`, or a `model` whose `loop` is one of its states",
        ));
    }
    Ok(atoms.named(claim))
}

fn claimed(name: &str, State { state, number, action, values }: State) -> Result<ClaimedState> {
    let values = values.into_iter().map(|(variable, value)| match value {
        Value::Bool(value) => Ok((variable, value::Value::Boolean(value))),
        Value::String(text) => Ok((variable, tla_values::value(name, &text)?)),
        _ => Err(Error::in_file(
            name,
            format!("the value of `{variable}` is neither a Boolean nor a string"),
        )),
    });
    Ok(ClaimedState { name: state, number, action, values: values.collect::<Result<_>>()? })
}
