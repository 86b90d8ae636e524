//! The state graph that TLC writes with `-dump dot,actionlabels`.
//!
//! With `constrained`, TLC also writes the steps that it has ruled out: their label has a second
//! line, and their target is yellow. These are no steps here, but their action counts as enabled.

use super::dot::{self, Attributes, Statement};
use super::tla_values;
use crate::base::error::{Error, Result};
use crate::base::{Numbering, Rows, number, number_name};
use crate::formats::MOST_ITEMS;
use crate::formats::cursor::{Cursor, unescaped};
use crate::model::machine::{Dialect, Machine};

const LIVENESS_GRAPH: &str = "this is TLC's own product with the property (a _liveness.dot file); give the state graph that TLC writes beside it";
const NO_INITIAL_STATE: &str =
    "no state is initial (`style = filled`); only TLC's DOT files can be read";
const ALIAS: &str = "the labels differ from the states in the tooltips, as under an ALIAS; atoms speak of the labels";

/// What the file has said about a node so far.
#[derive(Clone, Copy)]
enum Node<'a> {
    /// It is mentioned here.
    Unlabelled(&'a str),
    /// It is outside the model.
    RuledOut,
    State {
        label: &'a str,
        tooltip: Option<&'a str>,
    },
}

/// An edge between nodes.
struct Edge {
    source: u32,
    action: u32,
    target: u32,
    is_ruled_out: bool,
}

/// The file as it is written.
struct Dump<'a> {
    file: Cursor<'a>,
    fingerprints: Numbering<i64>,
    nodes: Vec<Node<'a>>,
    initial: Vec<u32>,
    edges: Vec<Edge>,
    actions: Numbering<String>,
}

/// Reads a dump, and adds to the warnings what can be seen to be amiss in it.
pub fn read(name: &str, text: &str, warnings: &mut Vec<String>) -> Result<Machine> {
    if name.trim_end_matches(".gz").ends_with("_liveness.dot") {
        return Err(Error::in_file(name, LIVENESS_GRAPH));
    }
    let file = Cursor::new(name, text);
    let mut dump = Dump {
        file: file.clone(),
        fingerprints: Numbering::default(),
        nodes: Vec::new(),
        initial: Vec::new(),
        edges: Vec::new(),
        actions: Numbering::default(),
    };
    dot::read(file.clone(), |statement| dump.add(&statement))?;
    let mut values = Values::default();
    let mut machine = dump.graph(&mut values)?;
    if machine.initial.is_empty() {
        return Err(Error::in_file(name, NO_INITIAL_STATE));
    }
    warnings.extend(values.is_aliased.then(|| format!("{name}: {ALIAS}")));
    machine.values = Rows::new(machine.state_names.len(), values.of_states.iter().copied());
    machine.variables = values.variables.into_iter().collect();
    machine.value_texts = values.texts.into_iter().collect();
    Ok(machine)
}

/// The text that a label stands for.
fn label_text(raw: &str) -> String {
    unescaped(raw, |escape| (escape == 'n').then_some('\n'))
}

/// The action of an edge's label, and whether a line follows it that says what ruled the step out.
/// Long arguments take several lines too, but inside their brackets.
fn action_of(label: &str) -> (&str, bool) {
    let mut depth = 0isize;
    let mut is_in_string = false;
    for (at, byte) in label.bytes().enumerate() {
        match byte {
            b'"' if !label[..at].ends_with('\\') => is_in_string = !is_in_string,
            b'(' if !is_in_string => depth += 1,
            b')' if !is_in_string => depth -= 1,
            b'\n' if depth <= 0 => return (&label[..at], !label[at..].trim().is_empty()),
            _ => {}
        }
    }
    (label, false)
}

