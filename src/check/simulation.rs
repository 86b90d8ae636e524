//! Steps a transition system.

use super::terms::TermReplay;
use super::word::Word;
use crate::base::bits::{Bits, Letter};
use crate::base::ids::Variable;
use crate::model::logic::{Gate, Guard, Logic, Valuation};
use crate::model::system::{Signal, TransitionSystem};

/// All that one step of a system reads.
#[derive(Clone, Debug, Default)]
pub struct Moment {
    /// The latches that are set.
    pub latches: Bits,
    pub letter: Letter,
    /// The hidden choices that are set.
    pub choices: Bits,
}

impl Moment {
    /// The values that the system's guards have now.
    pub fn signals<'a>(
        &'a self,
        logic: &'a Logic,
        system: &'a TransitionSystem,
    ) -> Valuation<'a, impl Fn(Variable) -> bool> {
        Valuation::new(logic, move |variable| self.value(system, variable))
    }

    fn value(&self, system: &TransitionSystem, variable: Variable) -> bool {
        if let Some(latch) = system.latch_of(variable) {
            self.latches.contains(latch)
        } else if let Some(choice) = system.choice_of(variable) {
            self.choices.contains(choice)
        } else {
            self.letter.contains(variable)
        }
    }

    /// The latches that are set after this step, whether or not the constraints allow it. They read
    /// most gates, so all are evaluated in their order.
    pub fn next_latches(&self, logic: &Logic, system: &TransitionSystem) -> Bits {
        let needed = system.latches.iter().map(|latch| latch.next.gate() + 1).max().unwrap_or(0);
        let mut values = Vec::with_capacity(needed);
        let holds = |values: &[bool], guard: Guard| values[guard.gate()] != guard.is_negated();
        for gate in logic.gates().take(needed) {
            values.push(match gate {
                Gate::False => false,
                Gate::Variable(variable) => self.value(system, variable),
                Gate::And(a, b) => holds(&values, a) & holds(&values, b),
            });
        }
        let set = (0..).zip(&system.latches).filter(|(_, latch)| holds(&values, latch.next));
        set.map(|(index, _)| index).collect()
    }

    /// The first of these signals that is false now.
    pub fn first_false<'a>(
        &self,
        logic: &Logic,
        system: &TransitionSystem,
        signals: impl IntoIterator<Item = &'a Signal>,
    ) -> Option<&'a Signal> {
        let mut now = self.signals(logic, system);
        signals.into_iter().find(|signal| !now.holds(signal.guard))
    }
}

/// The moment of each step, from these latches on. No constraint is checked.
pub fn moments(
    logic: &Logic,
    system: &TransitionSystem,
    start: &Bits,
    choices: &[Bits],
    letters: &[Letter],
) -> Vec<Moment> {
    let mut moments: Vec<Moment> = Vec::with_capacity(letters.len());
    for (step, letter) in letters.iter().enumerate() {
        let latches =
            moments.last().map_or_else(|| start.clone(), |last| last.next_latches(logic, system));
        let choices = choices.get(step).cloned().unwrap_or_default();
        moments.push(Moment { latches, letter: letter.clone(), choices });
    }
    moments
}

/// Checks that the system can take these steps from an initial state. The last needs no successor.
///
/// If the gates were made from terms, those are evaluated too.
pub fn check_path(logic: &Logic, system: &TransitionSystem, path: &[Moment]) -> Result<(), String> {
    let Some(first) = path.first() else { return Ok(()) };
    for (index, latch) in (0..).zip(&system.latches) {
        if latch.reset == Some(!first.latches.contains(index)) {
            return Err(format!("step 0: latch {} does not have its reset value", latch.name));
        }
    }
    let terms = TermReplay::of(system);
    for (step, moment) in path.iter().enumerate() {
        let initial = if step == 0 { &system.initial[..] } else { &[] };
        let transitions = if step + 1 < path.len() { &system.transitions[..] } else { &[] };
        let required = initial.iter().chain(&system.invariants).chain(transitions);
        if let Some(broken) = moment.first_false(logic, system, required) {
            return Err(format!("step {step}: {} does not hold", broken.name));
        }
        if let Some(terms) = &terms {
            let mut now = moment.signals(logic, system);
            let checked = terms.check_step(step == 0, |guard| now.holds(guard));
            checked.map_err(|cause| format!("step {step}: {cause}"))?;
        }
    }
    Ok(())
}

/// Checks that the system can take these steps, and meets its bad state, if it has one, on the way.
pub(super) fn check_prefix(
    logic: &Logic,
    system: &TransitionSystem,
    path: &[Moment],
) -> Result<(), String> {
    check_path(logic, system, path)?;
    match &system.bad {
        Some(bad) if !path.iter().any(|moment| moment.signals(logic, system).holds(bad.guard)) => {
            Err(format!("the bad-state property {} holds at no step", bad.name))
        }
        _ => Ok(()),
    }
}

/// Checks that the system can take these steps, and is back in the same state after a fair cycle.
pub(super) fn check_lasso(
    word: &Word,
    system: &TransitionSystem,
    path: &[Moment],
) -> Result<(), String> {
    let logic = word.logic;
    check_path(logic, system, path)?;
    let last = path.len() - 1;
    if let Some(broken) = path[last].first_false(logic, system, &system.transitions) {
        return Err(format!("step {last}: {} does not hold", broken.name));
    } else if path[last].next_latches(logic, system) != path[word.loop_start].latches {
        let start = word.loop_start;
        return Err(format!("step {last}: the latches after it are not those of step {start}"));
    }
    let mut cycle: Vec<_> =
        path[word.loop_start..].iter().map(|moment| moment.signals(logic, system)).collect();
    let mut recurs = |guard| cycle.iter_mut().any(|now| now.holds(guard));
    if let Some(signal) = system.justice.iter().find(|signal| !recurs(signal.guard)) {
        return Err(format!("{} holds nowhere in the cycle", signal.name));
    }
    match system.compassion.iter().find(|pair| recurs(pair.enabled) && !recurs(pair.taken)) {
        Some(pair) => Err(format!("the cycle is unfair to {}", pair.name)),
        None => Ok(()),
    }
}
