//! What the names of an AIGER file stand for: signals, their other names, and buses.
//!
//! Yosys lists all names of a latch with spaces between. Under `-zinit` a latch is not the register
//! of its name: `!x` holds the negation of `x`, and where an input is named `init:x`, that input is
//! `x` at the first step. A name always stands for the register here.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::yosys_map::Aliases;
use crate::model::logic::{Guard, Logic};
use crate::model::sorts::{MOST_WIDTH, Sort};
use crate::model::symbols::{Grouping, Kind, Symbol};
use crate::model::system::TransitionSystem;

/// Why a name stands for nothing.
#[derive(Clone, Copy, Debug)]
pub enum Unclear {
    /// Different signals have it.
    Ambiguous,
    /// It is a bus, and this bit has no signal.
    MissingBit(usize),
    /// It is a register under `-zinit`, and no latch tells the first step from the others.
    NoFirstStep,
}

/// Every name of a circuit.
#[derive(Debug, Default)]
pub struct SignalTable {
    /// In the order of a trace.
    pub symbols: IndexMap<String, Symbol, FxBuildHasher>,
    pub unclear: FxHashMap<String, Unclear>,
    /// Whether some register takes its first value from an input.
    pub has_init_inputs: bool,
}

/// An input, a latch or an output.
struct Port {
    symbol: Symbol,
    /// The names that it lists, with what each stands for. The first is the one to show.
    words: Vec<(String, Guard)>,
}

/// A symbol of one bit.
fn bit(name: &str, kind: Kind, guard: Guard, number: Option<usize>) -> Symbol {
    Symbol {
        name: name.into(),
        kind,
        sort: Sort::Boolean,
        bits: vec![guard],
        number,
        is_shown: true,
        grouping: Grouping::Alone,
    }
}

/// The bus and the position that a name such as `cnt[1]` has.
fn bus_of(name: &str) -> Option<(&str, usize)> {
    let (bus, digits) = name.strip_suffix(']')?.rsplit_once('[')?;
    let position: usize = digits.parse().ok()?;
    (!bus.is_empty() && !bus.contains(' ') && position.to_string() == digits)
        .then_some((bus, position))
}

impl SignalTable {
    /// Collects the names. A latch that is not the register of its name loses that name.
    pub fn new(system: &mut TransitionSystem, aliases: &Aliases, logic: &mut Logic) -> Self {
        let mut table = Self::default();
        let ports = table.ports(system, aliases, logic);
        // A whole name goes before a word of another, and an input's before all.
        for port in &ports {
            let name = &port.symbol.name;
            let first = table.symbols.entry(name.clone()).or_insert_with(|| port.symbol.clone());
            if first.bits != port.symbol.bits && first.kind != Kind::Input {
                table.unclear.insert(name.clone(), Unclear::Ambiguous);
            }
        }
        let mut words = Vec::new();
        for port in &ports {
            for (word, guard) in &port.words {
                let alias =
                    || Symbol { is_shown: false, ..bit(word, port.symbol.kind, *guard, None) };
                table.symbols.entry(word.clone()).or_insert_with(alias);
                words.push(word.as_str());
            }
        }
        table.add_buses(&words);
        table.arrange(&ports);
        table
    }

