//! The built-in functions, `next`, and the selection of bits.

use std::sync::Arc;

use itertools::Itertools;
use num_traits::Signed;

use super::evaluator::Evaluator;
use super::names::{Entity, Meaning, NodeId};
use super::values::{Element, Scalar, Shape, Value};
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::{Expression, Form, Function};
use crate::model::sorts::{self, Sort};
use crate::model::terms::{Operator, Term, Terms};
use crate::words::builder::Built;

impl Evaluator<'_> {
    /// A function, which has as many arguments as it takes.
    pub fn call(
        &mut self,
        function: Function,
        arguments: &[Expression],
        scope: NodeId,
        span: Span,
    ) -> Checked<Value> {
        match function {
            Function::Next => {
                let value = self.evaluate(&arguments[0], scope)?;
                return self.in_next_state(&value, span);
            }
            Function::SizeOf => return self.size_of(&arguments[0], scope),
            Function::SignedConstant | Function::UnsignedConstant => {
                return self.word_constant(function == Function::SignedConstant, arguments, scope);
            }
            Function::Extend | Function::Resize => {
                let word = self.scalar(&arguments[0], scope)?;
                let mut width: usize = self.small_constant(&arguments[1], scope)?;
                if function == Function::Extend {
                    width = width.saturating_add(span.locate(self.terms().width(word.term))?);
                }
                let term = span.locate(resized(self.terms(), word.term, width))?;
                return Ok(Scalar { term, ..word }.into());
            }
            _ => {}
        }
        let mut operands = Vec::with_capacity(arguments.len());
        let mut fault = None;
        for argument in arguments {
            let operand = match function {
                Function::Count | Function::Word1 => self.condition(argument, scope)?,
                _ => self.scalar(argument, scope)?,
            };
            operands.push(operand.term);
            fault = self.either(fault, operand.fault);
        }
        if let (Function::Min | Function::Max, &[left, right]) = (function, &operands[..]) {
            operands = self.numbers(left, right, span)?.into();
        }
        let term = span.locate(applied(self.terms(), function, &operands))?;
        Ok(Scalar { term, fault, is_mixed: false }.into())
    }

    /// `word[highest : lowest]`.
    pub fn bits(
        &mut self,
        operands: &[Expression; 3],
        scope: NodeId,
        span: Span,
    ) -> Checked<Value> {
        let word = self.scalar(&operands[0], scope)?;
        let highest = self.small_constant(&operands[1], scope)?;
        let lowest = self.small_constant(&operands[2], scope)?;
        let term = span.locate(self.terms().extract(word.term, highest, lowest))?;
        Ok(Scalar { term, ..word }.into())
    }

    /// `sizeof`. That of a variable needs only its type, so that other types can use it.
    fn size_of(&mut self, word: &Expression, scope: NodeId) -> Checked<Value> {
        let meaning = match &word.form {
            Form::Path(path) => self.designate(path, scope)?,
            _ => Meaning::Value(self.evaluate(word, scope)?),
        };
        if let Meaning::Node(node) = meaning
            && let Entity::Variable(_, Sort::Word { width, .. }) =
                self.flat.names.nodes[node].entity
        {
            return Ok(self.terms().integer(width).into());
        }
        let value = self.value_of(meaning, word.span)?;
        let term = self.as_scalar(&value, word.span)?.term;
        let width = word.span.locate(self.terms().width(term))?;
        Ok(self.terms().integer(width).into())
    }

    /// `swconst` or `uwconst`.
    fn word_constant(
        &mut self,
        signed: bool,
        arguments: &[Expression],
        scope: NodeId,
    ) -> Checked<Value> {
        let number = self.constant(&arguments[0], scope)?;
        let width = self.small_constant(&arguments[1], scope)?;
        let term = arguments[1].span.locate(self.terms().word(number.clone(), width, signed))?;
        // NuSMV gives a negative number to `uwconst` in two's complement.
        let fitting = Sort::Word { width, signed: signed || number.is_negative() };
        if !fitting.contains(&sorts::Value::Number(number)) {
            return Err(arguments[0].span.flaw(format!("this is no value of {}", self.sort(term))));
        }
        Ok(term.into())
    }

    /// `next`, on a value of any shape.
    fn in_next_state(&mut self, value: &Value, span: Span) -> Checked<Value> {
        self.spend(1, span)?;
        let shape = match &value.shape {
            Shape::Scalar(term) => Shape::Scalar(self.next_term(*term, span)?),
            Shape::Set(set) => {
                self.spend(set.members.len(), span)?;
                let mut later = (**set).clone();
                for member in &mut later.members {
                    member.when = self.next_term(member.when, span)?;
                    if let Element::One(term) = &mut member.element {
                        *term = self.next_term(*term, span)?;
                    }
                }
                Shape::Set(Arc::new(later))
            }
            Shape::Array(array) => {
                let elements = array.elements.iter().map(|one| self.in_next_state(one, span));
                let elements = elements.try_collect()?;
                self.array(array.first, elements, span)?.shape
            }
        };
        let when = self.next_term(self.flat.faults.when(value.fault), span)?;
        Ok(Value { shape, fault: self.flat.faults.later(value.fault, when), ..*value })
    }

    /// A term one step later.
    fn next_term(&mut self, term: Term, span: Span) -> Checked<Term> {
        self.terms().in_next_step(term).ok_or_else(|| {
            span.flaw(if self.terms().reads(term).next {
                "`next` cannot be applied twice"
            } else {
                "`next` cannot be applied to an input variable or to `running`"
            })
        })
    }
}

