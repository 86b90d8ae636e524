//! A system with a bad state as a circuit with one target, and the way back for its paths.

use crate::base::bits::{Bits, IdSet};
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard, Logic};
use crate::model::system::TransitionSystem;
use crate::symbolic::circuit::{Circuit, Drive};
use crate::symbolic::simulation::{Simulation, on_all_paths};

/// What decides a path of a system. Its last step is the first at which the bad state holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stimulus {
    /// The latches that are set at the start, by their index in the system.
    pub start: Bits,
    /// For each step, the variables that are true and no latches.
    pub free: Vec<IdSet<Variable>>,
}

/// Whether a path of the system meets its bad state.
pub struct Question {
    /// A step that meets the target is excused from the transition constraints. So its paths, up to
    /// the first such step, are those of the system.
    pub circuit: Circuit,
    /// The variable of each latch of the system.
    latch_variables: Vec<Variable>,
}

impl Question {
    /// Without a bad state, every step counts as bad.
    pub fn new(logic: &Logic, system: &TransitionSystem) -> Self {
        let latch_variables: Vec<_> = system.latches.iter().map(|latch| latch.variable).collect();
        let read = logic.gates().filter_map(|gate| match gate {
            Gate::Variable(variable) => Some(variable),
            _ => None,
        });
        let last_variable = read.chain(latch_variables.iter().copied()).max();
        let mut circuit =
            Circuit::new(logic.clone(), last_variable.map_or(0, |last| last.raw() + 1));
        let bad = system.bad.as_ref().map_or(Guard::TRUE, |bad| bad.guard);
        let conditions = circuit.add_latches(system);
        circuit.require_initially(&conditions);
        circuit.constraints.extend(system.invariants.iter().map(|signal| signal.guard));
        for transition in &system.transitions {
            circuit.require(!bad, transition.guard);
        }
        circuit.targets.push(bad);
        Self { circuit, latch_variables }
    }

    /// Cuts the path after its first step that meets the target.
    pub fn cut(&self, drive: &mut Drive, meter: &Meter) -> Metered<()> {
        let mut simulation = Simulation::new(&self.circuit, meter);
        simulation.reset(|latch| on_all_paths(drive.start.contains(latch)));
        for step in 0..drive.inputs.len() {
            simulation.step(&drive.inputs[step])?;
            if simulation.word(self.circuit.targets[0]) != 0 {
                drive.inputs.truncate(step + 1);
                break;
            }
        }
        Ok(())
    }

    /// The path in the terms of the system.
    pub fn stimulus(&self, drive: Drive) -> Stimulus {
        let state = self.circuit.first_state(&drive);
        let set =
            (0..).zip(&self.latch_variables).filter(|(_, variable)| state.contains(**variable));
        Stimulus { start: set.map(|(index, _)| index).collect(), free: drive.inputs }
    }
}