    /// The inputs, latches and outputs with their words.
    fn ports(
        &mut self,
        system: &mut TransitionSystem,
        aliases: &Aliases,
        logic: &mut Logic,
    ) -> Vec<Port> {
        let others =
            |lists: &[Vec<String>], index: usize| lists.get(index).cloned().unwrap_or_default();
        let mut ports = Vec::new();
        let mut first_values = FxHashMap::default();
        for (index, input) in system.inputs.iter().enumerate() {
            let words = [vec![input.name.clone()], others(&aliases.inputs, index)].concat();
            let registers = words
                .iter()
                .flat_map(|word| word.split(' '))
                .filter_map(|word| word.strip_prefix("init:"));
            first_values.extend(registers.map(|register| (register.to_owned(), input.guard)));
            let words = words.into_iter().map(|word| (word, input.guard)).collect();
            ports.push(Port {
                symbol: bit(&input.name, Kind::Input, input.guard, Some(index)),
                words,
            });
        }
        self.has_init_inputs = !first_values.is_empty();

        // All latches that start at 0 and are 1 ever after are the same, so any will do.
        let marker = system
            .latches
            .iter()
            .find(|latch| latch.reset == Some(false) && latch.next == Guard::TRUE);
        let is_later_step = marker.map(|latch| logic.variable(latch.variable));
        for (index, latch) in system.latches.iter_mut().enumerate() {
            let held = logic.variable(latch.variable);
            let listed =
                latch.name.split(' ').map(str::to_owned).chain(others(&aliases.latches, index));
            let mut words = Vec::new();
            for word in listed.collect::<Vec<_>>() {
                let register =
                    match (word.strip_prefix('!'), first_values.get(&word), is_later_step) {
                        (Some(register), ..) => Some((register.to_owned(), !held)),
                        (None, Some(&first), Some(is_later)) => {
                            Some((word.clone(), logic.choose(is_later, held, first)))
                        }
                        (None, Some(_), None) => {
                            self.unclear.insert(word.clone(), Unclear::NoFirstStep);
                            None
                        }
                        (None, None, _) => None,
                    };
                if first_values.contains_key(&word) && word == latch.name {
                    latch.name = format!("l{index}");
                }
                words.extend(register);
                words.push((word, held));
            }
            ports.push(Port { symbol: bit(&latch.name, Kind::State, held, Some(index)), words });
        }

        for (index, output) in system.outputs.iter().enumerate() {
            let listed =
                output.name.split(' ').map(str::to_owned).chain(others(&aliases.outputs, index));
            let words = listed.map(|word| (word, output.guard)).collect();
            ports
                .push(Port { symbol: bit(&output.name, Kind::Derived, output.guard, None), words });
        }
        ports
    }

    /// Adds the number `cnt` for the words `cnt[0]`, `cnt[1]`, …, unless a signal is named `cnt`.
    fn add_buses(&mut self, words: &[&str]) {
        let mut buses = IndexMap::<&str, BTreeMap<usize, &str>, FxBuildHasher>::default();
        for &word in words.iter().filter(|word| !word.starts_with('!')) {
            if let Some((bus, position)) =
                bus_of(word).filter(|(bus, _)| !self.symbols.contains_key(*bus))
            {
                buses.entry(bus).or_default().insert(position, word);
            }
        }
        for (name, members) in buses.into_iter().filter(|(_, members)| members.len() <= MOST_WIDTH)
        {
            let missing = (0..members.len()).find(|position| !members.contains_key(position));
            let unclear = members.values().find_map(|&word| self.unclear.get(word).copied());
            if let Some(reason) = missing.map(Unclear::MissingBit).or(unclear) {
                self.unclear.insert(name.into(), reason);
                continue;
            }
            let members: Vec<_> = members.values().map(|&word| &self.symbols[word]).collect();
            let is_uniform = members.iter().all(|member| member.kind == members[0].kind);
            let bus = Symbol {
                name: name.into(),
                kind: if is_uniform { members[0].kind } else { Kind::Derived },
                sort: Sort::unsigned(members.len()),
                bits: members.iter().map(|member| member.bits[0]).collect(),
                number: None,
                is_shown: false,
                grouping: Grouping::Bus,
            };
            self.symbols.insert(name.into(), bus);
        }
    }

    /// Lets the bus or the register that a port belongs to be shown for it, just before it.
    fn arrange(&mut self, ports: &[Port]) {
        let mut order = Vec::new();
        for Port { symbol, words } in ports {
            let (word, guard) = &words[0];
            let bus = bus_of(word).map(|(bus, _)| bus);
            let is_bus =
                |name: &&str| self.symbols.get(*name).is_some_and(|bus| bus.sort != Sort::Boolean);
            let is_register = *guard != symbol.bits[0] && self.symbols[word].number.is_none();
            let whole = bus.filter(is_bus).or(is_register.then_some(word));
            if let Some(whole) = whole {
                self.symbols[whole].is_shown = true;
                self.symbols[whole].grouping = Grouping::Bus;
                self.symbols[&symbol.name].grouping = Grouping::BitOfBus;
            }
            order.extend(whole.into_iter().chain([symbol.name.as_str()]));
        }
        let mut placed = FxHashSet::default();
        order.retain(|name| placed.insert(*name));
        let places: FxHashMap<_, _> = order.into_iter().zip(0usize..).collect();
        self.symbols
            .sort_by_cached_key(|name, _| places.get(name.as_str()).copied().unwrap_or(usize::MAX));
    }
}
