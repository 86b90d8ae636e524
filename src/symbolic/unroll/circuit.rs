//! A closed transition system as it was read: one copy of its gates for each position, and all
//! latches repeat.

use std::sync::Arc;

use super::fairness::Fairness;
use super::frame::Frame;
use super::part::PartEncoder;
use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::model::system::{Latch, TransitionSystem};
use crate::model::witness::Run;
use crate::sat::cnf::{Cnf, Lit, Values};

/// The clauses of a closed transition system.
pub struct WholeSystem {
    system: Arc<TransitionSystem>,
    /// The latches at each position.
    states: Vec<Vec<Lit>>,
    /// The hidden choices at each position.
    choices: Vec<Vec<Lit>>,
    at_loop_start: Vec<Lit>,
    fairness: Fairness,
}

impl WholeSystem {
    /// The latches of position 0.
    pub fn new(system: &Arc<TransitionSystem>, cnf: &mut Cnf) -> Self {
        let reset = |latch: &Latch| {
            latch.reset.map_or_else(|| cnf.fresh(), |value| Lit::FALSE.negated_if(value))
        };
        Self {
            system: Arc::clone(system),
            states: vec![system.latches.iter().map(reset).collect()],
            choices: Vec::new(),
            at_loop_start: system.latches.iter().map(|_| cnf.fresh()).collect(),
            fairness: Fairness::new(system, cnf),
        }
    }
}

impl PartEncoder for WholeSystem {
    fn extend(&mut self, frame: &mut Frame) -> Metered<()> {
        let system = &self.system;
        let position = self.states.len() - 1;
        for (index, latch) in system.latches.iter().enumerate() {
            let now = self.states[position][index];
            frame.gates.assign(latch.variable, now);
            frame.cnf.equal_if(frame.starts_loop, now, self.at_loop_start[index]);
        }
        let choices = system.choices.clone();
        self.choices
            .push(choices.map(|choice| frame.gates.variable(&mut frame.cnf, choice)).collect());

        let initial = if position == 0 { &system.initial[..] } else { &[] };
        for constraint in initial.iter().chain(system.constraints()) {
            let holds = frame.guard(constraint.guard);
            frame.cnf.clause([holds]);
        }
        let signals: Vec<_> = Fairness::signals(system).map(|signal| frame.guard(signal)).collect();
        self.fairness.extend(frame, &signals);
        self.states.push(system.latches.iter().map(|latch| frame.guard(latch.next)).collect());
        frame.account()
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        for (&last, &start) in self.states[bound].iter().zip(&self.at_loop_start) {
            cnf.equal_if(active, last, start);
        }
        self.fairness.close(cnf, bound, active);
    }

    fn run(&self, bound: usize, values: Values) -> Run {
        let mut set = |literals: &[Lit]| -> Bits {
            (0..).zip(literals).filter(|(_, bit)| values(**bit)).map(|(index, _)| index).collect()
        };
        let start = set(&self.states[0]);
        let steps = if self.system.choices.is_empty() { 0 } else { bound };
        Run::Latches {
            start,
            choices: self.choices[..steps].iter().map(|step| set(step)).collect(),
        }
    }
}
