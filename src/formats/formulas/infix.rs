//! Parses infix expressions of any depth, with a stack on the heap.

use crate::base::error::{Error, Result};

/// How tightly an infix operator binds, and whether a chain of them groups to the right.
#[derive(Clone, Copy)]
pub struct Binding {
    pub strength: u8,
    pub to_right: bool,
}

impl Binding {
    /// An operator whose chains group to the left.
    pub const fn left(strength: u8) -> Self {
        Self { strength, to_right: false }
    }

    /// An operator whose chains group to the right.
    pub const fn right(strength: u8) -> Self {
        Self { strength, to_right: true }
    }

    /// Whether an earlier operator of this strength takes the operand between the two.
    pub fn yields_to(self, earlier: u8) -> bool {
        earlier > self.strength || earlier == self.strength && !self.to_right
    }
}

/// The tokens of a language and what they mean. Each reading method takes its token if that
/// comes next.
pub trait Grammar {
    type Value;
    type Prefix;
    type Infix;

    /// Reads `(` or `)`.
    fn bracket(&mut self, bracket: u8) -> Result<bool>;
    /// Reads an operator that stands before its operand.
    fn prefix(&mut self) -> Result<Option<Self::Prefix>>;
    /// Reads what must come if no bracket or prefix does.
    fn operand(&mut self) -> Result<Self::Value>;
    /// Reads an operator that stands between its operands.
    fn infix(&mut self) -> Result<Option<(Self::Infix, Binding)>>;
    /// Gives a prefix operator its meaning.
    fn apply_prefix(&mut self, operator: Self::Prefix, operand: Self::Value)
    -> Result<Self::Value>;
    /// Gives an infix operator its meaning.
    fn apply_infix(
        &mut self,
        operator: Self::Infix,
        left: Self::Value,
        right: Self::Value,
    ) -> Result<Self::Value>;
    /// The error for something else than `what` coming next.
    fn expected(&mut self, what: &str) -> Error;

    /// How tightly a prefix operator binds. Usually that is tighter than all infix operators.
    fn strength(_operator: &Self::Prefix) -> u8 {
        u8::MAX
    }

    /// Hears that no bracket, only precedence, decides between a prefix and an infix operator.
    fn prefix_meets(&mut self, _earlier: &Self::Prefix, _later: &Self::Infix) {}

    /// The same for two infix operators. They are adjacent if no third stands between them.
    fn infix_meets(&mut self, _earlier: &Self::Infix, _later: &Self::Infix, _is_adjacent: bool) {}
}

/// What waits for the end of its right operand.
enum Pending<G: Grammar> {
    Bracket,
    Prefix(G::Prefix),
    Infix(G::Value, G::Infix, u8),
}

/// Reads one expression, and stops at the first token that cannot continue it.
///
/// This is the shunting-yard algorithm. An operator waits on the stack until one follows that
/// binds no tighter, or until its bracket closes.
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
            let next = grammar.infix()?;
            value = apply_pending(grammar, &mut pending, value, next.as_ref())?;
            if let Some((operator, binding)) = next {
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

/// Applies to the value the operators that go before `next`, or else all in the current bracket.
fn apply_pending<G: Grammar>(
    grammar: &mut G,
    pending: &mut Vec<Pending<G>>,
    mut value: G::Value,
    next: Option<&(G::Infix, Binding)>,
) -> Result<G::Value> {
    let mut is_adjacent = true;
    loop {
        let goes_first = |earlier: &mut Pending<G>| match (earlier, next) {
            (Pending::Bracket, _) => false,
            (_, None) => true,
            (Pending::Prefix(operator), Some((later, binding))) => {
                grammar.prefix_meets(operator, later);
                binding.yields_to(G::strength(operator))
            }
            (Pending::Infix(_, operator, strength), Some((later, binding))) => {
                grammar.infix_meets(operator, later, is_adjacent);
                binding.yields_to(*strength)
            }
        };
        value = match pending.pop_if(goes_first) {
            Some(Pending::Prefix(operator)) => grammar.apply_prefix(operator, value)?,
            Some(Pending::Infix(left, operator, _)) => {
                is_adjacent = false;
                grammar.apply_infix(operator, left, value)?
            }
            Some(Pending::Bracket) | None => return Ok(value),
        };
    }
}
