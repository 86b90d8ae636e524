//! A closed transition system: one copy of its gates for each position, and all latches repeat.

use std::sync::Arc;

use super::frame::Frame;
use super::{PartEncoder, Values};
use crate::base::bits::Bits;
use crate::base::meter::Metered;
use crate::model::system::{Latch, TransitionSystem};
use crate::model::witness::Run;
use crate::sat::cnf::{Cnf, Lit};

/// The clauses of a closed transition system.
pub struct Latches {
    system: Arc<TransitionSystem>,
    /// The latches at each position.
    states: Vec<Vec<Lit>>,
    /// The hidden choices at each position.
    choices: Vec<Vec<Lit>>,
    at_loop_start: Vec<Lit>,
    /// For each compassion pair, whether the cycle never enables it.
    disabled: Vec<Lit>,
    /// For each position, whether the cycle met each justice signal and took each compassion pair
    /// before it.
    seen: Vec<Vec<Lit>>,
}

impl Latches {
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
            disabled: system.compassion.iter().map(|_| cnf.fresh()).collect(),
            seen: vec![vec![Lit::FALSE; system.justice.len() + system.compassion.len()]],
        }
    }
}

impl PartEncoder for Latches {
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
        for (pair, &disabled) in system.compassion.iter().zip(&self.disabled) {
            let enabled = frame.guard(pair.enabled);
            frame.cnf.implies(&[disabled, frame.in_loop], [!enabled]);
        }

        let justice = system.justice.iter().map(|signal| signal.guard);
        let recurring = justice.chain(system.compassion.iter().map(|pair| pair.taken));
        let mut seen = Vec::new();
        for (guard, &before) in recurring.zip(&self.seen[position]) {
            let now = frame.guard(guard);
            seen.push(frame.seen(before, [now]));
        }
        self.seen.push(seen);
        self.states.push(system.latches.iter().map(|latch| frame.guard(latch.next)).collect());
        frame.account()
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        for (&last, &start) in self.states[bound].iter().zip(&self.at_loop_start) {
            cnf.equal_if(active, last, start);
        }
        let (justice, taken) = self.seen[bound].split_at(self.system.justice.len());
        for &seen in justice {
            cnf.implies(&[active], [seen]);
        }
        for (&taken, &disabled) in taken.iter().zip(&self.disabled) {
            cnf.implies(&[active], [disabled, taken]);
        }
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
