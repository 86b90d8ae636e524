//! A query with all names resolved: what the engines and the checker work on.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::automaton::Automaton;
use super::circuit::Circuit;
use super::concurrent::Concurrent;
use super::formula::Formula;
use super::logic::Logic;
use super::machine::Machine;
use crate::base::bits::{Bits, width_of};

/// Which parts must be back in the same state after one lap of the cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// None: only the word repeats. The default without a system.
    Word,
    /// The systems. The default with a system.
    Lasso,
    /// Systems and automata: the accepting lasso of the product.
    Run,
}

impl std::fmt::Display for Measure {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Word => "word",
            Self::Lasso => "lasso",
            Self::Run => "run",
        })
    }
}

/// What is made as short as possible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The stem and the cycle together.
    #[default]
    Total,
    /// The cycle, whatever the stem needs.
    Cycle,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// Must accept the word.
    Automaton(Arc<Automaton>),
    /// Must reject the word.
    Complement(Arc<Automaton>),
    Formula(Arc<Formula>),
    Circuit(Arc<Circuit>),
    Concurrent(Arc<Concurrent>),
}

#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    /// Only circuits and automata without alternation can be closed.
    pub closed: bool,
    pub body: Body,
    /// The state graph that the automaton was made from, state for state and edge for edge.
    pub machine: Option<Arc<Machine>>,
}

impl Part {
    pub fn automaton(name: impl Into<String>, closed: bool, automaton: Automaton) -> Self {
        Self {
            name: name.into(),
            closed,
            body: Body::Automaton(Arc::new(automaton)),
            machine: None,
        }
    }

    /// Whether acceptance takes more than one run: under alternation or `--not`.
    pub fn is_game(&self) -> bool {
        match &self.body {
            Body::Automaton(automaton) => automaton.is_alternating(),
            other => matches!(other, Body::Complement(_)),
        }
    }
}

/// A letter is a set of variables: one for each proposition, then the code of a symbol.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub propositions: Vec<String>,
    /// The letters of BA files, of which each step has exactly one.
    pub symbols: Vec<String>,
}

impl Alphabet {
    pub fn symbol_width(&self) -> u32 {
        width_of(self.symbols.len().saturating_sub(1))
    }

    /// How many variables a letter has.
    pub fn width(&self) -> u32 {
        self.propositions.len() as u32 + self.symbol_width()
    }

    pub fn symbol_of(&self, letter: &Bits) -> Option<&str> {
        let first = self.propositions.len() as u32;
        let bits = (0..self.symbol_width()).filter(|bit| letter.contains(first + bit));
        self.symbols.get(bits.map(|bit| 1usize << bit).sum::<usize>()).map(String::as_str)
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub alphabet: Arc<Alphabet>,
    /// Its variables are those of the letter, then the latches and the concurrent states.
    pub logic: Arc<Logic>,
    pub variable_count: u32,
    pub parts: Vec<Part>,
    pub objective: Objective,
}

impl Problem {
    pub fn with_parts(&self, parts: Vec<Part>) -> Self {
        Self { parts, ..self.clone() }
    }

    /// The number of edges in all automata.
    pub fn edge_count(&self) -> usize {
        let edges = |part: &Part| match &part.body {
            Body::Automaton(automaton) | Body::Complement(automaton) => {
                automaton.edges.items().len()
            }
            _ => 0,
        };
        self.parts.iter().map(edges).sum()
    }

    pub fn has(&self, kind: impl Fn(&Body) -> bool) -> bool {
        self.parts.iter().any(|part| kind(&part.body))
    }
}
