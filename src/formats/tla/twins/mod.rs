//! Rewrites a copy of the specification so that TLC prints all that the search needs to know.
//!
//! TLC cannot hand out a temporal formula, but it can evaluate the formula's leaves. So beside each
//! temporal definition go *twins*, in which connectives are tuples and quantifiers are sets.
//! They stand in the same module or `LET` and have the same parameters, so SANY resolves instances
//! and arguments for them just as for the original. *Hooks* in the root module print their values.

mod built_in;
mod definitions;
pub mod edits;
pub mod hooks;
mod scope;
pub mod twin;
mod user_defined;
pub mod walk;
