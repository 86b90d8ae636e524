//! What an atom means in a state graph: a label, an action, or a condition on the variables.

mod evaluation;
mod mentions;
mod operations;
mod types;

use std::cell::OnceCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::actions;
use crate::base::Numbering;
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::text::{abridged, suggestion};
use crate::formats::expressions::parser;
use crate::formats::expressions::tree::Expression;
use crate::formats::graphs::tla_values;
use crate::model::machine::Machine;
use crate::model::value::Value;
use evaluation::Evaluator;
pub use mentions::Mentions;
use operations::FUNCTIONS;
use types::Fit;

/// Where an atom holds.
pub enum Meaning {
    /// True in these states.
    States(Bits),
    /// True on steps with these actions.
    Actions(Bits),
    /// True on these transitions.
    Steps(Bits),
}

/// For each variable that an atom reads, the index of its value's text, if the state has one.
type Valuation = SmallVec<[Option<u32>; 2]>;

/// Gives atoms their meaning in one graph.
pub struct Atoms<'a> {
    file: &'a str,
    machine: &'a Machine,
    /// Values are parsed only if an atom reads them.
    values: Vec<OnceCell<Value>>,
}

impl<'a> Atoms<'a> {
    /// For the graph that `file` holds.
    pub fn new(file: &'a str, machine: &'a Machine) -> Self {
        Self { file, machine, values: vec![OnceCell::new(); machine.value_texts.len()] }
    }

    /// `None` if the atom speaks of nothing in this machine.
    pub fn meaning(&self, atom: &str, warnings: &mut Vec<String>) -> Result<Option<Meaning>> {
        let machine = self.machine;
        if let Some((label, _)) = (0..).zip(&machine.propositions).find(|(_, name)| *name == atom) {
            return Ok(Some(self.labelled(label)));
        } else if let Some(pattern) = atom.strip_prefix('@') {
            let actions = actions::matching(machine, pattern);
            return Ok((!actions.is_empty()).then_some(Meaning::Actions(actions)));
        }
        let tree = if machine.variables.iter().any(|variable| variable == atom) {
            Expression::Name(atom.into())
        } else if let Ok(tree) = parser::parse(atom) {
            tree
        } else {
            return Ok(None);
        };
        let mentions = Mentions::of(&tree, &machine.variables);
        if mentions.variables.is_empty() {
            return Ok(None);
        }
        self.states(atom, &tree, &mentions, warnings).map(|states| Some(Meaning::States(states)))
    }

    /// The value with this index among the texts of the machine.
    pub fn value(&self, text: u32) -> Result<&Value> {
        let known = &self.values[text as usize];
        if let Some(value) = known.get() {
            return Ok(value);
        }
        let name = format!("a value in {}", self.file);
        let value = tla_values::value(&name, &self.machine.value_texts[text as usize])?;
        Ok(known.get_or_init(|| value))
    }

    /// Where the proposition with this index holds.
    fn labelled(&self, label: u32) -> Meaning {
        let Machine { labels, step_labels, state_names, .. } = self.machine;
        let steps =
            (0..step_labels.len() as u32).filter(|&step| step_labels.row(step).contains(&label));
        let steps: Bits = steps.collect();
        if !steps.is_empty() {
            return Meaning::Steps(steps);
        }
        let states =
            (0..state_names.len() as u32).filter(|&state| labels.row(state).contains(&label));
        Meaning::States(states.collect())
    }

    /// The states in which a condition holds. It is evaluated once for each valuation.
    fn states(
        &self,
        atom: &str,
        tree: &Expression,
        mentions: &Mentions,
        warnings: &mut Vec<String>,
    ) -> Result<Bits> {
        let subject = format!("the atom \"{}\"", abridged(atom, 200));
        if let Some(function) = &mentions.unknown_function {
            let known = FUNCTIONS.iter().map(|(name, _)| name).join(", ");
            return Err(Error::Query(format!(
                "{subject} calls `{function}`, which is unknown or takes other arguments; the functions are {known}"
            )));
        }
        let variables = mentions.variables.iter().map(String::as_str).collect_vec();
        let valuations = self.valuations(&variables);
        let occurring = self.occurring_names(mentions, &valuations);
        let truth_words = truth_words(mentions, &occurring);
        let mut evaluator = Evaluator::new(atom, &variables, truth_words.clone());
        let mut verdicts = FxHashMap::default();
        let mut states = Bits::default();
        for (state, valuation) in (0..).zip(&valuations) {
            if !verdicts.contains_key(valuation) {
                for ((_, value), text) in evaluator.variables.iter_mut().zip(valuation) {
                    *value = text.map(|text| self.value(text)).transpose()?;
                }
                let holds = evaluator.holds(tree);
                let holds = holds.map_err(|cause| Error::Query(format!("{subject} {cause}")))?;
                verdicts.insert(valuation, holds);
            }
            if verdicts[valuation] {
                states.insert(state);
            }
        }

        let is_unseen = |name: &&String| {
            !occurring.contains(*name) && truth_words.iter().all(|(word, _)| word != name)
        };
        let mut unseen =
            mentions.words.iter().chain(&mentions.strings).filter(is_unseen).unique().peekable();
        let nearest = |name: &str| {
            suggestion(name, occurring.iter().chain(&self.machine.variables).map(String::as_str))
        };
        let findings = evaluator.findings(tree);
        if findings.iter().any(|finding| !finding.is_defined) {
            let help = unseen.peek().map(|name| nearest(name)).unwrap_or_default();
            return Err(Error::Query(format!(
                "{subject} has no truth value in any state of {}: check its indices, its fields and the types that it compares{help}",
                self.file
            )));
        }
        for name in unseen {
            warnings.push(format!(
                "{subject} speaks of `{name}`, which occurs in no state of {} in `{}`{}",
                self.file,
                variables.join("` or `"),
                nearest(name)
            ));
        }
        for finding in findings {
            if let Fit::Clash(left, right) = finding.fit {
                warnings.push(format!(
                    "{subject} compares {left} with {right} in {}, and values of different types are never equal",
                    self.file
                ));
            }
        }
        Ok(states)
    }

    /// The values of these variables in each state.
    fn valuations(&self, variables: &[&str]) -> Vec<Valuation> {
        let index_of = |name: &&str| self.machine.variables.iter().position(|own| own == name);
        let indices = variables.iter().filter_map(index_of).collect_vec();
        let valuation = |state| {
            let values = self.machine.values_of(state);
            let text_of = |&index: &usize| values.iter().find(|(own, _)| *own as usize == index);
            indices.iter().map(|index| text_of(index).map(|&(_, text)| text)).collect()
        };
        (0..self.machine.state_names.len() as u32).map(valuation).collect()
    }

    /// The strings, model values and fields in the valuations, if the atom mentions any such name.
    fn occurring_names(&self, mentions: &Mentions, valuations: &[Valuation]) -> Numbering<String> {
        let mut names = Numbering::default();
        if !mentions.words.is_empty() || !mentions.strings.is_empty() {
            let texts: Bits = valuations.iter().flatten().flatten().copied().collect();
            for text in texts.iter() {
                mentions::add_names_in(&self.machine.value_texts[text as usize], &mut names);
            }
        }
        names
    }
}

/// The bare words `true` and `false` of an atom, unless they occur as strings.
fn truth_words<'a>(mentions: &'a Mentions, occurring: &Numbering<String>) -> Vec<(&'a str, bool)> {
    let words = mentions.words.iter().filter(|word| !occurring.contains(*word));
    words.filter_map(|word| Some((word.as_str(), word.to_lowercase().parse().ok()?))).collect()
}
