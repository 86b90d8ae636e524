//! All parts as one circuit, whose fair paths include every accepted word.
//!
//! It may accept more: a part that does not fit is left out, and so are acceptance conditions
//! beyond generalized Büchi. That is sound for a proof that nothing is accepted.

use std::sync::Arc;

use crate::base::bits::width_of;
use crate::base::ids::Id;
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::automaton::Automaton;
use crate::model::formula::Formula;
use crate::model::logic::{Guard, Logic};
use crate::model::problem::{Body, Problem};
use crate::model::system::{Latch, TransitionSystem};

const MOST_EDGES: usize = 20_000;

pub struct System {
    pub logic: Arc<Logic>,
    pub latches: Vec<Latch>,
    pub constraint: Guard,
    /// Holds whenever every recurring condition has held since it last did.
    pub round_ends: Guard,
}

struct Builder {
    logic: Logic,
    variables: u32,
    latches: Vec<Latch>,
    constraints: Vec<Guard>,
    recurring: Vec<Guard>,
}

impl System {
    pub fn new(problem: &Problem) -> Self {
        let (latches, constraints, recurring) = Default::default();
        let mut builder = Builder {
            logic: (*problem.logic).clone(),
            variables: problem.variable_count,
            latches,
            constraints,
            recurring,
        };
        for part in &problem.parts {
            match &part.body {
                Body::System(system) => builder.system(system),
                Body::Formula(formula) => builder.formula(formula),
                Body::Automaton(automaton)
                    if !automaton.is_alternating()
                        && automaton.edges.items().len() <= MOST_EDGES =>
                {
                    builder.automaton(automaton)
                }
                _ => {}
            }
        }
        let round_ends = builder.rounds();
        let constraint = builder.logic.all(builder.constraints);
        Self { logic: Arc::new(builder.logic), latches: builder.latches, constraint, round_ends }
    }
}

impl Builder {
    fn input(&mut self) -> Guard {
        self.variables += 1;
        self.logic.variable(self.variables - 1)
    }

    /// A new latch's index and value.
    fn latch(&mut self, reset: Option<bool>, next: Guard) -> (usize, Guard) {
        self.latches.push(Latch { name: String::new(), variable: self.variables, next, reset });
        (self.latches.len() - 1, self.input())
    }

    fn require(&mut self, premise: Guard, conclusion: Guard) {
        self.constraints.push(self.logic.or(!premise, conclusion));
    }

    /// A path is fair to a compassion pair if it takes it again and again, or if from some step
    /// on, which an input picks, it never enables it.
    fn system(&mut self, system: &TransitionSystem) {
        self.latches.extend_from_slice(&system.latches);
        self.constraints.extend(system.constraints().map(|signal| signal.guard));
        self.recurring.extend(system.justice.iter().map(|signal| signal.guard));
        if !system.initial.is_empty() {
            let (_, first) = self.latch(Some(true), Guard::FALSE);
            for condition in &system.initial {
                self.require(first, condition.guard);
            }
        }
        for pair in &system.compassion {
            let (latch, disabled) = self.latch(Some(false), Guard::FALSE);
            let disables = self.input();
            self.latches[latch].next = self.logic.or(disabled, disables);
            self.require(disabled, !pair.enabled);
            self.recurring.push(self.logic.or(disabled, pair.taken));
        }
    }

    fn rounds(&mut self) -> Guard {
        if let [only] = self.recurring[..] {
            return only;
        }
        let seen: Vec<_> = std::mem::take(&mut self.recurring)
            .into_iter()
            .map(|condition| {
                let (latch, before) = self.latch(Some(false), Guard::FALSE);
                (latch, self.logic.or(before, condition))
            })
            .collect();
        let all_seen = self.logic.all(seen.iter().map(|&(_, seen)| seen));
        seen.into_iter()
            .for_each(|(latch, seen)| self.latches[latch].next = self.logic.and(seen, !all_seen));
        all_seen
    }

    /// Inputs promise subformulas for the next step, and latches hold the promises and the past.
    fn formula(&mut self, formula: &Formula) {
        let form = NormalForm::new(formula);
        let (_, first) = self.latch(Some(true), Guard::FALSE);
        let mut promises = vec![None; form.nodes.len()];
        let mut holds: Vec<Guard> = Vec::new();
        for (index, node) in (0..).zip(&form.nodes) {
            let of = |operand: u32| holds[operand as usize];
            let mut promise = |builder: &mut Self, node: u32| {
                *promises[node as usize].get_or_insert_with(|| builder.input())
            };
            holds.push(match *node {
                Node::Now(guard) => guard,
                Node::All(ref members) => self.logic.all(members.iter().copied().map(of)),
                Node::Any(ref members) => self.logic.any(members.iter().copied().map(of)),
                Node::Next(operand) => promise(self, operand),
                Node::Yesterday { strong, operand } => self.latch(Some(!strong), of(operand)).1,
                Node::Future { strong, left, right } => {
                    let later = promise(self, index);
                    if strong {
                        self.recurring.push(self.logic.or(!later, of(right)));
                    }
                    self.unfolded(strong, of(left), of(right), later)
                }
                Node::Past { strong, left, right } => {
                    let (latch, earlier) = self.latch(Some(!strong), Guard::FALSE);
                    self.latches[latch].next = self.unfolded(strong, of(left), of(right), earlier);
                    self.latches[latch].next
                }
            });
        }
        self.require(first, holds[form.root() as usize]);
        for (promise, holds) in promises.into_iter().zip(holds) {
            if let Some(promise) = promise {
                let (_, promised) = self.latch(Some(false), promise);
                self.require(promised, holds);
            }
        }
    }

    fn unfolded(&mut self, strong: bool, left: Guard, right: Guard, other_time: Guard) -> Guard {
        let waits = self.logic.and(left.negated_if(!strong), other_time.negated_if(!strong));
        self.logic.or(right.negated_if(!strong), waits).negated_if(!strong)
    }

    /// Latches hold the state in binary, and inputs choose the next one.
    fn automaton(&mut self, automaton: &Automaton) {
        let width = width_of(automaton.state_count());
        let (next, now) = (self.variables, self.variables + width);
        let chosen: Vec<_> = (0..width).map(|_| self.input()).collect();
        chosen.into_iter().for_each(|bit| _ = self.latch(None, bit));
        let (_, first) = self.latch(Some(true), Guard::FALSE);
        let starts: Vec<_> = automaton
            .initial
            .iter()
            .map(|start| self.logic.code(now, width, start.state().index()))
            .collect();
        let starts = self.logic.any(starts);
        self.require(first, starts);
        let taken: Vec<_> = automaton
            .all_edges()
            .map(|(source, edge)| {
                let ends = [
                    self.logic.code(now, width, source.index()),
                    self.logic.code(next, width, edge.target.state().index()),
                ];
                (self.logic.all(ends.into_iter().chain([edge.guard])), automaton.marks(edge))
            })
            .collect();
        self.constraints.push(self.logic.any(taken.iter().map(|&(taken, _)| taken)));
        for mark in automaton.acceptance.demanded().inf.iter() {
            self.recurring.push(self.logic.any(
                taken.iter().filter(|(_, marks)| marks.contains(mark)).map(|&(taken, _)| taken),
            ));
        }
    }
}
