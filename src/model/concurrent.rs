//! Concurrent Büchi automata (Kupferman and Sheinvald-Faragy, Section 2).

use super::logic::Guard;
use crate::base::ids::Variable;

/// An edge of one component.
#[derive(Clone, Debug)]
pub struct Move {
    pub source: u32,
    /// Speaks of the letter and of the states of all components before the step.
    pub guard: Guard,
    pub target: u32,
}

/// One of the automata that run side by side.
#[derive(Clone, Debug, Default)]
pub struct Component {
    pub name: String,
    pub initial: Vec<u32>,
    pub moves: Vec<Move>,
}

/// All components move at each step. States are numbered across components.
#[derive(Clone, Debug, Default)]
pub struct Concurrent {
    pub components: Vec<Component>,
    /// The component and the name of each state.
    pub states: Vec<(usize, String)>,
    /// Variable `first_variable + s` is true while state `s` is occupied.
    pub first_variable: Variable,
    /// Speaks of states alone, and must hold infinitely often.
    pub accepting: Guard,
}

impl Concurrent {
    /// Whether the variable stands for a state and, if so, whether `configuration` occupies it.
    pub fn occupies(&self, configuration: &[u32], variable: Variable) -> Option<bool> {
        let state = variable.offset_from(self.first_variable)?;
        Some(configuration[self.states.get(state as usize)?.0] == state)
    }

    /// Replaces every guard.
    pub fn map_guards(&mut self, map: impl Fn(Guard) -> Guard) {
        self.accepting = map(self.accepting);
        let moves = self.components.iter_mut().flat_map(|component| &mut component.moves);
        for step in moves {
            step.guard = map(step.guard);
        }
    }
}
