//! What readers give, and what they are told.

use std::fmt::Debug;
use std::path::PathBuf;
use std::sync::Arc;

use super::formulas::ltl::{FormulaText, LtlSyntax};
use super::input::Input;
use crate::base::error::{Error, Result};
use crate::base::watch::Watch;
use crate::model::Named;
use crate::model::automaton::Automaton;
use crate::model::concurrent::Concurrent;
use crate::model::formula::Formula;
use crate::model::machine::Machine;
use crate::model::problem::Measure;
use crate::model::system::TransitionSystem;

/// What a reader may need beside its input.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub syntax: Option<LtlSyntax>,
    /// Yosys's names for an AIGER file.
    pub map: Option<Input>,
    /// The configuration of a TLA+ specification.
    pub config: Option<Input>,
    pub tlc_jar: Option<PathBuf>,
    pub watch: Watch,
}

/// The kinds of things that files hold.
#[derive(Clone, Debug)]
pub enum Content {
    Automaton(Named<Automaton>),
    /// An automaton whose names are symbols: exactly one of them is read at each step.
    SymbolAutomaton(Named<Automaton>),
    Machine(Arc<Machine>),
    Concurrent(Named<Concurrent>),
    /// Not parsed yet, since how it splits into atoms depends on the systems.
    Formula(FormulaText),
    /// A system with properties of its own, before one is chosen.
    Model(Arc<dyn Model>),
    /// A model after that choice, before the atoms of the query are known.
    Question(Box<Question>),
    /// What a symbolic model has become in the end. Its own variables are its latches and then
    /// its choices.
    System(Box<Named<TransitionSystem>>),
}

impl Content {
    /// Whether this can only be a system, wherever it stands on the command line.
    pub fn is_system(&self) -> bool {
        matches!(self, Self::Machine(_) | Self::Model(_) | Self::Question(_) | Self::System(_))
    }
}

/// One automaton, system or formula of a file.
#[derive(Clone, Debug)]
pub struct Item {
    pub content: Content,
    /// The name that it gives itself.
    pub title: Option<String>,
    pub warnings: Vec<String>,
}

impl From<Content> for Item {
    fn from(content: Content) -> Self {
        Self { content, title: None, warnings: Vec::new() }
    }
}

/// The items of one file.
pub type Items = Box<dyn Iterator<Item = Result<Item>> + Send>;

/// What the user has said about which of a model's properties to answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted<'a> {
    pub justice: Option<&'a str>,
    pub bad: Option<&'a str>,
    pub property: Option<&'a str>,
    pub invariant: Option<&'a str>,
    pub measure: Option<Measure>,
    /// Whether the query has a formula or an automaton of its own.
    pub has_formula: bool,
    /// The texts of `--ltl` and `--spec`.
    pub typed: &'a [&'a str],
    /// Whether the system need only be known up to the first violation of each invariant.
    pub may_stop_early: bool,
}

impl Wanted<'_> {
    /// Fails if an option is given that is not among those that `file`, which is `kind`, takes.
    pub fn allow_only(&self, options: &[&str], file: &str, kind: &str) -> Result<()> {
        let given = [
            ("--justice", self.justice),
            ("--bad", self.bad),
            ("--property", self.property),
            ("--invariant", self.invariant),
        ];
        match given.iter().find(|(option, value)| value.is_some() && !options.contains(option)) {
            Some((option, _)) => Err(Error::Query(format!(
                "{option} does not go with {file}, which is {kind}; choose its property with {}",
                options.join(" or ")
            ))),
            None => Ok(()),
        }
    }
}

/// A file that holds a system together with properties.
pub trait Model: Debug + Send + Sync {
    /// One question for each property to answer, in order, and at least one. With a formula in
    /// the query and no property named, it is the system alone.
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>>;
}

/// The system of a model, with at most one of its properties.
#[derive(Clone, Debug)]
pub struct Question {
    pub system: Arc<dyn ModelSystem>,
    /// What tells this property from the others.
    pub title: Option<String>,
    /// What should hold; the answer violates it. Its names are atoms of `system`.
    pub formula: Option<Named<Formula>>,
    /// What the model takes for granted beside its fairness; the answer satisfies it.
    pub assumption: Option<Named<Formula>>,
    /// The measure, unless the user names one. Without either it is `lasso`.
    pub measure: Option<Measure>,
    /// Whether a violation may have a bad prefix but no lasso. Then `none` is not the answer
    /// before the prefixes were searched too.
    pub prefix_if_none: bool,
    pub warnings: Vec<String>,
}

impl Question {
    /// The system alone.
    pub fn of(system: Arc<dyn ModelSystem>) -> Self {
        Self {
            system,
            title: None,
            formula: None,
            assumption: None,
            measure: None,
            prefix_if_none: false,
            warnings: Vec::new(),
        }
    }
}

/// A system that gives atoms their meaning in its own language.
pub trait ModelSystem: Debug + Send + Sync {
    /// The names that atoms may use, for splitting formulas and for suggestions.
    fn names(&self) -> Vec<String>;

    /// Those of its names that are propositions of the letter, which other systems may drive.
    fn inputs(&self) -> Vec<String> {
        Vec::new()
    }

    /// Reads `--spec` or `--ltl` in the model's language. `None` leaves it to the usual syntax.
    fn parse(&self, _formula: &FormulaText) -> Option<Result<Named<Formula>>> {
        None
    }

    /// The system for the engines, with a meaning for those of the atoms that speak of it.
    fn lowered(&self, atoms: &[String]) -> Result<Lowered>;

    /// What a certificate stores in place of a file that can only be read by running a program.
    fn stand_in(&self) -> Option<Result<Input>> {
        None
    }

    /// What an answer about this system trusts beside this library, in words.
    fn trusted(&self) -> Option<String> {
        None
    }
}

/// A model's system as the engines take it.
#[derive(Debug)]
pub struct Lowered {
    /// A [`Content::System`] or a [`Content::Machine`].
    pub item: Item,
    /// Why some atoms mean nothing here. The user sees that if no other system has the atom.
    pub refused: Vec<(String, Error)>,
}
