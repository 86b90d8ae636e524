//! The conditions of a claim: `!`, `&&` and `||` over atoms, which are named by their text.

use crate::base::error::{Error, Result};
use crate::formats::brackets::Brackets;
use crate::formats::comments::string_length;
use crate::formats::cursor::{Cursor, is_word_part};
use crate::formats::formulas::infix::{self, Binding, Grammar};
use crate::formats::formulas::ltl::Atoms;
use crate::model::logic::Guard;

/// Words that start or continue a statement, and so cannot be part of a condition.
const KEYWORDS: [&str; 16] = [
    "assert", "atomic", "break", "c_code", "d_step", "do", "else", "for", "goto", "if", "never",
    "printf", "printm", "run", "select", "unless",
];

/// Reads one condition.
pub fn read(cursor: &mut Cursor, brackets: &Brackets, atoms: &mut Atoms) -> Result<Guard> {
    infix::parse(&mut Parser { cursor, brackets, atoms, depth: 0 })
}

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    brackets: &'a Brackets,
    atoms: &'a mut Atoms,
    /// The number of open brackets. Inside one, tools write whatever an atom is called.
    depth: usize,
}

/// The word that the text starts with.
fn leading_word(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_word_part).len()]
}

/// Whether the text starts with something that ends an operand of `&&` or `||`.
fn ends_operand(text: &str) -> bool {
    text.is_empty()
        || ["&&", "||", "->", "::", ")", ";", "}"].iter().any(|symbol| text.starts_with(symbol))
        || ["od", "fi"].contains(&leading_word(text))
}

/// Whether the text ends like an operand.
fn is_complete(text: &str) -> bool {
    text.trim_end().ends_with(|last| is_word_part(last) || matches!(last, ')' | ']'))
}

impl Parser<'_, '_> {
    /// The length of the token, string or bracket that the text starts with.
    fn token_length(&self, text: &str) -> usize {
        match self.brackets.after(text) {
            Some(after) => text.len() - after.len(),
            None if text.starts_with('"') => string_length(text.as_bytes()),
            None => leading_word(text).len().max(text.ceil_char_boundary(1)),
        }
    }

    /// The length of the atom that the text starts with, or what makes it a statement.
    fn atom_length(&self, text: &str) -> std::result::Result<usize, &'static str> {
        let mut length = 0;
        while !ends_operand(&text[length..]) {
            let (before, rest) = text.split_at(length);
            if self.depth == 0 {
                // A line break separates statements, unless an operator bridges it.
                let starts_statement = |next| is_word_part(next) || matches!(next, '(' | '{');
                let next = rest.trim_start();
                let has_break = rest[..rest.len() - next.len()].contains('\n');
                if has_break && is_complete(before) && next.starts_with(starts_statement) {
                    break;
                } else if let Some(cause) = statement_sign(before, rest) {
                    return Err(cause);
                }
            }
            if rest.starts_with('{') || leading_word(rest) == "goto" {
                return Err("this condition must be followed by `->` or `;`");
            }
            let blanks = rest.len() - rest.trim_start().len();
            length += self.token_length(rest).max(blanks);
        }
        Ok(length)
    }
}

/// Why the text between `before` and `rest`, outside all brackets, can only be a statement.
fn statement_sign(before: &str, rest: &str) -> Option<&'static str> {
    let word = leading_word(rest);
    let is_assignment = rest.starts_with("++")
        || rest.starts_with("--")
        || rest.starts_with('=')
            && !rest.starts_with("==")
            && !before.ends_with(['=', '!', '<', '>']);
    let is_transfer = rest.starts_with(['!', '?'])
        && is_complete(before)
        && !rest.starts_with("!=")
        && !rest.trim_start_matches('?').trim_start().starts_with('[');
    if is_assignment || is_transfer {
        Some("this changes a variable or a channel, which a claim cannot; a comparison is `==`")
    } else if KEYWORDS.contains(&word) {
        Some("this statement is not supported here, or a `;` is missing in it")
    } else if !word.is_empty() && is_complete(before) {
        Some("declarations are not supported, and statements need a `;` between them")
    } else {
        None
    }
}

impl Grammar for Parser<'_, '_> {
    type Value = Guard;
    type Prefix = ();
    /// Whether it is a conjunction.
    type Infix = bool;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        if bracket == b')' {
            self.depth -= 1;
            return Ok(self.cursor.eat(")"));
        }
        // In `(x + 1) > y` the bracket belongs to the atom.
        let is_arithmetic = |after: &str| {
            !ends_operand(after)
                && after
                    .starts_with(|next: char| next.is_ascii_punctuation() && !"({_".contains(next))
                && (!after.starts_with('!') || after.starts_with("!="))
        };
        let after = self.brackets.after(self.cursor.rest()).map(str::trim_start);
        let opens = !after.is_some_and(is_arithmetic) && self.cursor.eat("(");
        self.depth += usize::from(opens);
        Ok(opens)
    }

    fn prefix(&mut self) -> Result<Option<()>> {
        Ok(self.cursor.eat("!").then_some(()))
    }

    fn operand(&mut self) -> Result<Guard> {
        let rest = self.cursor.rest();
        let length = self.atom_length(rest).map_err(|cause| self.cursor.error(cause))?;
        let atom = rest[..length].trim_end();
        if atom.is_empty() || atom.contains('\n') {
            return Err(self.cursor.expected("a condition on one line, followed by `->` or `;`"));
        }
        self.cursor.take(length);
        Ok(match (atom, atom.parse::<i64>()) {
            (_, Ok(number)) => Guard::constant(number != 0),
            ("true" | "skip", _) => Guard::TRUE,
            ("false", _) => Guard::FALSE,
            _ => self.atoms.atom(atom),
        })
    }

    fn infix(&mut self) -> Result<Option<(bool, Binding)>> {
        Ok(if self.cursor.eat("&&") {
            Some((true, Binding::left(2)))
        } else {
            self.cursor.eat("||").then_some((false, Binding::left(1)))
        })
    }

    fn apply_prefix(&mut self, (): (), operand: Guard) -> Result<Guard> {
        Ok(!operand)
    }

    fn apply_infix(&mut self, is_conjunction: bool, left: Guard, right: Guard) -> Result<Guard> {
        let logic = &mut self.atoms.logic;
        Ok(if is_conjunction { logic.and(left, right) } else { logic.or(left, right) })
    }

    fn expected(&mut self, what: &str) -> Error {
        self.cursor.expected(what)
    }
}
