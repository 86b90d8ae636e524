//! Finds the ways to make guards true, by splitting on one variable after the other.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::bits::{Bits, Letter};
use crate::base::ids::Variable;
use crate::model::logic::{Gate, Guard, Logic};

/// Values for some variables.
pub type Partial = FxHashMap<Variable, bool>;

/// Values for enough variables to settle some guards.
pub struct Settled {
    pub variables: Partial,
    /// Which of the guards that were asked about hold.
    pub asked: Bits,
}

impl Settled {
    /// The variables that are true, if those without a value are taken to be false.
    pub fn true_variables(&self) -> Letter {
        self.variables.iter().filter(|(_, value)| **value).map(|(&variable, _)| variable).collect()
    }
}

/// The value of a gate, or else a variable that it waits for.
type Known = Result<bool, Variable>;

/// All ways to extend `given` until the required guards hold and the asked ones are settled.
///
/// It splits on a variable only while some guard depends on it, so the choices of processes that
/// do not move, say, are not listed one by one.
pub fn settling<'a>(
    logic: &'a Logic,
    given: Partial,
    required: &'a [Guard],
    asked: &'a [Guard],
) -> impl Iterator<Item = Settled> + 'a {
    let gates = gates_below(logic, required.iter().chain(asked).copied());
    let mut pending = vec![given];
    std::iter::from_fn(move || {
        while let Some(variables) = pending.pop() {
            let known = evaluate(logic, &gates, &variables);
            let value = |guard: &Guard| value(&known, *guard);
            if required.iter().any(|guard| value(guard) == Ok(false)) {
                continue;
            }
            let Some(open) = required.iter().chain(asked).find_map(|guard| value(guard).err())
            else {
                let holding = (0..).zip(asked).filter(|(_, guard)| value(guard) == Ok(true));
                let asked = holding.map(|(index, _)| index).collect();
                return Some(Settled { variables, asked });
            };
            for choice in [true, false] {
                let mut extended = variables.clone();
                extended.insert(open, choice);
                pending.push(extended);
            }
        }
        None
    })
}

/// Whether all these guards can hold together.
pub fn are_satisfiable(logic: &Logic, guards: &[Guard]) -> bool {
    settling(logic, Partial::default(), guards, &[]).next().is_some()
}

/// The gates that the guards read, their own included, each after those it reads.
fn gates_below(logic: &Logic, guards: impl Iterator<Item = Guard>) -> Vec<usize> {
    let mut pending: Vec<_> = guards.collect();
    let mut seen = FxHashSet::default();
    while let Some(guard) = pending.pop() {
        if let (true, Gate::And(a, b)) = (seen.insert(guard.gate()), logic.gate(guard)) {
            pending.extend([a, b]);
        }
    }
    let mut gates: Vec<_> = seen.into_iter().collect();
    gates.sort_unstable();
    gates
}

fn evaluate(logic: &Logic, gates: &[usize], variables: &Partial) -> FxHashMap<usize, Known> {
    let mut known = FxHashMap::default();
    for &gate in gates {
        let result = match logic.gate(Guard::of_gate(gate)) {
            Gate::False => Ok(false),
            Gate::Variable(variable) => variables.get(&variable).copied().ok_or(variable),
            Gate::And(a, b) => match (value(&known, a), value(&known, b)) {
                (Ok(false), _) | (_, Ok(false)) => Ok(false),
                (a, b) => a.and(b),
            },
        };
        known.insert(gate, result);
    }
    known
}

fn value(known: &FxHashMap<usize, Known>, guard: Guard) -> Known {
    known[&guard.gate()].map(|value| value != guard.is_negated())
}
