//! TLA+ specifications. The real TLC evaluates every expression; there is no evaluator here.
//!
//! SANY gives the tree of the modules ([`syntax`]). A copy of them is rewritten so that TLC prints
//! the leaves of the temporal formulas in every state and on every step ([`twins`], [`plan`]). TLC
//! runs once for all properties ([`tlc`], [`explore`]), which gives a labelled [`graph`]. Each
//! property then becomes a formula over those labels, and the graph a machine ([`questions`]).

mod explore;
mod formula;
mod graph;
mod marks;
mod plan;
mod questions;
mod shape;
mod syntax;
mod system;
mod tlc;
mod twins;

use std::path::Path;
use std::sync::Arc;

pub use tlc::process::wait_for_tlc;

use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::formats::input::{Input, Stream};
use crate::formats::{Content, Item, Model, Question, Reading, Wanted};
use explore::Specification;
use graph::{Graph, HEADING};
use syntax::config::Config;
use syntax::sources::Sources;

const NOT_RUNNABLE: &str = "this is a TLA+ specification, which TLC would run as a program; that is done only \
    for a file named on the command line (in the library, an input marked `runnable`)";

/// Whether a file that starts so is a specification, or the stored graph of one.
pub fn is_one(head: &str) -> bool {
    let opens_module = |line: &str| {
        let rest = line.trim_start().strip_prefix("----");
        rest.is_some_and(|rest| rest.trim_start_matches('-').trim_start().starts_with("MODULE"))
    };
    head.starts_with(HEADING) || head.lines().any(opens_module)
}

/// Reads the input, whose bytes are in `stream`. Nothing is run until its questions are asked for.
pub fn read(input: &Input, stream: Stream, reading: &Reading) -> Result<Item> {
    let file = input.name();
    let text = stream.into_text()?;
    if text.starts_with(HEADING) {
        let stored = Stored { file: file.into(), graph: Arc::new(Graph::read(file, &text)?) };
        return Ok(Content::Model(Arc::new(stored)).into());
    } else if !input.is_runnable {
        return Err(Error::in_file(file, NOT_RUNNABLE));
    }
    let folder = input.location().and_then(Path::parent);
    let sources = Sources::gather(file, &text, &tlc::process::module_folders(folder))?;
    let config = config(input, reading)?;
    let warnings = config.notes.clone();
    let specification = Specification {
        sources,
        config,
        folder: folder.map(Path::to_path_buf),
        jar: reading.tlc_jar.clone(),
        watch: reading.watch.clone(),
    };
    Ok(Item { warnings, ..Content::Model(Arc::new(specification)).into() })
}

/// The configuration that the user has given, or else the one of the same name.
fn config(specification: &Input, reading: &Reading) -> Result<Config> {
    let beside = specification.location().map(|path| path.with_extension("cfg"));
    let input = match (&reading.config, beside) {
        (Some(given), _) => given.clone(),
        (None, Some(path)) if path.exists() => Input::path(path),
        (None, beside) => {
            let missing = beside
                .map_or(String::new(), |path| format!(", and there is no {}", path.display()));
            let cause = format!("TLC needs a configuration{missing}; name one with --config");
            return Err(Error::in_file(specification.name(), cause));
        }
    };
    Config::read(input.name(), &input.text()?)
}

/// Fails if an option for another kind of model is given.
fn check_options(wanted: &Wanted, file: &str) -> Result<()> {
    wanted.allow_only(&["--property", "--invariant"], file, "a TLA+ specification")
}

impl Model for Specification {
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>> {
        let file = &self.sources.modules[0].file;
        check_options(wanted, file)?;
        // Starting Java takes a while, so what can be refused is refused before.
        plan::claims(&self.config, wanted)?;
        let (graph, warnings) = on_large_stack(|| self.explore(wanted))?;
        let mut questions = questions::questions(file, &Arc::new(graph), wanted)?;
        if let Some(first) = questions.first_mut() {
            first.warnings = warnings;
        }
        Ok(questions)
    }
}

/// The graph that a certificate holds in place of a specification.
#[derive(Debug)]
struct Stored {
    file: String,
    graph: Arc<Graph>,
}

impl Model for Stored {
    fn questions(self: Arc<Self>, wanted: &Wanted) -> Result<Vec<Question>> {
        check_options(wanted, &self.file)?;
        questions::questions(&self.file, &self.graph, wanted)
    }
}
