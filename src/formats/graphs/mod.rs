//! State graphs that other tools write.

pub mod aldebaran;
mod dot;
pub mod tla_values;
pub mod tlc;
