//! Which CTL formulas mean what they do in LTL once their quantifiers are dropped.
//!
//! Call a formula *universal* if it holds in a state exactly when its LTL reading holds on all
//! paths from there, and *existential* if it does exactly when that holds on some path. A condition
//! on the state is both, and negation swaps the two. The other rules keep the choice of a path out
//! of disjunctions and eventualities: "all paths satisfy φ or ψ" splits only if the state decides
//! one of the two. This is Maidl's deterministic fragment of ACTL, from "The common fragment of CTL
//! and LTL" (2000). It also holds for fair paths, as fairness does not depend on a path's start.

use super::syntax::tree::{Expression, Form, Infix, Link, Modality, Quantifier, Temporal};
use crate::model::formula::Unary;

/// What a formula is known to be.
#[derive(Clone, Copy)]
struct Class {
    is_universal: bool,
    is_existential: bool,
    is_state: bool,
}

impl Class {
    const STATE: Self = Self { is_universal: true, is_existential: true, is_state: true };
    const NEITHER: Self = Self { is_universal: false, is_existential: false, is_state: false };

    /// That of the negation.
    fn negated(self) -> Self {
        Self { is_universal: self.is_existential, is_existential: self.is_universal, ..self }
    }

    /// That of the conjunction.
    fn and(self, other: Self) -> Self {
        let is_split = self.is_state || other.is_state;
        Self {
            is_universal: self.is_universal && other.is_universal,
            is_existential: self.is_existential && other.is_existential && is_split,
            is_state: self.is_state && other.is_state,
        }
    }

    /// That of the disjunction.
    fn or(self, other: Self) -> Self {
        self.negated().and(other.negated()).negated()
    }
}

/// Whether a lasso violates the LTL reading of the formula exactly if the formula is false.
pub fn is_linear(formula: &Expression) -> bool {
    class(formula).is_universal
}

/// The class of a formula.
fn class(formula: &Expression) -> Class {
    match &formula.form {
        _ if !formula.is_temporal => Class::STATE,
        Form::Not(operand) => class(operand).negated(),
        Form::Chain(first, links) => links.iter().fold(class(first), joined),
        Form::Temporal(temporal) => quantified(temporal),
        _ => Class::NEITHER,
    }
}

/// The class of a connective.
fn joined(left: Class, link: &Link) -> Class {
    let right = class(&link.operand);
    match link.infix {
        Infix::And => left.and(right),
        Infix::Or => left.or(right),
        Infix::Implies => left.negated().or(right),
        _ => left.negated().or(right).and(right.negated().or(left)),
    }
}

/// The class of a CTL operator.
fn quantified(temporal: &Temporal) -> Class {
    let operand = class(&temporal.operand);
    let left = match &temporal.operator {
        Modality::Binary(_, left) => class(left),
        _ => Class::STATE,
    };
    let is_next = matches!(temporal.operator, Modality::Unary(Unary::Next));
    let is_globally = matches!(temporal.operator, Modality::Unary(Unary::Globally));
    match temporal.quantifier {
        Some(Quantifier::All) => {
            let is_decided = is_next || is_globally || operand.is_state;
            let is_universal = left.is_universal && operand.is_universal && is_decided;
            Class { is_universal, ..Class::NEITHER }
        }
        Some(Quantifier::Some) => {
            let is_decided = left.is_state && (!is_globally || operand.is_state);
            Class { is_existential: operand.is_existential && is_decided, ..Class::NEITHER }
        }
        None => Class::NEITHER,
    }
}
