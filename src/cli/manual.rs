//! The manual page and the completions, both made from the definition of the arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::arguments::Cli;
use super::console::Console;
use super::examples;
use super::exit::{Ended, Exit, Failure};

/// Writes the completion script for a shell.
pub fn completions(shell: clap_complete::Shell, console: &Console) -> Ended {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "minlasso", &mut script);
    console.print(script)?;
    Ok(Exit::Yes)
}

/// Writes one page, with the options of every command in it.
pub fn page(console: &Console) -> Ended {
    console.print(roff().map_err(Failure::Output)?)?;
    Ok(Exit::Yes)
}

/// The source of that page.
fn roff() -> io::Result<Vec<u8>> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let top = Man::new(cli.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for command in cli.get_subcommands() {
        let mut options = Vec::new();
        Man::new(command.clone()).render_options_section(&mut options)?;
        let options = String::from_utf8_lossy(&options).replace(".SH ", ".SS ");
        let name = command.get_name().to_uppercase();
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        write!(page, ".SH \"MINLASSO {name}\"\n{about}.\n{options}")?;
    }
    let examples = examples::ALL.trim_start_matches("Examples:\n");
    let examples = examples.replace('-', "\\-").replace('\'', "\\(aq");
    writeln!(page, ".SH EXAMPLES\n.nf\n{examples}\n.fi")?;
    Ok(page)
}
