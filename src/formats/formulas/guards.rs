//! The Boolean expressions that letters and guards are written in.

use rustc_hash::FxHashMap;

use super::infix::{self, Binding, Grammar};
use super::spellings::{self, Connective, OVERBARS};
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::base::{Numbering, number_name};
use crate::formats::cursor::Cursor;
use crate::model::Named;
use crate::model::formula::{Binary, Unary};
use crate::model::logic::{Guard, Logic};

const NO_TEMPORAL_OPERATORS: &str = "temporal operators cannot be used here";

/// Names, and guards over them.
#[derive(Default)]
pub struct Atoms {
    pub logic: Logic,
    pub names: Numbering<String>,
    /// Names that abbreviate guards.
    pub definitions: FxHashMap<String, Guard>,
}

impl Atoms {
    /// The guard that a name stands for. A new name becomes a new variable.
    pub fn atom(&mut self, name: &str) -> Guard {
        match self.definitions.get(name) {
            Some(&guard) => guard,
            None => self.logic.variable(Variable::from_raw(number_name(&mut self.names, name))),
        }
    }

    /// Reads a Boolean expression, in which no letter is a temporal operator.
    pub fn expression(&mut self, cursor: &mut Cursor) -> Result<Guard> {
        infix::parse(&mut GuardParser { cursor, atoms: self })
    }

    /// Two guards under a Boolean operator. `None` for a temporal one.
    pub fn connected(&mut self, operator: Binary, left: Guard, right: Guard) -> Option<Guard> {
        Some(match operator {
            Binary::And => self.logic.and(left, right),
            Binary::Or => self.logic.or(left, right),
            Binary::Implies => self.logic.or(!left, right),
            Binary::Equivalent => self.logic.equal(left, right),
            Binary::Xor => !self.logic.equal(left, right),
            _ => return None,
        })
    }

    /// The content together with the names that its guards speak of.
    pub fn named<T>(self, content: T) -> Named<T> {
        Named { logic: self.logic, names: self.names.into_iter().collect(), content }
    }
}

struct GuardParser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    atoms: &'a mut Atoms,
}

impl Grammar for GuardParser<'_, '_> {
    type Value = Guard;
    type Prefix = ();
    type Infix = Binary;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        Ok(self.cursor.eat(if bracket == b'(' { "(" } else { ")" }))
    }

    fn prefix(&mut self) -> Result<Option<()>> {
        match spellings::prefix_symbol(self.cursor.rest()) {
            None => Ok(None),
            Some((Unary::Not, length)) => {
                self.cursor.take(length);
                Ok(Some(()))
            }
            Some(_) => Err(self.cursor.error(NO_TEMPORAL_OPERATORS)),
        }
    }

    fn operand(&mut self) -> Result<Guard> {
        let word = spellings::leading_word(self.cursor.rest());
        if let Some(name) = self.cursor.string()? {
            Ok(self.atoms.atom(&name))
        } else if let Some(value) = spellings::constant(word) {
            self.cursor.take(word.len());
            Ok(Guard::constant(value))
        } else if word != "xor" && word.starts_with(spellings::is_identifier_start) {
            let name = self.cursor.take_while(spellings::is_identifier_part);
            Ok(match name.strip_suffix(OVERBARS).filter(|_| !self.atoms.names.contains(name)) {
                Some(negated) => !self.atoms.atom(negated),
                None => self.atoms.atom(name),
            })
        } else {
            Err(self.cursor.expected("an atom or `(`"))
        }
    }

    fn infix(&mut self) -> Result<Option<(Binary, Binding)>> {
        let rest = self.cursor.rest();
        let (operator, length) = match spellings::infix_symbol(rest) {
            Some((Connective::Plain(operator), length)) => (operator, length),
            Some(_) => return Err(self.cursor.error(NO_TEMPORAL_OPERATORS)),
            None if spellings::leading_word(rest) == "xor" => (Binary::Xor, "xor".len()),
            None => return Ok(None),
        };
        self.cursor.take(length);
        // Version 1 of concurrent automata fixes this order. Formulas bind `xor` tighter than `|`.
        let binding = match operator {
            Binary::And => Binding::left(4),
            Binary::Or => Binding::left(3),
            Binary::Xor => Binding::left(2),
            _ => Binding::right(1),
        };
        Ok(Some((operator, binding)))
    }

    fn apply_prefix(&mut self, (): (), operand: Guard) -> Result<Guard> {
        Ok(!operand)
    }

    fn apply_infix(&mut self, operator: Binary, left: Guard, right: Guard) -> Result<Guard> {
        let guard = self.atoms.connected(operator, left, right);
        guard.ok_or_else(|| self.cursor.error(NO_TEMPORAL_OPERATORS))
    }

    fn expected(&mut self, what: &str) -> Error {
        self.cursor.expected(what)
    }
}
