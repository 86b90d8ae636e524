//! Replays a lasso that is written with powers, by squaring and without expanding them.

mod alternation;
mod formula;
mod parts;
mod pieces;
mod runs;
#[cfg(test)]
mod tests;

pub use parts::{judge, replay};
