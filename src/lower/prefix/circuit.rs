//! A transition system that grows latch by latch.

use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::automaton::Automaton;
use crate::model::logic::{Guard, Logic};
use crate::model::system::{Latch, Signal, TransitionSystem};

/// What an edge costs as gates, with the slack of their table.
const BYTES_PER_EDGE: usize = 120;

/// Each variable that is no latch is free at every step.
pub struct Circuit {
    pub logic: Logic,
    pub system: TransitionSystem,
    /// The first variable that is not in use.
    pub variable_count: u32,
}

/// A latch whose next value is yet to be set.
#[derive(Clone, Copy)]
pub struct NewLatch {
    index: usize,
    /// Its value now.
    pub value: Guard,
}

impl Circuit {
    /// A new variable.
    pub fn variable(&mut self) -> Guard {
        self.variable_count += 1;
        self.logic.variable(Variable::from_raw(self.variable_count - 1))
    }

    /// A new latch. Until it is set, its next value is false.
    pub fn latch(&mut self, reset: bool) -> NewLatch {
        let index = self.system.latches.len();
        let variable = Variable::from_raw(self.variable_count);
        let latch = Latch { name: String::new(), variable, next: Guard::FALSE, reset: Some(reset) };
        self.system.latches.push(latch);
        NewLatch { index, value: self.variable() }
    }

    /// Sets the next value of a latch.
    pub fn set(&mut self, latch: NewLatch, next: Guard) {
        self.system.latches[latch.index].next = next;
    }

    /// The value that the guard had one step before, or `at_first` at the first step.
    pub fn delayed(&mut self, guard: Guard, at_first: bool) -> Guard {
        let latch = self.latch(at_first);
        self.set(latch, guard);
        latch.value
    }

    /// Makes the guard hold at every step.
    pub fn require(&mut self, guard: Guard) {
        self.system.invariants.push(Signal { name: String::new(), guard });
    }

    /// True from the first step on at which the guard holds.
    pub fn once(&mut self, guard: Guard) -> Guard {
        let before = self.latch(false);
        let so_far = self.logic.or(before.value, guard);
        self.set(before, so_far);
        so_far
    }

    /// True while some run of the automaton has read all letters, the present one included.
    ///
    /// One latch for each state says whether some run is there. That set depends on the letters
    /// alone, so the solver has nothing to guess.
    pub fn has_run(&mut self, automaton: &Automaton, meter: &Meter) -> Metered<Guard> {
        meter.tick(automaton.edges.items().len())?;
        meter.hold(BYTES_PER_EDGE * automaton.edges.items().len())?;
        let mut is_initial = vec![false; automaton.state_count()];
        for start in &automaton.initial {
            is_initial[start.state().index()] = true;
        }
        let occupied: Vec<_> = is_initial.into_iter().map(|reset| self.latch(reset)).collect();
        let mut entered = vec![Guard::FALSE; occupied.len()];
        for (source, edge) in automaton.all_edges() {
            let taken = self.logic.and(occupied[source.index()].value, edge.guard);
            let target = &mut entered[edge.target.state().index()];
            *target = self.logic.or(*target, taken);
        }
        for (&latch, &next) in occupied.iter().zip(&entered) {
            self.set(latch, next);
        }
        Ok(self.logic.any(entered))
    }
}
