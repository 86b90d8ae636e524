//! Single paths through sets of states. They are built from their end.

use super::fair_states::after_target;
use super::relation::{Relation, Step};
use super::store::Function;
use crate::base::Numbering;
use crate::base::meter::Metered;
use crate::symbolic::circuit::Drive;
use crate::symbolic::verdict::Lasso;

/// The steps of a path, the last one first.
pub struct Walk {
    /// The first entry only gives the state in which the path ends.
    steps: Vec<Step>,
}

impl Walk {
    /// The empty path in the state that this step leaves.
    pub fn ending_at(end: Step) -> Self {
        Self { steps: vec![end] }
    }

    /// The step that the path begins with.
    pub fn first(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.steps.len() - 1
    }

    /// Puts one of these steps in front. Some of them must enter the first state.
    pub fn prepend(&mut self, relation: &mut Relation, steps: &Function) -> Metered<()> {
        self.steps.push(relation.step_before(self.first(), steps)?);
        Ok(())
    }

    /// Goes back from the first state, which must be in one of the layers, to the first layer.
    pub fn back_through(&mut self, relation: &mut Relation, layers: &[Function]) -> Metered<()> {
        let mut distance = 0;
        while relation.manager.and(&layers[distance], &self.first().state)?.is_false() {
            distance += 1;
        }
        layers[..distance].iter().rev().try_for_each(|layer| self.prepend(relation, layer))
    }

    /// The lasso whose cycle is this path, with a shortest stem. `rings` are the states by their
    /// distance from the initial ones.
    pub fn with_stem(mut self, relation: &mut Relation, rings: &[Function]) -> Metered<Lasso> {
        let cycle_length = self.len();
        self.back_through(relation, rings)?;
        let start = self.first().latches.clone();
        let inputs: Vec<_> = self.steps.drain(1..).rev().map(|step| step.inputs).collect();
        Ok(Lasso { loop_start: inputs.len() - cycle_length, drive: Drive { start, inputs } })
    }
}

/// A fair cycle, given states that no target narrows. It meets one target after the other until it
/// begins a round in the same state for the second time.
pub fn some_fair_cycle(relation: &mut Relation, states: &Function) -> Metered<Walk> {
    let mut behind = Vec::new();
    for target in 0..relation.targets.len() {
        behind.push(after_target(relation, states, target)?.layers(relation)?);
    }
    let mut walk = Walk::ending_at(relation.pick(states));
    let mut round_states = Numbering::default();
    let mut round_ends = Vec::new();
    loop {
        round_ends.push(walk.len());
        if let (earlier, false) = round_states.insert_full(walk.first().latches.clone()) {
            walk.steps.drain(..round_ends[earlier]);
            return Ok(walk);
        }
        for (target, layers) in behind.iter().enumerate() {
            walk.back_through(relation, layers)?;
            let meeting = relation.manager.and(states, &relation.targets[target])?;
            walk.prepend(relation, &meeting)?;
        }
    }
}
