//! Reads TLC's dump line by line, and gives its nodes and edges the labels that the hooks printed.
//!
//! With one worker, the nth node has the nth state label and the nth edge the nth step label. The
//! counts must agree, or nothing is answered. A state is its fingerprint and not its text, since
//! equal values may be printed differently.

use std::io::BufRead;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::labels::{Labels, Outside, out_of_step};
use crate::base::error::{Error, Result};
use crate::base::watch::Watch;
use crate::base::{Numbering, number, number_name};
use crate::formats::graphs::tla_values;
use crate::formats::tla::graph::{States, Step};
use crate::formats::tla::twins::hooks::Hooks;
use crate::model::value::Value;

/// Asking the watch costs about as much as reading a line.
const LINES_BETWEEN_CHECKS: usize = 1024;

/// The graph so far.
#[derive(Default)]
struct Dump {
    fingerprints: Numbering<i64>,
    variables: Vec<String>,
    value_texts: Numbering<String>,
    values: Vec<u32>,
    node_count: u32,
    initial: Vec<u32>,
    actions: Numbering<String>,
    edge_count: usize,
    steps: Vec<Step>,
}

/// The states and steps of a dump, followed by those outside the constraints.
pub fn read(
    mut reader: impl BufRead,
    labels: &Labels,
    hooks: &Hooks,
    watch: &Watch,
) -> Result<States> {
    let mut dump = Dump::default();
    let mut bytes = Vec::new();
    for count in 0.. {
        if count % LINES_BETWEEN_CHECKS == 0 {
            watch.check()?;
        }
        bytes.clear();
        if reader.read_until(b'\n', &mut bytes).map_err(Error::io("TLC's dump"))? == 0 {
            break;
        }
        let line = String::from_utf8_lossy(&bytes);
        if line.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            dump.take(&line, labels)
                .ok_or_else(|| out_of_step("a line of the dump is malformed"))?;
        }
    }
    let step_count = if hooks.prints_steps() { dump.edge_count } else { 0 };
    let state_counts = [dump.node_count as usize, dump.fingerprints.len(), labels.of_states.len()];
    if !state_counts.iter().all_equal() || step_count != labels.of_steps.len() {
        return Err(out_of_step("the dump does not have the states and steps that were printed"));
    }
    if dump.node_count == 0 {
        dump.variables.clone_from(&hooks.variables);
    }
    let outside_labels = dump.add_outside(labels, &hooks.variables)?;
    dump.steps.sort_unstable();
    dump.steps.dedup();
    Ok(States {
        variables: dump.variables,
        value_texts: dump.value_texts.into_iter().collect(),
        values: dump.values,
        labels: [&labels.of_states[..], &outside_labels].concat(),
        inside: dump.node_count,
        initial: dump.initial,
        actions: dump.actions.into_iter().collect(),
        steps: dump.steps,
    })
}

impl Dump {
    /// Takes `A -> B [label="…"…` or `A [label="…"…`. `None` if it is neither.
    fn take(&mut self, line: &str, labels: &Labels) -> Option<()> {
        let (ends, attributes) = line.split_once('[')?;
        let label = dot_string(attributes.strip_prefix("label=\"")?)?;
        let mut state = |id: &str| Some(number(&mut self.fingerprints, id.trim().parse().ok()?));
        let Some((source, target)) = ends.split_once('>') else {
            let state = state(ends)?;
            return self.add_node(state, &label);
        };
        let source = state(source.strip_suffix('-')?)?;
        let target = state(target)?;
        let step_label = labels.of_steps.get(self.edge_count).copied().unwrap_or(0);
        self.edge_count += 1;
        let action = number(&mut self.actions, label);
        if source != target {
            self.steps.push(Step { source, target, action, label: step_label });
        }
        Some(())
    }

    /// Adds a node, which must be the next. Those before the first edge are initial.
    fn add_node(&mut self, state: u32, text: &str) -> Option<()> {
        let values = tla_values::variables(text)?;
        if state == 0 {
            self.variables = values.iter().map(|(name, _)| (*name).into()).collect();
        }
        if state != self.node_count || !values.iter().map(|(name, _)| name).eq(&self.variables) {
            return None;
        }
        self.node_count += 1;
        self.initial.extend((self.edge_count == 0).then_some(state));
        for (_, value) in values {
            self.values.push(number(&mut self.value_texts, compact(&value)));
        }
        Some(())
    }

