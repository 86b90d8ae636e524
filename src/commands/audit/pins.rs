//! Turns the values that a claim gives to a transition system into guards that must hold.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::abridged;
use crate::model::claim::{Assignment, ClaimedState, Datum, Variable};
use crate::model::logic::{Guard, Logic};
use crate::model::sorts::Sort;
use crate::model::symbols::{self, Kind, Symbol};
use crate::model::system::TransitionSystem;
use crate::model::value::Value;

/// Messages show no more of a value.
const MOST_SHOWN: usize = 80;

/// One value of one step.
#[derive(Clone)]
pub struct Pin {
    pub guard: Guard,
    /// What to say if it cannot hold.
    pub complaint: Arc<str>,
}

/// The pins of one system.
#[derive(Default)]
pub struct Pins {
    /// Those of each step.
    pub steps: Vec<Vec<Pin>>,
    /// The variables of the claim that the system does not have.
    pub unknown: Vec<Variable>,
}

impl Pins {
    /// The pins for one claimed state at each step.
    pub fn new(logic: &mut Logic, system: &TransitionSystem, states: &[&ClaimedState]) -> Self {
        let names = Names::new(logic, system);
        // Steps share the values that do not change, and then they share their pins.
        let mut known = FxHashMap::default();
        let mut pins = Self::default();
        for state in states {
            let mut step = Vec::new();
            for assignment in &state.values {
                let pin = known.entry(Arc::as_ptr(assignment)).or_insert_with(|| {
                    let pin = names.pin(logic, assignment, state);
                    if pin.is_none() {
                        pins.unknown.push(assignment.variable.clone());
                    }
                    pin
                });
                step.extend(pin.clone());
            }
            pins.steps.push(step);
        }
        pins
    }
}

/// Finds what a claim's variables are in a system.
struct Names<'a> {
    symbols: FxHashMap<Variable, &'a Symbol>,
    /// The latches and outputs of an AIGER file. A name that two latches share pins neither.
    signals: FxHashMap<&'a str, Option<Guard>>,
}

impl<'a> Names<'a> {
    /// The tables for one system.
    fn new(logic: &mut Logic, system: &'a TransitionSystem) -> Self {
        let mut symbols = FxHashMap::default();
        for symbol in &system.symbols.list {
            symbols.insert(Variable::Named(symbol.name.clone()), symbol);
            match (symbol.kind, symbol.number) {
                (Kind::State, Some(place)) => _ = symbols.insert(Variable::State(place), symbol),
                (Kind::Input, Some(place)) => _ = symbols.insert(Variable::Input(place), symbol),
                _ => {}
            }
        }
        let mut signals = FxHashMap::default();
        if system.origin.is_none() {
            for latch in &system.latches {
                let guard = logic.variable(latch.variable);
                let entry = signals.entry(latch.name.as_str());
                entry.and_modify(|shared| *shared = None).or_insert(Some(guard));
            }
            for output in &system.outputs {
                signals.entry(output.name.as_str()).or_insert(Some(output.guard));
            }
        }
        Self { symbols, signals }
    }

    /// The pin for one value of `state`. `None` if the system has no such variable.
    fn pin(&self, logic: &mut Logic, assignment: &Assignment, state: &ClaimedState) -> Option<Pin> {
        let pin = |guard, name: &str, value: &str| Pin {
            guard,
            complaint: format!("{name} cannot be {}", abridged(value, MOST_SHOWN)).into(),
        };
        if let Variable::Named(name) = &assignment.variable
            && let Datum::Typed(Value::Boolean(holds)) = assignment.value
            && let Some(signal) = self.signals.get(name.as_str())
        {
            let guard = signal.map_or(Guard::TRUE, |signal| signal.negated_if(!holds));
            return Some(pin(guard, name, &u8::from(holds).to_string()));
        }
        let symbol = self.symbol(&assignment.variable)?;
        let text = written(&assignment.value);
        let guard = match &assignment.value {
            Datum::Bits(bits) => has_bits(logic, &symbol, bits),
            Datum::Element { index: Some(index), bits } => {
                match position(index).and_then(|index| symbol.element(index)) {
                    Some(element) => {
                        return Some(pin(has_bits(logic, &element, bits), &element.name, &text));
                    }
                    None => Guard::FALSE,
                }
            }
            Datum::Element { index: None, bits } => {
                has_default(logic, &symbol, bits, &given_elements(state, &assignment.variable))
            }
            _ => match symbols::parse_value(&symbol.sort, &text) {
                Some(value) => symbol.has_value(logic, &value),
                None => Guard::FALSE,
            },
        };
        Some(pin(guard, &symbol.name, &text))
    }

    /// The symbol of a variable, which may be an element of an array, as in `memory[3][1]`.
    fn symbol(&self, variable: &Variable) -> Option<Cow<'a, Symbol>> {
        if let Some(symbol) = self.symbols.get(variable) {
            return Some(Cow::Borrowed(symbol));
        }
        let Variable::Named(name) = variable else { return None };
        name.match_indices('[').find_map(|(place, _)| {
            let array = self.symbols.get(&Variable::Named(name[..place].into()))?;
            let mut symbol = Cow::Borrowed(*array);
            for index in name[place + 1..].strip_suffix(']')?.split("][") {
                symbol = Cow::Owned(symbol.element(index.parse().ok()?)?);
            }
            Some(symbol)
        })
    }
}

/// The value as [`symbols::parse_value`] reads it, or as a message shows it.
fn written(value: &Datum) -> String {
    match value {
        Datum::Text(text) | Datum::Typed(Value::Name(text)) => text.clone(),
        Datum::Typed(Value::Boolean(holds)) => holds.to_string(),
        Datum::Typed(Value::Integer(number)) => number.to_string(),
        Datum::Typed(_) => "a set or a function".into(),
        Datum::Json(json) => json.to_string(),
        Datum::Bits(bits) | Datum::Element { bits, .. } => {
            bits.iter().rev().map(|&bit| u8::from(bit)).join("")
        }
    }
}

/// The index that these bits spell, lowest first, unless it is past any array.
fn position(bits: &[bool]) -> Option<usize> {
    let mut set = bits.iter().positions(|&bit| bit);
    set.try_fold(0, |number, bit| Some(number | 1usize.checked_shl(bit.try_into().ok()?)?))
}

/// The guard that says that a word has these bits.
fn has_bits(logic: &mut Logic, symbol: &Symbol, bits: &[bool]) -> Guard {
    if bits.len() != symbol.bits.len() || matches!(symbol.sort, Sort::Array { .. }) {
        return Guard::FALSE;
    }
    logic.all(symbol.bits.iter().zip(bits).map(|(bit, &is_set)| bit.negated_if(!is_set)))
}

/// The indices at which a state gives the elements of an array.
fn given_elements(state: &ClaimedState, array: &Variable) -> FxHashSet<usize> {
    let values = state.values.iter().filter(|assignment| assignment.variable == *array);
    let indices = values.filter_map(|assignment| match &assignment.value {
        Datum::Element { index: Some(index), .. } => position(index),
        _ => None,
    });
    indices.collect()
}

/// The guard that says that all elements of an array but the given ones have these bits.
fn has_default(
    logic: &mut Logic,
    array: &Symbol,
    bits: &[bool],
    given: &FxHashSet<usize>,
) -> Guard {
    let mut all = Guard::constant(matches!(array.sort, Sort::Array { .. }));
    for (index, element) in (0..).map_while(|index| array.element(index)).enumerate() {
        if !given.contains(&index) {
            let one = has_bits(logic, &element, bits);
            all = logic.and(all, one);
        }
    }
    all
}
