//! The atoms of a formula: names, quoted texts, and comparisons, which are named by their text.

use num_traits::{One, Zero};

use super::foreign;
use super::guards::Atoms;
use super::quantifiers::Bindings;
use super::spellings::{self, OVERBARS};
use super::syntax::{Known, LtlSyntax, Scope};
use crate::base::error::Result;
use crate::base::text::abridged;
use crate::formats::brackets::Brackets;
use crate::formats::cursor::{Cursor, is_word_part, unescaped};
use crate::formats::expressions::parser::{self, continues_value};
use crate::formats::expressions::tree::{Expression, Relation};
use crate::model::formula::Binary;
use crate::model::logic::Guard;

/// Reads atoms, and keeps what is to be said about them.
pub struct Operands<'a, 'text> {
    pub scope: Scope<'a>,
    pub syntax: LtlSyntax,
    pub brackets: Brackets,
    pub bindings: Bindings<'text>,
    /// The first comparison that is only a name, since no system has variables.
    pub free_comparison: Option<&'text str>,
}

impl<'text> Operands<'_, 'text> {
    /// Whether the text starts with a bracket that is part of an atom, as in `(x + 1) > y`.
    pub fn is_bracketed_value(&self, text: &str) -> bool {
        self.brackets.after(text).is_some_and(|after| continues_value(after.trim_start()))
    }

    /// Reads an atom or a constant.
    pub fn read(&mut self, cursor: &mut Cursor<'text>, atoms: &mut Atoms) -> Result<Guard> {
        let start = cursor.rest();
        if let Some(cause) = foreign::operand(start) {
            return Err(cursor.error(cause));
        }
        let mut ahead = cursor.clone();
        let Some(simple) = self.simple(&mut ahead)? else { return self.expression(cursor, atoms) };
        let after = ahead.rest();
        let is_adjacent = ahead.since(start).len() + after.len() == start.len();
        let value = wring_suffix(after, start.starts_with('"'));
        let goes_on = continues_value(after)
            || after.starts_with('[') && !after.starts_with("[]")
            || is_adjacent && after.starts_with(['(', '$', '\'']);
        if goes_on && value.is_none() && !start.starts_with('@') {
            return self.expression(cursor, atoms);
        }
        *cursor = ahead;
        let guard = match simple {
            Simple::Constant(value) => Guard::constant(value),
            Simple::Quoted(name) => atoms.atom(&self.bindings.applied_to(&name)),
            Simple::Identifier(name) => match name.strip_suffix(OVERBARS) {
                Some(negated) if !self.scope.knows(name) => !atoms.atom(negated),
                _ => atoms.atom(&self.bindings.applied_to(name)),
            },
        };
        if value.is_some() {
            cursor.take("=0".len());
        }
        let has_overbar = cursor.rest().starts_with(OVERBARS);
        if has_overbar {
            cursor.take(OVERBARS[0].len_utf8());
        }
        Ok(guard.negated_if(has_overbar != (value == Some(false))))
    }

    /// Reads a single token that can be an atom. `None` if an expression may start here.
    fn simple(&self, cursor: &mut Cursor<'text>) -> Result<Option<Simple<'text>>> {
        let start = cursor.rest();
        let word = spellings::leading_word(start);
        if let Some(name) = cursor.string()? {
            Ok(Some(Simple::Quoted(name)))
        } else if let Some(value) = spellings::constant(word) {
            cursor.take(word.len());
            Ok(Some(Simple::Constant(value)))
        } else if word.starts_with(spellings::is_identifier_start) {
            let after = start[word.len()..].trim_start();
            let is_reserved =
                word == "xor" || word.len() == 1 && spellings::infix_word(word).is_some();
            if is_reserved && !self.scope.knows(word) && !continues_value(after) {
                return Err(foreign::with_quotes(cursor.expected("an atom or `(`"), word));
            }
            if ["DOMAIN", "SUBSET", "IF"].contains(&word) && spellings::starts_operand(after) {
                return Ok(None);
            }
            Ok(Some(Simple::Identifier(cursor.take_while(spellings::is_identifier_part))))
        } else if start.strip_prefix('@').is_some_and(|name| name.starts_with(is_word_part)) {
            let after = start[1..].trim_start_matches(|next| is_word_part(next) || next == '*');
            let after = self.brackets.after(after).unwrap_or(after);
            Ok(Some(Simple::Quoted(cursor.take(start.len() - after.len()).into())))
        } else if start.starts_with('{') {
            self.braced(cursor)
        } else if word.is_empty()
            && !start.starts_with(['(', '[', '-', '$', '`', '\'', '\\', '∀', '∃'])
            && !start.starts_with("<<")
            || spellings::infix_symbol(start).is_some()
        {
            Err(foreign::expected(cursor, "an atom or `(`", start))
        } else {
            Ok(None)
        }
    }

    /// Braces are a set where it is compared. Otherwise they are BLACK's quotes, or PSL.
    fn braced(&self, cursor: &mut Cursor<'text>) -> Result<Option<Simple<'text>>> {
        let start = cursor.rest();
        let mut closers = start.match_indices('}').map(|(at, _)| at);
        let Some(end) = closers.find(|&at| !start[..at].ends_with('\\')) else {
            return Err(cursor.error("this brace is never closed"));
        };
        let after = start[end + 1..].trim_start();
        if continues_value(after) || after.starts_with([',', '}']) && start[1..end].contains('{') {
            return Ok(None);
        } else if self.syntax == LtlSyntax::Spot
            || after.starts_with("|->")
            || after.starts_with("|=>")
        {
            return Err(foreign::braces(cursor));
        }
        cursor.take(end + 1);
        Ok(Some(Simple::Quoted(unescaped(&start[1..end], |next| (next == '}').then_some(next)))))
    }

    /// Reads a comparison, or a name with indices.
    fn expression(&mut self, cursor: &mut Cursor<'text>, atoms: &mut Atoms) -> Result<Guard> {
        let start = cursor.rest();
        let is_quantified = parser::quantifier(&mut cursor.clone()).is_some();
        let parsed = parser::embedded(cursor);
        if is_quantified
            && (parsed.is_err() || !cursor.is_done() && !cursor.rest().starts_with(')'))
        {
            let advice =
                "to quantify over temporal operators, list the set, as in `\\A p \\in {a, b}`";
            let error =
                parsed.err().unwrap_or_else(|| cursor.expected("the end of the quantifier"));
            return Err(error.with_advice(advice));
        }
        let tree = parsed.map_err(|error| {
            // In quotes a system with variables would parse the text just so, unless it is a name.
            let is_name = self.scope.knows(foreign::up_to_connective(start).trim());
            let may_be_free = !self.scope.has_variables && !cursor.is_done();
            if is_name || may_be_free { foreign::with_quotes(error, start) } else { error }
        })?;
        let written = cursor.since(start);
        let text = self.bindings.applied_to(written);
        if (self.scope.lookup)(&text) != Known::Nothing {
            return Ok(atoms.atom(&text));
        }
        match &tree {
            Expression::Name(name) if written.starts_with('`') => return Ok(atoms.atom(name)),
            Expression::Comparison(relation, left, right) => {
                if let Some(value) = self.between_constants(*relation, left, right) {
                    return Ok(Guard::constant(value));
                } else if let Some(guard) = self.between_propositions(&text, atoms) {
                    return Ok(guard);
                } else if !self.scope.has_variables {
                    self.free_comparison.get_or_insert(written);
                }
            }
            Expression::Name(name) if !name.starts_with(char::is_numeric) => {}
            Expression::Field(..) | Expression::Index(..) | Expression::Slice(..) => {}
            Expression::Call(..) | Expression::Quantified(..) | Expression::Conditional(..)
                if self.scope.has_variables => {}
            _ => {
                let cause = format!("`{}` is no name and no comparison", abridged(written, 60));
                return Err(foreign::with_quotes(cursor.error_at(start, cause), written));
            }
        }
        Ok(atoms.atom(&text))
    }

    /// The truth of a comparison like `i # j` or `i < 2`, in which only bound names occur.
    fn between_constants(
        &self,
        relation: Relation,
        left: &Expression,
        right: &Expression,
    ) -> Option<bool> {
        let constant = |side: &Expression| match side {
            Expression::Name(name) => match parser::parse(self.bindings.value(name)?).ok()? {
                Expression::Name(name) if self.scope.knows(&name) => None,
                Expression::Name(name) => Some(Expression::Text(name)),
                value => Some(value),
            },
            Expression::Number(..) | Expression::Text(_) => Some(side.clone()),
            _ => None,
        };
        match (constant(left)?, constant(right)?) {
            (Expression::Number(left, _), Expression::Number(right, _)) => {
                relation.holds_for(left.cmp(&right))
            }
            (Expression::Text(left), Expression::Text(right)) => match relation {
                Relation::Equal => Some(left == right),
                Relation::Unequal => Some(left != right),
                _ => None,
            },
            _ => None,
        }
    }

    /// The guard of an equation between propositions and truth values, such as Spot's `x=0`.
    ///
    /// Where no system has variables, any name before `=` and a truth value is a proposition. That
    /// leaves `x == 0` to be the atom that a never claim has under this name.
    fn between_propositions(&self, text: &str, atoms: &mut Atoms) -> Option<Guard> {
        let Expression::Comparison(relation, left, right) = parser::parse(text).ok()? else {
            return None;
        };
        let operator = match relation {
            Relation::Equal => Binary::Equivalent,
            Relation::Unequal => Binary::Xor,
            _ => return None,
        };
        let is_proposition = |name: &String| (self.scope.lookup)(name) == Known::Proposition;
        let name = left.flat_name()?;
        if let Some(value) = truth_value(&right) {
            let is_spots =
                !self.scope.has_variables && relation == Relation::Equal && !text.contains("==");
            let is_negated = value != (relation == Relation::Equal);
            return (is_spots || is_proposition(&name))
                .then(|| atoms.atom(&name).negated_if(is_negated));
        }
        let other =
            right.flat_name().filter(|other| is_proposition(other) && is_proposition(&name))?;
        let left = atoms.atom(&name);
        let right = atoms.atom(&other);
        atoms.connected(operator, left, right)
    }
}

/// An atom that is one token.
enum Simple<'text> {
    Constant(bool),
    Quoted(String),
    Identifier(&'text str),
}

/// The value of the `=0` or `=1` that the text starts with, where that is no ordinary comparison:
/// after quotes, and with an operator glued to it as in `p=0Uq=1`.
fn wring_suffix(text: &str, is_after_quotes: bool) -> Option<bool> {
    let rest = text.strip_prefix("=0").or_else(|| text.strip_prefix("=1"))?;
    let is_glued = rest.starts_with(['U', 'W', 'R', 'V', 'M']);
    (is_glued || is_after_quotes && !rest.starts_with(is_word_part)).then(|| text.starts_with("=1"))
}

/// The truth value that a literal can stand for.
fn truth_value(literal: &Expression) -> Option<bool> {
    match literal {
        Expression::Boolean(value) => Some(*value),
        Expression::Number(value, _) if value.is_zero() || value.is_one() => Some(value.is_one()),
        Expression::Name(name) => spellings::constant(name),
        _ => None,
    }
}
