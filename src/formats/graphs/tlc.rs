//! The state graph that TLC writes with `-dump dot,actionlabels`.

use crate::base::error::{Error, Result};
use crate::base::{Numbering, Rows, number, number_name};
use crate::formats::MOST_ITEMS;
use crate::formats::cursor::{Cursor, is_word_part, unescaped};
use crate::formats::graphs::tla_values;
use crate::model::machine::{Dialect, Machine};

const LIVENESS_GRAPH: &str = "this is TLC's own product with the property (a _liveness.dot file); give the state graph that TLC writes beside it";

#[derive(Default)]
struct Attributes<'a> {
    label: Option<&'a str>,
    filled: bool,
    has_fill_colour: bool,
}

#[derive(Default)]
struct Graph<'a> {
    states: Numbering<i64>,
    /// Where each state is first mentioned, until its label is read.
    unlabelled: Vec<Option<&'a str>>,
    initial: Vec<u32>,
    edges: Vec<(u32, Option<u32>, u32)>,
    actions: Numbering<String>,
    variables: Numbering<String>,
    value_texts: Numbering<String>,
    values: Vec<(u32, (u32, u32))>,
}

pub fn read(name: &str, text: &str) -> Result<Machine> {
    if name.trim_end_matches(".gz").ends_with("_liveness.dot") {
        return Err(Error::in_file(name, LIVENESS_GRAPH));
    }
    let (mut cursor, mut graph) = (Cursor::new(name, text), Graph::default());
    cursor.eat_word("strict");
    cursor.expect("digraph")?;
    identifier(&mut cursor)?;
    cursor.expect("{")?;
    let mut depth = 1usize;
    while depth > 0 {
        if cursor.eat("{") {
            depth += 1;
        } else if cursor.eat("}") {
            depth -= 1;
        } else if !cursor.eat(";") {
            graph.statement(&mut cursor)?;
        }
    }
    cursor.expect_end("the end of the file")?;
    if let Some(place) = graph.unlabelled.iter().flatten().next() {
        return Err(cursor.error_at(place, "this state has no node with a label"));
    } else if graph.initial.is_empty() {
        return Err(Error::in_file(
            name,
            "no state is initial (`style = filled`); only TLC's DOT files can be read",
        ));
    }
    let mut machine = Machine {
        dialect: Dialect::Tlc,
        state_names: graph.states.iter().map(i64::to_string).collect(),
        initial: graph.initial,
        actions: graph.actions.into_iter().collect(),
        variables: graph.variables.into_iter().collect(),
        values: Rows::new(graph.states.len(), graph.values.iter().copied()),
        value_texts: graph.value_texts.into_iter().collect(),
        ..Machine::default()
    };
    machine.connect(&graph.edges);
    Ok(machine)
}

/// A word, a number or the inside of a string; empty if none comes next.
fn identifier<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    if let Some(string) = cursor.raw_string()? {
        return Ok(string);
    }
    let rest = cursor.rest();
    let sign = usize::from(rest.starts_with('-') && !rest.starts_with("->"));
    let tail = rest[sign..]
        .trim_start_matches(|next: char| is_word_part(next) || next == '.' || !next.is_ascii());
    Ok(cursor.take(rest.len() - tail.len()))
}

fn attributes<'a>(cursor: &mut Cursor<'a>) -> Result<Attributes<'a>> {
    let mut attributes = Attributes::default();
    while cursor.eat("[") {
        while !cursor.eat("]") {
            let key = identifier(cursor)?;
            cursor.expect("=")?;
            let value = identifier(cursor)?;
            match key {
                "label" => attributes.label = Some(value),
                "style" => attributes.filled = value.contains("filled"),
                "fillcolor" => attributes.has_fill_colour = true,
                _ => {}
            }
            _ = cursor.eat(",") || cursor.eat(";");
        }
    }
    Ok(attributes)
}

fn label_text(raw: &str) -> String {
    unescaped(raw, |escape| (escape == 'n').then_some('\n'))
}

impl<'a> Graph<'a> {
    fn statement(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        let place = cursor.rest();
        let first = identifier(cursor)?;
        if cursor.rest().len() == place.len() {
            return Err(cursor.expected("a node, an edge or `}`"));
        } else if cursor.eat("=") {
            return identifier(cursor).map(drop);
        }
        let second = if cursor.eat("->") { Some(identifier(cursor)?) } else { None };
        let attributes = attributes(cursor)?;
        if let Some(second) = second {
            let (source, target) = (self.state(cursor, first)?, self.state(cursor, second)?);
            let action = label_text(attributes.label.unwrap_or_default());
            if action.contains("][")
                && action.chars().all(|character| "[]tf \n".contains(character))
            {
                return Err(cursor.error_at(place, LIVENESS_GRAPH));
            }
            self.edges.push((source, Some(number(&mut self.actions, action)), target));
        } else if let Some(label) = attributes.label {
            if first.starts_with(|first: char| first.is_alphabetic() || first == '_') {
                // The legend names actions, even those that are never taken.
                number_name(&mut self.actions, first);
            } else {
                let state = self.state(cursor, first)?;
                self.initial
                    .extend((attributes.filled && !attributes.has_fill_colour).then_some(state));
                self.label(cursor, state, label)?;
            }
        }
        Ok(())
    }

    fn state(&mut self, cursor: &Cursor, id: &'a str) -> Result<u32> {
        let is_pair = || {
            id.split_once('.').is_some_and(|(state, node)| {
                state.parse::<i64>().is_ok() && node.parse::<u32>().is_ok()
            })
        };
        let cause = || {
            if is_pair() {
                LIVENESS_GRAPH
            } else {
                "a state's id must be a signed 64-bit number, as TLC writes it"
            }
        };
        let state = number(&mut self.states, id.parse().map_err(|_| cursor.error_at(id, cause()))?);
        if self.states.len().max(self.edges.len()) > MOST_ITEMS {
            return Err(cursor.error_at(
                id,
                format!("there are more than {MOST_ITEMS} states or edges, the limit"),
            ));
        }
        self.unlabelled.resize(self.states.len(), Some(id));
        Ok(state)
    }

    fn label(&mut self, cursor: &Cursor, state: u32, raw: &str) -> Result<()> {
        if self.unlabelled[state as usize].take().is_some() {
            let text = label_text(raw);
            for (variable, value) in tla_values::variables(&text)
                .ok_or_else(|| cursor.error_at(raw, "this label is not a TLA+ state"))?
            {
                self.values.push((
                    state,
                    (
                        number_name(&mut self.variables, variable),
                        number(&mut self.value_texts, value),
                    ),
                ));
            }
        }
        Ok(())
    }
}
