//! The SAT engine: unrollings that find witnesses and refute bounds, and induction that proves `none`.

pub mod induction;
pub mod unroll;
