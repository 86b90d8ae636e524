//! Lets a transition system count the steps of a claim, so that a search can demand something at
//! each of them.

use std::sync::Arc;

use itertools::Itertools;

use super::validity::End;
use crate::base::bits::width_of;
use crate::base::ids::{Id, Variable};
use crate::model::logic::{Guard, Logic};
use crate::model::problem::Problem;
use crate::model::system::{Latch, Signal, TransitionSystem};

/// A copy of the system in which `demands[step]` holds at each step.
///
/// The counter's latches come after the system's and start at 0, and the choices keep their order.
/// So a run of the copy is, as it stands, a run of the system.
pub fn demanding(
    problem: &mut Problem,
    system: &TransitionSystem,
    demands: &[Guard],
    end: End,
) -> TransitionSystem {
    let first = problem.variable_count;
    let counter = Counter::new(first + system.latches.len() as u32, demands.len());
    let first_choice = counter.first + counter.width;
    problem.variable_count = first_choice + system.choices.len() as u32;

    // A system's variables are consecutive, so all of them move to where there is room.
    let old_logic = Arc::clone(&problem.logic);
    let logic = Arc::make_mut(&mut problem.logic);
    let moved = logic.import(&old_logic, |logic, variable| {
        let latch = system.latch_of(variable).map(|latch| first + latch);
        let choice = system.choice_of(variable).map(|choice| first_choice + choice);
        logic.variable(latch.or(choice).map_or(variable, Variable::from_raw))
    });
    let mut copy = TransitionSystem { origin: None, symbols: Default::default(), ..system.clone() };
    copy.map_guards(|guard| moved.of(guard));
    copy.latches.extend(counter.latches(logic, end));
    copy.renumber(Variable::from_raw(first));

    // These gates come before those that test them, so evaluation skips the demands of other steps.
    let moments = (0..demands.len()).map(|step| counter.is_at(logic, step)).collect_vec();
    let mut guard = Guard::TRUE;
    for (is_now, &demand) in moments.into_iter().zip(demands) {
        let is_met = logic.or(!is_now, moved.of(demand));
        guard = logic.and(guard, is_met);
    }
    copy.invariants.push(Signal { name: "the claim".into(), guard });
    copy
}

/// A system whose bad state is the last of so many steps, so that no shorter prefix will do.
pub fn alarm(problem: &mut Problem, length: usize) -> TransitionSystem {
    let counter = Counter::new(problem.variable_count, length);
    problem.variable_count += counter.width;
    let logic = Arc::make_mut(&mut problem.logic);
    let bad = Signal { name: "its last step".into(), guard: counter.is_at(logic, length - 1) };
    let latches = counter.latches(logic, End::Stops);
    let mut system = TransitionSystem { latches, bad: Some(bad), ..TransitionSystem::default() };
    system.renumber(Variable::from_raw(counter.first));
    system
}

/// The number of the step, in binary.
struct Counter {
    /// The variable of its lowest bit.
    first: u32,
    width: u32,
    last_step: usize,
}

impl Counter {
    /// A counter for so many steps.
    fn new(first: u32, length: usize) -> Self {
        Self { first, width: width_of(length - 1).max(1), last_step: length - 1 }
    }

    /// True at this step.
    fn is_at(&self, logic: &mut Logic, step: usize) -> Guard {
        logic.code(Variable::from_raw(self.first), self.width, step)
    }

    /// Its bits. After the last step it goes to the loop start, or stays if there is none.
    fn latches(&self, logic: &mut Logic, end: End) -> Vec<Latch> {
        let after_last = match end {
            End::Stops => self.last_step,
            End::LoopsTo(loop_start) => loop_start,
        };
        let is_last = self.is_at(logic, self.last_step);
        let mut carry = Guard::TRUE;
        let mut latches = Vec::new();
        for position in 0..self.width {
            let variable = Variable::from_raw(self.first + position);
            let bit = logic.variable(variable);
            let counted = !logic.equal(bit, carry);
            carry = logic.and(carry, bit);
            let jumped = Guard::constant(after_last >> position & 1 == 1);
            let next = logic.choose(is_last, jumped, counted);
            let name = format!("bit {position} of the step");
            latches.push(Latch { name, variable, next, reset: Some(false) });
        }
        latches
    }
}
