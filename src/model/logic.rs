//! Boolean functions as a shared graph of AND gates: guards, aliases and circuits alike.

use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::base::bits::IdSet;
use crate::base::ids::Variable;
use crate::base::{Numbering, number};

/// A function in a [`Logic`]: a gate and, in the lowest bit, whether it is negated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Guard(u32);

impl Guard {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// The function that is always `value`.
    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    /// The output of the gate with this index.
    pub fn of_gate(gate: usize) -> Self {
        Self(2 * gate as u32)
    }

    /// The index of its gate.
    pub fn gate(self) -> usize {
        self.0 as usize / 2
    }

    /// Whether it is the negation of its gate.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its negation if `negate` is true, and else itself.
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Guard {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// What a function is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    False,
    Variable(Variable),
    And(Guard, Guard),
}

/// Equal gates are shared, and each comes after those it reads.
#[derive(Clone, Debug)]
pub struct Logic {
    gates: Numbering<Gate>,
}

impl Default for Logic {
    fn default() -> Self {
        Self { gates: Numbering::from_iter([Gate::False]) }
    }
}

impl Logic {
    /// The number of gates.
    pub fn len(&self) -> usize {
        self.gates.len()
    }

    /// The gate of a guard, whether that is negated or not.
    pub fn gate(&self, guard: Guard) -> Gate {
        self.gates[guard.gate()]
    }

    /// All gates, in order.
    pub fn gates(&self) -> impl Iterator<Item = Gate> + '_ {
        self.gates.iter().copied()
    }

    /// The function that is this variable.
    pub fn variable(&mut self, variable: Variable) -> Guard {
        Guard(2 * number(&mut self.gates, Gate::Variable(variable)))
    }

    /// The conjunction. Constants and repeats are folded, so it need not be a new gate.
    pub fn and(&mut self, a: Guard, b: Guard) -> Guard {
        let (a, b) = if a <= b { (a, b) } else { (b, a) };
        if a == Guard::FALSE || a == !b {
            Guard::FALSE
        } else if a == Guard::TRUE || a == b {
            b
        } else {
            Guard(2 * number(&mut self.gates, Gate::And(a, b)))
        }
    }

    /// The disjunction.
    pub fn or(&mut self, a: Guard, b: Guard) -> Guard {
        !self.and(!a, !b)
    }

    /// `then` where `test` holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, test: Guard, then: Guard, otherwise: Guard) -> Guard {
        let then = self.and(test, then);
        let otherwise = self.and(!test, otherwise);
        self.or(then, otherwise)
    }

    /// True where both have the same value.
    pub fn equal(&mut self, a: Guard, b: Guard) -> Guard {
        self.choose(a, b, !b)
    }

    /// The conjunction; true if there are none.
    pub fn all(&mut self, guards: impl IntoIterator<Item = Guard>) -> Guard {
        guards.into_iter().fold(Guard::TRUE, |all, guard| self.and(all, guard))
    }

    /// The disjunction; false if there are none.
    pub fn any(&mut self, guards: impl IntoIterator<Item = Guard>) -> Guard {
        !self.all(guards.into_iter().map(Not::not))
    }

    /// True when each of these variables has the value beside it.
    pub fn cube(&mut self, values: impl IntoIterator<Item = (Variable, bool)>) -> Guard {
        let mut cube = Guard::TRUE;
        for (variable, value) in values {
            let literal = self.variable(variable).negated_if(!value);
            cube = self.and(cube, literal);
        }
        cube
    }

    /// True when `width` variables from `first` on spell `code`, lowest bit first.
    pub fn code(&mut self, first: Variable, width: u32, code: usize) -> Guard {
        self.cube((0..width).map(|bit| (first.plus(bit), code >> bit & 1 == 1)))
    }

    /// The gates that the guards read, their own included, in order.
    pub fn cone(&self, guards: impl IntoIterator<Item = Guard>) -> Vec<Guard> {
        let mut needed = vec![false; self.len()];
        for guard in guards {
            needed[guard.gate()] = true;
        }
        for gate in (0..self.len()).rev() {
            if let (true, Gate::And(a, b)) = (needed[gate], self.gates[gate]) {
                needed[a.gate()] = true;
                needed[b.gate()] = true;
            }
        }
        (0..self.len()).filter(|&gate| needed[gate]).map(Guard::of_gate).collect()
    }

    /// The variables that the guards read.
    pub fn support(&self, guards: impl IntoIterator<Item = Guard>) -> IdSet<Variable> {
        let variable = |guard| {
            if let Gate::Variable(variable) = self.gate(guard) { Some(variable) } else { None }
        };
        self.cone(guards).into_iter().filter_map(variable).collect()
    }

    /// Copies another logic in, with a guard of this one in place of each of its variables.
    pub fn import(
        &mut self,
        other: &Self,
        mut meaning: impl FnMut(&mut Self, Variable) -> Guard,
    ) -> Translation {
        let mut translation = Translation(Vec::with_capacity(other.len()));
        for gate in other.gates() {
            let copy = match gate {
                Gate::False => Guard::FALSE,
                Gate::Variable(variable) => meaning(self, variable),
                Gate::And(a, b) => self.and(translation.of(a), translation.of(b)),
            };
            translation.0.push(copy);
        }
        translation
    }
}

/// Where [`Logic::import`] put each gate.
pub struct Translation(Vec<Guard>);

impl Translation {
    /// The copy of a guard of the imported logic.
    pub fn of(&self, guard: Guard) -> Guard {
        self.0[guard.gate()].negated_if(guard.is_negated())
    }
}

/// The values of guards under one assignment, computed on demand.
pub struct Valuation<'a, F> {
    logic: &'a Logic,
    variables: F,
    known: FxHashMap<usize, bool>,
}

impl<'a, F: Fn(Variable) -> bool> Valuation<'a, F> {
    /// `variables` gives the value of each variable.
    pub fn new(logic: &'a Logic, variables: F) -> Self {
        Self { logic, variables, known: FxHashMap::default() }
    }

    /// Evaluates just the gates that decide the guard, with a stack in place of recursion.
    pub fn holds(&mut self, guard: Guard) -> bool {
        let mut pending = smallvec::SmallVec::<[Guard; 32]>::from_slice(&[guard]);
        while let Some(&top) = pending.last() {
            let (None, Gate::And(a, b)) = (self.lookup(top), self.logic.gate(top)) else {
                pending.pop();
                continue;
            };
            match (self.lookup(a), self.lookup(b)) {
                (Some(false), _) | (_, Some(false)) => _ = self.known.insert(top.gate(), false),
                (Some(true), Some(true)) => _ = self.known.insert(top.gate(), true),
                (None, _) => pending.push(a),
                (_, None) => pending.push(b),
            }
        }
        self.lookup(guard) == Some(true)
    }

    /// The guard's value, if it needs no gate that is still unknown.
    fn lookup(&self, guard: Guard) -> Option<bool> {
        let value = match self.logic.gate(guard) {
            Gate::False => false,
            Gate::Variable(variable) => (self.variables)(variable),
            Gate::And(..) => *self.known.get(&guard.gate())?,
        };
        Some(value != guard.is_negated())
    }
}
