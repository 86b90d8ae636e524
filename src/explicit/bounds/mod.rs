//! Lower bounds on the length of a cycle.

mod actions;
mod candidates;
mod estimate;
pub mod necessary;
mod required;
mod shared;

pub use estimate::Estimate;
pub use required::{Mask, RequiredMarks};
pub use shared::ceiling;
