//! The commands that do not search.

use std::io;

use clap::CommandFactory;
use minlasso::{Error, Generator, Query, Verification};
use serde_json::json;

use crate::arguments::{Cli, Decode, Encode, Generate, Question, Tighten, Verify};
use crate::console::{Console, printable};
use crate::exit::{Ended, Exit, Failure};
use crate::values::{self, Family, Plant};

fn only_query(question: &Question, console: &Console) -> Result<Query, Failure> {
    Ok(question.request()?.query().inspect(|query| console.warn_about(query))?)
}

pub fn encode(arguments: &Encode, console: &Console) -> Ended {
    let query = only_query(&arguments.question, console)?;
    match query.encode(arguments.bound, &mut io::stdout(), &arguments.limits.options()) {
        Err(Error::Io { source, .. }) => console.written(Err(source))?,
        other => other?,
    }
    Ok(Exit::Yes)
}

pub fn decode(Decode { encoded, output }: &Decode, console: &Console) -> Ended {
    let mut question = encoded.question.clone();
    let model = question.files.pop().ok_or_else(|| {
        Failure::Usage("decode needs the solver's output as its last file".into())
    })?;
    let answer = only_query(&question, console)?.decode(
        encoded.bound,
        &values::input(&model),
        &encoded.limits.options(),
    )?;
    console.print(answer.render(output.style())?).map(|()| Exit::Yes)
}

pub fn verify(arguments: &Verify, console: &Console) -> Ended {
    let (fields, text) = match minlasso::verify(&arguments.folder, &arguments.limits.options())? {
        Verification::Accepted { length, query, .. } => (
            json!({"verified": true, "length": length, "query": query}),
            format!("verified: the least length is {length} for {query}"),
        ),
        Verification::Refused(cause) => {
            (json!({"verified": false, "cause": cause}), format!("refused: {cause}"))
        }
        _ => return Ok(Exit::Bug),
    };
    console.print(if arguments.json { fields.to_string() } else { printable(&text) } + "\n")?;
    Ok(Exit::of(fields["verified"] == true))
}

pub fn tighten(arguments: &Tighten, console: &Console) -> Ended {
    for query in arguments.question.request()?.queries()?.take_while(|_| !console.is_closed()) {
        let query = query.inspect(|query| console.warn_about(query))?;
        console.print(query.tighten(arguments.max_states, &arguments.limits.options())?)?;
    }
    Ok(Exit::Yes)
}

pub fn generate(arguments: &Generate, console: &Console) -> Ended {
    if let [folder, answer] = &arguments.explain[..] {
        let explanation = minlasso::explain(folder, &values::input(answer))?;
        return console
            .print(printable(&explanation.text) + "\n")
            .map(|()| Exit::of(explanation.solves));
    }
    let (family, folder) = arguments
        .family
        .zip(arguments.out.as_ref())
        .ok_or_else(|| Failure::Usage("generate needs a family and --out".into()))?;
    let mut generator = match &arguments.from {
        Some(path) => Generator::from_input(family.into(), values::input(path)),
        None => Generator::seeded(
            family.into(),
            arguments.seed.unwrap_or(0),
            arguments.size.unwrap_or(0),
        ),
    };
    generator = arguments
        .plant
        .map(|plant| plant == Plant::Solvable)
        .into_iter()
        .fold(generator, Generator::plant);
    generator = arguments.gap.into_iter().fold(generator, Generator::gap);
    let variants = [
        ("--two-letter", arguments.two_letter, Family::SatWitness),
        ("--looping", arguments.looping, Family::Hamiltonian),
        ("--streett", arguments.streett, Family::VertexCover),
    ];
    match variants.into_iter().find(|&(_, chosen, _)| chosen) {
        Some((option, _, owner)) if owner != family => {
            return Err(Failure::Usage(format!("{option} belongs to another family")));
        }
        Some(_) => generator = generator.variant(),
        None => {}
    }
    console.print(generator.write(folder)? + "\n").map(|()| Exit::Yes)
}

pub fn completions(shell: clap_complete::Shell, console: &Console) -> Ended {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "minlasso", &mut script);
    console.print(script).map(|()| Exit::Yes)
}

/// One page, with the options of every command in it.
pub fn man(console: &Console) -> Ended {
    let (mut cli, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    cli.build();
    let top = clap_mangen::Man::new(cli.clone());
    let sections = [
        clap_mangen::Man::render_title,
        clap_mangen::Man::render_name_section,
        clap_mangen::Man::render_synopsis_section,
        clap_mangen::Man::render_options_section,
    ];
    sections.iter().try_for_each(|section| section(&top, &mut page)).map_err(Failure::Output)?;
    for command in cli.get_subcommands() {
        let mut options = Vec::new();
        clap_mangen::Man::new(command.clone())
            .render_options_section(&mut options)
            .map_err(Failure::Output)?;
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let options = String::from_utf8_lossy(&options).replace(".SH ", ".SS ");
        page.extend(
            format!(".SH \"MINLASSO {}\"\n{about}.\n{options}", command.get_name().to_uppercase())
                .bytes(),
        );
    }
    page.extend(
        format!(
            ".SH EXAMPLES\n.nf\n{}\n.fi\n",
            cli.get_after_help()
                .map(ToString::to_string)
                .unwrap_or_default()
                .trim_start_matches("Examples:\n")
                .replace('-', "\\-")
                .replace('\'', "\\(aq")
        )
        .bytes(),
    );
    console.print(page).map(|()| Exit::Yes)
}
