//! Finds inputs that switch constraints off.
//!
//! A file with several properties may hold a monitor for each, and an input that excuses it. If one
//! value of an input satisfies all constraints that read it, and nothing else reads it, then a path
//! loses nothing by keeping that value. Those constraints can go, and their monitor with them.

use crate::base::bits::IdSet;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard};
use crate::symbolic::circuit::Circuit;

/// An input, and the value that it is to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    pub input: Variable,
    pub value: bool,
}

/// What a switch does to a gate.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// The gate does not read it.
    Nothing,
    Decides(bool),
    LeavesOpen,
}

/// Drops the constraints that switches satisfy, and gives those switches. A latch that only copies
/// an input counts as that input, though it follows a step later.
pub fn switch_off(circuit: &mut Circuit, meter: &Meter) -> Metered<Vec<Switch>> {
    let logic = &circuit.logic;
    let latches = circuit.latches_by_variable();
    let as_input = |guard| match logic.gate(guard) {
        Gate::Variable(variable) if latches[variable.index()].is_none() => Some(variable),
        _ => None,
    };
    let (copiers, others): (Vec<_>, Vec<_>) =
        circuit.latches.iter().copied().partition(|latch| as_input(latch.next).is_some());
    let read_elsewhere =
        logic.support(others.iter().map(|latch| latch.next).chain(circuit.targets.iter().copied()));
    let cone = logic.cone(circuit.constraints.iter().copied());
    let mut constraints = circuit.constraints.clone();
    let mut switches = Vec::new();
    for input in cone.iter().copied().filter_map(as_input) {
        let own_copiers = copiers.iter().filter(|latch| as_input(latch.next) == Some(input));
        let touched: IdSet<Variable> =
            own_copiers.clone().map(|latch| latch.variable).chain([input]).collect();
        if touched.meets(&read_elsewhere) {
            continue;
        }
        for value in [false, true] {
            meter.tick(cone.len())?;
            let copies = own_copiers.clone().map(|it| (it.variable, value != it.next.is_negated()));
            let fixed: Vec<_> = copies.chain([(input, value)]).collect();
            let effects = effects(circuit, &cone, &fixed);
            let effect = |guard: &Guard| effect_on(&effects, *guard);
            let is_harmless = |it| matches!(effect(it), Effect::Nothing | Effect::Decides(true));
            if constraints.iter().all(is_harmless) {
                let before = constraints.len();
                constraints.retain(|constraint| effect(constraint) == Effect::Nothing);
                switches.extend((constraints.len() < before).then_some(Switch { input, value }));
                break;
            }
        }
    }
    circuit.constraints = constraints;
    Ok(switches)
}

/// By gate, what these values do to the gates of the cone.
fn effects(circuit: &Circuit, cone: &[Guard], fixed: &[(Variable, bool)]) -> Vec<Effect> {
    let mut effects = vec![Effect::Nothing; circuit.logic.len()];
    for &guard in cone {
        effects[guard.gate()] = match circuit.logic.gate(guard) {
            Gate::False => Effect::Nothing,
            Gate::Variable(variable) => match fixed.iter().find(|(it, _)| *it == variable) {
                Some(&(_, value)) => Effect::Decides(value),
                None => Effect::Nothing,
            },
            Gate::And(a, b) => match (effect_on(&effects, a), effect_on(&effects, b)) {
                (Effect::Decides(false), _) | (_, Effect::Decides(false)) => Effect::Decides(false),
                (a, b) if a == b => a,
                _ => Effect::LeavesOpen,
            },
        };
    }
    effects
}

fn effect_on(effects: &[Effect], guard: Guard) -> Effect {
    match effects[guard.gate()] {
        Effect::Decides(value) => Effect::Decides(value != guard.is_negated()),
        other => other,
    }
}
