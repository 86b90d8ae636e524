//! The operations that users ask for, one in each file or folder.

pub mod audit;
pub mod certificate;
pub mod generate;
mod approximate;
mod encode;
mod limits;
mod requirements;
mod solve;
mod tighten;
