//! The Hanoi Omega-Automata format, version 1.

mod automaton;
mod expressions;
mod lexer;
mod reader;
mod states;
mod writer;

pub use reader::Reader;
pub use writer::write;
