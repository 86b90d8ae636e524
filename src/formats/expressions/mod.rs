//! The expressions that atoms are written in, such as `pc[a] = "wait"` and `cnt + 1 < 4'd9`.
//!
//! There is one syntax for all systems with named values. It takes the spellings of TLA+, SMV and
//! Verilog, and leaves it to each kind of system to give the tree a meaning and to check its types.

mod numbers;
mod operators;
pub mod parser;
pub mod tree;
