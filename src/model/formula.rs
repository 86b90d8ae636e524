//! Formulas of linear temporal logic with past, as the user wrote them.

use super::logic::Guard;

/// The operators with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Not,
    Next,
    Finally,
    Globally,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

/// The operators with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    And,
    Or,
    Xor,
    Implies,
    Equivalent,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
    Triggered,
}

/// Operands are indices of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A subformula without temporal operators.
    Now(Guard),
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
}

/// A flat list, so that nothing recurses on the nesting.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub nodes: Vec<Node>,
    pub root: u32,
}

impl Formula {
    /// Turns the formula into its negation.
    pub fn negate(&mut self) {
        self.nodes.push(Node::Unary(Unary::Not, self.root));
        self.root = self.nodes.len() as u32 - 1;
    }

    /// Replaces every guard.
    pub fn map_guards(&mut self, map: impl Fn(Guard) -> Guard) {
        for node in &mut self.nodes {
            if let Node::Now(guard) = node {
                *guard = map(*guard);
            }
        }
    }
}
