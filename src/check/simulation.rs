//! Steps a circuit.

use super::word::Word;
use crate::base::bits::Bits;
use crate::model::circuit::Circuit;
use crate::model::logic::{Logic, Valuation};

/// The signals of a circuit in one state under one letter.
pub fn signals<'a>(
    logic: &'a Logic,
    circuit: &'a Circuit,
    latches: &'a Bits,
    letter: &'a Bits,
) -> Valuation<'a, impl Fn(u32) -> bool> {
    Valuation::new(logic, move |variable| match circuit.latch_of(variable) {
        Some(latch) => latches.contains(latch),
        None => letter.contains(variable),
    })
}

/// The next latches and the recurring signals that hold, or the constraint that does not.
pub fn step<'a>(
    logic: &Logic,
    circuit: &'a Circuit,
    latches: &Bits,
    letter: &Bits,
) -> Result<(Bits, Bits), &'a str> {
    let mut now = signals(logic, circuit, latches, letter);
    if let Some(broken) = circuit.constraints.iter().find(|constraint| !now.holds(constraint.guard))
    {
        return Err(&broken.name);
    }
    let next = (0..).zip(&circuit.latches).filter(|(_, latch)| now.holds(latch.next));
    let next = next.map(|(index, _)| index).collect();
    let met = (0..).zip(&circuit.recurring).filter(|(_, signal)| now.holds(signal.guard));
    Ok((next, met.map(|(index, _)| index).collect()))
}

/// The latches before each step and after the last, and the recurring signals met at each step.
pub fn simulate(
    logic: &Logic,
    circuit: &Circuit,
    start: &Bits,
    letters: &[Bits],
) -> Result<(Vec<Bits>, Vec<Bits>), String> {
    for (index, latch) in (0..).zip(&circuit.latches) {
        if latch.reset == Some(!start.contains(index)) {
            return Err(format!("step 0: latch {} does not have its reset value", latch.name));
        }
    }
    let (mut states, mut met) = (vec![start.clone()], Vec::new());
    for (position, letter) in letters.iter().enumerate() {
        let (next, signals) = step(logic, circuit, &states[position], letter)
            .map_err(|constraint| format!("step {position}: {constraint} does not hold"))?;
        states.push(next);
        met.push(signals);
    }
    Ok((states, met))
}

/// Checks that the circuit is back in the same state after a fair cycle.
pub(super) fn closes(word: &Word, circuit: &Circuit, start: &Bits) -> Result<(), String> {
    let (states, met) = simulate(word.logic, circuit, start, word.letters)?;
    if states[word.len()] != states[word.loop_start] {
        let (last, start) = (word.len() - 1, word.loop_start);
        return Err(format!("step {last}: the latches after it are not those of step {start}"));
    }
    let in_cycle = |index| met[word.loop_start..].iter().any(|signals| signals.contains(index));
    match (0..).zip(&circuit.recurring).find(|(index, _)| !in_cycle(*index)) {
        Some((_, signal)) => Err(format!("{} holds nowhere in the cycle", signal.name)),
        None => Ok(()),
    }
}
