//! A closed circuit: one copy of its gates for each position, and all latches repeat.

use std::sync::Arc;

use super::frame::Frame;
use super::{PartEncoder, Values};
use crate::base::meter::Metered;
use crate::model::system::{Latch, TransitionSystem};
use crate::model::witness::Run;
use crate::sat::cnf::{Cnf, Lit};

pub struct Latches {
    circuit: Arc<TransitionSystem>,
    /// The latches at each position.
    states: Vec<Vec<Lit>>,
    at_loop_start: Vec<Lit>,
    /// For each position and each recurring signal, whether it held in the loop before.
    seen: Vec<Vec<Lit>>,
}

impl Latches {
    pub fn new(circuit: &Arc<TransitionSystem>, cnf: &mut Cnf) -> Self {
        let reset = |latch: &Latch| {
            latch.reset.map_or_else(|| cnf.fresh(), |value| Lit::FALSE.negated_if(value))
        };
        Self {
            circuit: Arc::clone(circuit),
            states: vec![circuit.latches.iter().map(reset).collect()],
            at_loop_start: circuit.latches.iter().map(|_| cnf.fresh()).collect(),
            seen: vec![vec![Lit::FALSE; circuit.justice.len()]],
        }
    }
}

impl PartEncoder for Latches {
    fn extend(&mut self, frame: &mut Frame) -> Metered<()> {
        let (circuit, position) = (&self.circuit, self.states.len() - 1);
        for ((latch, &now), &start) in
            circuit.latches.iter().zip(&self.states[position]).zip(&self.at_loop_start)
        {
            frame.gates.assign(latch.variable, now);
            frame.cnf.equal_if(frame.starts_loop, now, start);
        }
        for constraint in circuit.constraints() {
            let holds = frame.guard(constraint.guard);
            frame.cnf.clause([holds]);
        }
        let seen = circuit.justice.iter().zip(&self.seen[position]).map(|(signal, &before)| {
            let now = frame.guard(signal.guard);
            frame.seen(before, [now])
        });
        let seen = seen.collect();
        self.seen.push(seen);
        self.states.push(circuit.latches.iter().map(|latch| frame.guard(latch.next)).collect());
        frame.account()
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        for (&last, &start) in self.states[bound].iter().zip(&self.at_loop_start) {
            cnf.equal_if(active, last, start);
        }
        self.seen[bound].iter().for_each(|&seen| cnf.implies(&[active], [seen]));
    }

    fn run(&self, _bound: usize, values: Values) -> Run {
        let set = (0..).zip(&self.states[0]).filter(|(_, latch)| values(**latch));
        Run::Latches { start: set.map(|(index, _)| index).collect(), choices: Vec::new() }
    }
}
