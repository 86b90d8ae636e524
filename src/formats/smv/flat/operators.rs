//! Prefix and infix operators.

use super::evaluator::Evaluator;
use super::faults::Fault;
use super::names::NodeId;
use super::values::{Scalar, Shape, Value};
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::{Expression, Infix, Link};
use crate::model::sorts::Sort;
use crate::model::terms::{Operator, Term};

impl Evaluator<'_> {
    /// `!`, on a Boolean or on each bit of a word.
    pub fn not(&mut self, operand: &Expression, scope: NodeId) -> Checked<Value> {
        let mut scalar = self.scalar(operand, scope)?;
        if !matches!(self.sort(scalar.term), Sort::Word { .. }) {
            scalar.term = self.boolean(scalar.term, operand.span)?;
        }
        Ok(Scalar { term: self.terms().not(scalar.term), ..scalar }.into())
    }

    /// Unary `-`.
    pub fn minus(&mut self, operand: &Expression, scope: NodeId) -> Checked<Value> {
        let scalar = self.scalar(operand, scope)?;
        let number = self.boolean_as_bit(scalar.term, scalar.term, operand.span)?;
        let term = operand.span.locate(self.terms().negate(number))?;
        Ok(Scalar { term, ..scalar }.into())
    }

    /// Applies the operators of one precedence from left to right.
    pub fn chain(&mut self, first: &Expression, links: &[Link], scope: NodeId) -> Checked<Value> {
        if links.iter().all(|link| link.infix == Infix::Union) {
            let operands = links.iter().map(|link| &link.operand);
            return self.union([first].into_iter().chain(operands), scope);
        }
        let mut left = self.evaluate(first, scope)?;
        for link in links {
            let right = self.evaluate(&link.operand, scope)?;
            left = self.infix(link.infix, &left, &right, link.span)?;
        }
        Ok(left)
    }

    /// One operator, on values of any shape.
    fn infix(&mut self, infix: Infix, left: &Value, right: &Value, span: Span) -> Checked<Value> {
        let (term, own_fault) = match infix {
            Infix::Range => return self.range(left, right, span),
            Infix::In => (self.includes(right, left, span)?, None),
            Infix::NotIn => {
                let is_in = self.includes(right, left, span)?;
                (self.terms().not(is_in), None)
            }
            Infix::Equal => self.equal_values(left, right, span)?,
            Infix::Unequal => {
                let (are_equal, fault) = self.equal_values(left, right, span)?;
                (self.terms().not(are_equal), fault)
            }
            _ => {
                let operands = [self.as_scalar(left, span)?, self.as_scalar(right, span)?];
                if infix.connective().is_some() {
                    return self.connective(infix, operands, span).map(Value::from);
                }
                self.on_numbers(infix, operands[0].term, operands[1].term, span)?
            }
        };
        let of_operands = self.either(left.fault, right.fault);
        Ok(Scalar { term, fault: self.either(of_operands, own_fault), is_mixed: false }.into())
    }

    /// Whether two scalars or two arrays are equal, and the faults of the arrays' elements.
    fn equal_values(&mut self, left: &Value, right: &Value, span: Span) -> Checked<(Term, Fault)> {
        let (Shape::Array(one), Shape::Array(other)) = (&left.shape, &right.shape) else {
            let operands = [self.as_scalar(left, span)?, self.as_scalar(right, span)?];
            return Ok((self.equal(operands[0], operands[1], span)?, None));
        };
        if one.elements.len() != other.elements.len() {
            return Err(span.flaw("arrays of different lengths cannot be compared"));
        }
        self.spend(one.elements.len(), span)?;
        let mut all = Term::TRUE;
        let mut fault = None;
        for (left, right) in one.elements.iter().zip(&other.elements) {
            let pair = self.infix(Infix::Equal, left, right, span)?;
            let pair = self.as_scalar(&pair, span)?;
            all = self.terms().and(all, pair.term);
            fault = self.either(fault, pair.fault);
        }
        Ok((all, fault))
    }

    /// A connective, on two Booleans or bit by bit on two words.
    fn connective(&mut self, infix: Infix, operands: [Scalar; 2], span: Span) -> Checked<Scalar> {
        let [first, second] = operands.map(|operand| operand.term);
        let left = self.constant_as_word(first, second, span)?;
        let left = self.bit_as_boolean(left);
        let right = self.constant_as_word(second, first, span)?;
        let right = self.bit_as_boolean(right);
        let is_logical = matches!(self.sort(left), Sort::Boolean | Sort::Word { .. });
        if !is_logical || !self.terms().have_same_sort(left, right) {
            return Err(span.flaw(format!(
                "expected two Booleans or two words of one type, but found {} and {}",
                self.sort(first),
                self.sort(second)
            )));
        }
        let terms = self.terms();
        let term = match infix {
            Infix::And => terms.and(left, right),
            Infix::Or => terms.or(left, right),
            Infix::Implies => terms.implies(left, right),
            Infix::Xor => terms.xor(left, right),
            _ => {
                let differ = terms.xor(left, right);
                terms.not(differ)
            }
        };
        let faults = operands.map(|operand| operand.fault);
        Ok(Scalar { term, fault: self.undecided(infix, [left, right], faults), is_mixed: false })
    }

    /// The faults of a connective's operands, each unless the other operand decides the result.
    fn undecided(&mut self, infix: Infix, operands: [Term; 2], faults: [Fault; 2]) -> Fault {
        let deciding_values = match infix {
            _ if faults == [None; 2] => return None,
            _ if *self.sort(operands[0]) != Sort::Boolean => None,
            Infix::And => Some([false, false]),
            Infix::Or => Some([true, true]),
            Infix::Implies => Some([false, true]),
            _ => None,
        };
        let Some(deciding_values) = deciding_values else {
            return self.either(faults[0], faults[1]);
        };
        let mut fault = None;
        for (own, other) in [(0, 1), (1, 0)] {
            let other_fails = self.flat.faults.when(faults[other]);
            let terms = self.terms();
            let leaves_open = terms.xor(operands[other], terms.boolean(deciding_values[other]));
            let matters = terms.or(leaves_open, other_fails);
            let own_fault = self.within(faults[own], matters);
            fault = self.either(fault, own_fault);
        }
        fault
    }

    /// An ordering, arithmetic, a shift or a concatenation, with the fault that it adds.
    fn on_numbers(
        &mut self,
        infix: Infix,
        left: Term,
        right: Term,
        span: Span,
    ) -> Checked<(Term, Fault)> {
        match infix {
            Infix::ShiftLeft => return self.shift(Operator::ShiftLeft, left, right, span),
            Infix::ShiftRight => return self.shift(Operator::ShiftRight, left, right, span),
            Infix::Concatenate => {
                return Ok((span.locate(self.terms().concatenate(left, right))?, None));
            }
            _ => {}
        }
        let [left, right] = self.numbers(left, right, span)?;
        let terms = self.terms();
        let term = span.locate(match infix {
            Infix::Less => terms.less(left, right),
            Infix::AtMost => terms.at_most(left, right),
            Infix::Greater => terms.less(right, left),
            Infix::AtLeast => terms.at_most(right, left),
            Infix::Add => terms.arithmetic(Operator::Add, left, right),
            Infix::Subtract => terms.arithmetic(Operator::Subtract, left, right),
            Infix::Multiply => terms.arithmetic(Operator::Multiply, left, right),
            Infix::Divide => terms.arithmetic(Operator::Divide, left, right),
            _ => terms.arithmetic(Operator::Remainder, left, right),
        })?;
        if !matches!(infix, Infix::Divide | Infix::Remainder) {
            return Ok((term, None));
        }
        let is_zero =
            span.locate(terms.zero_like(right).and_then(|zero| terms.equal(right, zero)))?;
        Ok((term, self.flat.faults.here(is_zero, span, || "this can be a division by zero".into())))
    }

    /// A shift, whose amount must be from 0 to the width.
    fn shift(
        &mut self,
        operator: Operator,
        word: Term,
        mut amount: Term,
        span: Span,
    ) -> Checked<(Term, Fault)> {
        let terms = self.terms();
        if *terms.sort(amount) == Sort::Boolean {
            amount = span.locate(terms.as_integer(amount))?;
        }
        let term = span.locate(terms.shift(operator, word, amount))?;
        let width = span.locate(terms.width(word))?;
        let number = span.locate(terms.as_integer(amount))?;
        let fits = span.locate(terms.fits(number, &Sort::range(0, width)))?;
        let fails = terms.not(fits);
        let text = || format!("the amount of this shift can be out of the range 0..{width}");
        Ok((term, self.flat.faults.here(fails, span, text)))
    }
}
