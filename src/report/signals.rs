//! A lasso as named values over time, for tables, waveforms and pictures.

use indexmap::IndexMap;
use itertools::Itertools;

use super::lasso::{Lasso, Level, PartState};
use crate::formats::formulas::guard_text::atom;
use crate::model::machine::Dialect;
use crate::model::problem::{Part, Problem};

pub struct Signal {
    pub name: String,
    /// One for each step; empty text where it has no value.
    pub levels: Vec<Level>,
}

pub struct Signals {
    /// States, actions and symbols: each gets a column, and is shown at every step.
    pub columns: Vec<Signal>,
    /// Propositions, variables and latches: shown where they change.
    pub values: Vec<Signal>,
    pub length: usize,
    pub loop_start: usize,
}

impl Signals {
    pub fn new(problem: &Problem, lasso: &Lasso) -> Self {
        let (steps, closed) =
            (lasso.steps(), problem.parts.iter().filter(|part| part.closed).collect_vec());
        let column = |name: String, text: &dyn Fn(usize) -> Option<String>| {
            let texts = (0..steps.len()).map(text).collect_vec();
            texts.iter().any(Option::is_some).then(|| Signal {
                name,
                levels: texts
                    .into_iter()
                    .map(|text| Level::Text(text.unwrap_or_default()))
                    .collect(),
            })
        };
        let mut columns = Vec::new();
        let mut values = IndexMap::<String, Vec<Level>>::new();
        let mut record = |name: String, step: usize, level: Level| {
            values.entry(name).or_insert_with(|| vec![Level::Text(String::new()); steps.len()])
                [step] = level
        };
        for (at, step) in steps.iter().enumerate() {
            let shown = step
                .letter()
                .skip(usize::from(step.symbol().is_some()))
                .filter(|(name, _)| !is_derived(name, &closed));
            shown.for_each(|(name, value)| record(name.into(), at, Level::Bit(value)));
        }
        for (index, part) in closed.iter().enumerate() {
            let of = |step: usize| -> &PartState { &steps[step].parts()[index] };
            let titled = |title: &str| {
                if closed.len() == 1 {
                    title.into()
                } else {
                    format!("{}: {title}", part.name.rsplit(['/', '\\']).next().unwrap_or_default())
                }
            };
            // TLC's ids are hashes, which tell a reader nothing.
            if part.machine.as_ref().is_none_or(|machine| machine.dialect != Dialect::Tlc) {
                columns
                    .extend(column(titled("state"), &|step| of(step).state().map(str::to_owned)));
            }
            columns.extend(column(titled("next action"), &|step| {
                of(step).action().or(of(step).stutters.then_some("(stutter)")).map(str::to_owned)
            }));
            for step in 0..steps.len() {
                of(step)
                    .values
                    .iter()
                    .for_each(|(name, level)| record(titled(name), step, level.clone()));
            }
        }
        columns.extend(column("letter".into(), &|step| steps[step].symbol().map(str::to_owned)));
        let values = values.into_iter().map(|(name, levels)| Signal { name, levels }).collect();
        Self { columns, values, length: steps.len(), loop_start: lasso.stem().len() }
    }

    /// The values of a step: all at the first step or with `full`, and else those that changed.
    pub fn changes(&self, step: usize, full: bool) -> Vec<String> {
        let changed =
            |signal: &&Signal| full || step == 0 || signal.levels[step] != signal.levels[step - 1];
        let spelt = |Signal { name, levels }: &Signal| match &levels[step] {
            Level::Bit(value) if name.contains(' ') || name.is_empty() => {
                format!("{}{}", if *value { "" } else { "!" }, atom(name))
            }
            Level::Bit(value) => format!("{}{name}", if *value { "" } else { "!" }),
            Level::Text(text) if text.is_empty() => format!("{name} is unset"),
            Level::Text(text) => format!("{name} = {text}"),
        };
        self.values.iter().filter(changed).map(spelt).collect()
    }

    /// Everything about a step, one item after the other.
    pub fn summary(&self, step: usize) -> Vec<String> {
        let columns = self
            .columns
            .iter()
            .map(|column| column.levels[step].text().to_owned())
            .filter(|text| !text.is_empty());
        columns.chain(self.changes(step, false)).collect()
    }
}

/// Whether the atom only repeats what the actions and variables of the state graphs show.
fn is_derived(atom: &str, closed: &[&Part]) -> bool {
    !closed.is_empty()
        && closed.iter().all(|part| {
            part.machine
                .as_ref()
                .is_some_and(|machine| !machine.propositions.iter().any(|name| name == atom))
        })
}
