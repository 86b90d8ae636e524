//! BTOR2 files (Niemetz, Preiner, Wolf and Biere 2018) and their witnesses.

mod constants;
mod design;
mod line;
mod model;
mod names;
mod operators;
mod reader;
pub mod witness;

pub use line::looks_like;
pub use model::read;
