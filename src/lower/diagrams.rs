//! Binary decision diagrams, which decide whether guards can hold together.
//!
//! Variables are tested in rising order, and negation is a bit on the reference to a node.
//! Every operation is metered, so guards that blow up cost a method its turn, not the process.

use std::ops::Not;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::bits::{Bits, IdSet, Letter};
use crate::base::ids::{Id, Interner, Variable, id};
use crate::base::meter::{Halt, Meter, Metered};
use crate::model::logic::{Gate, Guard, Logic};

id! {
    /// A node of the diagrams. The first is the constant false.
    struct NodeId;
}

/// A node and, in the lowest bit, whether it is negated. Equal functions are equal values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bdd(u32);

impl Bdd {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// The function or its negation.
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    fn node(self) -> NodeId {
        NodeId(self.0 / 2)
    }
}

impl Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A test of one variable: `low` if it is false, `high` if it is true.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    variable: Variable,
    low: Bdd,
    high: Bdd,
}

/// The cache of conjunctions is emptied when it has this many entries, and more than the nodes.
const MOST_CACHED: usize = 1 << 20;
/// A reference must have room for its negation bit.
const MOST_NODES: usize = 1 << 30;
/// A conjunction is read as a cube only up to this many gates, since aliases share theirs.
const LARGEST_CUBE: usize = 4096;

/// The diagrams of the guards of one logic, and of what is computed from them.
pub struct Diagrams {
    pub logic: Arc<Logic>,
    pub meter: Meter,
    /// No stored node has a negated `low`, which makes the form unique.
    nodes: Interner<NodeId, Node>,
    conjunctions: FxHashMap<(Bdd, Bdd), Bdd>,
    /// The function of each gate that has been asked for.
    gates: FxHashMap<usize, Bdd>,
}

impl Diagrams {
    /// Only the constants.
    pub fn new(logic: &Arc<Logic>, meter: &Meter) -> Self {
        let constant =
            Node { variable: Variable::from_raw(u32::MAX), low: Bdd::FALSE, high: Bdd::FALSE };
        Self {
            logic: Arc::clone(logic),
            meter: meter.clone(),
            nodes: Interner::from_iter([constant]),
            conjunctions: FxHashMap::default(),
            gates: FxHashMap::default(),
        }
    }

    /// The first test of a function; `None` for a constant.
    #[inline]
    fn top(&self, function: Bdd) -> Option<Node> {
        let Node { variable, low, high } = self.nodes[function.node()];
        let negate = function.is_negated();
        let node = Node { variable, low: low.negated_if(negate), high: high.negated_if(negate) };
        (function > Bdd::TRUE).then_some(node)
    }

    /// The first variable that any of the functions reads.
    #[inline]
    pub fn first_variable(&self, functions: impl IntoIterator<Item = Bdd>) -> Option<Variable> {
        functions.into_iter().filter_map(|function| Some(self.top(function)?.variable)).min()
    }

    /// The function with `variable` false and true. It must not read an earlier variable.
    #[inline]
    pub fn cofactors(&self, function: Bdd, variable: Variable) -> (Bdd, Bdd) {
        match self.top(function) {
            Some(node) if node.variable == variable => (node.low, node.high),
            _ => (function, function),
        }
    }

    /// The function that tests `variable` first.
    fn node(&mut self, variable: Variable, low: Bdd, high: Bdd) -> Metered<Bdd> {
        if low == high {
            return Ok(low);
        } else if self.nodes.len() >= MOST_NODES {
            return Err(Halt::OutOfMemory);
        }
        let negate = low.is_negated();
        let node = Node { variable, low: low.negated_if(negate), high: high.negated_if(negate) };
        let (id, is_new) = self.nodes.insert(node);
        if is_new {
            self.meter.hold(80)?;
        }
        Ok(Bdd(2 * id.raw()).negated_if(negate))
    }

    /// The function that is this variable.
    pub fn variable(&mut self, variable: Variable) -> Metered<Bdd> {
        self.node(variable, Bdd::FALSE, Bdd::TRUE)
    }

