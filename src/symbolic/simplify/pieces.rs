//! Splits constraints into small ones.

use crate::model::logic::{Gate, Guard, Logic};
use crate::symbolic::circuit::conjuncts;

/// Splitting a constraint doubles its premises, so it ends at this many pieces.
const MOST_CONSTRAINT_PIECES: usize = 2_000;

/// The constraints as conjuncts, where "a latch or input implies a conjunction" is split as well.
pub fn split(logic: &mut Logic, constraints: &[Guard]) -> Vec<Guard> {
    let mut pending: Vec<_> = conjuncts(logic, constraints.iter().copied())
        .into_iter()
        .map(|it| (Guard::TRUE, it))
        .collect();
    pending.reverse();
    let mut pieces = Vec::new();
    while let Some((premise, conclusion)) = pending.pop() {
        let implication = match logic.gate(conclusion) {
            Gate::And(a, b) if pieces.len() + pending.len() < MOST_CONSTRAINT_PIECES => {
                let is_variable = |guard| matches!(logic.gate(guard), Gate::Variable(_));
                [(a, !b), (b, !a)].into_iter().find(|&(test, _)| is_variable(test))
            }
            _ => None,
        };
        match implication {
            Some((test, rest)) => {
                let premise = logic.and(premise, test);
                pending.extend(conjuncts(logic, [rest]).into_iter().rev().map(|it| (premise, it)));
            }
            None => pieces.push(logic.or(!premise, conclusion)),
        }
    }
    pieces
}
