//! A witness as named values over time, for tables, waveforms and pictures.

use itertools::Itertools;

use super::answer::Answer;
use super::mentions::{Mentions, Relevance};
use super::notation::Notation;
use super::outline::Outline;
use super::signal::Signal;
use super::value::Value;
use super::variables::{columns, is_action, values};

/// A first row with more bits than this that are 0 says so once, and does not list them.
const MOST_LISTED_ZEROS: usize = 12;

/// How much of a witness is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Constants are set aside, and the powers of a compressed lasso stay powers.
    Folded,
    /// Every signal at every step.
    Full,
}

/// What a table shows of a witness.
pub struct Signals {
    pub outline: Outline,
    /// States, actions and symbols: each gets a column, and is shown in every row.
    pub columns: Vec<Signal>,
    /// Propositions and variables, shown where they change. Those of the property come first.
    pub values: Vec<Signal>,
    /// How many of those the property or the user has named.
    named: usize,
    /// Those that never change, unless the property or the user has named them.
    pub constants: Vec<Signal>,
    pub detail: Detail,
}

impl Signals {
    /// The signals of an answer, if it has a witness.
    pub fn new(answer: &Answer, detail: Detail) -> Option<Self> {
        let (outline, steps) = Outline::new(answer, detail == Detail::Full)?;
        let problem = &answer.query.problem;
        let mentions = Mentions::new(&answer.query);
        let mut all = values(problem, &steps);
        all.retain(|(_, signal)| answer.shown.includes(&signal.name));
        all.sort_by_cached_key(|(_, signal)| mentions.relevance(&signal.name));
        // A row of a compressed lasso stands for several steps, in which anything may change.
        let folds =
            detail == Detail::Folded && !answer.shown.is_chosen() && outline.repeats.is_empty();
        let columns = columns(problem, &steps);
        let mut signals =
            Self { outline, columns, values: vec![], named: 0, constants: vec![], detail };
        for (owner, mut signal) in all {
            let is_named = mentions.relevance(&signal.name) == Relevance::Named;
            signals.named += usize::from(is_named || answer.shown.is_chosen());
            signal.name.insert_str(0, &owner);
            if folds && !is_named && signal.is_constant() {
                signals.constants.push(signal);
            } else {
                signals.values.push(signal);
            }
        }
        Some(signals)
    }

    /// The names that patterns can match, if the answer has a witness.
    pub fn names(answer: &Answer) -> Option<Vec<String>> {
        let (_, steps) = Outline::new(answer, false)?;
        let all = values(&answer.query.problem, &steps);
        Some(all.into_iter().map(|(_, signal)| signal.name).collect())
    }

    /// The values of a row: all in full detail, and else those that changed.
    pub fn changes(&self, row: usize) -> Vec<String> {
        let values = self.values.iter();
        match self.detail {
            Detail::Full => {
                let set = values.filter(|signal| signal.levels[row].is_some());
                set.map(|signal| signal.assignment(row)).collect()
            }
            Detail::Folded if row == 0 => self.first_values(),
            Detail::Folded => {
                let changed = values.filter(|signal| signal.changes_at(row));
                changed.map(|signal| signal.change(row)).collect()
            }
        }
    }

    /// The values of the first row. In a large circuit most are 0, and would fill the screen.
    fn first_values(&self) -> Vec<String> {
        let is_zero = |signal: &Signal| {
            signal.notation == Notation::Logic && signal.levels[0] == Some(Value::Boolean(false))
        };
        let (named, others) = self.values.split_at(self.named);
        let omits = others.iter().filter(|signal| is_zero(signal)).count() > MOST_LISTED_ZEROS;
        let others = others.iter().filter(|signal| !(omits && is_zero(signal)));
        let set = named.iter().chain(others).filter(|signal| signal.changes_at(0));
        let note = omits.then(|| "(all other bits that change start at 0)".into());
        set.map(|signal| signal.assignment(0)).chain(note).collect()
    }

    /// The heading over [`Self::changes`], if there are any values.
    pub fn changes_title(&self) -> Option<&'static str> {
        let title = if self.detail == Detail::Full { "values" } else { "changes" };
        (!self.values.is_empty()).then_some(title)
    }

    /// What takes the step that leaves a row: the actions or processes of the parts.
    pub fn actions(&self, row: usize) -> String {
        let actions = self.columns.iter().filter(|column| is_action(column));
        actions.map(|column| column.text(row)).join(", ")
    }

    /// Everything about a row: its states, its changes, and what happens next.
    pub fn summary(&self, row: usize) -> Vec<String> {
        let states = self.columns.iter().filter(|column| !is_action(column));
        let states = states.map(|column| column.text(row));
        let actions = self.actions(row);
        let next = (!actions.is_empty()).then(|| format!("next: {actions}"));
        states.chain(self.changes(row)).chain(next).collect()
    }
}
