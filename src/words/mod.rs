//! Typed terms, their values and their bits: what SMV, BTOR2 and atoms over numbers share.
//!
//! `builder` makes terms and `evaluation` says what they mean. `blasting` turns them into gates,
//! and `lowering` a whole model into a transition system.

pub mod blasting;
pub mod builder;
pub mod evaluation;
mod gates;
pub mod layout;
pub mod lowering;
mod rows;
#[cfg(test)]
mod tests;
mod typing;
