//! Machines with named states, labels, values, actions and fairness.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Deserialize;
use serde_json::Value;

use super::schema::{Declared, Kind};
use super::text::parse;
use crate::base::error::{Error, Result};
use crate::base::text::quoted;
use crate::base::{Numbering, Rows, number, number_name};
use crate::model::machine::{Fairness, Machine};

/// The file, as docs/machine.schema.json describes it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MachineFile {
    #[serde(default, rename = "$schema")]
    _schema: Option<String>,
    #[serde(rename = "version")]
    _version: u64,
    #[serde(default, rename = "kind")]
    _kind: Kind,
    propositions: Option<Vec<String>>,
    states: Vec<StateEntry>,
    initial: Vec<String>,
    edges: Vec<EdgeEntry>,
    #[serde(default)]
    fairness: Vec<FairnessEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StateEntry {
    name: String,
    #[serde(default)]
    labels: Vec<String>,
    #[serde(default)]
    values: IndexMap<String, Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EdgeEntry {
    from: String,
    to: String,
    action: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum FairnessEntry {
    Weak(String),
    Strong(String),
}

/// Reads a machine. Its values are kept as TLC would print them.
pub fn read(name: &str, text: &str) -> Result<Machine> {
    let file: MachineFile = parse(name, text)?;
    let states = Declared::new(name, "state", file.states.iter().map(|state| state.name.clone()))?;
    let used = || file.states.iter().flat_map(|state| &state.labels).unique().cloned().collect();
    let propositions =
        Declared::new(name, "proposition", file.propositions.clone().unwrap_or_else(used))?;
    let mut variables = Numbering::default();
    let mut value_texts = Numbering::default();
    let mut labels = Vec::new();
    let mut values = Vec::new();
    for (index, state) in (0..).zip(&file.states) {
        for label in &state.labels {
            labels.push((index, propositions.find(label, || format!("states[{index}].labels"))?));
        }
        for (variable, value) in &state.values {
            let Some(text) = tla_text(value) else {
                let cause = format!("`{variable}` holds null or a number that is no integer");
                return Err(Error::in_file(name, format!("states[{index}].values: {cause}")));
            };
            let variable = number_name(&mut variables, variable);
            values.push((index, (variable, number(&mut value_texts, text))));
        }
    }
    let mut actions = Numbering::default();
    let mut edges = Vec::new();
    for (index, edge) in file.edges.iter().enumerate() {
        let end = |state, field| states.find(state, || format!("edges[{index}].{field}"));
        let action = edge.action.as_ref().map(|action| number_name(&mut actions, action));
        edges.push((end(&edge.from, "from")?, action, end(&edge.to, "to")?));
    }
    let initial = file.initial.iter().map(|state| states.find(state, || "initial".into()));
    let fairness = file.fairness.into_iter().map(|entry| match entry {
        FairnessEntry::Weak(pattern) => Fairness { strong: false, pattern },
        FairnessEntry::Strong(pattern) => Fairness { strong: true, pattern },
    });
    let mut machine = Machine {
        initial: initial.collect::<Result<_>>()?,
        labels: Rows::new(file.states.len(), labels.into_iter()),
        values: Rows::new(file.states.len(), values.into_iter()),
        state_names: states.names.into_iter().collect(),
        propositions: propositions.names.into_iter().collect(),
        actions: actions.into_iter().collect(),
        variables: variables.into_iter().collect(),
        value_texts: value_texts.into_iter().collect(),
        fairness: fairness.collect(),
        ..Machine::default()
    };
    machine.connect(&edges);
    Ok(machine)
}

/// Arrays are tuples, and objects are functions from strings.
fn tla_text(value: &Value) -> Option<String> {
    Some(match value {
        Value::Null => return None,
        Value::Bool(value) => if *value { "TRUE" } else { "FALSE" }.into(),
        Value::Number(number) => number.as_i64()?.to_string(),
        Value::String(text) => quoted(text),
        Value::Array(members) => {
            format!("<<{}>>", members.iter().map(tla_text).collect::<Option<Vec<_>>>()?.join(", "))
        }
        Value::Object(fields) => {
            let fields = fields
                .iter()
                .map(|(key, value)| Some(format!("{} :> {}", quoted(key), tla_text(value)?)));
            format!("({})", fields.collect::<Option<Vec<_>>>()?.join(" @@ "))
        }
    })
}
