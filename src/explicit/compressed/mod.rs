//! The lasso with the least description (Kupferman and Sheinvald-Faragy, Remark 4).
//!
//! The ordinary search comes first: its lassos, folded, are upper bounds, and the length of the
//! shortest one gives a lower bound. Where those do not meet, an exact search lists transition
//! profiles by the least size of a description.

mod alphabet;
mod cursors;
mod folding;
mod lassos;
mod lengths;
mod levels;
mod profiles;
mod search;
mod stems;
mod witness;
mod words;

pub use folding::{fold, unfolded};
pub use lengths::LengthBound;
pub use search::search;
pub use witness::with_steps;
