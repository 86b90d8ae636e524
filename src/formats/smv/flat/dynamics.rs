//! The variables of the model, with their first and next values, and the processes.
//!
//! With processes, a hidden choice names the one that takes each step. A variable that some
//! process assigns keeps its value in the steps of all that do not. The choice is not stored, so
//! it need not repeat when a lasso closes.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::assignments::only_value;
use super::circles;
use super::coercions::is_mixed;
use super::evaluator::Evaluator;
use super::names::{Entity, Key, Meaning, Names, NodeId, Progress};
use super::values::{Scalar, Value};
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::{Moment, Section};
use crate::model::sorts::{self, Sort};
use crate::model::symbols::Kind;
use crate::model::terms::{Term, VariableId};
use crate::model::word_model::{Condition, Role, Shown};

/// NuSMV's name for the process that runs.
const SELECTOR: &str = "_process_selector_";

/// For each process, the condition that it takes the step. Without processes it is empty.
pub type Running = FxHashMap<NodeId, Term>;

/// A variable of the state.
pub struct Stored {
    node: NodeId,
    id: VariableId,
    term: Term,
}

/// Assignments of one moment that are in force together, for the search for circles.
#[derive(Default)]
struct Equations {
    /// The term of each variable at that moment, with what is assigned to it.
    sides: Vec<(Term, Term)>,
    places: Vec<(NodeId, Span)>,
}

