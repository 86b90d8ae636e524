//! One name with its values over time.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::notation::Notation;
use super::value::Value;
use crate::base::text::columns;
use crate::formats::formulas::guard_text::atom;

/// A value up to this many columns wide is read at a glance, so it is shown whole when it changes
/// its shape.
const SHORT_VALUE: usize = 40;

/// A proposition, a variable, an entry of one, or the states or actions of a part.
#[derive(Clone)]
pub struct Signal {
    pub name: String,
    /// One for each row; `None` where it has no value.
    pub levels: Vec<Option<Value>>,
    pub notation: Notation,
    /// The number of bits, for a word or a bus.
    pub width: Option<usize>,
}

impl Signal {
    /// A signal without a width.
    pub fn new(name: String, levels: Vec<Option<Value>>, notation: Notation) -> Self {
        Self { name, levels, notation, width: None }
    }

    /// The value in a row; empty if there is none.
    pub fn text(&self, row: usize) -> String {
        self.levels[row].as_ref().map_or(String::new(), |value| self.notation.spell(value))
    }

    /// Whether it is drawn as a wire.
    pub fn is_bit(&self) -> bool {
        self.levels.iter().all(|level| matches!(level, Some(Value::Boolean(_))))
    }

    /// Whether it has one value throughout.
    pub fn is_constant(&self) -> bool {
        self.levels.iter().all_equal()
    }

    /// Whether the row has another value than the one before. The first has, if it has any.
    pub fn changes_at(&self, row: usize) -> bool {
        self.levels[row].as_ref() != self.before(row)
    }

    /// The value in the row before.
    fn before(&self, row: usize) -> Option<&Value> {
        self.levels[row.checked_sub(1)?].as_ref()
    }

    /// The name with its value in a row, as in `!ready` or `pc[a] = "cs"`.
    pub fn assignment(&self, row: usize) -> String {
        let name = &self.name;
        match &self.levels[row] {
            Some(Value::Boolean(holds)) if self.notation == Notation::Logic => {
                let needs_quotes = name.contains(' ') || name.is_empty();
                let name = if needs_quotes { atom(name) } else { name.clone() };
                if *holds { name } else { format!("!{name}") }
            }
            Some(_) => format!("{name} = {}", self.text(row)),
            None => format!("{name} is unset"),
        }
    }

    /// Like [`Self::assignment`], but of a long set only what it has gained and lost.
    pub fn change(&self, row: usize) -> String {
        let whole = self.assignment(row);
        let (Some(Value::Set(old)), Some(Value::Set(new))) = (self.before(row), &self.levels[row])
        else {
            return whole;
        };
        let mut clauses = Vec::new();
        for (verb, members, others) in [("gains", new, old), ("loses", old, new)] {
            let others: FxHashSet<_> = others.iter().collect();
            let own =
                members.iter().filter(|member| !others.contains(member)).cloned().collect_vec();
            if !own.is_empty() {
                clauses.push(format!("{verb} {}", self.notation.spell(&Value::Set(own))));
            }
        }
        let difference = format!("{} {}", self.name, clauses.join(" and "));
        let is_long = columns(&whole) > SHORT_VALUE.max(columns(&difference));
        if is_long && !clauses.is_empty() { difference } else { whole }
    }

    /// Adds one signal for each entry of this one, down to the values that have none. A value
    /// whose entries come and go, such as a queue, stays whole while it is short.
    pub fn split_into(self, signals: &mut Vec<Self>) {
        let Some(entries) = self.entries() else { return signals.push(self) };
        for (selector, levels) in entries {
            Self::new(format!("{}{selector}", self.name), levels, self.notation)
                .split_into(signals);
        }
    }

    /// The values of each entry, if this signal is to be split.
    fn entries(&self) -> Option<IndexMap<String, Vec<Option<Value>>>> {
        let rows = self.levels.len();
        let mut entries: IndexMap<String, Vec<Option<Value>>> = IndexMap::new();
        let mut has_one_shape = true;
        for (row, level) in self.levels.iter().enumerate() {
            let Some(value) = level else { continue };
            let own = self.notation.entries(value)?;
            let known = entries.len();
            let count = own.len();
            for (selector, entry) in own {
                entries.entry(selector).or_insert_with(|| vec![None; rows])[row] =
                    Some(entry.clone());
            }
            let is_first = self.levels[..row].iter().all(Option::is_none);
            has_one_shape &= is_first || known == count && entries.len() == count;
        }
        let is_long = || (0..rows).any(|row| columns(&self.text(row)) > SHORT_VALUE);
        (!entries.is_empty() && (has_one_shape || is_long())).then_some(entries)
    }
}
