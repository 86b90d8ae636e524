//! Automata: HOA, BA, never claims and LBTT.

pub mod ba;
pub mod hoa;
pub mod lbtt;
pub mod never;
