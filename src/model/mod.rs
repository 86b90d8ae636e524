//! What queries are made of. Nothing here reads, writes or searches.

pub mod acceptance;
pub mod automaton;
pub mod bounds;
pub mod claim;
pub mod concurrent;
pub mod description;
pub mod formula;
pub mod logic;
pub mod machine;
pub mod origin;
pub mod problem;
pub mod reduction;
pub mod sorts;
pub mod source;
pub mod symbols;
pub mod system;
pub mod terms;
pub mod value;
pub mod witness;
pub mod word_model;

/// Something read from a file, whose guards speak of its own list of names.
#[derive(Clone, Debug, Default)]
pub struct Named<T> {
    pub logic: logic::Logic,
    /// Variable `i` of `logic` is `names[i]`. Further variables are the state of `content`.
    pub names: Vec<String>,
    pub content: T,
}
