//! State graphs that other tools dump, and the values in their states.

pub mod aldebaran;
pub mod tla_values;
pub mod tlc;
