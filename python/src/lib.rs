//! The native half of the Python package.
//!
//! Python turns keywords into the command's own arguments, and this parses them as the command
//! does. So both have the same options, with the same meanings and messages.

#[path = "../../src/cli/mod.rs"]
mod cli;
mod errors;
mod operations;
mod reply;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::operations::{audit, generate, solve, tighten, verify};
    #[pymodule_export]
    use crate::reply::Reply;

    /// The version of the package.
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and gives its exit status.
    #[pyfunction]
    fn command(python: Python, arguments: Vec<OsString>) -> u8 {
        python.detach(|| crate::cli::run(arguments))
    }
}
