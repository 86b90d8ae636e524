//! What terms mean: each operator on values, in plain arithmetic. No gate is involved, so the
//! replay can hold the gates against this.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::model::sorts::{Sort, Value};
use crate::model::terms::{Operator, Term, Terms};

/// The values of terms at one step.
pub struct Values(Vec<Option<Value>>);

impl Values {
    /// Evaluates a [`Terms::cone`]. `variable` gives the value of each variable that it reads.
    pub fn new(
        terms: &Terms,
        cone: &[Term],
        variable: impl Fn(&Operator) -> Option<Value>,
    ) -> Self {
        let mut values = Self(vec![None; terms.len()]);
        for &term in cone {
            let operands = terms.operands(term);
            let value = match terms.operator(term) {
                leaf @ (Operator::State(_) | Operator::Next(_) | Operator::Free(_)) => {
                    variable(leaf)
                }
                operator => {
                    let known: Option<Vec<_>> =
                        operands.iter().map(|&one| values.of(one)).collect();
                    known.and_then(|known| {
                        apply(terms, operator, operands, &known, terms.sort(term))
                    })
                }
            };
            values.0[term.index()] = value;
        }
        values
    }

    /// `None` if the term is outside the cone, or reads a variable that was given no value.
    pub fn of(&self, term: Term) -> Option<&Value> {
        self.0[term.index()].as_ref()
    }
}

/// The result, of sort `sort`, of an operator whose operands have these values. `None` for a
/// variable, and for values that the operator does not take.
pub(super) fn apply(
    terms: &Terms,
    operator: &Operator,
    operands: &[Term],
    values: &[&Value],
    sort: &Sort,
) -> Option<Value> {
    use Value::{Array, Boolean, Number};
    let wrapped = |number: BigInt| Number(sort.wrapped(&number));
    Some(match (operator, values) {
        (Operator::Constant(value), []) => value.clone(),
        (Operator::Not, [Boolean(a)]) => Boolean(!a),
        (Operator::And, [Boolean(a), Boolean(b)]) => Boolean(a & b),
        (Operator::Or, [Boolean(a), Boolean(b)]) => Boolean(a | b),
        (Operator::Xor, [Boolean(a), Boolean(b)]) => Boolean(a ^ b),
        (Operator::Equal, [a, b]) => Boolean(a == b),
        (Operator::Less, [Number(a), Number(b)]) => Boolean(a < b),
        (Operator::Not, [Number(a)]) => wrapped(!a),
        (Operator::Concatenate, [Number(high), Number(low)]) => {
            let low_width = terms.sort(operands[1]).code_width();
            wrapped((high << low_width) + Sort::unsigned(low_width).wrapped(low))
        }
        (Operator::Extract(lowest), [Number(a)]) => wrapped(a >> *lowest),
        (Operator::Cast, [Boolean(a)]) => wrapped(u8::from(*a).into()),
        (Operator::Cast, [Number(a)]) => wrapped(a.clone()),
        (Operator::Cast, [Value::Name(_)]) => Number(sort.bounds()?.0),
        (Operator::Case, [arms @ .., otherwise]) => {
            let taken = arms.chunks_exact(2).find(|arm| arm[0].is_true());
            taken.map_or(*otherwise, |arm| arm[1]).clone()
        }
        (Operator::Read, [Array(elements), Number(index)]) => {
            elements.get(usize::try_from(index).ok()?)?.clone()
        }
        (Operator::Write, [Array(elements), Number(index), element]) => {
            let mut written = elements.to_vec();
            *written.get_mut(usize::try_from(index).ok()?)? = (*element).clone();
            Array(written.into())
        }
        (Operator::Fill, [element]) => {
            let Sort::Array { index_width, .. } = sort else { return None };
            Array(vec![(*element).clone(); 1 << index_width].into())
        }
        (_, [Number(a), Number(b)]) => wrapped(arithmetic(operator, a, b, sort)?),
        _ => return None,
    })
}

/// An operator on two numbers, before a word is wrapped.
fn arithmetic(operator: &Operator, a: &BigInt, b: &BigInt, sort: &Sort) -> Option<BigInt> {
    let is_word = matches!(sort, Sort::Word { .. });
    let amount = || usize::try_from(b).unwrap_or(usize::MAX).min(sort.code_width());
    Some(match operator {
        Operator::And => a & b,
        Operator::Or => a | b,
        Operator::Xor => a ^ b,
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide | Operator::Remainder if b.is_zero() && !is_word => BigInt::zero(),
        Operator::Divide if b.is_zero() => BigInt::from(if a.is_negative() { 1 } else { -1 }),
        Operator::Remainder if b.is_zero() => a.clone(),
        Operator::Divide => a / b,
        Operator::Remainder => a % b,
        Operator::ShiftLeft => a << amount(),
        Operator::ShiftRight => a >> amount(),
        _ => return None,
    })
}
