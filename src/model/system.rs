//! Transition systems over state bits: what circuits and symbolic models are read into.
//!
//! A step reads the latches, the letter and the hidden choices. The next state is a function of
//! these, so a system with a transition *relation* lets choices guess the next value of a latch,
//! and has a transition constraint rule out the wrong guesses.

use super::logic::Guard;
use super::origin::Origin;
use super::symbols::Symbols;
use crate::base::ids::{Id, IdRange, Variable};

/// One bit of state. All latches must be back at their values when a lasso closes.
#[derive(Clone, Debug)]
pub struct Latch {
    pub name: String,
    /// The variable that holds its value.
    pub variable: Variable,
    pub next: Guard,
    /// `None` leaves the start to [`TransitionSystem::initial`].
    pub reset: Option<bool>,
}

/// A function of one step, with the name that messages and traces give it.
#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    pub guard: Guard,
}

/// Strong fairness: if `enabled` holds somewhere in the cycle, so does `taken`.
#[derive(Clone, Debug)]
pub struct Compassion {
    pub name: String,
    pub enabled: Guard,
    pub taken: Guard,
}

/// A system with the one property of its own, if any, that is being checked.
#[derive(Clone, Debug, Default)]
pub struct TransitionSystem {
    /// Propositions of the letter that the system reads.
    pub inputs: Vec<Signal>,
    /// Their variables are consecutive.
    pub latches: Vec<Latch>,
    /// Variables that are free at each step and no part of the letter. They follow the latches.
    pub choices: IdRange<Variable>,
    /// Each holds in the first state, beside the resets. They read latches only.
    pub initial: Vec<Signal>,
    /// Each holds at every step, also at the last one of a prefix.
    pub invariants: Vec<Signal>,
    /// Each holds at every step that has a successor, so not at the last one of a prefix.
    pub transitions: Vec<Signal>,
    /// Each holds somewhere in the cycle: the fairness literals and those of the justice property.
    pub justice: Vec<Signal>,
    pub compassion: Vec<Compassion>,
    /// A prefix must meet this. Only the goal of a prefix has one.
    pub bad: Option<Signal>,
    /// The number that the justice or bad-state property has in its file.
    pub property: Option<usize>,
    pub outputs: Vec<Signal>,
    /// The atoms of the query that speak of this system, each under its exact text.
    pub atoms: Vec<Signal>,
    /// The proposition of each of those atoms. An invariant ties it to its signal.
    pub observed: Vec<(Variable, Guard)>,
    /// What traces show and claims speak of. The engines need none of it.
    pub symbols: Symbols,
    /// The terms that the gates come from, if any. The replay holds the gates against them.
    pub origin: Option<Origin>,
    /// Likewise for the atoms over the buses of a circuit that was read as gates.
    pub origin_of_atoms: Option<Origin>,
}

impl TransitionSystem {
    /// Which latch the variable stands for.
    pub fn latch_of(&self, variable: Variable) -> Option<u32> {
        let index = variable.offset_from(self.latches.first()?.variable)?;
        ((index as usize) < self.latches.len()).then_some(index)
    }

    /// Which choice the variable stands for.
    pub fn choice_of(&self, variable: Variable) -> Option<u32> {
        self.choices.offset_of(variable)
    }

    /// How many variables the system has beside those of the letter.
    pub fn own_variable_count(&self) -> usize {
        self.latches.len() + self.choices.len()
    }

    /// Gives the latches, and after them the choices, the variables from `first` on.
    pub fn renumber(&mut self, first: Variable) {
        let variables = first.and_following(self.latches.len());
        for (latch, variable) in self.latches.iter_mut().zip(variables) {
            latch.variable = variable;
        }
        let first_choice = Variable::at(first.index() + self.latches.len());
        self.choices = first_choice.and_following(self.choices.len());
    }

    /// What holds at every step of an infinite run.
    pub fn constraints(&self) -> impl Iterator<Item = &Signal> + Clone {
        self.invariants.iter().chain(&self.transitions)
    }

    /// Replaces every guard, as moving the system into another logic needs.
    pub fn map_guards(&mut self, map: impl Fn(Guard) -> Guard) {
        let lists = [
            &mut self.inputs,
            &mut self.initial,
            &mut self.invariants,
            &mut self.transitions,
            &mut self.justice,
            &mut self.outputs,
            &mut self.atoms,
        ];
        for signal in lists.into_iter().flatten().chain(&mut self.bad) {
            signal.guard = map(signal.guard);
        }
        for pair in &mut self.compassion {
            pair.enabled = map(pair.enabled);
            pair.taken = map(pair.taken);
        }
        for (_, guard) in &mut self.observed {
            *guard = map(*guard);
        }
        for latch in &mut self.latches {
            latch.next = map(latch.next);
        }
        let symbols = self.symbols.list.iter_mut().flat_map(|symbol| &mut symbol.bits);
        let origins = self.origin.iter_mut().chain(&mut self.origin_of_atoms);
        for guard in symbols.chain(origins.flat_map(Origin::guards_mut)) {
            *guard = map(*guard);
        }
    }
}

/// A circuit with the properties that a user can choose from.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub system: TransitionSystem,
    /// The name and the literals of each justice property.
    pub justice: Vec<(String, Vec<Guard>)>,
    /// The bad-state properties.
    pub bad: Vec<Signal>,
    /// Whether the file names anything itself.
    pub has_symbols: bool,
}
