//! Data structures and limits that know nothing of automata.

pub mod bits;
pub mod components;
pub mod error;
pub mod folder;
pub mod ids;
pub mod index;
pub mod meter;
mod rows;
pub mod stack;
pub mod text;
pub mod watch;

pub use rows::{IdRows, Rows};

/// A set that numbers its members in order of arrival.
pub type Numbering<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// The number of `value` in `numbering`, which gains it if it is new.
pub fn number<T: std::hash::Hash + Eq>(numbering: &mut Numbering<T>, value: T) -> u32 {
    numbering.insert_full(value).0 as u32
}

/// Like [`number`], but copies the name only if it is new.
pub fn number_name(numbering: &mut Numbering<String>, name: &str) -> u32 {
    match numbering.get_index_of(name) {
        Some(index) => index as u32,
        None => number(numbering, name.to_owned()),
    }
}
