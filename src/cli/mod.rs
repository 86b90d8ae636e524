//! The `minlasso` command: the only place that prints.

mod answers;
pub mod arguments;
mod batch;
mod console;
mod examples;
mod exit;
mod interrupt;
mod manual;
pub mod operations;
pub mod session;
pub mod shared_arguments;
mod tools;
mod translation;
pub mod values;
pub mod verification;

use std::ffi::OsString;

use clap::Parser;

use arguments::{Cli, Command};
use console::Console;
use exit::{Ended, Exit};

/// Runs the command with these arguments, of which the first is the program. Gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(usage) => {
            _ = usage.print();
            return if usage.use_stderr() { Exit::BadInput } else { Exit::Yes } as u8;
        }
    };
    let console = Console::new(cli.quiet, cli.verbose);
    let exit = dispatch(&cli.command, &console).unwrap_or_else(|failure| console.fail(&failure));
    interrupt::end_all_reading();
    exit as u8
}

/// Runs one command.
fn dispatch(command: &Command, console: &Console) -> Ended {
    match command {
        Command::Solve(arguments) => answers::solve(arguments, console),
        Command::Approximate(arguments) => answers::approximate(arguments, console),
        Command::Audit(arguments) => match &arguments.batch {
            Some(file) => batch::audit(file, arguments, console),
            None => answers::audit(arguments, console),
        },
        Command::Encode(arguments) => tools::encode(arguments, console),
        Command::Decode(arguments) => tools::decode(arguments, console),
        Command::Verify(arguments) => tools::verify(arguments, console),
        Command::Tighten(arguments) => tools::tighten(arguments, console),
        Command::Generate(arguments) => tools::generate(arguments, console),
        Command::Completions { shell } => manual::completions(*shell, console),
        Command::Man => manual::page(console),
    }
}
