//! The `minlasso` program.

// The Python package includes the same module, so that its command is this one.
#[path = "mod.rs"]
mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run(std::env::args_os()).into()
}
