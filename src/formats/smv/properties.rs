//! The properties of a file, numbered and translated.

use rustc_hash::FxHashMap;

use super::ctl;
use super::flat::evaluator::{Evaluator, NodeId};
use super::syntax::lexer::Lexer;
use super::syntax::source::{Checked, Lines};
use super::syntax::tree::{Declaration, Expression, Logic, Specification};
use super::temporal::{self, Atoms};
use crate::model::Named;
use crate::model::formula::Formula;
use crate::model::terms::Term;

/// A property of one instance.
#[derive(Debug)]
pub struct Property {
    pub logic: Logic,
    /// Its `NAME`, after that of its instance.
    pub name: Option<String>,
    /// As it is written, on one line.
    pub text: String,
    /// Its keyword, line and instance, in words.
    pub place: String,
    /// `None` for a CTL formula that LTL does not express. That of an invariant has one atom.
    pub formula: Option<Named<Formula>>,
}

/// All properties of a file.
#[derive(Debug, Default)]
pub struct Properties {
    /// In the order of their numbers.
    pub numbered: Vec<Property>,
    /// The name and the place of each `PSLSPEC` and `COMPUTE`.
    pub unchecked: Vec<(Option<String>, String)>,
    /// The atoms of the formulas.
    pub atoms: FxHashMap<String, Term>,
}

/// Evaluates the atoms of one property.
struct FileAtoms<'a, 't> {
    evaluator: &'a mut Evaluator<'t>,
    lexer: Lexer<'a>,
    scope: NodeId,
    atoms: &'a mut FxHashMap<String, Term>,
}

impl FileAtoms<'_, '_> {
    /// The text of an expression, which says whose names it uses unless they are those of `main`.
    fn text(&self, expression: &Expression) -> String {
        let text = self.lexer.one_line(expression.span);
        match &*self.evaluator.flat.names.nodes[self.scope].name {
            "" => text,
            instance => format!("{text} IN {instance}"),
        }
    }
}

impl Atoms for FileAtoms<'_, '_> {
    fn is_fallible(&mut self, condition: &Expression) -> Checked<bool> {
        Ok(self.evaluator.condition(condition, self.scope)?.fault.is_some())
    }

    fn name(&mut self, condition: &Expression) -> Checked<String> {
        let term = self.evaluator.checked_condition(condition, self.scope)?;
        let name = self.text(condition);
        self.atoms.insert(name.clone(), term);
        Ok(name)
    }
}

impl Properties {
    /// Checks and translates the properties among the statements of all instances.
    pub fn read(
        evaluator: &mut Evaluator,
        statements: &[(&Declaration, NodeId)],
        lexer: Lexer,
        lines: &Lines,
    ) -> Checked<Self> {
        let mut properties = Self::default();
        for &(declaration, scope) in statements {
            match declaration {
                Declaration::Specification(specification) => {
                    properties.add(evaluator, specification, scope, lexer, lines)?;
                }
                Declaration::Unchecked { keyword, name, span } => {
                    let place = evaluator.place_name(keyword, *span, scope, lines);
                    properties
                        .unchecked
                        .push((full_name(evaluator, scope, name.as_deref()), place));
                }
                _ => {}
            }
        }
        Ok(properties)
    }

    /// Adds the next numbered property.
    fn add(
        &mut self,
        evaluator: &mut Evaluator,
        Specification { logic, name, body, context }: &Specification,
        owner: NodeId,
        lexer: Lexer,
        lines: &Lines,
    ) -> Checked<()> {
        let scope = match context {
            Some(path) => evaluator.instance(path, owner)?,
            None => owner,
        };
        let keyword = match logic {
            Logic::Ctl => "CTLSPEC",
            Logic::Ltl => "LTLSPEC",
            Logic::Invariant => "INVARSPEC",
        };
        let name = full_name(evaluator, owner, name.as_deref());
        let place = evaluator.place_name(keyword, body.span, owner, lines);
        let mut atoms = FileAtoms { evaluator, lexer, scope, atoms: &mut self.atoms };
        let text = atoms.text(body);
        let formula = temporal::translate(body, *logic, &mut atoms)?;
        evaluator.spend(formula.content.nodes.len(), body.span)?;
        let formula = (*logic != Logic::Ctl || ctl::is_linear(body)).then_some(formula);
        self.numbered.push(Property { logic: *logic, name, text, place, formula });
        Ok(())
    }
}

/// The name of a property, after that of its instance.
fn full_name(evaluator: &Evaluator, scope: NodeId, name: Option<&str>) -> Option<String> {
    Some(match &*evaluator.flat.names.nodes[scope].name {
        "" => name?.to_owned(),
        instance => format!("{instance}.{}", name?),
    })
}