impl<'a> Dump<'a> {
    /// Takes in a node or an edge.
    fn add(&mut self, statement: &Statement<'a>) -> Result<()> {
        let Statement { node, target, attributes, is_in_legend } = *statement;
        if let Some(target) = target {
            return self.add_edge(node, target, attributes.label.unwrap_or_default());
        }
        let Some(label) = attributes.label else { return Ok(()) };
        if is_in_legend {
            number(&mut self.actions, label_text(label));
        } else if node.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            number_name(&mut self.actions, node);
        } else {
            self.add_node(node, label, attributes)?;
        }
        Ok(())
    }

    fn add_edge(&mut self, source: &'a str, target: &'a str, raw_label: &str) -> Result<()> {
        let label = label_text(raw_label);
        if label.contains("][") && label.chars().all(|character| "[]tf \n".contains(character)) {
            return Err(self.file.error_at(source, LIVENESS_GRAPH));
        }
        let (action, is_ruled_out) = action_of(&label);
        let edge = Edge {
            source: self.node(source)?,
            target: self.node(target)?,
            action: number_name(&mut self.actions, action),
            is_ruled_out,
        };
        self.edges.push(edge);
        Ok(())
    }

    /// A node that one step is not allowed to reach can still be a state, if another step is.
    fn add_node(&mut self, id: &'a str, label: &'a str, attributes: Attributes<'a>) -> Result<()> {
        let node = self.node(id)?;
        let known = &mut self.nodes[node as usize];
        match known {
            Node::State { .. } => {}
            _ if attributes.fill_colour == Some("lightyellow") => *known = Node::RuledOut,
            _ => *known = Node::State { label, tooltip: attributes.tooltip },
        }
        if attributes.is_filled && attributes.fill_colour.is_none() {
            self.initial.push(node);
        }
        Ok(())
    }

    /// The number of the node whose id is a fingerprint.
    fn node(&mut self, id: &'a str) -> Result<u32> {
        let Ok(fingerprint) = id.parse() else {
            let is_pair = id.split_once('.').is_some_and(|(state, node)| {
                state.parse::<i64>().is_ok() && node.parse::<u32>().is_ok()
            });
            let malformed = "a state's id must be a signed 64-bit number, as TLC writes it";
            return Err(self.file.error_at(id, if is_pair { LIVENESS_GRAPH } else { malformed }));
        };
        let node = number(&mut self.fingerprints, fingerprint);
        if self.fingerprints.len().max(self.edges.len()) > MOST_ITEMS {
            let cause = format!("there are more than {MOST_ITEMS} states or edges, the limit");
            return Err(self.file.error_at(id, cause));
        }
        self.nodes.resize(self.fingerprints.len(), Node::Unlabelled(id));
        Ok(node)
    }

    /// The graph of the nodes that are states. Their values go to `values`.
    fn graph(self, values: &mut Values) -> Result<Machine> {
        let mut machine = Machine { dialect: Dialect::Tlc, is_dump: true, ..Machine::default() };
        let mut state_of = Vec::with_capacity(self.nodes.len());
        for (node, fingerprint) in self.nodes.iter().zip(&self.fingerprints) {
            let state = machine.state_names.len() as u32;
            state_of.push(match *node {
                Node::Unlabelled(place) => {
                    return Err(self.file.error_at(place, "this state has no node with a label"));
                }
                Node::RuledOut => None,
                Node::State { label, tooltip } => {
                    machine.state_names.push(fingerprint.to_string());
                    values.add(&self.file, state, label, tooltip)?;
                    Some(state)
                }
            });
        }
        let mut steps = Vec::with_capacity(self.edges.len());
        for edge in self.edges {
            let Some(source) = state_of[edge.source as usize] else { continue };
            match state_of[edge.target as usize] {
                Some(target) if !edge.is_ruled_out => {
                    steps.push((source, Some(edge.action), target))
                }
                // A step that changes nothing never counts as taken, so it enables nothing.
                Some(target) if target == source => {}
                _ => machine.blocked.push((source, edge.action)),
            }
        }
        machine.blocked.sort_unstable();
        machine.blocked.dedup();
        machine.initial = self.initial.iter().filter_map(|&node| state_of[node as usize]).collect();
        machine.actions = self.actions.into_iter().collect();
        machine.connect(&steps);
        Ok(machine)
    }
}

/// The values of the states so far.
#[derive(Default)]
struct Values {
    variables: Numbering<String>,
    texts: Numbering<String>,
    /// A state, with a variable and the index of its value's text.
    of_states: Vec<(u32, (u32, u32))>,
    /// Whether some label says what its tooltip does not.
    is_aliased: bool,
}

impl Values {
    /// Reads the values of a state. Under `-difftrace` its label has only those that changed, and
    /// the tooltip has the others. The first state is an initial one, whose label is always whole.
    fn add(&mut self, file: &Cursor, state: u32, label: &str, tooltip: Option<&str>) -> Result<()> {
        let text = label_text(label);
        let mut pairs = tla_values::variables(&text)
            .or_else(|| (text.is_empty() && tooltip.is_some()).then(Vec::new))
            .ok_or_else(|| file.error_at(label, "this label is not a TLA+ state"))?;
        let other_text = tooltip.filter(|&tooltip| tooltip != label).map(label_text);
        if let Some(whole) = other_text.as_deref().and_then(tla_values::variables) {
            self.is_aliased |= pairs.iter().any(|pair| !whole.contains(pair));
            let mut completed = Vec::new();
            for variable in &self.variables {
                let value = pairs.iter().chain(&whole).find(|(name, _)| name == variable);
                completed.push(value.cloned().ok_or_else(|| {
                    let cause = format!("this state lacks `{variable}`; dump without `-difftrace` or without the ALIAS");
                    file.error_at(label, cause)
                })?);
            }
            pairs.retain(|(name, _)| !self.variables.contains(*name));
            pairs.splice(..0, completed);
        }
        for (variable, value) in pairs {
            let variable = number_name(&mut self.variables, variable);
            self.of_states.push((state, (variable, number(&mut self.texts, value))));
        }
        Ok(())
    }
}
