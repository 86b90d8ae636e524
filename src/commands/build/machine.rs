//! A machine, state by state.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use crate::formats::input::{Input, InputFormat};

/// Builds a machine with named states and actions. A state without edges stutters.
///
/// ```
/// use minlasso::{MachineBuilder, Options, Request};
///
/// let mut lamp = MachineBuilder::new();
/// lamp.initial("off").value("off", "level", 0);
/// lamp.label("on", "lit").value("on", "level", 3);
/// lamp.edge("off", Some("press"), "on").edge("on", Some("press"), "off").edge("on", None, "on");
/// let least = |lamp: &MachineBuilder| {
///     let request = Request::new().system(lamp.input("lamp")).spec("G(lit -> F level = 0)");
///     Ok::<_, minlasso::Error>(request.query()?.solve(&Options::new())?.length())
/// };
/// assert_eq!(least(&lamp)?, Some(2));
/// assert_eq!(least(lamp.weak_fair("press"))?, None);
/// # Ok::<(), minlasso::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MachineBuilder {
    states: IndexMap<String, State>,
    initial: Vec<String>,
    edges: Vec<Value>,
    fairness: Vec<Value>,
}

#[derive(Clone, Debug, Default)]
struct State {
    labels: Vec<String>,
    values: Map<String, Value>,
}

impl MachineBuilder {
    /// A machine without states. A state comes into being when it is first named.
    pub fn new() -> Self {
        Self::default()
    }

    fn state(&mut self, name: &str) -> &mut State {
        self.states.entry(name.into()).or_default()
    }

    /// Lets runs start in this state.
    pub fn initial(&mut self, state: &str) -> &mut Self {
        self.state(state);
        self.initial.push(state.into());
        self
    }

    /// Makes a proposition hold in this state.
    pub fn label(&mut self, state: &str, proposition: &str) -> &mut Self {
        self.state(state).labels.push(proposition.into());
        self
    }

    /// Gives a variable its value in this state: a Boolean, an integer, a string, or a JSON array
    /// or object of those.
    pub fn value(&mut self, state: &str, variable: &str, value: impl Into<Value>) -> &mut Self {
        self.state(state).values.insert(variable.into(), value.into());
        self
    }

    /// Adds an edge, with or without an action.
    pub fn edge(&mut self, from: &str, action: Option<&str>, to: &str) -> &mut Self {
        self.state(from);
        self.state(to);
        self.edges.push(json!({"from": from, "to": to, "action": action}));
        self
    }

    /// Adds weak fairness for the actions that match the pattern.
    pub fn weak_fair(&mut self, pattern: &str) -> &mut Self {
        self.fairness.push(json!({"weak": pattern}));
        self
    }

    /// Adds strong fairness for the actions that match the pattern.
    pub fn strong_fair(&mut self, pattern: &str) -> &mut Self {
        self.fairness.push(json!({"strong": pattern}));
        self
    }

    /// The machine as it stands, under a name that messages and answers use.
    pub fn input(&self, name: &str) -> Input {
        let state = |(name, state): (&String, &State)| json!({"name": name, "labels": state.labels, "values": state.values});
        let file = json!({
            "version": 1,
            "states": self.states.iter().map(state).collect::<Vec<_>>(),
            "initial": self.initial,
            "edges": self.edges,
            "fairness": self.fairness,
        });
        Input::bytes(name, file.to_string()).format(InputFormat::Json)
    }
}
