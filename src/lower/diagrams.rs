//! Binary decision diagrams, which decide whether guards can hold together.
//!
//! Every operation is metered, so guards that blow up cost a method its turn, not the process.

use std::ops::Not;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::bits::Bits;
use crate::base::meter::{Halt, Meter, Metered};
use crate::base::{Numbering, number};
use crate::model::logic::{Gate, Guard, Logic};

/// A node and, in the lowest bit, whether it is negated. Equal functions are equal values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bdd(u32);

impl Bdd {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// `low` is never negated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    variable: u32,
    low: Bdd,
    high: Bdd,
}

/// The variable of the constants: below all others.
pub const NO_VARIABLE: u32 = u32::MAX;
const MOST_CACHED: usize = 1 << 20;
const MOST_NODES: usize = 1 << 30;
/// A conjunction is read as a cube only up to this many gates, since aliases share theirs.
const LARGEST_CUBE: usize = 4096;

pub struct Diagrams {
    pub logic: Arc<Logic>,
    pub meter: Meter,
    nodes: Numbering<Node>,
    conjunctions: FxHashMap<(Bdd, Bdd), Bdd>,
    gates: FxHashMap<usize, Bdd>,
}

impl Diagrams {
    pub fn new(logic: &Arc<Logic>, meter: &Meter) -> Self {
        let constant = Node { variable: NO_VARIABLE, low: Bdd::FALSE, high: Bdd::FALSE };
        Self {
            logic: Arc::clone(logic),
            meter: meter.clone(),
            nodes: Numbering::from_iter([constant]),
            conjunctions: FxHashMap::default(),
            gates: FxHashMap::default(),
        }
    }

    pub fn top_variable(&self, function: Bdd) -> u32 {
        self.nodes[function.0 as usize / 2].variable
    }

    /// The function with `variable` false and true. It must not read an earlier variable.
    pub fn cofactors(&self, function: Bdd, variable: u32) -> (Bdd, Bdd) {
        let (node, negate) = (self.nodes[function.0 as usize / 2], function.is_negated());
        if node.variable == variable {
            (node.low.negated_if(negate), node.high.negated_if(negate))
        } else {
            (function, function)
        }
    }

    fn node(&mut self, variable: u32, low: Bdd, high: Bdd) -> Metered<Bdd> {
        if low == high {
            return Ok(low);
        }
        let (negate, known) = (low.is_negated(), self.nodes.len());
        let index = number(
            &mut self.nodes,
            Node { variable, low: low.negated_if(negate), high: high.negated_if(negate) },
        );
        if known >= MOST_NODES {
            return Err(Halt::OutOfMemory);
        } else if self.nodes.len() > known {
            self.meter.hold(80)?;
        }
        Ok(Bdd(2 * index).negated_if(negate))
    }

    pub fn variable(&mut self, variable: u32) -> Metered<Bdd> {
        self.node(variable, Bdd::FALSE, Bdd::TRUE)
    }

