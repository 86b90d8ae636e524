//! Sets: building them, asking for members, and choosing one.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluator::Evaluator;
use super::names::NodeId;
use super::values::{Element, Member, Set, Shape, Value};
use crate::base::bits::width_of;
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::Expression;
use crate::model::sorts::{MOST_ENUMERATED, Sort};
use crate::model::terms::Term;
use crate::model::word_model::Role;

impl Evaluator<'_> {
    /// The value as a set, which for a scalar has just that member.
    pub fn as_set(&mut self, value: &Value, span: Span) -> Checked<Arc<Set>> {
        let set = match &value.shape {
            Shape::Set(set) => Arc::clone(set),
            _ => Arc::new(Set::of(Element::One(self.as_scalar(value, span)?.term))),
        };
        self.spend(set.members.len(), span)?;
        Ok(set)
    }

    /// `{a, b}` or `a union b`. Each operand gets ranks of its own.
    pub fn union<'e>(
        &mut self,
        operands: impl Iterator<Item = &'e Expression<'e>>,
        scope: NodeId,
    ) -> Checked<Value> {
        let mut members = Vec::new();
        let mut seen = FxHashSet::default();
        let mut ranks = FxHashMap::default();
        let mut fault = None;
        let mut is_mixed = false;
        for (position, operand) in operands.enumerate() {
            let value = self.evaluate(operand, scope)?;
            for member in &self.as_set(&value, operand.span)?.members {
                // The first operand keeps all members, so that one of rank 0 is always present.
                if seen.insert((member.when, member.element)) || position == 0 {
                    let next_rank = ranks.len();
                    let rank = *ranks.entry((position, member.rank)).or_insert(next_rank);
                    members.push(Member { rank, ..*member });
                }
            }
            fault = self.either(fault, value.fault);
            is_mixed |= value.is_mixed;
        }
        Ok(Value { shape: Shape::Set(Arc::new(Set { members })), fault, is_mixed })
    }

    /// `least .. greatest`.
    pub fn range(&mut self, least: &Value, greatest: &Value, span: Span) -> Checked<Value> {
        let is_integer = |term| self.sort(term).is_scalar() && self.number_of(term).is_some();
        let ends = [self.as_scalar(least, span)?, self.as_scalar(greatest, span)?];
        if !ends.iter().all(|end| end.fault.is_none() && is_integer(end.term)) {
            return Err(span.flaw("the ends of a range must be constant integers"));
        }
        let [least, greatest] = ends.map(|end| end.term);
        let sort = self.range_sort(least, greatest);
        span.locate(sort.check())?;
        // Two members need no choice of their own, and `0..1` may stand for the Booleans.
        let set = if sort.code_width() <= 1 {
            let member =
                |(term, rank)| Member { when: Term::TRUE, rank, element: Element::One(term) };
            Set { members: [(least, 0), (greatest, 1)].map(member).into() }
        } else {
            Set::of(Element::Range(least, greatest))
        };
        Ok(Shape::Set(Arc::new(set)).into())
    }

    /// The integers from one constant to another.
    pub fn range_sort(&self, least: Term, greatest: Term) -> Sort {
        let number = |end| self.number_of(end).cloned().unwrap_or_default();
        Sort::range(number(least), number(greatest))
    }

    /// The first set whose condition holds, or else the last one. The arms exclude each other, so
    /// their members keep their ranks.
    pub fn first_set(
        &mut self,
        conditions: &[Term],
        values: &[Value],
        span: Span,
    ) -> Checked<Shape> {
        let mut members: Vec<Member> = Vec::new();
        let mut positions = FxHashMap::default();
        let mut none_so_far = Term::TRUE;
        for (arm, (&condition, value)) in conditions.iter().zip(values).enumerate() {
            let condition = if arm + 1 == values.len() { Term::TRUE } else { condition };
            let is_taken = self.terms().and(none_so_far, condition);
            let is_passed = self.terms().not(condition);
            none_so_far = self.terms().and(none_so_far, is_passed);
            for member in &self.as_set(value, span)?.members {
                let when = self.terms().and(is_taken, member.when);
                let key = (member.rank, member.element);
                let position = *positions.entry(key).or_insert(members.len());
                match members.get_mut(position) {
                    Some(same) => same.when = self.terms().or(same.when, when),
                    None => members.push(Member { when, ..*member }),
                }
            }
        }
        Ok(Shape::Set(Arc::new(Set { members })))
    }

    /// Whether the term's value is in the set.
    pub fn contains(&mut self, set: &Set, term: Term, span: Span) -> Checked<Term> {
        self.spend(set.members.len(), span)?;
        let mut is_in = Term::FALSE;
        for member in &set.members {
            let is_this = match member.element {
                Element::One(element) => self.equal_terms(term, element, span)?,
                Element::Range(least, greatest) if self.sort(term).is_scalar() => {
                    let sort = self.range_sort(least, greatest);
                    span.locate(self.terms().fits(term, &sort))?
                }
                Element::Range(least, greatest) => self.is_between(least, term, greatest, span)?,
            };
            let is_this = self.terms().and(member.when, is_this);
            is_in = self.terms().or(is_in, is_this);
        }
        Ok(is_in)
    }

    /// Whether a number is within two others.
    fn is_between(&mut self, least: Term, term: Term, greatest: Term, span: Span) -> Checked<Term> {
        let mut is_between = Term::TRUE;
        for (low, high) in [(least, term), (term, greatest)] {
            let [low, high] = self.numbers(low, high, span)?;
            let is_ordered = span.locate(self.terms().at_most(low, high))?;
            is_between = self.terms().and(is_between, is_ordered);
        }
        Ok(is_between)
    }

    /// `part in whole`, where both may be sets.
    pub fn includes(&mut self, whole: &Value, part: &Value, span: Span) -> Checked<Term> {
        let whole = self.as_set(whole, span)?;
        let mut includes = Term::TRUE;
        for member in &self.as_set(part, span)?.members {
            for term in self.listed(member.element, span)? {
                let is_in = self.contains(&whole, term, span)?;
                let is_covered = self.terms().implies(member.when, is_in);
                includes = self.terms().and(includes, is_covered);
            }
        }
        Ok(includes)
    }

    /// The values of an element, one by one.
    pub fn listed(&mut self, element: Element, span: Span) -> Checked<Vec<Term>> {
        let (least, greatest) = match element {
            Element::One(term) => return Ok(vec![term]),
            Element::Range(least, greatest) => {
                self.range_sort(least, greatest).bounds().unwrap_or_default()
            }
        };
        let last = usize::try_from(greatest - &least).ok().filter(|&last| last < MOST_ENUMERATED);
        let last = last.ok_or_else(|| {
            span.flaw(format!("a range may have {MOST_ENUMERATED} values here, which is the limit"))
        })?;
        self.spend(last, span)?;
        Ok((0..=last).map(|offset| self.terms().integer(&least + offset)).collect())
    }

    /// A term that takes every value of the set and no other, as new hidden choices vary.
    ///
    /// A choice names a rank. The member of that rank is taken if one is present, and otherwise
    /// that of rank 0. So no constraint is needed, and an arm with one value reads no choice.
    pub fn any_member(&mut self, set: &Set, variable: &str, span: Span) -> Checked<Term> {
        let highest_rank = set.members.iter().map(|member| member.rank).max().unwrap_or_default();
        let width = width_of(highest_rank) as usize;
        let chosen_rank = match width {
            0 => Term::FALSE,
            _ => self.choice(variable, Sort::unsigned(width), span)?,
        };
        let mut arms = Vec::new();
        let mut fallbacks = Vec::new();
        for member in &set.members {
            let value = match member.element {
                Element::One(term) => term,
                Element::Range(least, greatest) => {
                    self.choice(variable, self.range_sort(least, greatest), span)?
                }
            };
            if member.rank == 0 {
                fallbacks.push((member.when, value));
            } else {
                let terms = self.terms();
                let rank = span.locate(terms.word(member.rank, width, false))?;
                let is_chosen = span.locate(terms.equal(chosen_rank, rank))?;
                arms.push((terms.and(member.when, is_chosen), value));
            }
        }
        let otherwise = fallbacks.pop().map_or(Term::FALSE, |(_, value)| value);
        arms.append(&mut fallbacks);
        span.locate(self.terms().case(&arms, otherwise))
    }

    /// A new hidden choice.
    fn choice(&mut self, variable: &str, sort: Sort, span: Span) -> Checked<Term> {
        let name = format!("the choice for {variable}");
        Ok(span.locate(self.flat.model.declare(name, Role::Choice, sort))?.1)
    }
}