    /// Adds the states outside the constraints with the steps to them, and gives their labels.
    /// `printed` is the order of the variables in the hooks' lines.
    fn add_outside(&mut self, labels: &Labels, printed: &[String]) -> Result<Vec<u32>> {
        if labels.outside.is_empty() {
            return Ok(Vec::new());
        }
        let order = self.variables.iter().map(|name| printed.iter().position(|own| own == name));
        let order: Vec<_> =
            order.collect::<Option<_>>().ok_or_else(|| out_of_step("a variable is unknown"))?;
        let texts = labels
            .value_texts
            .iter()
            .map(|text| number(&mut self.value_texts, compact(text)))
            .collect_vec();
        let ours =
            |values: &[u32]| order.iter().map(|&place| texts[values[place] as usize]).collect_vec();
        // TLC does not say which action leaves the constraints.
        let action = number_name(&mut self.actions, "");
        let mut finder = Finder::new(&self.values, order.len(), &self.value_texts);
        let mut added = Numbering::default();
        for Outside { values, label, entry } in &labels.outside {
            let target = self.node_count + number(&mut added, (ours(values), *label));
            match entry {
                Some((source, label)) => {
                    let source = finder.state(&ours(source))?;
                    self.steps.push(Step { source, target, action, label: *label });
                }
                None => self.initial.push(target),
            }
        }
        self.initial = self.initial.iter().copied().unique().collect();
        self.values.extend(added.iter().flat_map(|(values, _)| values));
        Ok(added.into_iter().map(|(_, label)| label).collect())
    }
}

/// Finds a state of the dump by its values.
struct Finder<'a> {
    texts: &'a Numbering<String>,
    by_text: FxHashMap<&'a [u32], u32>,
    /// It is filled only once a state is printed in two ways.
    by_value: FxHashMap<Vec<u32>, u32>,
    values: Numbering<Value>,
}

impl<'a> Finder<'a> {
    /// Each state has `width` of the values, which are indices of texts.
    fn new(values: &'a [u32], width: usize, texts: &'a Numbering<String>) -> Self {
        let by_text = values.chunks(width.max(1)).zip(0..).collect();
        Self { texts, by_text, by_value: FxHashMap::default(), values: Numbering::default() }
    }

    /// The state whose values have these texts, or equal them.
    fn state(&mut self, texts: &[u32]) -> Result<u32> {
        if let Some(&state) = self.by_text.get(texts) {
            return Ok(state);
        }
        let mut parsed = |texts: &[u32]| -> Result<Vec<u32>> {
            let values =
                texts.iter().map(|&text| tla_values::value("a state", &self.texts[text as usize]));
            values.map(|value| Ok(number(&mut self.values, value?))).collect()
        };
        if self.by_value.is_empty() {
            for (texts, &state) in &self.by_text {
                self.by_value.insert(parsed(texts)?, state);
            }
        }
        let found = self.by_value.get(&parsed(texts)?).copied();
        found.ok_or_else(|| out_of_step("a step starts in a state that the dump does not have"))
    }
}

/// The text up to the closing quote, with its escapes undone.
fn dot_string(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    loop {
        let (plain, special) = rest.split_at(memchr::memchr2(b'"', b'\\', rest.as_bytes())?);
        text.push_str(plain);
        let mut characters = special.chars();
        if characters.next()? == '"' {
            return Some(text);
        }
        text.push(characters.next().map(|escape| if escape == 'n' { '\n' } else { escape })?);
        rest = characters.as_str();
    }
}

/// A value without the spaces that TLC puts inside the brackets of one that it wraps.
fn compact(value: &str) -> String {
    let mut text = String::with_capacity(value.len());
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (offset, character) in value.char_indices() {
        let is_padding = character == ' '
            && !is_in_string
            && (text.ends_with(['<', '[', '{', '(', ' '])
                || value[offset + 1..].starts_with(['>', ']', '}', ')']));
        if !is_padding {
            text.push(character);
        }
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::{Finder, compact};

    #[test]
    fn padding_goes_but_not_in_strings() {
        assert_eq!(
            compact(r#"<< [ a |-> "( \" )" ], ( 1 :> { } ) >>"#),
            r#"<<[a |-> "( \" )"], (1 :> {})>>"#
        );
    }

    #[test]
    fn a_state_is_found_under_another_spelling_of_its_value() {
        let texts = ["{3}", "1..2", "{2, 1}", "{4}"].map(String::from).into_iter().collect();
        let mut finder = Finder::new(&[0, 1], 1, &texts);
        assert_eq!(finder.state(&[0]).unwrap(), 0);
        assert_eq!(finder.state(&[2]).unwrap(), 1);
        assert!(finder.state(&[3]).is_err());
    }
}
