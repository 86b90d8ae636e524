//! The user's modules and configuration, and the tree that SANY, TLC's parser, makes of them.

pub mod config;
pub mod levels;
pub mod sources;
pub mod span;
pub mod tree;
mod xml;
