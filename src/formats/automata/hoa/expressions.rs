//! The two expression languages of HOA: labels and acceptance conditions.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token};
use crate::base::error::{Error, Place, Result};
use crate::base::ids::{Id, Interner, Mark, Variable};
use crate::formats::MOST_MARKS;
use crate::formats::formulas::infix::{Binding, Grammar};
use crate::model::acceptance::Acceptance;
use crate::model::logic::{Guard, Logic};

/// The engines recurse on conditions, on large stacks. Parity over the most marks is not as deep.
const DEEPEST_CONDITION: usize = 20_000;

/// Numbers that must lie below a count which the header may give only later.
#[derive(Default)]
pub struct Range {
    pub count: Option<u32>,
    highest: Option<(u32, Place)>,
}

impl Range {
    /// Takes the current number.
    #[inline]
    pub fn take(&mut self, lexer: &mut Lexer, what: &str) -> Result<u32> {
        let value = lexer.number(what)?;
        match self.count {
            Some(count) if value >= count => {
                return Err(lexer.error(Self::complaint(what, value, count)));
            }
            None if self.highest.as_ref().is_none_or(|(highest, _)| value > *highest) => {
                self.highest = Some((value, lexer.place()))
            }
            _ => {}
        }
        lexer.advance().map(|()| value)
    }

    /// Ends the header. Without a count in it, `default` holds.
    pub fn settle(&mut self, default: u32, lexer: &Lexer, what: &str) -> Result<()> {
        let count = *self.count.get_or_insert(default);
        match self.highest.take() {
            Some((value, place)) if value >= count => {
                Err(Error::at(&lexer.name, place, Self::complaint(what, value, count)))
            }
            _ => Ok(()),
        }
    }

    /// The message for a number that is not below its count.
    fn complaint(what: &str, value: u32, count: u32) -> String {
        format!("{value} is out of range for {what}: the header declares {count}")
    }
}

/// Reads `&` or `|`, and says whether it is the conjunction.
fn junction(lexer: &mut Lexer) -> Result<Option<(bool, Binding)>> {
    Ok(if lexer.eat(Token::Symbol(b'&'))? {
        Some((true, Binding::left(2)))
    } else {
        lexer.eat(Token::Symbol(b'|'))?.then_some((false, Binding::left(1)))
    })
}

/// Reads `t` or `f`.
fn constant(lexer: &mut Lexer) -> Result<Option<bool>> {
    let value = match (lexer.token, lexer.text()) {
        (Token::Identifier, b"t") => true,
        (Token::Identifier, b"f") => false,
        _ => return Ok(None),
    };
    lexer.advance().map(|()| Some(value))
}

/// What the labels of one automaton are built from.
#[derive(Default)]
pub struct Labels {
    pub logic: Logic,
    pub aliases: FxHashMap<Vec<u8>, Guard>,
    pub propositions: Range,
}

impl Grammar for (&mut Lexer, &mut Labels) {
    type Value = Guard;
    type Prefix = ();
    type Infix = bool;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        self.0.eat(Token::Symbol(bracket))
    }

    fn prefix(&mut self) -> Result<Option<()>> {
        Ok(self.0.eat(Token::Symbol(b'!'))?.then_some(()))
    }

    fn operand(&mut self) -> Result<Guard> {
        let (lexer, labels) = self;
        if lexer.token == Token::Alias {
            let guard = labels.aliases.get(lexer.text()).ok_or_else(|| {
                lexer.error(format!("the alias {} is not defined", lexer.shown()))
            })?;
            return lexer.advance().map(|()| *guard);
        }
        match constant(lexer)? {
            Some(value) => Ok(Guard::constant(value)),
            None => {
                let proposition = labels.propositions.take(lexer, "a proposition")?;
                Ok(labels.logic.variable(Variable::from_raw(proposition)))
            }
        }
    }

    fn infix(&mut self) -> Result<Option<(bool, Binding)>> {
        junction(self.0)
    }

    fn apply_prefix(&mut self, (): (), operand: Guard) -> Result<Guard> {
        Ok(!operand)
    }

    fn apply_infix(&mut self, conjunction: bool, left: Guard, right: Guard) -> Result<Guard> {
        Ok(if conjunction { self.1.logic.and(left, right) } else { self.1.logic.or(left, right) })
    }

    fn expected(&mut self, what: &str) -> Error {
        self.0.expected(what)
    }
}

/// The acceptance sets of one automaton.
#[derive(Default)]
pub struct Sets {
    pub numbers: Range,
    /// The marks: each set that the condition mentions, and whether its complement is meant.
    pub marks: Interner<Mark, (u32, bool)>,
}

impl Grammar for (&mut Lexer, &mut Sets) {
    /// A condition and how deeply it nests.
    type Value = (Acceptance, usize);
    type Prefix = std::convert::Infallible;
    type Infix = bool;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        self.0.eat(Token::Symbol(bracket))
    }

    fn prefix(&mut self) -> Result<Option<Self::Prefix>> {
        Ok(None)
    }

    fn operand(&mut self) -> Result<Self::Value> {
        let (lexer, sets) = self;
        let atom = match (lexer.token, lexer.text()) {
            (Token::Identifier, b"Inf") => Acceptance::Inf,
            (Token::Identifier, b"Fin") => Acceptance::Fin,
            _ => {
                let value = constant(lexer)?;
                let value = value.ok_or_else(|| lexer.expected("`Inf`, `Fin`, `t` or `f`"))?;
                return Ok((Acceptance::constant(value), 0));
            }
        };
        lexer.advance()?;
        lexer.expect(b'(')?;
        let complemented = lexer.eat(Token::Symbol(b'!'))?;
        let set = sets.numbers.take(lexer, "an acceptance set")?;
        let mark = sets.marks.intern((set, complemented));
        if sets.marks.len() > MOST_MARKS {
            return Err(lexer.error(format!(
                "the condition uses more than {MOST_MARKS} acceptance sets, the limit"
            )));
        }
        lexer.expect(b')').map(|()| (atom(mark), 0))
    }

    fn infix(&mut self) -> Result<Option<(bool, Binding)>> {
        junction(self.0)
    }

    fn apply_prefix(&mut self, operator: Self::Prefix, _: Self::Value) -> Result<Self::Value> {
        match operator {}
    }

    fn apply_infix(
        &mut self,
        conjunction: bool,
        left: Self::Value,
        right: Self::Value,
    ) -> Result<Self::Value> {
        let nested = |(condition, depth): &Self::Value| match (condition, conjunction) {
            (Acceptance::All(_), true) | (Acceptance::Any(_), false) => *depth,
            _ => depth + 1,
        };
        let depth = nested(&left).max(nested(&right));
        if depth > DEEPEST_CONDITION {
            return Err(self.0.error(format!(
                "the condition nests more than {DEEPEST_CONDITION} deep, the limit"
            )));
        }
        let join = if conjunction { Acceptance::all } else { Acceptance::any };
        Ok((join([left.0, right.0]), depth))
    }

    fn expected(&mut self, what: &str) -> Error {
        self.0.expected(what)
    }
}
