//! Constants and Booleans. These cannot fail; `not`, `and`, `or` and `xor` also take words of one
//! sort, and the caller answers for that.

use num_bigint::BigInt;

use crate::model::sorts::{Sort, Value};
use crate::model::terms::{Operator, Term, Terms};
use crate::words::evaluation;

/// A term, or in words why there is none. The caller knows the place.
pub type Built = Result<Term, String>;

impl Terms {
    /// True or false.
    pub fn boolean(&self, value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }

    /// An integer constant.
    pub fn integer(&mut self, number: impl Into<BigInt>) -> Term {
        self.scalar(Value::number(number))
    }

    /// A symbolic constant.
    pub fn name(&mut self, name: &str) -> Term {
        self.scalar(Value::Name(name.into()))
    }

    /// A number or a name, whose sort has that one value.
    pub fn scalar(&mut self, value: Value) -> Term {
        let sort = Sort::enumeration([value.clone()]);
        self.insert(Operator::Constant(value), &[], sort)
    }

    /// The negation.
    pub fn not(&mut self, term: Term) -> Term {
        match self.operator(term) {
            Operator::Not => self.operands(term)[0],
            _ => self.folded(Operator::Not, &[term], self.sort(term).clone()),
        }
    }

    /// The conjunction.
    pub fn and(&mut self, left: Term, right: Term) -> Term {
        match (left.min(right), left.max(right)) {
            (Term::FALSE, _) => Term::FALSE,
            (first, second) if first == Term::TRUE || first == second => second,
            (first, second) => {
                self.folded(Operator::And, &[first, second], self.sort(left).clone())
            }
        }
    }

    /// The disjunction.
    pub fn or(&mut self, left: Term, right: Term) -> Term {
        match (left.min(right), left.max(right)) {
            (first, second) if first == Term::FALSE || first == second => second,
            (Term::TRUE, _) => Term::TRUE,
            (first, second) => self.folded(Operator::Or, &[first, second], self.sort(left).clone()),
        }
    }

    /// The exclusive or.
    pub fn xor(&mut self, left: Term, right: Term) -> Term {
        match (left.min(right), left.max(right)) {
            (Term::FALSE, other) => other,
            (Term::TRUE, other) => self.not(other),
            (first, second) => {
                self.folded(Operator::Xor, &[first, second], self.sort(left).clone())
            }
        }
    }

    /// The implication.
    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let refuted = self.not(premise);
        self.or(refuted, conclusion)
    }

    /// The conjunction of any number of Booleans.
    pub fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::TRUE, |all, term| self.and(all, term))
    }

    /// Stores a term, or its value if the operands or the sort settle that.
    pub(super) fn folded(&mut self, operator: Operator, operands: &[Term], sort: Sort) -> Term {
        if let Sort::Integer { least, greatest } = &sort
            && least == greatest
        {
            return self.integer(least.clone());
        }
        // A constant array would be stored in full for each write.
        let is_array = matches!(sort, Sort::Array { .. });
        let values: Option<Vec<_>> = operands.iter().map(|&operand| self.value(operand)).collect();
        let values = values.filter(|_| !is_array);
        match values.and_then(|values| evaluation::apply(self, &operator, operands, &values, &sort))
        {
            Some(value) if sort.is_scalar() => self.scalar(value),
            Some(value) => self.insert(Operator::Constant(value), &[], sort),
            None => self.insert(operator, operands, sort),
        }
    }

    /// Like [`Self::folded`], for a sort that may pass a limit.
    pub(super) fn checked(&mut self, operator: Operator, operands: &[Term], sort: Sort) -> Built {
        sort.check()?;
        Ok(self.folded(operator, operands, sort))
    }
}
