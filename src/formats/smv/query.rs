//! Reads the formulas and atoms of a query among the names of a model.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::file::File;
use super::flat::evaluator::{Evaluator, Flat, Names};
use super::flat::refutation;
use super::syntax::lexer::Lexer;
use super::syntax::parser::Parser;
use super::syntax::source::{Checked, Flaw, Source};
use super::syntax::tree::{Expression, Logic};
use super::temporal::{self, Atoms};
use crate::base::error::{Error, Result};
use crate::base::text::abridged;
use crate::formats::formulas::ltl::FormulaText;
use crate::formats::formulas::syntax::{Known, Scope};
use crate::model::Named;
use crate::model::formula::Formula;
use crate::model::terms::Term;

/// What a text is to the model.
pub enum Atom {
    Condition(Term),
    /// It is no expression over the model's names, for this reason. It may be another system's.
    Foreign(Error),
}

/// Adds the terms of a query to a copy of the model. It needs the large stack.
pub struct Query<'f> {
    file: &'f File,
    evaluator: Evaluator<'f>,
    /// The comparisons that cannot hold.
    pub warnings: Vec<String>,
}

/// Evaluates the atoms of a formula to check them.
struct QueryAtoms<'a, 'f> {
    evaluator: &'a mut Evaluator<'f>,
    lexer: Lexer<'a>,
    has_unknown_name: bool,
}

impl Atoms for QueryAtoms<'_, '_> {
    fn is_fallible(&mut self, condition: &Expression) -> Checked<bool> {
        match self.evaluator.condition(condition, Names::main()) {
            Err(Flaw::Unknown { .. }) => Ok(false),
            other => Ok(other?.fault.is_some()),
        }
    }

    fn name(&mut self, condition: &Expression) -> Checked<String> {
        match self.evaluator.checked_condition(condition, Names::main()) {
            Err(Flaw::Unknown { .. }) => self.has_unknown_name = true,
            other => _ = other?,
        }
        Ok(self.lexer.one_line(condition.span))
    }
}

impl<'f> Query<'f> {
    /// Starts with a copy of the file's model.
    pub fn new(file: &'f File) -> Self {
        let evaluator = Evaluator::new(file.flat.clone(), &file.watch);
        Self { file, evaluator, warnings: Vec::new() }
    }

    /// The model with the terms that were added.
    pub fn into_flat(self) -> Flat {
        self.evaluator.flat
    }

    /// Reads a formula as `LTLSPEC` is read. `None` says that it is one in the usual syntax instead,
    /// such as `GFa`: that is tried if the first reading fails or meets an unknown name.
    pub fn formula(&mut self, formula: &FormulaText) -> Result<Option<Named<Formula>>> {
        let (name, text, span) = formula.origin();
        let source = Source { name, text };
        let flaw = match self.as_ltlspec(text, span) {
            Ok((translated, false)) => {
                return self.check_faults(source).map(|()| Some(translated));
            }
            Ok((translated, true)) => {
                return Ok((!self.is_usual(formula)?).then_some(translated));
            }
            Err(flaw) => flaw,
        };
        if self.is_usual(formula)? { Ok(None) } else { Err(self.file.error(flaw, source)) }
    }

    /// The formula in this span of the text, and whether it has a name that the model lacks.
    fn as_ltlspec(&mut self, text: &str, span: Range<usize>) -> Checked<(Named<Formula>, bool)> {
        let is_known = |identifier: &str| self.file.flat.names.has_identifier(identifier);
        let lexer = Lexer::of_query(text, &is_known).up_to(span.end);
        let tree = Parser::new(lexer, span.start).whole_expression()?;
        let mut atoms =
            QueryAtoms { evaluator: &mut self.evaluator, lexer, has_unknown_name: false };
        let formula = temporal::translate(&tree, Logic::Ltl, &mut atoms)?;
        let has_unknown_name = atoms.has_unknown_name;
        self.check_age().map(|()| (formula, has_unknown_name))
    }

    /// Whether the usual syntax finds a formula, all of whose atoms are the model's.
    fn is_usual(&mut self, formula: &FormulaText) -> Result<bool> {
        let shown = &self.file.flat.model.shown;
        let names: FxHashSet<&str> = shown.iter().map(|symbol| symbol.name.as_str()).collect();
        let lookup =
            |name: &str| if names.contains(name) { Known::Variable } else { Known::Nothing };
        let scope = Scope { lookup: &lookup, has_variables: true };
        let Ok(parsed) = formula.parse(scope, &mut Vec::new()) else { return Ok(false) };
        for atom in &parsed.names {
            match self.atom(atom) {
                Ok(Atom::Condition(_)) => {}
                Err(Error::Stopped) => return Err(Error::Stopped),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The meaning of an atom. Fails if it has the model's names but is no condition on them.
    pub fn atom(&mut self, text: &str) -> Result<Atom> {
        if let Some(&term) = self.file.properties.atoms.get(text) {
            return Ok(Atom::Condition(term));
        }
        let name = format!("the atom `{}`", abridged(text, 60));
        let source = Source { name: &name, text };
        let is_known = |identifier: &str| self.file.flat.names.has_identifier(identifier);
        let tree = match Parser::new(Lexer::of_query(text, &is_known), 0).whole_expression() {
            Ok(tree) => tree,
            Err(flaw) => return Ok(Atom::Foreign(self.file.error(flaw, source))),
        };
        self.evaluator.obligations.clear();
        self.evaluator.warnings.clear();
        self.evaluator.boolean_as_number = None;
        let term = self.evaluator.checked_condition(&tree, Names::main());
        let term = match term.and_then(|term| self.check_age().map(|()| term)) {
            Ok(term) => term,
            Err(flaw @ Flaw::Unknown { .. }) => {
                return Ok(Atom::Foreign(self.file.error(flaw, source)));
            }
            Err(flaw) => return Err(self.file.error(flaw, source)),
        };
        self.check_faults(source)?;
        let warnings = self.evaluator.warnings.drain(..);
        self.warnings.extend(warnings.map(|cause| format!("{name}: {cause}")));
        Ok(Atom::Condition(term))
    }

    /// Fails if a Boolean was used as a number. `b = 1` in a query does not make the model old.
    fn check_age(&mut self) -> Checked<()> {
        self.evaluator.flat.is_old = self.file.flat.is_old;
        self.evaluator.check_age()
    }

    /// Fails if evaluating what was just read can be an error.
    fn check_faults(&mut self, source: Source) -> Result<()> {
        let obligations = std::mem::take(&mut self.evaluator.obligations);
        let flaw = refutation::violated(&mut self.evaluator.flat, &obligations, &self.file.watch)?;
        flaw.map_or(Ok(()), |flaw| Err(self.file.error(flaw, source)))
    }
}
