//! The few conversions that need no cast.
//!
//! Before NuSMV 2.5.1 Booleans were the numbers 0 and 1. Such a number is therefore taken wherever
//! a Boolean is expected. The other direction would hide type errors in today's models, so only a
//! model that shows its age, by writing `0` or `1` for a Boolean, may compute with Booleans.

use num_bigint::BigInt;

use super::evaluator::Evaluator;
use super::values::Scalar;
use crate::formats::smv::syntax::source::{Checked, Origin, Span};
use crate::model::sorts::{Sort, Value};
use crate::model::terms::Term;

/// Whether the sort has no values but 0 and 1.
fn is_bit(sort: &Sort) -> bool {
    matches!(sort, Sort::Integer { least, greatest } if *least >= BigInt::ZERO && greatest.bits() <= 1)
}

/// Whether one sort has only names and the other only integers.
pub fn are_unlike(left: &Sort, right: &Sort) -> bool {
    let has_only_names = |sort: &Sort| sort.has_names() && sort.bounds().is_none();
    let has_only_numbers = |sort: &Sort| sort.is_scalar() && !sort.has_names();
    has_only_names(left) && has_only_numbers(right)
        || has_only_numbers(left) && has_only_names(right)
}

/// Whether the sort has both names and integers.
pub fn is_mixed(sort: &Sort) -> bool {
    sort.has_names() && sort.bounds().is_some()
}

impl Evaluator<'_> {
    /// The term as a Boolean if it is 0 or 1, and else as it is.
    pub fn bit_as_boolean(&mut self, term: Term) -> Term {
        if !is_bit(self.sort(term)) {
            return term;
        }
        self.flat.is_old |= self.number_of(term).is_some();
        self.terms().as_boolean(term).unwrap_or(term)
    }

    /// Fails if the term is no Boolean.
    pub fn boolean(&mut self, term: Term, span: Span) -> Checked<Term> {
        let term = self.bit_as_boolean(term);
        match self.sort(term) {
            Sort::Boolean => Ok(term),
            other => Err(span.flaw(format!("expected boolean, but found {other}"))),
        }
    }

    /// The term as 0 or 1 if it is a Boolean, and else as it is. `other` is what it meets.
    pub fn boolean_as_bit(&mut self, term: Term, other: Term, span: Span) -> Checked<Term> {
        if *self.sort(term) != Sort::Boolean || matches!(self.sort(other), Sort::Word { .. }) {
            return Ok(term);
        } else if self.boolean_as_number.is_none() {
            let cause = match self.sort(other) {
                Sort::Boolean => "expected an integer, but found boolean".into(),
                sort => format!("the types boolean and {sort} do not go together"),
            };
            self.boolean_as_number = Some(span.flaw(cause + "; `toint` makes a number of it"));
        }
        span.locate(self.terms().as_integer(term))
    }

    /// Fails if a Boolean was used as a number, unless the model is old.
    pub fn check_age(&mut self) -> Checked<()> {
        self.boolean_as_number.take().filter(|_| !self.flat.is_old).map_or(Ok(()), Err)
    }

    /// In a query, an integer constant beside a word that can hold it is such a word.
    pub fn constant_as_word(&mut self, term: Term, other: Term, span: Span) -> Checked<Term> {
        if span.origin == Origin::Query
            && let sort @ &Sort::Word { width, signed } = self.sort(other)
            && self.sort(term).is_scalar()
            && self
                .number_of(term)
                .is_some_and(|number| sort.contains(&Value::number(number.clone())))
        {
            return span.locate(self.terms().as_word(term, width, signed));
        }
        Ok(term)
    }

    /// The operands of arithmetic or of an ordering.
    pub fn numbers(&mut self, left: Term, right: Term, span: Span) -> Checked<[Term; 2]> {
        let convert = |this: &mut Self, term, other| {
            let term = this.boolean_as_bit(term, other, span)?;
            this.constant_as_word(term, other, span)
        };
        Ok([convert(self, left, right)?, convert(self, right, left)?])
    }

    /// Gives the values of the arms of a `case`, or the operands of `=`, one type if that can be done.
    pub fn unify(&mut self, terms: &mut [Term], span: Span) -> Checked<()> {
        let Some(&other) = terms.iter().find(|&&term| *self.sort(term) != Sort::Boolean) else {
            return Ok(());
        };
        let has_boolean = terms.iter().any(|&term| *self.sort(term) == Sort::Boolean);
        let is_logical = |sort: &Sort| *sort == Sort::Boolean || is_bit(sort);
        let are_logical = has_boolean && terms.iter().all(|&term| is_logical(self.sort(term)));
        let has_names = terms.iter().any(|&term| self.sort(term).has_names());
        let word = terms.iter().copied().find(|&term| matches!(self.sort(term), Sort::Word { .. }));
        for term in terms {
            if are_logical {
                *term = self.bit_as_boolean(*term);
            } else if let Some(word) = word {
                *term = self.constant_as_word(*term, word, span)?;
            } else if !has_names {
                *term = self.boolean_as_bit(*term, other, span)?;
            }
        }
        Ok(())
    }

    /// Whether two terms have the same value.
    pub fn equal_terms(&mut self, left: Term, right: Term, span: Span) -> Checked<Term> {
        let mut operands = [left, right];
        self.unify(&mut operands, span)?;
        span.locate(self.terms().equal(operands[0], operands[1]))
    }

    /// `=`, which does not compare names with integers unless the type of one side has both.
    pub fn equal(&mut self, left: Scalar, right: Scalar, span: Span) -> Checked<Term> {
        let sorts = [self.sort(left.term), self.sort(right.term)];
        if !left.is_mixed && !right.is_mixed && are_unlike(sorts[0], sorts[1]) {
            return Err(span.flaw(format!("{} cannot be compared with {}", sorts[0], sorts[1])));
        }
        let term = self.equal_terms(left.term, right.term, span)?;
        let is_constant = |term| self.flat.model.terms.value(term).is_some();
        if span.origin == Origin::Query
            && term == Term::FALSE
            && !(is_constant(left.term) && is_constant(right.term))
        {
            let sorts = [self.sort(left.term), self.sort(right.term)];
            let cause = format!("the types {} and {} have no value in common", sorts[0], sorts[1]);
            self.warnings.push(cause);
        }
        Ok(term)
    }
}
