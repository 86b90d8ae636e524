//! IC3 (Bradley 2011): proves that no path of a netlist meets a target, or finds one that does.

mod frames;
mod generalize;
mod lifting;
mod search;
mod step;

pub use search::{Ic3, Progress};
pub use step::StepSolver;
