//! Formulas, and the Boolean expressions of guards.

pub mod guard_text;
pub mod infix;
pub mod ltl;
