//! Variables and literals that index arrays directly.

use std::ops::Not;

/// A variable. The first two are reserved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SolverVariable(u32);

impl SolverVariable {
    /// Always false.
    pub const CONSTANT: Self = Self(0);
    /// Turns on the clause that holds for one call only.
    pub(super) const ACTIVATION: Self = Self(1);
    /// The index of the first variable that a user may have.
    pub const RESERVED: usize = 2;

    /// The variable with this index.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its place in an array by variable.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that says that the variable has this value.
    pub fn is(self, value: bool) -> Literal {
        Literal(2 * self.0 + u32::from(!value))
    }
}

/// A variable and, in the lowest bit, whether it is negated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal(pub(super) u32);

impl Literal {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// The variable that it speaks of.
    pub fn variable(self) -> SolverVariable {
        SolverVariable(self.0 / 2)
    }

    /// Whether it says that its variable is false.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The literal or its negation.
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// Its place in an array by literal.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}
