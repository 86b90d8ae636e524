//! Gives the guards of one step their literals, on demand.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ids::Variable;
use crate::model::logic::{Gate, Guard, Logic};
use crate::sat::cnf::{Cnf, Lit};

/// The literals of the variables and gates at one step. A variable is free unless it was set.
#[derive(Default)]
pub struct Gates {
    variables: FxHashMap<Variable, Lit>,
    gates: FxHashMap<usize, Lit>,
}

impl Gates {
    /// Gives a variable its literal, unless it has one.
    pub fn set(&mut self, variable: Variable, literal: Lit) {
        self.variables.entry(variable).or_insert(literal);
    }

    /// The literal of a variable.
    pub fn variable(&mut self, cnf: &mut Cnf, variable: Variable) -> Lit {
        *self.variables.entry(variable).or_insert_with(|| cnf.fresh())
    }

    /// The literal that equals a guard. Constants fold, so known values cost no clauses.
    pub fn guard(&mut self, cnf: &mut Cnf, logic: &Logic, guard: Guard) -> Lit {
        // Circuits are too deep for recursion. A gate waits here until its operands are known.
        let mut pending = vec![guard];
        loop {
            if let Some(literal) = self.known(guard) {
                return literal;
            }
            let top = pending[pending.len() - 1];
            let literal = match logic.gate(top) {
                Gate::False => Lit::FALSE,
                Gate::Variable(variable) => self.variable(cnf, variable),
                Gate::And(left, right) => match (self.known(left), self.known(right)) {
                    (Some(Lit::FALSE), _) | (_, Some(Lit::FALSE)) => Lit::FALSE,
                    (Some(left), Some(right)) => cnf.and([left, right]),
                    (known, _) => {
                        pending.push(if known.is_none() { left } else { right });
                        continue;
                    }
                },
            };
            self.gates.insert(top.gate(), literal);
            pending.pop();
        }
    }

    /// How many gates have a literal.
    pub fn count(&self) -> usize {
        self.gates.len()
    }

    /// The literal of a guard, if it has one yet.
    fn known(&self, guard: Guard) -> Option<Lit> {
        Some(self.gates.get(&guard.gate())?.negated_if(guard.is_negated()))
    }
}

/// The variables among the conjuncts of a guard, each with the value that the guard forces.
pub fn forced(logic: &Logic, guard: Guard) -> Vec<(Variable, bool)> {
    let mut values = Vec::new();
    let mut seen = FxHashSet::default();
    let mut conjuncts = vec![guard];
    while let Some(conjunct) = conjuncts.pop() {
        match logic.gate(conjunct) {
            Gate::Variable(variable) => values.push((variable, !conjunct.is_negated())),
            Gate::And(left, right) if !conjunct.is_negated() && seen.insert(conjunct) => {
                conjuncts.extend([left, right]);
            }
            _ => {}
        }
    }
    values
}
