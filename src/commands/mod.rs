//! The operations that users ask for, one in each file or folder.

mod approximate;
pub mod audit;
pub mod build;
pub mod certificate;
mod encode;
pub mod generate;
mod limits;
mod requirements;
mod solve;
mod tighten;
