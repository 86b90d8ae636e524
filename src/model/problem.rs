//! A query with all names resolved: what the engines and the checker work on.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::automaton::Automaton;
use super::concurrent::Concurrent;
use super::formula::Formula;
use super::logic::{Guard, Logic};
use super::machine::Machine;
use super::system::TransitionSystem;
use crate::base::bits::{Letter, width_of};
use crate::base::ids::{Id, IdRange, Variable};

/// What a witness is: for a lasso, which parts must be back in the same state after one lap.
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
    /// Nothing repeats: finitely many steps, after which the outcome is certain.
    Prefix,
}

impl std::fmt::Display for Measure {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Word => "word",
            Self::Lasso => "lasso",
            Self::Run => "run",
            Self::Prefix => "prefix",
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
    /// The size of the lasso when it is written with powers, as in `wait^1000; cycle{fail}`.
    Compressed,
}

/// What a search looks for, and what that costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// A lasso, which costs its length.
    Lasso,
    /// A lasso, which costs the length of its cycle.
    Cycle,
    /// A finite path after which the outcome is certain. It costs its length.
    Prefix,
    /// A lasso written with powers, which costs its size.
    Compressed,
}

/// What a part is made of.
#[derive(Clone, Debug)]
pub enum Body {
    /// Must accept the word.
    Automaton(Arc<Automaton>),
    /// Must reject the word.
    Complement(Arc<Automaton>),
    Formula(Arc<Formula>),
    System(Arc<TransitionSystem>),
    Concurrent(Arc<Concurrent>),
}

/// One of the things that must all read the same word.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    /// Whether the witness names a run of it, which in a lasso closes after one lap. Only
    /// transition systems and automata without alternation can be closed.
    pub closed: bool,
    /// After a prefix, an open part must accept every continuation; an assumption, only some.
    pub is_assumption: bool,
    pub body: Body,
    /// The state graph that the automaton was made from, state for state and edge for edge.
    pub machine: Option<Arc<Machine>>,
}

impl Part {
    /// An automaton that must accept the word.
    pub fn automaton(name: impl Into<String>, closed: bool, automaton: Automaton) -> Self {
        Self {
            name: name.into(),
            closed,
            is_assumption: false,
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
    /// How many variables the code of a symbol has.
    pub fn symbol_width(&self) -> u32 {
        width_of(self.symbols.len().saturating_sub(1))
    }

    /// How many variables a letter has.
    pub fn width(&self) -> u32 {
        self.propositions.len() as u32 + self.symbol_width()
    }

    /// The variables of a letter.
    pub fn variables(&self) -> IdRange<Variable> {
        Variable::first(self.width().index())
    }

    /// True on the letters that are this symbol.
    pub fn symbol_guard(&self, logic: &mut Logic, symbol: usize) -> Guard {
        logic.code(Variable::at(self.propositions.len()), self.symbol_width(), symbol)
    }

    /// True on all letters, and false on the codes that stand for no symbol.
    pub fn letter_guard(&self, logic: &mut Logic) -> Guard {
        let symbols: Vec<_> =
            (0..self.symbols.len()).map(|symbol| self.symbol_guard(logic, symbol)).collect();
        if symbols.is_empty() { Guard::TRUE } else { logic.any(symbols) }
    }

    /// The symbol that the letter is, if there are symbols and its code is that of one.
    pub fn symbol_of(&self, letter: &Letter) -> Option<&str> {
        let first = Variable::at(self.propositions.len());
        let bits = (0..self.symbol_width()).filter(|&bit| letter.contains(first.plus(bit)));
        self.symbols.get(bits.map(|bit| 1usize << bit).sum::<usize>()).map(String::as_str)
    }
}

/// Parts over one alphabet, and what to look for. Clones share the parts.
#[derive(Clone, Debug)]
pub struct Problem {
    pub alphabet: Arc<Alphabet>,
    /// Its variables are those of the letter, then the own variables of the parts.
    pub logic: Arc<Logic>,
    pub variable_count: u32,
    pub parts: Vec<Part>,
    pub goal: Goal,
}

impl Problem {
    /// The same alphabet and goal for other parts.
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

    /// Whether some part is of this kind.
    pub fn has(&self, kind: impl Fn(&Body) -> bool) -> bool {
        self.parts.iter().any(|part| kind(&part.body))
    }
}
