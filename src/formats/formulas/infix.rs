//! Parses infix expressions of any depth, with a stack on the heap.

use crate::base::error::{Error, Result};

/// How tightly an infix operator binds, and whether a chain of them groups to the right.
#[derive(Clone, Copy)]
pub struct Binding {
    pub strength: u8,
    pub to_right: bool,
}

impl Binding {
    pub const fn left(strength: u8) -> Self {
        Self { strength, to_right: false }
    }

    pub const fn right(strength: u8) -> Self {
        Self { strength, to_right: true }
    }
}

/// Each reading method takes its token if that comes next. Prefix operators bind tightest.
pub trait Grammar {
    type Value;
    type Prefix;
    type Infix;

    fn bracket(&mut self, bracket: u8) -> Result<bool>;
    fn prefix(&mut self) -> Result<Option<Self::Prefix>>;
    fn operand(&mut self) -> Result<Self::Value>;
    fn infix(&mut self) -> Result<Option<(Self::Infix, Binding)>>;
    fn apply_prefix(&mut self, operator: Self::Prefix, operand: Self::Value)
    -> Result<Self::Value>;
    fn apply_infix(
        &mut self,
        operator: Self::Infix,
        left: Self::Value,
        right: Self::Value,
    ) -> Result<Self::Value>;
    fn expected(&mut self, what: &str) -> Error;
}

enum Pending<G: Grammar> {
    Bracket,
    Prefix(G::Prefix),
    Infix(G::Value, G::Infix, u8),
}

/// Reads one expression, and stops at the first token that cannot continue it.
pub fn parse<G: Grammar>(grammar: &mut G) -> Result<G::Value> {
    let mut pending = Vec::<Pending<G>>::new();
    loop {
        if grammar.bracket(b'(')? {
            pending.push(Pending::Bracket);
            continue;
        } else if let Some(operator) = grammar.prefix()? {
            pending.push(Pending::Prefix(operator));
            continue;
        }
        let mut value = grammar.operand()?;
        loop {
            let infix = grammar.infix()?;
            let goes_first = |earlier: &mut Pending<G>| match (earlier, &infix) {
                (Pending::Bracket, _) => false,
                (Pending::Infix(.., strength), Some((_, next))) => {
                    *strength >= next.strength + u8::from(next.to_right)
                }
                _ => true,
            };
            while let Some(earlier) = pending.pop_if(goes_first) {
                value = match earlier {
                    Pending::Prefix(operator) => grammar.apply_prefix(operator, value)?,
                    Pending::Infix(left, operator, _) => {
                        grammar.apply_infix(operator, left, value)?
                    }
                    Pending::Bracket => value,
                };
            }
            if let Some((operator, binding)) = infix {
                pending.push(Pending::Infix(value, operator, binding.strength));
                break;
            } else if pending.pop().is_none() {
                return Ok(value);
            } else if !grammar.bracket(b')')? {
                return Err(grammar.expected("an operator or `)`"));
            }
        }
    }
}
