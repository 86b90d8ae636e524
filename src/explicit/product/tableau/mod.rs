//! Expands a formula into a generalized Büchi automaton, over the letters that occur.

mod expansion;
mod states;
mod way;

pub use states::Tableau;
