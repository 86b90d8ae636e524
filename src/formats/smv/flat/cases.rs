//! Choosing among values: `case`, `? :`, and arrays with their indices.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::evaluator::Evaluator;
use super::faults::Fault;
use super::limits::MOST_ELEMENTS;
use super::names::{Entity, Key, Meaning, NodeId};
use super::values::{Array, Scalar, Shape, Value};
use crate::formats::smv::syntax::source::{Checked, Origin, Span};
use crate::formats::smv::syntax::tree::{Expression, MOST_DIMENSIONS};
use crate::model::sorts::Sort;
use crate::model::terms::Term;

impl Evaluator<'_> {
    /// `case`, which is an error where no condition holds.
    pub fn case(&mut self, arms: &[[Expression; 2]], scope: NodeId, span: Span) -> Checked<Value> {
        let mut conditions = Vec::with_capacity(arms.len());
        let mut values = Vec::with_capacity(arms.len());
        for [condition, value] in arms {
            conditions.push(self.condition(condition, scope)?);
            values.push(self.evaluate(value, scope)?);
        }
        let mut fault = None;
        if conditions.iter().all(|condition| condition.term != Term::TRUE) {
            let text =
                || "the conditions of this `case` are not exhaustive: none may be true".into();
            fault = self.flat.faults.here(Term::TRUE, span, text);
        }
        for condition in conditions.iter().rev() {
            let of_later_arms = self.unless(fault, condition.term);
            fault = self.either(condition.fault, of_later_arms);
        }
        let conditions = conditions.iter().map(|condition| condition.term).collect_vec();
        let value = self.first_of(&conditions, &values, span)?;
        Ok(Value { fault: self.either(fault, value.fault), ..value })
    }

    /// The fault, as far as it occurs where the condition does not hold.
    fn unless(&mut self, fault: Fault, condition: Term) -> Fault {
        fault?;
        let fails = self.terms().not(condition);
        self.within(fault, fails)
    }

    /// The first value whose condition holds, or else the last one. There is at least one.
    fn first_of(&mut self, conditions: &[Term], values: &[Value], span: Span) -> Checked<Value> {
        self.spend(values.len(), span)?;
        let last = values.len() - 1;
        let mut fault = values[last].fault;
        for (&condition, value) in conditions.iter().zip(&values[..last]).rev() {
            let of_this_arm = self.within(value.fault, condition);
            let of_later_arms = self.unless(fault, condition);
            fault = self.either(of_this_arm, of_later_arms);
        }
        let shape = if values.iter().any(|value| matches!(value.shape, Shape::Array(_))) {
            self.first_array(conditions, values, span)?
        } else if values.iter().any(|value| matches!(value.shape, Shape::Set(_))) {
            self.first_set(conditions, values, span)?
        } else {
            let terms = values.iter().map(|value| self.as_scalar(value, span).map(|one| one.term));
            let mut terms: Vec<_> = terms.try_collect()?;
            self.unify(&mut terms, span)?;
            let arms = conditions.iter().copied().zip(terms[..last].iter().copied()).collect_vec();
            Shape::Scalar(span.locate(self.terms().case(&arms, terms[last]))?)
        };
        Ok(Value { shape, fault, is_mixed: self.are_mixed(values) })
    }

    /// Whether the types of the values have both names and integers among them.
    fn are_mixed(&self, values: &[Value]) -> bool {
        let has_names = values.iter().filter_map(|value| match value.shape {
            Shape::Scalar(term) => Some(self.sort(term).has_names()),
            _ => None,
        });
        values.iter().any(|value| value.is_mixed) || !has_names.into_iter().all_equal()
    }

    /// [`Self::first_of`] for arrays, element by element.
    fn first_array(&mut self, conditions: &[Term], values: &[Value], span: Span) -> Checked<Shape> {
        let arrays = values.iter().filter_map(|value| match &value.shape {
            Shape::Array(array) => Some(array),
            _ => None,
        });
        let arrays = arrays.collect_vec();
        let mut ranges = arrays.iter().map(|array| (array.first, array.elements.len()));
        if arrays.len() < values.len() || !ranges.all_equal() {
            return Err(span.flaw("an array goes only with arrays that have the same indices"));
        }
        let mut elements = Vec::new();
        for position in 0..arrays[0].elements.len() {
            let column = arrays.iter().map(|array| array.elements[position].clone()).collect_vec();
            elements.push(self.first_of(conditions, &column, span)?);
        }
        Ok(self.array(arrays[0].first, elements, span)?.shape)
    }

    /// The array of these elements, of which there is at least one.
    pub fn array(&mut self, first: i64, mut elements: Vec<Value>, span: Span) -> Checked<Value> {
        let extent = |element: &Value| match &element.shape {
            Shape::Scalar(_) => Some((1, 0)),
            Shape::Set(_) => None,
            Shape::Array(row) => Some((row.size, row.dimensions)),
        };
        let Ok(Some((size, dimensions))) = elements.iter().map(extent).all_equal_value() else {
            return Err(span.flaw("an array holds either single values or arrays of one size"));
        };
        let size = size * elements.len();
        if size > MOST_ELEMENTS || dimensions >= MOST_DIMENSIONS {
            return Err(span.flaw(format!(
                "an array has more than {MOST_ELEMENTS} elements or {MOST_DIMENSIONS} dimensions, \
                 the limit"
            )));
        }
        let is_mixed = self.are_mixed(&elements);
        for element in &mut elements {
            element.is_mixed = is_mixed;
        }
        let array = Array { first, elements, size, dimensions: dimensions + 1 };
        Ok(Value { shape: Shape::Array(Arc::new(array)), fault: None, is_mixed })
    }

    /// `base[index]`, where the base is no path.
    pub fn index(
        &mut self,
        operands: &[Expression; 2],
        scope: NodeId,
        span: Span,
    ) -> Checked<Value> {
        let base = self.evaluate(&operands[0], scope)?;
        let index = self.scalar(&operands[1], scope)?;
        self.select(Meaning::Value(base), &[index], span)
    }

    /// The element at these indices. It reads only the variables that the indices can reach, so
    /// that one element of an array may be assigned from others.
    pub fn select(&mut self, base: Meaning, indices: &[Scalar], span: Span) -> Checked<Value> {
        let Some((&index, rest)) = indices.split_first() else { return self.value_of(base, span) };
        if let Meaning::Node(node) = base
            && let Entity::Array(first, last) = self.flat.names.nodes[node].entity
        {
            return self.at_index([first, last], index, span, |this, at| {
                let element = this.flat.names.child(node, Key::Index(at));
                this.select(element.map_or(base.clone(), Meaning::Node), rest, span)
            });
        }
        let base = self.value_of(base, span)?;
        let value = if let Shape::Array(array) = &base.shape {
            let last = array.first.saturating_add_unsigned(array.elements.len() as u64 - 1);
            self.at_index([array.first, last], index, span, |this, at| {
                let element = array.elements[at.abs_diff(array.first) as usize].clone();
                this.select(Meaning::Value(element), rest, span)
            })?
        } else {
            let term = self.part_of_term(self.as_scalar(&base, span)?.term, index.term, span)?;
            let part = Scalar { term, ..index }.into();
            self.deeper(span, |this| this.select(Meaning::Value(part), rest, span))?
        };
        Ok(Value { fault: self.either(base.fault, value.fault), ..value })
    }

    /// Chooses among the elements that the index can reach. It is an error if it reaches none.
    fn at_index(
        &mut self,
        [first, last]: [i64; 2],
        index: Scalar,
        span: Span,
        element: impl Fn(&mut Self, i64) -> Checked<Value>,
    ) -> Checked<Value> {
        if self.sort(index.term).has_names() {
            let sort = self.sort(index.term);
            return Err(span.flaw(format!("an index must be an integer or a word, not {sort}")));
        }
        let number = self.boolean_as_bit(index.term, index.term, span)?;
        let number = span.locate(self.terms().as_integer(number))?;
        let (least, greatest) = self.sort(number).bounds().unwrap_or_default();
        let nearest =
            |end: BigInt| i64::try_from(end.clamp(first.into(), last.into())).unwrap_or(first);
        let mut conditions = Vec::new();
        let mut values = Vec::new();
        for at in nearest(least)..=nearest(greatest) {
            let constant = self.terms().integer(at);
            conditions.push(span.locate(self.terms().equal(number, constant))?);
            values.push(element(self, at)?);
        }
        let value = self.first_of(&conditions, &values, span)?;
        let fits = span.locate(self.terms().fits(number, &Sort::range(first, last)))?;
        let fails = self.terms().not(fits);
        let text = || format!("the index can be out of the array's range {first}..{last}");
        let own_fault = self.flat.faults.here(fails, span, text);
        let of_index = self.either(index.fault, own_fault);
        Ok(Value { fault: self.either(of_index, value.fault), ..value })
    }

    /// An element of an array that words index or, in a query, one bit of a word.
    fn part_of_term(&mut self, base: Term, index: Term, span: Span) -> Checked<Term> {
        let bit = self.number_of(index).and_then(|number| usize::try_from(number).ok());
        let terms = self.terms();
        span.locate(match (terms.sort(base), bit) {
            (Sort::Array { .. }, _) => terms.read(base, index),
            (Sort::Word { .. }, Some(bit)) if span.origin == Origin::Query => {
                terms.extract(base, bit, bit).and_then(|bit| terms.as_boolean(bit))
            }
            (other, _) => Err(format!("expected an array before the index, but found {other}")),
        })
    }
}
