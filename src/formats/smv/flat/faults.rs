//! When evaluating an expression is an error, and where.
//!
//! Terms are total, so a division by zero has a value like any other. A fault says that this value
//! must not be relied on. As in NuSMV it vanishes where it cannot matter: in an arm of a `case`
//! that is not taken, and beside an operand that decides a conjunction or a disjunction.

use crate::base::ids::{IdVec, id};
use crate::formats::smv::syntax::source::Span;
use crate::model::terms::{Term, Terms};

id! {
    /// A node of [`Faults`].
    pub struct FaultId;
}

/// `None` says that evaluating is never an error.
pub type Fault = Option<FaultId>;

/// Why a fault occurs.
#[derive(Clone, Debug)]
pub enum Cause {
    /// The operation at this place fails, as the text says.
    Here(Span, String),
    Either(FaultId, FaultId),
    /// That fault occurs, and matters.
    Within(FaultId),
    /// That fault occurs in the next state.
    Later(FaultId),
}

/// All faults of a model, each with the condition under which it occurs.
#[derive(Clone, Debug, Default)]
pub struct Faults(IdVec<FaultId, (Term, Cause)>);

impl Faults {
    /// The condition under which the fault occurs.
    pub fn when(&self, fault: Fault) -> Term {
        fault.map_or(Term::FALSE, |id| self.0[id].0)
    }

    /// Why it occurs.
    pub fn cause(&self, id: FaultId) -> &Cause {
        &self.0[id].1
    }

    /// The fault of the operation at `span`, which fails under this condition.
    pub fn here(&mut self, when: Term, span: Span, text: impl FnOnce() -> String) -> Fault {
        (when != Term::FALSE).then(|| self.0.push((when, Cause::Here(span, text()))))
    }

    /// The fault that occurs when one of these does.
    pub fn either(&mut self, terms: &mut Terms, first: Fault, second: Fault) -> Fault {
        match (first, second) {
            (Some(one), Some(other)) if one != other => {
                let when = terms.or(self.when(first), self.when(second));
                Some(self.0.push((when, Cause::Either(one, other))))
            }
            _ => first.or(second),
        }
    }

    /// The fault, as far as it occurs where the condition holds.
    pub fn within(&mut self, terms: &mut Terms, fault: Fault, condition: Term) -> Fault {
        let inner = fault?;
        let when = terms.and(self.when(fault), condition);
        (when != Term::FALSE).then(|| self.0.push((when, Cause::Within(inner))))
    }

    /// The fault of `next(e)`, given that of `e` and its condition in the next state.
    pub fn later(&mut self, fault: Fault, when: Term) -> Fault {
        fault.map(|inner| self.0.push((when, Cause::Later(inner))))
    }
}
