//! Finds the provably shortest infinite witness or counterexample u·v^ω of an automaton, a
//! formula, or a system checked against either.
//!
//! A [`Request`] names the inputs. Reading them gives a [`Query`], and solving that under some
//! [`Options`] gives an [`Answer`], whose [`Lasso`] has been replayed by an independent checker.
//!
//! ```
//! use minlasso::{Options, Request, Status};
//!
//! let query = Request::new().ltl("G(request -> X grant) & G F request & G F !grant").query()?;
//! let answer = query.solve(&Options::new())?;
//! assert_eq!((answer.status(), answer.length()), (Status::Shortest, Some(2)));
//! let cycle = answer.lasso().map_or(&[][..], |lasso| lasso.cycle());
//! assert!(cycle.iter().any(|step| step.holds("request")));
//! # Ok::<(), minlasso::Error>(())
//! ```
//!
//! The library does not print, exit, or panic on any input. A search that reaches a limit answers
//! [`Status::Undecided`] with true bounds; it never guesses.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each group imports only from those before it.
mod base;

mod model;

mod words;

mod check;
mod lower;
mod sat;

mod explicit;
mod formats;
mod symbolic;

mod query;
mod search;

mod report;

mod commands;

pub use base::error::{Error, InputError, Result};
pub use base::text::printable;
pub use commands::audit::{Audit, Claim, Verdict};
pub use commands::build::{AutomatonBuilder, MachineBuilder};
pub use commands::certificate::{Verification, verify};
pub use commands::generate::{Explanation, Family, Generator, explain};
pub use formats::formulas::ltl::LtlSyntax;
pub use formats::input::{Input, InputFormat};
pub use formats::tla::wait_for_tlc;
pub use model::problem::{Measure, Objective};
pub use query::{Queries, Query, Request};
pub use report::{Answer, Format, Lasso, PartState, Prefix, Statistics, Step, Style, Value};
pub use sat::Solver;
pub use search::{Cancel, Engine, Options, Progress, Status};