impl Evaluator<'_> {
    /// Declares the selector and each `running`, if there are processes beside `main`.
    pub fn declare_processes(&mut self, processes: &[(NodeId, Span)]) -> Checked<Running> {
        let mut running = Running::default();
        let Some(&(_, span)) = processes.first() else { return Ok(running) };
        let mut all = vec![(Names::main(), Arc::from("main"), span)];
        for &(node, span) in processes {
            let name = Arc::clone(&self.flat.names.nodes[node].name);
            if &*name == "main" {
                return Err(span.flaw("`main` is a process already"));
            }
            all.push((node, name, span));
        }
        let values = all.iter().map(|(_, name, _)| sorts::Value::Name(Arc::clone(name)));
        let sort = Sort::enumeration(values);
        let (_, selector) = span.locate(self.flat.model.declare(SELECTOR, Role::Choice, sort))?;
        self.built_in(Names::main(), SELECTOR, selector, span)?;
        self.flat.model.shown.push(Shown::new(SELECTOR, Kind::Process, selector));
        for (node, name, span) in all {
            let constant = self.terms().name(&name);
            let is_running = span.locate(self.terms().equal(selector, constant))?;
            let define = self.built_in(node, "running", is_running, span)?;
            let shown = Shown::new(&*self.flat.names.nodes[define].name, Kind::Derived, is_running);
            self.flat.model.shown.push(Shown { by_default: false, ..shown });
            self.flat.names.processes.insert(name);
            running.insert(node, is_running);
        }
        Ok(running)
    }

    /// Defines a name that the model gets with its processes.
    fn built_in(&mut self, scope: NodeId, name: &str, term: Term, span: Span) -> Checked<NodeId> {
        if self.flat.names.child(scope, Key::Field(name)).is_some() {
            return Err(span.flaw(format!("a process cannot declare `{name}`, which is built in")));
        }
        let node = self.flat.names.declare(scope, Key::Field(name), Entity::Define, span)?;
        self.settle(node, term.into());
        Ok(node)
    }

    /// Gives a node its value.
    fn settle(&mut self, node: NodeId, value: Value) {
        self.flat.names.nodes[node].progress = Progress::Done(Meaning::Value(value));
    }

    /// Adds these scalar variables to the model, but for those that `x := e` assigns.
    pub fn declare_variables(&mut self, scalars: &[(NodeId, Span)]) -> Checked<Vec<Stored>> {
        let mut stored = Vec::new();
        for &(node, span) in scalars {
            self.spend(1, span)?;
            let first_moment = self.assignments.get(&node).map(|all| all[0].moment);
            let declared = &self.flat.names.nodes[node];
            let Entity::Variable(section, sort) = &declared.entity else { continue };
            if first_moment == Some(Moment::Always) {
                continue;
            }
            let role = if *section == Section::Input { Role::Choice } else { Role::State };
            let model = &mut self.flat.model;
            let (id, term) = span.locate(model.declare(&*declared.name, role, sort.clone()))?;
            if *section == Section::Frozen {
                model.variable_mut(id).next = Some(term);
            }
            self.settle(node, Scalar { term, fault: None, is_mixed: is_mixed(sort) }.into());
            if role == Role::State {
                stored.push(Stored { node, id, term });
            }
        }
        Ok(stored)
    }

    /// Evaluates the `init` and `next` assignments.
    pub fn assign_all(&mut self, stored: &[Stored], running: &Running) -> Checked<()> {
        let mut first = Equations::default();
        let mut by_process = BTreeMap::new();
        for variable in stored {
            self.assign(variable, running, &mut first, &mut by_process)?;
        }
        self.check_no_circle(&first, "init")?;
        for equations in by_process.values() {
            self.check_no_circle(equations, "next")?;
        }
        if by_process.len() > 1 {
            self.break_circles_between_processes(stored);
        }
        Ok(())
    }

    /// Gives one variable its first and its next value, as far as they are assigned.
    fn assign(
        &mut self,
        &Stored { node, id, term }: &Stored,
        running: &Running,
        first: &mut Equations,
        by_process: &mut BTreeMap<NodeId, Equations>,
    ) -> Checked<()> {
        let name = Arc::clone(&self.flat.names.nodes[node].name);
        let sort = self.sort(term).clone();
        let mut arms = Vec::new();
        let assignments = self.assignments.remove(&node).unwrap_or_default();
        for assignment in &assignments {
            let span = assignment.span;
            if assignment.moment == Moment::Next {
                let is_run = running.get(&assignment.process).copied().unwrap_or(Term::TRUE);
                let set = self.assigned((node, &sort), assignment, is_run)?;
                let value = self.any_member(&set, &name, span)?;
                arms.push((is_run, value));
                let equations = by_process.entry(assignment.process).or_default();
                equations.sides.push((self.terms().in_next_step(term).unwrap_or(term), value));
                equations.places.push((node, span));
                continue;
            }
            let set = self.assigned((node, &sort), assignment, Term::TRUE)?;
            if let Some(value) = only_value(&set) {
                self.flat.model.variable_mut(id).init = Some(value);
                first.sides.push((term, value));
                first.places.push((node, span));
            } else {
                let is_member = self.contains(&set, term, span)?;
                let name = format!("the first value of {name}");
                self.flat.model.initial.push(Condition { name, term: is_member });
            }
        }
        if let Some(last) = assignments.last().filter(|_| !arms.is_empty()) {
            let next = last.span.locate(self.terms().case(&arms, term))?;
            self.flat.model.variable_mut(id).next = Some(next);
        }
        Ok(())
    }

    /// Fails if the assignments with this keyword have no order in which to evaluate them.
    fn check_no_circle(&self, equations: &Equations, keyword: &str) -> Checked<()> {
        let terms = &self.flat.model.terms;
        let is_relevant = |term| keyword == "init" || terms.reads(term).next;
        let found = circles::find(terms, &equations.sides, is_relevant);
        let Some(position) = equations.sides.iter().position(|side| Some(side.0) == found) else {
            return Ok(());
        };
        let (node, span) = equations.places[position];
        let name = &self.flat.names.nodes[node].name;
        Err(span.flaw(format!("circular definition: `{keyword}({name})` depends on itself")))
    }

    /// One process may copy `next(y)` to `x`, and another `next(x)` to `y`. Then the next-state
    /// functions read each other, so those that read any next value become constraints.
    fn break_circles_between_processes(&mut self, stored: &[Stored]) {
        let model = &mut self.flat.model;
        let mut readers = Vec::new();
        for variable in stored {
            if let Some(value) = model.variables[variable.id.0].next
                && model.terms.reads(value).next
                && let Some(next) = model.terms.in_next_step(variable.term)
            {
                readers.push((variable.id, next, value));
            }
        }
        let sides = readers.iter().map(|&(_, next, value)| (next, value)).collect_vec();
        if circles::find(&model.terms, &sides, |term| model.terms.reads(term).next).is_none() {
            return;
        }
        for (id, next, value) in readers {
            if let Ok(term) = model.terms.equal(next, value) {
                model.variable_mut(id).next = None;
                let name = format!("the next value of {}", model.variables[id.0].name);
                model.transitions.push(Condition { name, term });
            }
        }
    }
}
