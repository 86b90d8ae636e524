//! Places in modules, as SANY counts them.

use std::fmt;

/// Both count from 1. A column is a UTF-16 unit of the line with its tabs expanded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The first and the last character of a piece of a module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span<'a> {
    pub module: &'a str,
    pub first: Position,
    pub last: Position,
}

impl Span<'_> {
    /// Whether the other lies within this one.
    pub fn contains(&self, other: &Span) -> bool {
        self.module == other.module && self.first <= other.first && other.last <= self.last
    }
}

impl fmt::Display for Span<'_> {
    /// The spelling of TLC's traces.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { module, first, last } = self;
        write!(
            out,
            "line {}, col {} to line {}, col {} of module {module}",
            first.line, first.column, last.line, last.column
        )
    }
}
