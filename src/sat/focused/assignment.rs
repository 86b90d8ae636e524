//! The current values of the variables, in the order in which they got them, and the focus.

use super::literal::{Literal, SolverVariable};

/// Where a clause starts among the literals of all clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseId(pub u32);

/// The state of a literal. Each has a bit of its own, so that one test covers several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Value {
    Open = 0,
    True = 1,
    False = 2,
    /// Without a value, and not in the focus.
    Outside = 4,
}

/// When and why a variable got its value.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub level: u32,
    /// `None` for a decision.
    pub reason: Option<ClauseId>,
}

/// A partial assignment. Above level 0, only variables in the focus have a value.
#[derive(Default)]
pub struct Assignment {
    /// By literal.
    values: Vec<Value>,
    origins: Vec<Origin>,
    /// By variable, the value that it had last.
    phases: Vec<bool>,
    is_in_focus: Vec<bool>,
    pub focus: Vec<SolverVariable>,
    pub trail: Vec<Literal>,
    /// Where each level above 0 starts on the trail.
    level_starts: Vec<usize>,
    /// How much of the trail has been propagated.
    pub propagated: usize,
}

impl Assignment {
    /// Makes room for this many variables. New ones are outside the focus.
    pub fn grow(&mut self, variables: usize) {
        self.values.resize(2 * variables, Value::Outside);
        self.origins.resize(variables, Origin::default());
        self.phases.resize(variables, false);
        self.is_in_focus.resize(variables, false);
    }

    /// The state of the literal now.
    #[inline]
    pub fn value(&self, literal: Literal) -> Value {
        self.values[literal.index()]
    }

    /// When and why the variable, which must have a value, got it.
    #[inline]
    pub fn origin(&self, variable: SolverVariable) -> Origin {
        self.origins[variable.index()]
    }

    /// The literal that gives the variable the value that it had last.
    pub fn last_phase(&self, variable: SolverVariable) -> Literal {
        variable.is(self.phases[variable.index()])
    }

    /// The number of decisions in force.
    #[inline]
    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    /// The literals that rest on a decision.
    pub fn above_level_zero(&self) -> &[Literal] {
        self.level_starts.first().map_or(&[], |&start| &self.trail[start..])
    }

    /// Starts the next level.
    pub fn open_level(&mut self) {
        self.level_starts.push(self.trail.len());
    }

    /// Makes the literal true at the current level.
    #[inline]
    pub fn assign(&mut self, literal: Literal, reason: Option<ClauseId>) {
        self.values[literal.index()] = Value::True;
        self.values[(!literal).index()] = Value::False;
        self.origins[literal.variable().index()] = Origin { level: self.level() as u32, reason };
        self.trail.push(literal);
    }

    /// Takes back all values above `level`, and tells `freed` of each variable.
    pub fn backtrack(&mut self, level: usize, mut freed: impl FnMut(SolverVariable)) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for literal in self.trail.drain(start..) {
            self.values[literal.index()] = Value::Open;
            self.values[(!literal).index()] = Value::Open;
            self.phases[literal.variable().index()] = !literal.is_negated();
            freed(literal.variable());
        }
        self.level_starts.truncate(level);
        self.propagated = start;
    }

    /// At level 0, takes back the value of a variable from which nothing has followed.
    pub fn forget(&mut self, variable: SolverVariable) {
        self.trail.retain(|literal| literal.variable() != variable);
        self.propagated = self.trail.len();
        self.set_both(variable, Value::Open);
    }

    /// Whether the variable is to get a value.
    #[inline]
    pub fn is_in_focus(&self, variable: SolverVariable) -> bool {
        self.is_in_focus[variable.index()]
    }

    /// Adds a variable that is not in the focus to it.
    #[inline]
    pub fn include(&mut self, variable: SolverVariable) {
        self.is_in_focus[variable.index()] = true;
        self.focus.push(variable);
        if self.value(variable.is(true)) == Value::Outside {
            self.set_both(variable, Value::Open);
        }
    }

    /// At level 0, keeps only the first `kept` variables of the focus.
    pub fn narrow(&mut self, kept: usize) {
        for at in kept..self.focus.len() {
            let variable = self.focus[at];
            self.is_in_focus[variable.index()] = false;
            if self.value(variable.is(true)) == Value::Open {
                self.set_both(variable, Value::Outside);
            }
        }
        self.focus.truncate(kept);
    }

    fn set_both(&mut self, variable: SolverVariable, value: Value) {
        self.values[variable.is(true).index()] = value;
        self.values[variable.is(false).index()] = value;
    }
}
