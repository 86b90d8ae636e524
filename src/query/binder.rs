//! The alphabet and the logic that all parts of a query share.
//!
//! Its variables are the propositions, then the code of a symbol, then the own variables of each
//! part in turn. Parts that name the same proposition thereby read the same variable.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::atoms::Meaning;
use super::machines;
use super::request::Role;
use super::source::Source;
use crate::base::bits::Marks;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, State, Variable};
use crate::base::{Numbering, number_name};
use crate::formats::{Content, MOST_PROPOSITIONS};
use crate::model::Named;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::{Guard, Logic, Translation};
use crate::model::machine::Fairness;
use crate::model::problem::{Alphabet, Body, Goal, Measure, Part, Problem};
use crate::model::system::{Signal, TransitionSystem};

/// Copies parts into one logic.
pub struct Binder {
    alphabet: Alphabet,
    propositions: Numbering<String>,
    symbols: Numbering<String>,
    logic: Logic,
    variable_count: u32,
}

impl Binder {
    /// Collects the alphabet. Formulas must have been parsed, and models lowered.
    pub fn new(sources: &[Source]) -> Result<Self> {
        let symbolic = sources.iter().filter(|source| source.has_symbols());
        let symbols: Numbering<String> = symbolic.flat_map(Source::atoms).cloned().collect();
        let mut propositions = Numbering::default();
        for name in sources.iter().flat_map(Source::atoms) {
            if !symbols.contains(name) {
                number_name(&mut propositions, name);
            }
        }
        if propositions.len() > MOST_PROPOSITIONS {
            return Err(Error::TooLarge(format!(
                "the query has more than {MOST_PROPOSITIONS} propositions, the limit"
            )));
        }
        let alphabet = Alphabet {
            propositions: propositions.iter().cloned().collect(),
            symbols: symbols.iter().cloned().collect(),
        };
        let variable_count = alphabet.width();
        Ok(Self { alphabet, propositions, symbols, logic: Logic::default(), variable_count })
    }

    /// The propositions, each at the index of its variable.
    pub fn propositions(&self) -> &[String] {
        &self.alphabet.propositions
    }

    /// Whether some part reads symbols.
    pub fn has_symbols(&self) -> bool {
        !self.symbols.is_empty()
    }

    /// Copies a part's logic in. Its `own_count` own variables come after all so far.
    fn import<T>(&mut self, named: &Named<T>, own_count: usize) -> Translation {
        let first_own = Variable::from_raw(self.variable_count);
        self.variable_count += own_count as u32;
        self.logic.import(&named.logic, |logic, variable| {
            let Some(name) = named.names.get(variable.index()) else {
                return logic.variable(Variable::at(
                    first_own.index() + variable.index() - named.names.len(),
                ));
            };
            match (self.propositions.get_index_of(name), self.symbols.get_index_of(name)) {
                (Some(proposition), _) => logic.variable(Variable::at(proposition)),
                (None, Some(symbol)) => self.alphabet.symbol_guard(logic, symbol),
                (None, None) => Guard::FALSE,
            }
        })
    }

    /// The source as an open part. A state graph needs the meanings of its atoms, and its fairness.
    pub fn part(
        &mut self,
        source: Source,
        atoms: &[(Variable, Meaning)],
        fairness: &[Fairness],
    ) -> Result<Part> {
        let first_own = Variable::from_raw(self.variable_count);
        let is_negated = source.role == Role::Not;
        let mut machine = None;
        let body = match source.item.content {
            Content::Automaton(mut named) | Content::SymbolAutomaton(mut named) => {
                let translation = self.import(&named, 0);
                named.content.map_guards(|guard| translation.of(guard));
                let automaton = Arc::new(named.content);
                if is_negated { Body::Complement(automaton) } else { Body::Automaton(automaton) }
            }
            Content::Formula(_) => {
                let mut named = source.formula.unwrap_or_default();
                let translation = self.import(&named, 0);
                named.content.map_guards(|guard| translation.of(guard));
                if is_negated {
                    named.content.negate();
                }
                Body::Formula(Arc::new(named.content))
            }
            Content::System(named) => {
                let translation = self.import(&named, named.content.own_variable_count());
                let mut system = named.content;
                system.map_guards(|guard| translation.of(guard));
                system.renumber(first_own);
                self.tie_atoms(&mut system);
                Body::System(Arc::new(system))
            }
            Content::Concurrent(mut named) => {
                let translation = self.import(&named, named.content.states.len());
                named.content.map_guards(|guard| translation.of(guard));
                named.content.first_variable = first_own;
                Body::Concurrent(Arc::new(named.content))
            }
            Content::Machine(graph) => {
                let fairness = [&graph.fairness, fairness].concat();
                let automaton = machines::automaton(&graph, atoms, &fairness, &mut self.logic);
                machine = Some(graph);
                Body::Automaton(Arc::new(automaton))
            }
            Content::Model(_) | Content::Question(_) => {
                return Err(Error::Internal(format!("{} was not lowered", source.name)));
            }
        };
        Ok(Part { name: source.name, closed: false, is_assumption: false, body, machine })
    }

    /// Makes each proposition that is an atom of the system equal to that atom's signal.
    fn tie_atoms(&mut self, system: &mut TransitionSystem) {
        let signals: FxHashMap<_, _> =
            system.atoms.iter().map(|atom| (&atom.name, atom.guard)).collect();
        for (variable, name) in self.alphabet.variables().zip(&self.propositions) {
            let Some(&signal) = signals.get(name) else { continue };
            let proposition = self.logic.variable(variable);
            system.observed.push((variable, signal));
            system.invariants.push(Signal {
                name: format!("the value given for {name}"),
                guard: self.logic.equal(proposition, signal),
            });
        }
    }

    /// A part that reads any symbol, for queries where no other rules out the unused codes.
    pub fn any_symbol(&mut self, measure: Measure) -> Part {
        let mut builder = AutomatonBuilder::default();
        builder.start(State::FIRST);
        for symbol in 0..self.symbols.len() {
            let guard = self.alphabet.symbol_guard(&mut self.logic, symbol);
            builder.edge(State::FIRST, guard, State::FIRST, &Marks::default());
        }
        let automaton = builder.finish(Default::default());
        let part = Part::automaton("the alphabet", measure == Measure::Run, automaton);
        Part { is_assumption: true, ..part }
    }

    /// The problem that these parts make.
    pub fn finish(self, parts: Vec<Part>, goal: Goal) -> Problem {
        Problem {
            alphabet: Arc::new(self.alphabet),
            logic: Arc::new(self.logic),
            variable_count: self.variable_count,
            parts,
            goal,
        }
    }
}