/// A function of scalars that has no faults of its own.
fn applied(terms: &mut Terms, function: Function, operands: &[Term]) -> Built {
    let first = operands[0];
    match (function, terms.sort(first)) {
        (Function::Read, _) => terms.read(first, operands[1]),
        (Function::Write, _) => terms.write(first, operands[1], operands[2]),
        (Function::Count, _) => count(terms, operands),
        (Function::Word1, _) => terms.as_word(first, 1, false),
        (Function::Signed | Function::Unsigned, _) => {
            let width = terms.width(first)?;
            terms.as_word(first, width, function == Function::Signed)
        }
        (_, names) if names.has_names() => Err(format!("expected a number, but found {names}")),
        (Function::ToInt, _) => terms.as_integer(first),
        (Function::Bool, wide @ Sort::Word { width: 2.., .. }) => {
            Err(format!("`bool` takes an integer or a word of one bit, not {wide}"))
        }
        (Function::Bool, _) => terms.as_boolean(first),
        (Function::Abs, _) => {
            let negated = terms.negate(first)?;
            let zero = terms.zero_like(first)?;
            let is_negative = terms.less(first, zero)?;
            terms.choose(is_negative, negated, first)
        }
        _ => {
            let second = operands[1];
            let is_less = terms.less(first, second)?;
            let takes_first = terms.xor(is_less, terms.boolean(function == Function::Max));
            terms.choose(takes_first, first, second)
        }
    }
}

/// How many of the Booleans hold. Adding up halves keeps the adders narrow.
fn count(terms: &mut Terms, booleans: &[Term]) -> Built {
    if let &[only] = booleans {
        return terms.as_integer(only);
    }
    let (left, right) = booleans.split_at(booleans.len() / 2);
    let left = count(terms, left)?;
    let right = count(terms, right)?;
    terms.arithmetic(Operator::Add, left, right)
}

/// The word at another width. A signed one keeps its sign, also when it gets narrower.
fn resized(terms: &mut Terms, word: Term, width: usize) -> Built {
    let own_width = terms.width(word)?;
    let signed = terms.sort(word).is_signed();
    if !signed || width >= own_width || width == 0 {
        return terms.as_word(word, width, signed);
    }
    let mut bits = terms.extract(word, own_width - 1, own_width - 1)?;
    if width > 1 {
        let lowest = terms.extract(word, width - 2, 0)?;
        bits = terms.concatenate(bits, lowest)?;
    }
    terms.as_word(bits, width, signed)
}
