//! The one plain form on which circuits are simplified and proved.

use rustc_hash::FxHashSet;

use crate::base::bits::IdSet;
use crate::base::ids::{Id, Variable};
use crate::model::logic::{Gate, Guard, Logic};
use crate::model::system::TransitionSystem;
use crate::model::witness::Run;

/// A latch without a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    pub variable: Variable,
    pub next: Guard,
    /// `None` lets it start with either value.
    pub reset: Option<bool>,
}

/// Latches, and inputs that are free at each step: every variable that is no latch.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub logic: Logic,
    /// No variable from this one on is in use.
    pub variable_count: u32,
    pub latches: Vec<Register>,
    /// Each holds at every step of a path.
    pub constraints: Vec<Guard>,
    /// What a path is to meet, once or again and again.
    pub targets: Vec<Guard>,
}

/// A path of a circuit, as the variables that are true. The latches of later steps follow from it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drive {
    /// The latches that are set at the start. One with a reset has that value, whatever this says.
    pub start: IdSet<Variable>,
    /// The inputs that are set at each step.
    pub inputs: Vec<IdSet<Variable>>,
}

/// Latch variables with values: the states in which they all have them.
pub type StateCube = Vec<(Variable, bool)>;

impl Circuit {
    /// A circuit with no latches yet, which leaves the first `variable_count` variables alone.
    pub fn new(logic: Logic, variable_count: u32) -> Self {
        Self {
            logic,
            variable_count,
            latches: Vec::new(),
            constraints: Vec::new(),
            targets: Vec::new(),
        }
    }

    /// A new input.
    pub fn input(&mut self) -> Guard {
        self.variable_count += 1;
        self.logic.variable(Variable::from_raw(self.variable_count - 1))
    }

    /// A new latch. `next` makes its next value from its present one, which is returned.
    pub fn latch(
        &mut self,
        reset: Option<bool>,
        next: impl FnOnce(&mut Self, Guard) -> Guard,
    ) -> Guard {
        let variable = Variable::from_raw(self.variable_count);
        let now = self.input();
        let next = next(self, now);
        self.latches.push(Register { variable, next, reset });
        now
    }

    /// A new latch that rises at a step which an input picks, or never, and then stays set.
    pub fn set_from_some_step_on(&mut self, reset: Option<bool>) -> Guard {
        let rises = self.input();
        self.latch(reset, |circuit, now| circuit.logic.or(now, rises))
    }

    /// Makes the conditions constraints of the first step.
    pub fn require_initially(&mut self, conditions: &[Guard]) {
        if !conditions.is_empty() {
            let is_first = self.latch(Some(true), |_, _| Guard::FALSE);
            for &condition in conditions {
                self.require(is_first, condition);
            }
        }
    }

    /// Adds the constraint that the premise implies the conclusion.
    pub fn require(&mut self, premise: Guard, conclusion: Guard) {
        let holds = self.logic.or(!premise, conclusion);
        self.constraints.push(holds);
    }

    /// Adds the latches of a system. Its initial conditions that fix one latch become resets, and
    /// the others are returned.
    pub fn add_latches(&mut self, system: &TransitionSystem) -> Vec<Guard> {
        let mut latches: Vec<_> = (system.latches.iter())
            .map(|latch| Register {
                variable: latch.variable,
                next: latch.next,
                reset: latch.reset,
            })
            .collect();
        latches.sort_by_key(|latch| latch.variable);
        let mut conditions = conjuncts(&self.logic, system.initial.iter().map(|it| it.guard));
        conditions.retain(|&condition| {
            let Gate::Variable(variable) = self.logic.gate(condition) else { return true };
            let Ok(at) = latches.binary_search_by_key(&variable, |latch| latch.variable) else {
                return true;
            };
            let value = !condition.is_negated();
            *latches[at].reset.get_or_insert(value) != value
        });
        self.latches.extend(latches);
        conditions
    }

    /// The constraints and the targets.
    pub fn roots(&self) -> impl Iterator<Item = Guard> + '_ {
        self.constraints.iter().chain(&self.targets).copied()
    }

    /// By variable, the latch that it is.
    pub fn latches_by_variable(&self) -> Vec<Option<Register>> {
        let mut table = vec![None; self.variable_count as usize];
        for latch in &self.latches {
            table[latch.variable.index()] = Some(*latch);
        }
        table
    }

    /// The latches that are set in the first state of the path.
    pub fn first_state(&self, drive: &Drive) -> IdSet<Variable> {
        let is_set =
            |latch: &&Register| latch.reset.unwrap_or(drive.start.contains(latch.variable));
        self.latches.iter().filter(is_set).map(|latch| latch.variable).collect()
    }
}

/// The run of a system on which these variables are true at the start, and these at each step.
pub fn run_of<'a>(
    system: &TransitionSystem,
    start: &IdSet<Variable>,
    steps: impl IntoIterator<Item = &'a IdSet<Variable>>,
) -> Run {
    let set = (0..).zip(&system.latches).filter(|(_, latch)| start.contains(latch.variable));
    let choices = |inputs: &IdSet<Variable>| {
        inputs.iter().filter_map(|input| system.choice_of(input)).collect()
    };
    Run::Latches {
        start: set.map(|(index, _)| index).collect(),
        choices: if system.choices.is_empty() {
            Vec::new()
        } else {
            steps.into_iter().map(choices).collect()
        },
    }
}

/// Guards, none of them a conjunction or true, that hold together exactly when the given ones do.
pub fn conjuncts(logic: &Logic, guards: impl IntoIterator<Item = Guard>) -> Vec<Guard> {
    let mut pending: Vec<Guard> = guards.into_iter().collect();
    pending.reverse();
    let mut visited = FxHashSet::from_iter([Guard::TRUE]);
    let mut conjuncts = Vec::new();
    while let Some(guard) = pending.pop() {
        match logic.gate(guard) {
            _ if !visited.insert(guard) => {}
            Gate::And(a, b) if !guard.is_negated() => pending.extend([b, a]),
            _ => conjuncts.push(guard),
        }
    }
    conjuncts
}
