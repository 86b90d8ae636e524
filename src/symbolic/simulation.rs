//! Runs a circuit on 64 paths at once, one in each bit of a word.

use super::circuit::Circuit;
use crate::base::bits::IdSet;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard};

/// The same value on all 64 paths.
pub fn on_all_paths(value: bool) -> u64 {
    if value { u64::MAX } else { 0 }
}

/// The values of a circuit's variables and gates at one step.
pub struct Simulation<'a> {
    circuit: &'a Circuit,
    /// The variables that the logic reads and that are no latches.
    pub inputs: Vec<Variable>,
    /// By variable. The caller sets the inputs before each step.
    pub variables: Vec<u64>,
    gates: Vec<u64>,
    meter: Meter,
}

impl<'a> Simulation<'a> {
    /// Starts with all variables false.
    pub fn new(circuit: &'a Circuit, meter: &Meter) -> Self {
        let latches = circuit.latches_by_variable();
        let inputs = circuit.logic.gates().filter_map(|gate| match gate {
            Gate::Variable(variable) if latches[variable.index()].is_none() => Some(variable),
            _ => None,
        });
        Self {
            circuit,
            inputs: inputs.collect(),
            variables: vec![0; circuit.variable_count as usize],
            gates: vec![0; circuit.logic.len()],
            meter: meter.clone(),
        }
    }

    /// Gives the latches their resets, and those that have none a word from `free`.
    pub fn reset(&mut self, mut free: impl FnMut(Variable) -> u64) {
        for latch in &self.circuit.latches {
            self.variables[latch.variable.index()] =
                latch.reset.map_or_else(|| free(latch.variable), on_all_paths);
        }
    }

    /// Sets exactly these latches on all paths.
    pub fn set_state(&mut self, state: &IdSet<Variable>) {
        for latch in &self.circuit.latches {
            self.variables[latch.variable.index()] = on_all_paths(state.contains(latch.variable));
        }
    }

    /// Gives each input its word.
    pub fn set_inputs(&mut self, mut word: impl FnMut(Variable) -> u64) {
        for &input in &self.inputs {
            self.variables[input.index()] = word(input);
        }
    }

    /// Computes the gates from the variables.
    pub fn evaluate(&mut self) -> Metered<()> {
        for (index, gate) in self.circuit.logic.gates().enumerate() {
            self.gates[index] = match gate {
                Gate::False => 0,
                Gate::Variable(variable) => self.variables[variable.index()],
                Gate::And(a, b) => self.word(a) & self.word(b),
            };
        }
        self.meter.tick(1 + self.gates.len() / 2)
    }

    /// The paths on which the guard held in the last evaluation.
    pub fn word(&self, guard: Guard) -> u64 {
        self.gates[guard.gate()] ^ on_all_paths(guard.is_negated())
    }

    /// Gives the latches their next values from the last evaluation.
    pub fn advance(&mut self) {
        for latch in &self.circuit.latches {
            self.variables[latch.variable.index()] = self.word(latch.next);
        }
    }

    /// Takes one step with these inputs set on all paths.
    pub fn step(&mut self, inputs: &IdSet<Variable>) -> Metered<()> {
        self.set_inputs(|input| on_all_paths(inputs.contains(input)));
        self.evaluate()?;
        self.advance();
        Ok(())
    }

    /// The latches that are set on the first path.
    pub fn state(&self) -> IdSet<Variable> {
        let variables = self.circuit.latches.iter().map(|latch| latch.variable);
        variables.filter(|&variable| self.variables[variable.index()] & 1 == 1).collect()
    }
}
