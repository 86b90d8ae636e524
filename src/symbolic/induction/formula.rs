//! A formula as latches, constraints and targets.
//!
//! Inputs promise subformulas for the next step, and latches hold the promises and the past. An
//! until may not be promised for ever without its goal.
//!
//! On a lasso, promises that are made exactly when they are true repeat after one lap. The past takes
//! one more lap for each past operator that is nested. For all latches to repeat at once, such a
//! subformula gets one copy for each of these laps (Schuppan and Biere 2005). The copies run side by
//! side, and where a lap ends each hands its values on to the next.

use crate::base::ids::Id;
use crate::lower::normal_form::{Node, NormalForm};
use crate::model::formula::Formula;
use crate::model::logic::{Guard, Logic};
use crate::symbolic::circuit::Circuit;

/// What the latches that are added to a problem's own do on a lasso.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Added {
    /// They may need further laps to repeat. They are few and have resets, which suits proofs.
    Few,
    /// They can repeat after one lap, even from the first step on.
    Repeating,
}

impl Added {
    /// The reset of a latch that only adds demands while it is set.
    pub fn reset_of_demand(self) -> Option<bool> {
        (self == Self::Few).then_some(false)
    }
}

/// Whether [`Added::Repeating`] takes copies of subformulas.
pub fn has_past(formula: &Formula) -> bool {
    NormalForm::new(formula).past_depths().iter().any(|&depth| depth > 0)
}

/// Adds the formula, and gives the condition on the first step.
pub fn add_formula(circuit: &mut Circuit, formula: &Formula, added: Added) -> Guard {
    let form = NormalForm::new(formula);
    let mut depths = form.past_depths();
    if added == Added::Few {
        depths.fill(0);
    }
    let laps = Laps::new(circuit, depths.iter().any(|&depth| depth > 0));
    let mut promises: Vec<Option<Vec<Guard>>> = vec![None; form.nodes.len()];
    // By node and by copy.
    let mut holds: Vec<Vec<Guard>> = Vec::new();
    for (index, node) in (0..).zip(&form.nodes) {
        let copies = 0..depths[index.index()] + 1;
        let of =
            |operand: u32, copy: usize| holds[operand.index()][copy.min(depths[operand.index()])];
        let mut promise = |circuit: &mut Circuit, node: u32| {
            let inputs = || copies.clone().map(|_| circuit.input()).collect();
            promises[node.index()].get_or_insert_with(inputs).clone()
        };
        let guards = match *node {
            Node::Now(guard) => vec![guard],
            Node::All(ref members) => copies
                .map(|copy| circuit.logic.all(members.iter().map(|&it| of(it, copy))))
                .collect(),
            Node::Any(ref members) => copies
                .map(|copy| circuit.logic.any(members.iter().map(|&it| of(it, copy))))
                .collect(),
            Node::Next(operand) => promise(circuit, operand),
            Node::Yesterday { strong, operand } => {
                let memory = Memory::new(circuit, copies.len(), Some(!strong));
                let values: Vec<_> = copies.map(|copy| of(operand, copy)).collect();
                memory.record(circuit, &values, Logic::and, laps)
            }
            Node::Future { strong, left, right } => {
                let later = promise(circuit, index);
                if strong {
                    let last = copies.end - 1;
                    let is_not_put_off = circuit.logic.or(!later[last], of(right, last));
                    circuit.targets.push(is_not_put_off);
                }
                unfolded(
                    &mut circuit.logic,
                    strong,
                    |copy| [of(left, copy), of(right, copy)],
                    &later,
                )
            }
            Node::Past { strong, left, right } => {
                let memory = Memory::new(circuit, copies.len(), Some(!strong));
                let operands = |copy| [of(left, copy), of(right, copy)];
                let values = unfolded(&mut circuit.logic, strong, operands, &memory.now);
                memory.record(circuit, &values, Logic::and, laps);
                values
            }
        };
        holds.push(guards);
    }
    for (promises, holds) in promises.iter().zip(&holds) {
        let Some(promises) = promises else { continue };
        let memory = Memory::new(circuit, promises.len(), added.reset_of_demand());
        let were_promised = memory.record(circuit, promises, Logic::or, laps);
        for (was_promised, &holds) in were_promised.into_iter().zip(holds) {
            circuit.require(was_promised, holds);
        }
    }
    holds[form.root().index()][0]
}

/// For each copy, whether an until or since holds now, given whether it does one step away; if not
/// `strong`, the same for its dual.
fn unfolded(
    logic: &mut Logic,
    strong: bool,
    operands: impl Fn(usize) -> [Guard; 2],
    other_time: &[Guard],
) -> Vec<Guard> {
    let unfold = |(copy, other_time): (usize, &Guard)| {
        let [left, right] = operands(copy).map(|operand| operand.negated_if(!strong));
        let waits = logic.and(left, other_time.negated_if(!strong));
        logic.or(right, waits).negated_if(!strong)
    };
    other_time.iter().enumerate().map(unfold).collect()
}

/// Where the path says that its stem and its laps end.
#[derive(Clone, Copy)]
struct Laps {
    in_loop: Guard,
    /// Whether a lap begins after this step.
    is_last: Guard,
}

impl Laps {
    /// An input ends the stem and then lap after lap, if any subformula has copies.
    fn new(circuit: &mut Circuit, is_needed: bool) -> Self {
        if !is_needed {
            return Self { in_loop: Guard::FALSE, is_last: Guard::FALSE };
        }
        let is_last = circuit.input();
        circuit.targets.push(is_last);
        let in_loop = circuit.latch(None, |circuit, now| circuit.logic.or(now, is_last));
        Self { in_loop, is_last }
    }
}

/// One latch for each copy of a subformula, which holds a value of the step before.
struct Memory {
    /// The index of the first among the circuit's latches.
    first: usize,
    now: Vec<Guard>,
}

impl Memory {
    /// Only the first copy has the reset, since the others belong to later laps.
    fn new(circuit: &mut Circuit, copies: usize, reset: Option<bool>) -> Self {
        let first = circuit.latches.len();
        let latch = |copy| circuit.latch(reset.filter(|_| copy == 0), |_, now| now);
        Self { first, now: (0..copies).map(latch).collect() }
    }

    /// Lets the latches take these values, and gives the latches.
    ///
    /// What no earlier copy hands on is guessed: the later copies as the loop begins, and the first
    /// as a lap ends. The first copy in the first lap, the second in the second and so on are free of
    /// guesses, and follow the formula. The last copy goes on for ever, so it takes the `stricter`
    /// of its own value and the one handed on. On a true lasso they are equal.
    fn record(
        self,
        circuit: &mut Circuit,
        values: &[Guard],
        stricter: fn(&mut Logic, Guard, Guard) -> Guard,
        Laps { in_loop, is_last }: Laps,
    ) -> Vec<Guard> {
        if let [only] = *values {
            circuit.latches[self.first].next = only;
            return self.now;
        }
        for (copy, &own) in values.iter().enumerate() {
            let guess = circuit.input();
            let logic = &mut circuit.logic;
            circuit.latches[self.first + copy].next = if copy == 0 {
                let lap_ends = logic.and(in_loop, is_last);
                logic.choose(lap_ends, guess, own)
            } else {
                let mut handed_on = values[copy - 1];
                if copy + 1 == values.len() {
                    handed_on = stricter(logic, handed_on, own);
                }
                let in_lap = logic.choose(is_last, handed_on, own);
                let in_stem = logic.and(is_last, guess);
                logic.choose(in_loop, in_lap, in_stem)
            };
        }
        self.now
    }
}
