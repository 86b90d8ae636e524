//! Builds automata and machines in memory.
//!
//! Each becomes an [`Input`](crate::Input) in a format that files have too. So it is checked by the
//! same reader, and a certificate can store it.

mod automaton;
mod machine;

pub use automaton::AutomatonBuilder;
pub use machine::MachineBuilder;
