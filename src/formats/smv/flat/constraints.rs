//! `INIT`, `INVAR`, `TRANS` and fairness.

use super::evaluator::Evaluator;
use super::faults::Fault;
use super::instances::Context;
use super::names::NodeId;
use super::values::Scalar;
use crate::formats::smv::syntax::source::{Checked, Lines, Span};
use crate::formats::smv::syntax::tree::{Constraint, Declaration, Expression};
use crate::model::terms::{Operator, Term, VariableId};
use crate::model::word_model::{CompassionTerms, Condition};

/// A constraint that may be an error to evaluate.
struct Fallible {
    kind: Constraint,
    /// Its position among those of its kind in the model.
    position: usize,
    fault: Fault,
}

impl Evaluator<'_> {
    /// Adds the constraints among the statements to the model.
    pub fn constrain(
        &mut self,
        statements: &[(&Declaration, Context)],
        lines: &Lines,
    ) -> Checked<()> {
        let mut fallible = Vec::new();
        for &(declaration, Context { scope, .. }) in statements {
            match declaration {
                &Declaration::Constraint(kind, ref expression) => {
                    let Scalar { term, fault, .. } = self.condition(expression, scope)?;
                    let keyword = match kind {
                        Constraint::Init => "INIT",
                        Constraint::Invar => "INVAR",
                        Constraint::Trans => "TRANS",
                        Constraint::Justice => "JUSTICE",
                    };
                    if matches!(kind, Constraint::Init | Constraint::Invar) {
                        let read = [term, self.flat.faults.when(fault)];
                        self.check_state_only(&read, keyword, expression.span)?;
                    }
                    let name = self.place_name(keyword, expression.span, scope, lines);
                    let position = self.conditions(kind).len();
                    self.conditions(kind).push(Condition { name, term });
                    if fault.is_some() {
                        fallible.push(Fallible { kind, position, fault });
                    }
                }
                Declaration::Compassion(pair) => {
                    let enabled = self.checked_condition(&pair[0], scope)?;
                    let taken = self.checked_condition(&pair[1], scope)?;
                    let name = self.place_name("COMPASSION", pair[0].span, scope, lines);
                    self.flat.model.compassion.push(CompassionTerms { name, enabled, taken });
                }
                _ => {}
            }
        }
        self.oblige(&fallible);
        Ok(())
    }

    /// A Boolean expression, with the obligation that evaluating it is never an error.
    pub fn checked_condition(&mut self, expression: &Expression, scope: NodeId) -> Checked<Term> {
        let Scalar { term, fault, .. } = self.condition(expression, scope)?;
        self.obligations.extend(fault);
        Ok(term)
    }

    /// The model's conditions of one kind.
    fn conditions(&mut self, kind: Constraint) -> &mut Vec<Condition> {
        let model = &mut self.flat.model;
        match kind {
            Constraint::Init => &mut model.initial,
            Constraint::Invar => &mut model.invariants,
            Constraint::Trans => &mut model.transitions,
            Constraint::Justice => &mut model.justice,
        }
    }

    /// How messages name a section of an instance.
    pub fn place_name(&self, keyword: &str, span: Span, scope: NodeId, lines: &Lines) -> String {
        let line = lines.number(span);
        match &*self.flat.names.nodes[scope].name {
            "" => format!("the {keyword} on line {line}"),
            instance => format!("the {keyword} on line {line} in {instance}"),
        }
    }

    /// Adds the obligations of the constraints. NuSMV conjoins all of one kind, so a fault is none
    /// where another constraint is false anyway, as in `INVAR y != 0  INVAR x / y > 1`.
    fn oblige(&mut self, fallible: &[Fallible]) {
        if fallible.is_empty() {
            return;
        }
        let in_states = self.permitted(Constraint::Invar, fallible);
        let at_start = [self.permitted(Constraint::Init, fallible), self.first_values(), in_states];
        let at_start = self.terms().all(at_start);
        let in_next_states = self.terms().in_next_step(in_states).unwrap_or(Term::TRUE);
        let in_steps = [self.permitted(Constraint::Trans, fallible), in_states, in_next_states];
        let in_steps = self.terms().all(in_steps);
        for constraint in fallible {
            let matters = match constraint.kind {
                Constraint::Init => at_start,
                Constraint::Invar => in_states,
                Constraint::Trans => in_steps,
                Constraint::Justice => Term::TRUE,
            };
            let fault = self.within(constraint.fault, matters);
            self.obligations.extend(fault);
        }
    }

    /// Where each constraint of a kind holds, or is an error to evaluate.
    fn permitted(&mut self, kind: Constraint, fallible: &[Fallible]) -> Term {
        let mut terms: Vec<_> = self.conditions(kind).iter().map(|one| one.term).collect();
        for constraint in fallible.iter().filter(|constraint| constraint.kind == kind) {
            let fails = self.flat.faults.when(constraint.fault);
            terms[constraint.position] = self.terms().or(terms[constraint.position], fails);
        }
        self.terms().all(terms)
    }

    /// Where each variable has the first value that is assigned to it.
    fn first_values(&mut self) -> Term {
        let model = &mut self.flat.model;
        let mut all = Term::TRUE;
        for (id, variable) in model.variables.iter().enumerate() {
            let Some(value) = variable.init else { continue };
            let own =
                model.terms.insert(Operator::State(VariableId(id)), &[], variable.sort.clone());
            let is_equal = model.terms.equal(own, value).unwrap_or(Term::TRUE);
            all = model.terms.and(all, is_equal);
        }
        all
    }
}
