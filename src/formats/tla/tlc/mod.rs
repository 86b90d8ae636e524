//! Finds and runs SANY and TLC, and reads what they write.

pub mod dump;
pub mod faults;
pub mod labels;
mod locate;
pub mod messages;
pub mod process;
