//! One step of the system inside a solver, with a unary counter of finished rounds.

use super::system::System;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::logic::Gate;
use crate::sat::cnf::{Cnf, Lit};
use crate::sat::{Backend, Solver};
use crate::symbolic::unroll::gates::Gates;

/// A latch with a value.
pub type Fact = (usize, bool);

struct Bit {
    now: Lit,
    next: Lit,
    reset: Option<bool>,
}

pub struct Transition {
    pub cnf: Cnf,
    pub solver: Box<dyn Backend>,
    meter: Meter,
    bits: Vec<Bit>,
    pub inputs: Vec<Lit>,
    /// The constraints hold.
    pub allowed: Lit,
    /// The state is initial.
    pub initial: Lit,
    round_ends: Lit,
    /// The newest counter bit.
    counted: Lit,
}

impl Transition {
    pub fn new(system: &System, solver: &Solver, meter: &Meter) -> Result<Self> {
        let (mut cnf, mut gates) = (Cnf::default(), Gates::new(&system.logic));
        let initial = cnf.fresh();
        let bits = system.latches.iter().map(|latch| {
            (
                gates.variable(&mut cnf, latch.variable),
                gates.literal(&mut cnf, latch.next),
                latch.reset,
            )
        });
        let bits: Vec<_> = bits.collect();
        let (allowed, round_ends) = (
            gates.literal(&mut cnf, system.constraint),
            gates.literal(&mut cnf, system.round_ends),
        );
        let latches: crate::base::bits::Bits =
            system.latches.iter().map(|latch| latch.variable).collect();
        let variables = system.logic.gates().filter_map(|gate| {
            if let Gate::Variable(variable) = gate { Some(variable) } else { None }
        });
        let inputs = variables
            .filter(|&variable| !latches.contains(variable))
            .map(|variable| gates.variable(&mut cnf, variable))
            .collect();
        meter.hold(cnf.solver_bytes())?;
        let mut step = Self {
            cnf,
            solver: solver.start(meter, None),
            meter: meter.clone(),
            bits: Vec::new(),
            inputs,
            allowed,
            initial,
            round_ends,
            counted: Lit::TRUE,
        };
        bits.into_iter().for_each(|(now, next, reset)| step.add_bit(Bit { now, next, reset }));
        Ok(step)
    }

    fn add_bit(&mut self, bit: Bit) {
        if let Some(value) = bit.reset {
            self.cnf.implies(&[self.initial], [bit.now.negated_if(!value)]);
        }
        self.bits.push(bit);
    }

    pub fn bit_count(&self) -> usize {
        self.bits.len()
    }

    /// Adds a latch that is set once a round ends after the last such latch was set.
    pub fn count_further(&mut self) {
        let now = self.cnf.fresh();
        let reached = self.cnf.and([self.counted, self.round_ends]);
        let next = !self.cnf.and([!now, !reached]);
        self.add_bit(Bit { now, next, reset: Some(false) });
        self.counted = now;
    }

    pub fn now(&self, (bit, value): Fact) -> Lit {
        self.bits[bit].now.negated_if(!value)
    }

    pub fn next(&self, (bit, value): Fact) -> Lit {
        self.bits[bit].next.negated_if(!value)
    }

    pub fn excludes_initial(&self, (bit, value): Fact) -> bool {
        self.bits[bit].reset == Some(!value)
    }

    /// Solves with a clause that holds for this call only.
    pub fn solve(&mut self, assumptions: &[Lit], clause: &[Lit]) -> Result<bool> {
        self.meter.tick(self.bits.len() + self.inputs.len())?;
        self.solver.load(&mut self.cnf, &self.meter)?;
        self.solver.solve_with_clause(assumptions, clause, &mut self.cnf)
    }
}
