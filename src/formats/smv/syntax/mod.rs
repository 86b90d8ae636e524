//! From text to a tree: the grammar of NuSMV 2.7.

mod declarations;
mod expressions;
pub mod lexer;
mod literals;
mod operands;
pub mod parser;
pub mod source;
pub mod tree;
