//! Turns a temporal formula into one over atoms, which are the conditions below its connectives.

use super::syntax::source::{Checked, Span};
use super::syntax::tree::{Expression, Form, Logic as Language, Modality, Temporal, Window};
use crate::base::ids::{Id, Variable};
use crate::base::{Numbering, number};
use crate::model::Named;
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::{Guard, Logic};

/// Bounded operators are written out, up to so many steps in one formula.
const MOST_UNFOLDED_STEPS: u32 = 100_000;

/// What a translation needs to know of the conditions in a formula.
pub trait Atoms {
    /// Whether evaluating this condition on its own may be an error.
    fn is_fallible(&mut self, condition: &Expression) -> Checked<bool>;

    /// The name under which the condition is an atom.
    fn name(&mut self, condition: &Expression) -> Checked<String>;
}

/// The formula in LTL. CTL loses its quantifiers, and an invariant gains `G`.
pub fn translate(
    formula: &Expression,
    language: Language,
    atoms: &mut dyn Atoms,
) -> Checked<Named<Formula>> {
    let mut translator = Translator {
        atoms,
        language,
        logic: Logic::default(),
        names: Numbering::default(),
        nodes: Numbering::default(),
        unfolded: 0,
    };
    let root = if language == Language::Invariant {
        let holds = translator.atom(formula)?;
        let holds = translator.node(Node::Now(holds));
        translator.node(Node::Unary(Unary::Globally, holds))
    } else {
        translator.formula(formula)?
    };
    let Translator { logic, names, nodes, .. } = translator;
    let content = Formula { nodes: nodes.into_iter().collect(), root };
    Ok(Named { logic, names: names.into_iter().collect(), content })
}

/// A formula that is being built.
struct Translator<'a> {
    atoms: &'a mut dyn Atoms,
    language: Language,
    logic: Logic,
    names: Numbering<String>,
    nodes: Numbering<Node>,
    unfolded: u32,
}

