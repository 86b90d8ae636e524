//! From the user's files and options to problems with every name resolved.

pub mod actions;
pub mod atoms;
mod bind;
mod binder;
pub mod fairness;
mod machines;
mod names;
mod queries;
mod question;
mod request;
mod roles;
mod source;

pub use queries::Queries;
pub use question::Query;
pub use request::{Request, Role, Settings};
