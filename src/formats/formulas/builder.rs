//! Builds the nodes of a formula. What has no temporal operator becomes a single guard.

use super::guards::Atoms;
use crate::base::{Numbering, number};
use crate::model::Named;
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::Guard;

/// The index of a node of the formula that is being built.
#[derive(Clone, Copy)]
pub struct Subformula(u32);

/// The steps that `X[n]`, `F[n:m]` or `G[n:m]` speaks of, counted from now.
#[derive(Clone, Copy)]
pub struct Window {
    pub first: u32,
    /// `None` means for ever.
    pub last: Option<u32>,
}

/// The subformulas so far. Equal ones are one node.
#[derive(Default)]
pub struct Builder {
    pub atoms: Atoms,
    nodes: Numbering<Node>,
}

impl Builder {
    fn node(&mut self, node: Node) -> Subformula {
        Subformula(number(&mut self.nodes, node))
    }

    /// The formula that the guard holds at this step.
    pub fn now(&mut self, guard: Guard) -> Subformula {
        self.node(Node::Now(guard))
    }

    /// The guard of a subformula without temporal operators.
    pub fn guard_of(&self, Subformula(index): Subformula) -> Option<Guard> {
        if let Node::Now(guard) = self.nodes[index as usize] { Some(guard) } else { None }
    }

    /// The operand under a prefix operator.
    pub fn unary(&mut self, operator: Unary, operand: Subformula) -> Subformula {
        match (operator, self.guard_of(operand)) {
            (Unary::Not, Some(guard)) => self.now(!guard),
            _ => self.node(Node::Unary(operator, operand.0)),
        }
    }

    /// The operands under an infix operator.
    pub fn binary(&mut self, operator: Binary, left: Subformula, right: Subformula) -> Subformula {
        let guards = self.guard_of(left).zip(self.guard_of(right));
        match guards.and_then(|(left, right)| self.atoms.connected(operator, left, right)) {
            Some(guard) => self.now(guard),
            None => self.node(Node::Binary(operator, left.0, right.0)),
        }
    }

    /// Writes a window out: `F[1:3] a` is `X (a | X (a | X a))`.
    pub fn within(&mut self, operator: Unary, window: Window, operand: Subformula) -> Subformula {
        let junction = if operator == Unary::Finally { Binary::Or } else { Binary::And };
        let mut formula =
            if window.last.is_some() { operand } else { self.unary(operator, operand) };
        for _ in window.first..window.last.unwrap_or(window.first) {
            let later = self.unary(Unary::Next, formula);
            formula = self.binary(junction, operand, later);
        }
        for _ in 0..window.first {
            formula = self.unary(Unary::Next, formula);
        }
        formula
    }

    /// The whole formula, with the names of its atoms.
    pub fn finish(self, Subformula(root): Subformula) -> Named<Formula> {
        self.atoms.named(Formula { nodes: self.nodes.into_iter().collect(), root })
    }
}
