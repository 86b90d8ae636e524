//! Formulas, and the Boolean expressions of guards.

mod builder;
mod foreign;
pub mod guard_text;
mod guards;
pub mod infix;
pub mod ltl;
mod operands;
mod parser;
mod precedence;
mod quantifiers;
mod remarks;
pub mod spellings;
pub mod syntax;
mod windows;