    pub fn and(&mut self, a: Bdd, b: Bdd) -> Metered<Bdd> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Bdd::FALSE || a == !b {
            return Ok(Bdd::FALSE);
        } else if a == Bdd::TRUE || a == b {
            return Ok(b);
        } else if let Some(&known) = self.conjunctions.get(&(a, b)) {
            return Ok(known);
        }
        self.meter.tick(4)?;
        let variable = self.top_variable(a).min(self.top_variable(b));
        let ((a_low, a_high), (b_low, b_high)) =
            (self.cofactors(a, variable), self.cofactors(b, variable));
        let (low, high) = (self.and(a_low, b_low)?, self.and(a_high, b_high)?);
        let both = self.node(variable, low, high)?;
        if self.conjunctions.len() >= MOST_CACHED.max(self.nodes.len()) {
            self.conjunctions.clear();
        }
        self.conjunctions.insert((a, b), both);
        Ok(both)
    }

    pub fn or(&mut self, a: Bdd, b: Bdd) -> Metered<Bdd> {
        Ok(!self.and(!a, !b)?)
    }

    pub fn of(&mut self, guard: Guard) -> Metered<Bdd> {
        let mut pending = smallvec::SmallVec::<[Guard; 8]>::new();
        loop {
            let top = pending.last().copied().unwrap_or(guard);
            if let Some(known) = self.known(top) {
                match pending.pop() {
                    Some(_) => continue,
                    None => return Ok(known),
                }
            }
            let function = match self.logic.gate(top) {
                Gate::False => Bdd::FALSE,
                Gate::Variable(variable) => self.variable(variable)?,
                Gate::And(a, b) => match (self.known(a), self.known(b)) {
                    (Some(a), Some(b)) => self.and(a, b)?,
                    _ => match self.as_cube(a, b)? {
                        Some(cube) => cube,
                        None => {
                            pending.extend([a, b]);
                            continue;
                        }
                    },
                },
            };
            self.gates.insert(top.gate(), function);
        }
    }

    fn known(&self, guard: Guard) -> Option<Bdd> {
        self.gates.get(&guard.gate()).map(|function| function.negated_if(guard.is_negated()))
    }

    /// Builds a conjunction of literals from the bottom, which gate by gate takes quadratic time.
    fn as_cube(&mut self, a: Guard, b: Guard) -> Metered<Option<Bdd>> {
        let (mut pending, mut literals) = (vec![a, b], Vec::new());
        while let Some(guard) = pending.pop() {
            self.meter.tick(1)?;
            match self.logic.gate(guard) {
                Gate::Variable(variable) => literals.push((variable, !guard.is_negated())),
                Gate::And(a, b)
                    if !guard.is_negated() && literals.len() + pending.len() < LARGEST_CUBE =>
                {
                    pending.extend([a, b])
                }
                _ => return Ok(None),
            }
        }
        literals.sort_unstable();
        literals.dedup();
        if literals.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Ok(Some(Bdd::FALSE));
        }
        self.cube(literals.into_iter()).map(Some)
    }

    /// The conjunction of literals over rising variables.
    pub fn cube(&mut self, literals: impl DoubleEndedIterator<Item = (u32, bool)>) -> Metered<Bdd> {
        literals.rev().try_fold(Bdd::TRUE, |rest, (variable, value)| match value {
            true => self.node(variable, Bdd::FALSE, rest),
            false => self.node(variable, rest, Bdd::FALSE),
        })
    }

    /// Forgets all variables but those in `kept`. `known` remembers results from call to call.
    pub fn project(
        &mut self,
        function: Bdd,
        kept: &Bits,
        known: &mut FxHashMap<Bdd, Bdd>,
    ) -> Metered<Bdd> {
        let variable = self.top_variable(function);
        if variable == NO_VARIABLE {
            return Ok(function);
        } else if let Some(&projected) = known.get(&function) {
            return Ok(projected);
        }
        self.meter.tick(4)?;
        let (low, high) = self.cofactors(function, variable);
        let (low, high) = (self.project(low, kept, known)?, self.project(high, kept, known)?);
        let projected = if kept.contains(variable) {
            self.node(variable, low, high)?
        } else {
            self.or(low, high)?
        };
        known.insert(function, projected);
        Ok(projected)
    }

    /// The literals that the function, which must not be false, implies. Literal `2v + 1` says
    /// that `v` is true, and `2v` that it is false.
    pub fn implied(&self, function: Bdd, known: &mut FxHashMap<Bdd, Bits>) -> Bits {
        let variable = self.top_variable(function);
        if variable == NO_VARIABLE {
            return Bits::default();
        } else if let Some(literals) = known.get(&function) {
            return literals.clone();
        }
        let literals = match self.cofactors(function, variable) {
            (Bdd::FALSE, high) => self.implied(high, known).union(&Bits::single(2 * variable + 1)),
            (low, Bdd::FALSE) => self.implied(low, known).union(&Bits::single(2 * variable)),
            (low, high) => self.implied(low, known).intersection(&self.implied(high, known)),
        };
        known.insert(function, literals.clone());
        literals
    }

    pub fn holds(&self, mut function: Bdd, letter: &Bits) -> bool {
        while function > Bdd::TRUE {
            let variable = self.top_variable(function);
            let (low, high) = self.cofactors(function, variable);
            function = if letter.contains(variable) { high } else { low };
        }
        function == Bdd::TRUE
    }

    /// A letter that satisfies the function, which must not be false. It prefers false variables.
    pub fn witness(&self, mut function: Bdd) -> Bits {
        let mut letter = Bits::default();
        while function > Bdd::TRUE {
            let variable = self.top_variable(function);
            let (low, high) = self.cofactors(function, variable);
            function = low;
            if low == Bdd::FALSE {
                letter.insert(variable);
                function = high;
            }
        }
        letter
    }

    /// Writes the function into `logic`. `written` remembers nodes from call to call.
    pub fn to_guard(
        &self,
        function: Bdd,
        logic: &mut Logic,
        written: &mut FxHashMap<Bdd, Guard>,
    ) -> Guard {
        let variable = self.top_variable(function);
        if variable == NO_VARIABLE {
            return Guard::constant(function == Bdd::TRUE);
        } else if let Some(&guard) = written.get(&function) {
            return guard;
        }
        let (low, high) = self.cofactors(function, variable);
        let (low, high) = (self.to_guard(low, logic, written), self.to_guard(high, logic, written));
        let test = logic.variable(variable);
        let guard = match (low, high) {
            (Guard::TRUE, _) => logic.or(!test, high),
            (_, Guard::TRUE) => logic.or(test, low),
            _ => logic.choose(test, high, low),
        };
        written.insert(function, guard);
        guard
    }
}
