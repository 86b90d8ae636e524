//! The states outside some cubes, as guards.

use crate::base::ids::Id;
use crate::model::logic::{Guard, Logic};
use crate::symbolic::circuit::{Circuit, StateCube};

/// A set of states, by the cubes that it leaves out.
pub struct Region {
    /// For each cube, guards that hold together when the present state is in it.
    pub cubes_now: Vec<Vec<Guard>>,
    /// The same for the next state.
    pub cubes_next: Vec<Vec<Guard>>,
    /// Whether each cube contradicts a reset.
    pub has_initial_states: bool,
}

impl Region {
    /// `logic` must extend that of the circuit. `None` if a cube speaks of what is no latch.
    pub fn new(circuit: &Circuit, cubes: &[StateCube], logic: &mut Logic) -> Option<Self> {
        let latches = circuit.latches_by_variable();
        let mut region =
            Self { cubes_now: Vec::new(), cubes_next: Vec::new(), has_initial_states: true };
        for cube in cubes {
            let mut excludes_initial = false;
            let mut now = Vec::new();
            let mut next = Vec::new();
            for &(variable, value) in cube {
                let latch = (*latches.get(variable.index())?)?;
                excludes_initial |= latch.reset == Some(!value);
                now.push(logic.variable(variable).negated_if(!value));
                next.push(latch.next.negated_if(!value));
            }
            region.has_initial_states &= excludes_initial;
            region.cubes_now.push(now);
            region.cubes_next.push(next);
        }
        Some(region)
    }

    /// True when the present state is in the region.
    pub fn holds_now(&self, logic: &mut Logic) -> Guard {
        outside(&self.cubes_now, logic)
    }

    /// True when the next state is in the region.
    pub fn holds_next(&self, logic: &mut Logic) -> Guard {
        outside(&self.cubes_next, logic)
    }
}

fn outside(cubes: &[Vec<Guard>], logic: &mut Logic) -> Guard {
    let inside: Vec<_> = cubes.iter().map(|cube| logic.all(cube.iter().copied())).collect();
    !logic.any(inside)
}
