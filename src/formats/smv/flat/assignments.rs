//! `ASSIGN`: who assigns what, whether the value fits, and the term that it becomes.
//!
//! `next(x) := e` becomes a next-state function, in which hidden choices resolve the sets.
//! `x := e` is a definition, unless `e` is a set: only then is `x` part of the state.

use std::sync::Arc;

use super::coercions::{are_unlike, is_mixed};
use super::evaluator::{Assignment, Evaluator, Right, Scoped};
use super::instances::Context;
use super::names::{Entity, Meaning, NodeId};
use super::values::{Element, Scalar, Set, Shape, Value};
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::{Expression, Moment, Path, Section};
use crate::model::sorts::Sort;
use crate::model::terms::{Operator, Term};
use crate::model::word_model::{Condition, Role};

/// The one value of a set that leaves no choice.
pub fn only_value(set: &Set) -> Option<Term> {
    match set.members[..] {
        [member] if let Element::One(term) = member.element => Some(term),
        _ => None,
    }
}

impl<'t> Evaluator<'t> {
    /// Notes an assignment under its variable, or under each element of its array.
    pub fn note_assignment(
        &mut self,
        (moment, target, expression): (Moment, &Path, &'t Expression<'t>),
        Context { scope, process }: Context,
    ) -> Checked<()> {
        let span = target.span;
        let Meaning::Node(node) = self.designate(target, scope)? else {
            return Err(span.flaw("only a variable can be assigned"));
        };
        let body = Scoped { expression, scope };
        let names = &mut self.flat.names;
        let right = if let Entity::Array(..) = names.nodes[node].entity {
            let whole = names.add(Arc::clone(&names.nodes[node].name), Entity::Define, span)?;
            self.bodies.insert(whole, body);
            Right::Element(whole, Vec::new())
        } else {
            Right::Whole(body)
        };
        self.note_under(node, Assignment { moment, right, process, span })
    }

    /// Notes an assignment to a node, unless the rules forbid it.
    fn note_under(&mut self, node: NodeId, assignment: Assignment<'t>) -> Checked<()> {
        let Assignment { moment, process, span, .. } = assignment;
        let earlier = self.assignments.get(&node).map_or(&[][..], Vec::as_slice);
        let conflicts = |other: &Assignment| match (moment, other.moment) {
            (Moment::Next, Moment::Next) => other.process == process,
            (Moment::Init, Moment::Next) | (Moment::Next, Moment::Init) => false,
            _ => true,
        };
        let cause = match (&self.flat.names.nodes[node].entity, &assignment.right) {
            (&Entity::Array(first, last), Right::Element(whole, positions)) => {
                let elements = self.elements(node, first, last);
                for (position, &element) in elements.iter().enumerate() {
                    let positions = [&positions[..], &[(position, elements.len())]].concat();
                    let right = Right::Element(*whole, positions);
                    self.note_under(element, Assignment { right, moment, process, span })?;
                }
                return Ok(());
            }
            (Entity::Variable(Section::Input, _), _) => "is an input, which cannot be assigned",
            (Entity::Variable(Section::Frozen, _), _) if moment != Moment::Init => {
                "is frozen, so only its first value can be assigned"
            }
            (Entity::Variable(..), _) if earlier.iter().any(conflicts) => "is assigned twice",
            (Entity::Variable(..), _) => {
                self.spend(earlier.len() + 1, span)?;
                let all = self.assignments.entry(node).or_insert_with(|| Vec::with_capacity(2));
                all.push(assignment);
                return Ok(());
            }
            _ => "is no variable, and cannot be assigned",
        };
        Err(span.flaw(format!("{} {cause}", self.flat.names.quoted(node))))
    }

    /// The value of the right side.
    fn right_side(&mut self, assignment: &Assignment) -> Checked<(Value, Span)> {
        let span = assignment.span;
        let (whole, positions) = match &assignment.right {
            Right::Whole(Scoped { expression, scope }) => {
                return Ok((self.evaluate(expression, *scope)?, expression.span));
            }
            Right::Element(whole, positions) => (*whole, positions),
        };
        let mut value = self.value_of(Meaning::Node(whole), span)?;
        for &(position, length) in positions {
            let element = match &value.shape {
                Shape::Array(array) if array.elements.len() == length => &array.elements[position],
                _ => return Err(span.flaw("an array must be assigned an array of its own size")),
            };
            value = Value { fault: self.either(value.fault, element.fault), ..element.clone() };
        }
        Ok((value, span))
    }