impl Translator<'_> {
    /// The index of a node.
    fn node(&mut self, node: Node) -> u32 {
        number(&mut self.nodes, node)
    }

    /// The node of a formula.
    fn formula(&mut self, formula: &Expression) -> Checked<u32> {
        let node = match &formula.form {
            Form::Not(operand) if formula.is_temporal => {
                Node::Unary(Unary::Not, self.formula(operand)?)
            }
            Form::Chain(first, links) if formula.is_temporal => {
                let mut left = self.formula(first)?;
                for link in links {
                    let right = self.formula(&link.operand)?;
                    let connective = link.infix.connective().unwrap_or(Binary::And);
                    left = self.node(Node::Binary(connective, left, right));
                }
                return Ok(left);
            }
            Form::Temporal(temporal) => return self.temporal(temporal, formula.span),
            // In `y != 0 -> x / y > 1` the first part protects the second, so they stay together.
            _ if self.has_fallible_part(formula)? => Node::Now(self.atom(formula)?),
            _ => Node::Now(self.condition(formula)?),
        };
        Ok(self.node(node))
    }

    /// Whether one of the conditions below the connectives may be an error to evaluate.
    fn has_fallible_part(&mut self, condition: &Expression) -> Checked<bool> {
        match &condition.form {
            Form::Not(operand) => self.has_fallible_part(operand),
            Form::Chain(first, links) if links[0].infix.connective().is_some() => {
                let mut is_fallible = self.has_fallible_part(first)?;
                for link in links {
                    is_fallible = is_fallible || self.has_fallible_part(&link.operand)?;
                }
                Ok(is_fallible)
            }
            _ => self.atoms.is_fallible(condition),
        }
    }

    /// The guard of a condition, over the atoms below its connectives.
    fn condition(&mut self, condition: &Expression) -> Checked<Guard> {
        match &condition.form {
            Form::Boolean(value) => Ok(Guard::constant(*value)),
            Form::Not(operand) => Ok(!self.condition(operand)?),
            Form::Chain(first, links) if links[0].infix.connective().is_some() => {
                let mut left = self.condition(first)?;
                for link in links {
                    let right = self.condition(&link.operand)?;
                    left = match link.infix.connective() {
                        Some(Binary::And) => self.logic.and(left, right),
                        Some(Binary::Or) => self.logic.or(left, right),
                        Some(Binary::Implies) => self.logic.or(!left, right),
                        Some(Binary::Xor) => !self.logic.equal(left, right),
                        _ => self.logic.equal(left, right),
                    };
                }
                Ok(left)
            }
            _ => self.atom(condition),
        }
    }

    /// The guard of a condition that is one atom.
    fn atom(&mut self, condition: &Expression) -> Checked<Guard> {
        let name = self.atoms.name(condition)?;
        Ok(self.logic.variable(Variable::from_raw(number(&mut self.names, name))))
    }

    /// The node of a temporal operator.
    fn temporal(&mut self, temporal: &Temporal, span: Span) -> Checked<u32> {
        match (self.language, temporal.quantifier) {
            (Language::Ctl, None) => return Err(span.flaw("an LTL operator cannot stand in CTL")),
            (Language::Ltl, Some(_)) => return Err(span.flaw("a CTL operator cannot stand in LTL")),
            _ => {}
        }
        let left = match &temporal.operator {
            Modality::Unary(_) => self.node(Node::Now(Guard::TRUE)),
            Modality::Binary(_, left) | Modality::LeadsTo(left) => self.formula(left)?,
        };
        let right = self.formula(&temporal.operand)?;
        let node = match (&temporal.operator, temporal.window) {
            (&Modality::Unary(unary), None) => Node::Unary(unary, right),
            (&Modality::Binary(binary, _), None) => Node::Binary(binary, left, right),
            (Modality::LeadsTo(_), _) => {
                let response = self.node(Node::Unary(Unary::Finally, right));
                let implication = self.node(Node::Binary(Binary::Implies, left, response));
                Node::Unary(Unary::Globally, implication)
            }
            (Modality::Unary(unary @ (Unary::Globally | Unary::Historically)), Some(window)) => {
                let binary = if *unary == Unary::Globally { Binary::Until } else { Binary::Since };
                let violated = self.node(Node::Unary(Unary::Not, right));
                Node::Unary(Unary::Not, self.unfold(binary, [left, violated], window, span)?)
            }
            (Modality::Unary(Unary::Once) | Modality::Binary(Binary::Since, _), Some(window)) => {
                return self.unfold(Binary::Since, [left, right], window, span);
            }
            (_, Some(window)) => return self.unfold(Binary::Until, [left, right], window, span),
        };
        Ok(self.node(node))
    }

    /// `left U right` or `left S right`, where `right` holds within the window and `left` at every
    /// step from now up to that one.
    fn unfold(
        &mut self,
        binary: Binary,
        [left, right]: [u32; 2],
        window: Window,
        span: Span,
    ) -> Checked<u32> {
        let steps = window.last.unwrap_or(window.first);
        self.unfolded = self.unfolded.saturating_add(steps);
        if self.unfolded > MOST_UNFOLDED_STEPS {
            return Err(span.flaw(format!(
                "the bounds of this formula add up to more than {MOST_UNFOLDED_STEPS}, the limit"
            )));
        }
        let step = if binary == Binary::Until { Unary::Next } else { Unary::Yesterday };
        let mut rest = match window.last {
            Some(_) => right,
            None => self.node(Node::Binary(binary, left, right)),
        };
        for distance in (0..steps).rev() {
            rest = self.node(Node::Unary(step, rest));
            if self.nodes[left as usize] != Node::Now(Guard::TRUE) {
                rest = self.node(Node::Binary(Binary::And, left, rest));
            }
            if distance >= window.first {
                rest = self.node(Node::Binary(Binary::Or, right, rest));
            }
        }
        Ok(rest)
    }
}
