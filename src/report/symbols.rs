//! The state of a circuit or symbolic model, under the names that the user gave.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::mentions::{Mentions, Relevance};
use super::pattern::Shown;
use super::step::{PartState, Saved};
use super::value::Value;
use crate::check::simulation::Moment;
use crate::model::logic::Logic;
use crate::model::sorts;
use crate::model::symbols::{Grouping, Symbol};
use crate::model::system::TransitionSystem;

/// The state at each of these moments.
pub fn states(
    logic: &Logic,
    system: &TransitionSystem,
    moments: &[Moment],
    mentions: &Mentions,
    shown: &Shown,
) -> Vec<PartState> {
    let symbols = system.symbols.list.iter().filter(|symbol| is_wanted(symbol, mentions, shown));
    let scalars = symbols.flat_map(Symbol::scalars).collect_vec();
    // The latches of a model that was read as terms are helper bits, and those of AIGER the user's.
    let has_terms = system.origin.is_some();
    let state = |moment: &Moment| {
        let mut state = PartState::default();
        state.data.reserve(scalars.len());
        if !has_terms {
            state.values.reserve(system.latches.len() + system.outputs.len());
            for (name, bit) in named_bits(logic, system, moment) {
                state.values.insert(name.into(), Saved::Bit(bit));
                if system.symbols.list.is_empty() {
                    state.data.insert(name.into(), Value::Boolean(bit));
                }
            }
        }
        let mut now = moment.signals(logic, system);
        for symbol in &scalars {
            let Some(value) = symbol.value(|guard| now.holds(guard)) else { continue };
            if has_terms && symbol.is_shown {
                state.values.insert(symbol.name.clone(), saved(&value));
            }
            state.data.insert(symbol.name.clone(), typed(&value));
        }
        state
    };
    moments.iter().map(state).collect()
}

/// Whether a symbol is shown by itself, by the property or by a pattern. A bit of a bus needs a
/// pattern that does not show the whole bus.
fn is_wanted(symbol: &Symbol, mentions: &Mentions, shown: &Shown) -> bool {
    let name = &symbol.name;
    if symbol.grouping == Grouping::BitOfBus {
        let bus = name.rsplit_once('[').map_or(name.as_str(), |(bus, _)| bus);
        return shown.includes(name) && !shown.includes(bus);
    }
    symbol.is_shown
        || mentions.relevance(name) == Relevance::Named
        || shown.is_chosen() && shown.includes_some_of(name)
}

/// The latches, and the outputs that are not named like one.
fn named_bits<'a>(
    logic: &Logic,
    system: &'a TransitionSystem,
    moment: &Moment,
) -> IndexMap<&'a str, bool, FxBuildHasher> {
    let mut now = moment.signals(logic, system);
    let mut bits = IndexMap::with_capacity_and_hasher(system.latches.len(), FxBuildHasher);
    for (index, latch) in (0..).zip(&system.latches) {
        bits.insert(latch.name.as_str(), moment.latches.contains(index));
    }
    for output in &system.outputs {
        bits.entry(&output.name).or_insert_with(|| now.holds(output.guard));
    }
    bits
}

/// The value as a saved answer holds it.
fn saved(value: &sorts::Value) -> Saved {
    match value {
        sorts::Value::Boolean(holds) => Saved::Bit(*holds),
        sorts::Value::Number(number) => Saved::Number(number.to_string()),
        other => Saved::Text(other.to_string()),
    }
}

/// The value as the library gives it.
fn typed(value: &sorts::Value) -> Value {
    match value {
        sorts::Value::Boolean(holds) => Value::Boolean(*holds),
        sorts::Value::Number(number) => Value::of_digits(number.to_string()),
        sorts::Value::Name(name) => Value::Name(name.to_string()),
        sorts::Value::Array(elements) => Value::Sequence(elements.iter().map(typed).collect()),
    }
}
