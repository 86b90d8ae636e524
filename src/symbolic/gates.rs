//! Turns guards into literals, with wide conjunctions and multiplexers recognised as one gate.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::ids::Variable;
use crate::model::logic::{Gate, Guard, Logic};
use crate::sat::cnf::{Cnf, Lit};

type Inputs = SmallVec<[Guard; 4]>;

/// The literals of a logic's gates under one assignment of literals to its variables.
pub struct Gates {
    logic: Arc<Logic>,
    /// How many gates read each gate, up to two.
    readers: Vec<u8>,
    variables: FxHashMap<Variable, Lit>,
    literals: FxHashMap<usize, Lit>,
}

impl Gates {
    /// No variable has a literal yet.
    pub fn new(logic: &Arc<Logic>) -> Self {
        let mut readers = vec![0u8; logic.len()];
        for gate in logic.gates() {
            if let Gate::And(a, b) = gate {
                for input in [a.gate(), b.gate()] {
                    readers[input] = 2.min(readers[input] + 1);
                }
            }
        }
        Self {
            logic: Arc::clone(logic),
            readers,
            variables: FxHashMap::default(),
            literals: FxHashMap::default(),
        }
    }

    /// Starts a new assignment.
    pub fn reset(&mut self) {
        self.variables.clear();
        self.literals.clear();
    }

    /// Gives the variable this literal.
    pub fn assign(&mut self, variable: Variable, literal: Lit) {
        self.variables.insert(variable, literal);
    }

    /// The literal of a variable; a fresh one if none was assigned.
    pub fn variable(&mut self, cnf: &mut Cnf, variable: Variable) -> Lit {
        *self.variables.entry(variable).or_insert_with(|| cnf.fresh())
    }

    /// A literal that equals the guard. Its gates get clauses unless they have them.
    pub fn literal(&mut self, cnf: &mut Cnf, guard: Guard) -> Lit {
        let mut pending = Inputs::new();
        loop {
            let top = pending.last().copied().unwrap_or(guard);
            match (self.known(top), pending.is_empty()) {
                (Some(literal), true) => return literal,
                (Some(_), false) => _ = pending.pop(),
                (None, _) => match self.define(cnf, top) {
                    Ok(literal) => _ = self.literals.insert(top.gate(), literal),
                    Err(inputs) => pending.extend(inputs),
                },
            }
        }
    }

    /// The literal of a guard whose gate has one.
    fn known(&self, guard: Guard) -> Option<Lit> {
        self.literals.get(&guard.gate()).map(|literal| literal.negated_if(guard.is_negated()))
    }

    /// The literal of the guard's gate, or the inputs that must come first.
    fn define(&mut self, cnf: &mut Cnf, guard: Guard) -> Result<Lit, Inputs> {
        let (a, b) = match self.logic.gate(guard) {
            Gate::False => return Ok(Lit::FALSE),
            Gate::Variable(variable) => return Ok(self.variable(cnf, variable)),
            Gate::And(a, b) => (a, b),
        };
        let multiplexer = self.multiplexer(a, b);
        let inputs =
            multiplexer.map_or_else(|| self.conjuncts(a, b), |inputs| Inputs::from_slice(&inputs));
        let literals: SmallVec<[Lit; 4]> =
            inputs.iter().map(|&input| self.known(input)).collect::<Option<_>>().ok_or(inputs)?;
        Ok(match multiplexer {
            Some(_) => !cnf.choose(literals[0], literals[1], literals[2]),
            None => cnf.and(literals),
        })
    }

    /// The inputs of an AND gate that only one gate reads.
    fn private_and(&self, guard: Guard) -> Option<(Guard, Guard)> {
        match self.logic.gate(guard) {
            Gate::And(a, b) if self.readers[guard.gate()] == 1 => Some((a, b)),
            _ => None,
        }
    }

    /// The test and the branches, if `a ∧ b` is the negation of a multiplexer.
    fn multiplexer(&self, a: Guard, b: Guard) -> Option<[Guard; 3]> {
        let (p, q) = self.private_and(a)?;
        let (r, s) = self.private_and(b)?;
        let pairings = [[p, q, r, s], [p, q, s, r], [q, p, r, s], [q, p, s, r]];
        let [test, then, _, otherwise] =
            pairings.into_iter().find(|[test, _, other, _]| *test == !*other)?;
        (a.is_negated() && b.is_negated()).then_some([test, then, otherwise])
    }

    /// The inputs of the widest conjunction that `a ∧ b` is, through gates that nothing else reads.
    fn conjuncts(&self, a: Guard, b: Guard) -> Inputs {
        let mut conjuncts = Inputs::new();
        let mut pending = Inputs::from_slice(&[a, b]);
        while let Some(guard) = pending.pop() {
            match self.private_and(guard) {
                Some((a, b)) if !guard.is_negated() && self.multiplexer(a, b).is_none() => {
                    pending.extend([a, b])
                }
                _ => conjuncts.push(guard),
            }
        }
        conjuncts
    }
}
