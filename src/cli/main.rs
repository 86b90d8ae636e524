//! The `minlasso` command: the only place that prints or exits.

mod answers;
mod arguments;
mod batch;
mod console;
mod exit;
mod session;
mod tools;
mod values;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Cli, Command};
use console::Console;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.quiet, cli.verbose);
    let ended = match cli.command {
        Command::Solve(arguments) => answers::solve(&arguments, &console),
        Command::Approximate(arguments) => answers::approximate(&arguments, &console),
        Command::Audit(arguments) => match &arguments.batch {
            Some(file) => batch::audit(file, &arguments, &console),
            None => answers::audit(&arguments, &console),
        },
        Command::Encode(arguments) => tools::encode(&arguments, &console),
        Command::Decode(arguments) => tools::decode(&arguments, &console),
        Command::Verify(arguments) => tools::verify(&arguments, &console),
        Command::Tighten(arguments) => tools::tighten(&arguments, &console),
        Command::Generate(arguments) => tools::generate(&arguments, &console),
        Command::Completions { shell } => tools::completions(shell, &console),
        Command::Man => tools::man(&console),
    };
    ExitCode::from(ended.unwrap_or_else(|failure| console.fail(&failure)) as u8)
}
