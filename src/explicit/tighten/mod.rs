//! An equivalent tight Büchi automaton (Ehlers 2019, Section 3).
//!
//! The $-automaton accepts u$v whenever u·v^ω is in the language. Once it is minimal, two words
//! that act alike on all its states can replace each other anywhere, even infinitely often. The
//! tight automaton follows u, guesses how v acts, and then reads words that act so, one after the
//! other. On u·v^ω it is therefore back in the same state after each v.

mod automaton;
mod deterministic;
mod dollar;
mod guessing;

pub use automaton::tighten;