    /// The values that an assignment may give a variable of this sort. Adds the obligation that
    /// evaluating them is no error and that they fit, wherever `is_run` holds.
    pub fn assigned(
        &mut self,
        (node, sort): (NodeId, &Sort),
        assignment: &Assignment,
        is_run: Term,
    ) -> Checked<Set> {
        let (value, span) = self.right_side(assignment)?;
        let mut set = (*self.as_set(&value, span)?).clone();
        let mut misfits = Term::FALSE;
        for member in &mut set.members {
            let mut read = vec![member.when];
            let fits = match &mut member.element {
                Element::One(term) => {
                    *term = self.converted(*term, sort, span)?;
                    read.push(*term);
                    let may_be_unlike = value.is_mixed || matches!(value.shape, Shape::Set(_));
                    let is_unlike = !may_be_unlike && are_unlike(self.sort(*term), sort);
                    let fits = self.terms().fits(*term, sort).ok().filter(|_| !is_unlike);
                    fits.ok_or_else(|| self.sort(*term).clone())
                }
                &mut Element::Range(least, greatest) => {
                    self.range_fits(least, greatest, sort, span)?
                }
            };
            let fits = fits.map_err(|found| {
                let name = self.flat.names.quoted(node);
                span.flaw(format!(
                    "{name} has the type {sort}, but is assigned one of type {found}"
                ))
            })?;
            let is_safe = self.terms().implies(member.when, fits);
            let misfit = self.terms().not(is_safe);
            misfits = self.terms().or(misfits, misfit);
            if assignment.moment != Moment::Next {
                self.check_state_only(&read, "this assignment", span)?;
            }
        }
        let names = &self.flat.names;
        let text =
            || format!("{} can be assigned a value out of its range {sort}", names.quoted(node));
        let out_of_range = self.flat.faults.here(misfits, assignment.span, text);
        let fault = self.either(value.fault, out_of_range);
        let fault = self.within(fault, is_run);
        self.obligations.extend(fault);
        Ok(set)
    }

    /// The term as a variable of this sort takes it, in an old model.
    fn converted(&mut self, term: Term, sort: &Sort, span: Span) -> Checked<Term> {
        match sort {
            Sort::Boolean => Ok(self.bit_as_boolean(term)),
            Sort::Integer { .. } if *self.sort(term) == Sort::Boolean => {
                let found = "boolean";
                let cause =
                    format!("a variable of type {sort} is assigned a value of type {found}");
                self.boolean_as_number.get_or_insert(span.flaw(cause));
                span.locate(self.terms().as_integer(term))
            }
            _ => Ok(term),
        }
    }

    /// Whether all of a range is within the sort. Gives the range's own if the two are unlike.
    fn range_fits(
        &mut self,
        least: Term,
        greatest: Term,
        sort: &Sort,
        span: Span,
    ) -> Checked<Result<Term, Sort>> {
        let samples = match sort {
            Sort::Integer { .. } => vec![least, greatest],
            Sort::Enumeration(_) => self.listed(Element::Range(least, greatest), span)?,
            _ => return Ok(Err(self.range_sort(least, greatest))),
        };
        let terms = self.terms();
        let fits = |&sample: &Term| terms.value(sample).is_some_and(|value| sort.contains(value));
        Ok(Ok(terms.boolean(samples.iter().all(fits))))
    }

    /// Fails if one of the terms reads more than the state at hand.
    pub fn check_state_only(&mut self, terms: &[Term], what: &str, span: Span) -> Checked<()> {
        for &term in terms {
            let reads = self.terms().reads(term);
            if reads.next {
                return Err(span.flaw(format!("{what} cannot use `next`")));
            } else if reads.free {
                return Err(span.flaw(format!("{what} cannot read an input variable or `running`")));
            }
        }
        Ok(())
    }

    /// The value of a variable that `x := e` assigns.
    pub fn always_assigned(&mut self, node: NodeId, span: Span) -> Checked<Value> {
        let name = Arc::clone(&self.flat.names.nodes[node].name);
        let entity = self.flat.names.nodes[node].entity.clone();
        let assignment = self.assignments.get(&node).and_then(|all| all.first()).cloned();
        let (Entity::Variable(_, sort), Some(assignment)) = (entity, assignment) else {
            return Err(span.flaw(format!("`{name}` has no value")));
        };
        let set = self.assigned((node, &sort), &assignment, Term::TRUE)?;
        let term = if let Some(term) = only_value(&set) {
            self.narrowed(term, &sort)
        } else {
            let (_, term) =
                span.locate(self.flat.model.declare(&*name, Role::State, sort.clone()))?;
            let is_member = self.contains(&set, term, assignment.span)?;
            let name = format!("the assignment to {name}");
            self.flat.model.invariants.push(Condition { name, term: is_member });
            term
        };
        Ok(Scalar { term, fault: None, is_mixed: is_mixed(&sort) }.into())
    }

    /// An integer that is known to fit the sort, with no more bits than that needs.
    fn narrowed(&mut self, term: Term, sort: &Sort) -> Term {
        let own = self.sort(term);
        if let (Sort::Integer { .. }, Sort::Integer { .. }) = (own, sort)
            && own != sort
            && self.number_of(term).is_none()
        {
            return self.terms().insert(Operator::Cast, &[term], sort.clone());
        }
        term
    }
}
