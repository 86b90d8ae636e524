//! Sequential circuits.

use super::logic::Guard;

#[derive(Clone, Debug)]
pub struct Latch {
    pub name: String,
    /// The variable that holds its value.
    pub variable: u32,
    pub next: Guard,
    /// `None` starts free.
    pub reset: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    pub guard: Guard,
}

/// A circuit with one property.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub inputs: Vec<Signal>,
    /// Their variables are consecutive.
    pub latches: Vec<Latch>,
    pub outputs: Vec<Signal>,
    /// The propositions that name a latch or an output. A constraint ties each to its signal.
    pub observed: Vec<(u32, Guard)>,
    /// Each holds at every step.
    pub constraints: Vec<Signal>,
    /// Each holds somewhere in the cycle: the fairness literals and those of the justice property.
    pub recurring: Vec<Signal>,
    /// The number of the justice property, if one is checked.
    pub justice: Option<usize>,
}

impl Circuit {
    /// Which latch the variable stands for.
    pub fn latch_of(&self, variable: u32) -> Option<u32> {
        let index = variable.checked_sub(self.latches.first()?.variable)?;
        ((index as usize) < self.latches.len()).then_some(index)
    }

    pub fn map_guards(&mut self, map: impl Fn(Guard) -> Guard) {
        let lists =
            [&mut self.inputs, &mut self.outputs, &mut self.constraints, &mut self.recurring];
        lists.into_iter().flatten().for_each(|signal| signal.guard = map(signal.guard));
        self.observed.iter_mut().for_each(|(_, guard)| *guard = map(*guard));
        self.latches.iter_mut().for_each(|latch| latch.next = map(latch.next));
    }
}

/// A circuit with the properties a user can choose from.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub circuit: Circuit,
    /// The name and the literals of each justice property.
    pub justice: Vec<(String, Vec<Guard>)>,
}
