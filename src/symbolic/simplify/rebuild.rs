//! Copies the part of a circuit that matters, with some latches replaced by others.

use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard, Logic};
use crate::symbolic::circuit::{Circuit, Register};
use crate::symbolic::proof::Equality;

/// A gate in a logic, with the slack of its table.
const BYTES_PER_GATE: usize = 48;

/// Which latches matter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Those that the constraints and targets read, at the same step or a later one.
    Cone,
    /// All, as when a lasso must close.
    AllLatches,
}

/// Copies gates on demand, so that a gate is never copied for a reader that became constant.
pub struct Copier<'a> {
    source: &'a Logic,
    pub target: Logic,
    /// By variable.
    replacements: Vec<Option<Equality>>,
    /// By gate.
    copies: Vec<Option<Guard>>,
    /// The variables that the copies read, in the order in which they were met.
    pub variables: Vec<Variable>,
}

impl<'a> Copier<'a> {
    /// Prepares to copy with the latch of each equality replaced.
    pub fn new(circuit: &'a Circuit, equalities: &[Equality]) -> Self {
        let mut replacements = vec![None; circuit.variable_count as usize];
        for equality in equalities {
            replacements[equality.latch.index()] = Some(*equality);
        }
        Self {
            source: &circuit.logic,
            target: Logic::default(),
            replacements,
            copies: vec![None; circuit.logic.len()],
            variables: Vec::new(),
        }
    }

    /// The copy of a guard.
    pub fn copy(&mut self, guard: Guard) -> Guard {
        let mut pending = Vec::new();
        loop {
            if let Some(copy) = self.known(guard) {
                return copy;
            }
            let top = pending.pop().unwrap_or(guard);
            let copy = match self.source.gate(top) {
                Gate::False => Guard::FALSE,
                Gate::Variable(variable) => self.variable(variable),
                Gate::And(a, b) => match (self.known(a), self.known(b)) {
                    (Some(Guard::FALSE), _) | (_, Some(Guard::FALSE)) => Guard::FALSE,
                    (Some(a), Some(b)) => self.target.and(a, b),
                    (known, _) => {
                        pending.extend([top, if known.is_none() { a } else { b }]);
                        continue;
                    }
                },
            };
            self.copies[top.gate()] = Some(copy);
        }
    }

    /// The copy of a variable, or of what replaces it.
    fn variable(&mut self, variable: Variable) -> Guard {
        let (variable, is_negated) = match self.replacements[variable.index()] {
            None => (variable, false),
            Some(Equality { other: Some(other), is_negated, .. }) => (other, is_negated),
            Some(Equality { is_negated, .. }) => return Guard::constant(is_negated),
        };
        let gates = self.target.len();
        let copy = self.target.variable(variable);
        if self.target.len() > gates {
            self.variables.push(variable);
        }
        copy.negated_if(is_negated)
    }

    fn known(&self, guard: Guard) -> Option<Guard> {
        self.copies[guard.gate()].map(|copy| copy.negated_if(guard.is_negated()))
    }
}

/// The circuit with the latch of each equality replaced, and with only the latches to keep.
pub fn rebuilt(
    circuit: &Circuit,
    equalities: &[Equality],
    keep: Keep,
    meter: &Meter,
) -> Metered<Circuit> {
    let mut copier = Copier::new(circuit, equalities);
    let constraints = circuit.constraints.iter().map(|&guard| copier.copy(guard)).collect();
    let targets = circuit.targets.iter().map(|&guard| copier.copy(guard)).collect();
    if keep == Keep::AllLatches {
        for latch in &circuit.latches {
            copier.variable(latch.variable);
        }
    }
    let by_variable = circuit.latches_by_variable();
    let mut latches = Vec::new();
    for index in 0.. {
        let Some(&variable) = copier.variables.get(index) else { break };
        if let Some(latch) = by_variable[variable.index()] {
            latches.push(Register { next: copier.copy(latch.next), ..latch });
        }
    }
    latches.sort_unstable_by_key(|latch| latch.variable);
    let logic = copier.target;
    meter.tick(8 * logic.len())?;
    meter.hold(BYTES_PER_GATE * logic.len())?;
    Ok(Circuit { logic, variable_count: circuit.variable_count, latches, constraints, targets })
}
