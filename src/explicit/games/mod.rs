//! Acceptance as a game, for the parts that stay out of the product.

pub mod automata;
mod solver;

pub use solver::Game;