    /// The conjunction. It recurses once for each variable.
    pub fn and(&mut self, a: Bdd, b: Bdd) -> Metered<Bdd> {
        if a > b {
            return self.and(b, a);
        } else if a == Bdd::FALSE || a == !b {
            return Ok(Bdd::FALSE);
        } else if a == Bdd::TRUE || a == b {
            return Ok(b);
        } else if let Some(&known) = self.conjunctions.get(&(a, b)) {
            return Ok(known);
        }
        self.meter.tick(4)?;
        let variable = self.nodes[a.node()].variable.min(self.nodes[b.node()].variable);
        let (a_low, a_high) = self.cofactors(a, variable);
        let (b_low, b_high) = self.cofactors(b, variable);
        let low = self.and(a_low, b_low)?;
        let high = self.and(a_high, b_high)?;
        let both = self.node(variable, low, high)?;
        if self.conjunctions.len() >= MOST_CACHED.max(self.nodes.len()) {
            self.conjunctions.clear();
        }
        self.conjunctions.insert((a, b), both);
        Ok(both)
    }

    /// The disjunction.
    pub fn or(&mut self, a: Bdd, b: Bdd) -> Metered<Bdd> {
        Ok(!self.and(!a, !b)?)
    }

    /// The function of a guard. Gates can nest deeply, so this keeps its own stack.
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

    /// The function of a guard, if its gate has been converted.
    fn known(&self, guard: Guard) -> Option<Bdd> {
        self.gates.get(&guard.gate()).map(|function| function.negated_if(guard.is_negated()))
    }

    /// Builds a conjunction of literals from the bottom, which gate by gate takes quadratic time.
    fn as_cube(&mut self, a: Guard, b: Guard) -> Metered<Option<Bdd>> {
        let mut pending = vec![a, b];
        let mut literals = Vec::new();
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
    pub fn cube(
        &mut self,
        literals: impl DoubleEndedIterator<Item = (Variable, bool)>,
    ) -> Metered<Bdd> {
        let mut cube = Bdd::TRUE;
        for (variable, value) in literals.rev() {
            cube = match value {
                true => self.node(variable, Bdd::FALSE, cube)?,
                false => self.node(variable, cube, Bdd::FALSE)?,
            };
        }
        Ok(cube)
    }

    /// Forgets all variables but those in `kept`. `known` remembers results from call to call.
    pub fn project(
        &mut self,
        function: Bdd,
        kept: &IdSet<Variable>,
        known: &mut FxHashMap<Bdd, Bdd>,
    ) -> Metered<Bdd> {
        let Some(Node { variable, low, high }) = self.top(function) else { return Ok(function) };
        if let Some(&projected) = known.get(&function) {
            return Ok(projected);
        }
        self.meter.tick(4)?;
        let low = self.project(low, kept, known)?;
        let high = self.project(high, kept, known)?;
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
        let Some(node) = self.top(function) else { return Bits::default() };
        if let Some(literals) = known.get(&function) {
            return literals.clone();
        }
        let variable = node.variable;
        let literals = match (node.low, node.high) {
            (Bdd::FALSE, high) => {
                self.implied(high, known).union(&Bits::single(2 * variable.raw() + 1))
            }
            (low, Bdd::FALSE) => self.implied(low, known).union(&Bits::single(2 * variable.raw())),
            (low, high) => self.implied(low, known).intersection(&self.implied(high, known)),
        };
        known.insert(function, literals.clone());
        literals
    }

    /// Whether the letter satisfies the function.
    pub fn holds(&self, mut function: Bdd, letter: &Letter) -> bool {
        while let Some(Node { variable, low, high }) = self.top(function) {
            function = if letter.contains(variable) { high } else { low };
        }
        function == Bdd::TRUE
    }

    /// A letter that satisfies the function, which must not be false. It prefers false variables.
    pub fn witness(&self, mut function: Bdd) -> Letter {
        let mut letter = Letter::default();
        while let Some(Node { variable, low, high }) = self.top(function) {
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
        let Some(Node { variable, low, high }) = self.top(function) else {
            return Guard::constant(function == Bdd::TRUE);
        };
        if let Some(&guard) = written.get(&function) {
            return guard;
        }
        let low = self.to_guard(low, logic, written);
        let high = self.to_guard(high, logic, written);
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
