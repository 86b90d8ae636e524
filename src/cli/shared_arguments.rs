//! The groups of options that several commands take.
//!
//! The groups have plain comments, since clap would show a doc comment as the command's help.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::values::{
    self, Engine, Format, InputFormat, LtlSyntax, Measure, Objective, Solver, Words,
};

// What is asked.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Query")]
pub struct Question {
    /// A model (SMV, TLA+, BTOR2, AIGER, a TLC dump, Aldebaran or a JSON machine), or an automaton
    /// or formula that must accept the word; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A machine; its acceptance condition is its fairness. Several step together
    #[arg(long, value_name = "FILE")]
    pub system: Vec<PathBuf>,
    /// A formula that the word must satisfy
    #[arg(long, value_name = "FORMULA")]
    pub ltl: Vec<String>,
    /// A property that the system should have; the answer is a shortest violation
    #[arg(long, value_name = "FORMULA")]
    pub spec: Option<String>,
    /// An automaton or formula that must reject the word
    #[arg(long, value_name = "FILE")]
    pub not: Vec<PathBuf>,
    /// Weak fairness for the actions that match; * is a wildcard and | separates alternatives
    #[arg(long, value_name = "PATTERN")]
    pub weak_fair: Vec<String>,
    /// Strong fairness for the actions that match
    #[arg(long, value_name = "PATTERN")]
    pub strong_fair: Vec<String>,
    /// The justice property of an AIGER or BTOR2 file, by number or name [default: each in turn, unless
    /// there is a formula or an automaton]
    #[arg(long, value_name = "N")]
    pub justice: Option<String>,
    /// The bad-state property of an AIGER or BTOR2 file, by number or name; implies --measure prefix
    #[arg(long, value_name = "N")]
    pub bad: Option<String>,
    /// A property of an SMV model, by number or name, or a definition of a TLA+ specification
    /// [default: each in turn, unless there is a formula or an automaton]
    #[arg(long, value_name = "NAME")]
    pub property: Option<String>,
    /// A definition of a TLA+ specification that must hold in every state
    #[arg(long, value_name = "NAME")]
    pub invariant: Option<String>,
    /// The configuration of a TLA+ specification [default: the .cfg of the same name]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// TLC's tla2tools.jar [default: the variable TLA2TOOLS, or the usual places]
    #[arg(long, value_name = "FILE")]
    pub tlc_jar: Option<PathBuf>,
    /// Yosys's names for an AIGER file, as .aim or .ywa [default: such a file beside it]
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
    /// Whether a line of a batch has added inputs or formulas, so that nothing may be run.
    #[arg(skip)]
    pub is_foreign: bool,
    /// What must repeat after one lap: only the word, also the systems, or also the automata; or
    /// prefix, for a finite counterexample
    /// [default: lasso with a system, else word]
    #[arg(long)]
    pub measure: Option<Measure>,
    /// Minimize stem and cycle together, the cycle alone, or the size when written with powers [default: total]
    #[arg(long, value_name = "WHAT")]
    pub minimize: Option<Objective>,
    /// Read all files as this format [default: told by content]
    #[arg(long, value_name = "FORMAT")]
    pub input_format: Option<InputFormat>,
    /// Whether GFa is G F a (spot) or one atom (words); black is words with the precedence of
    /// BLACK [default: black for .pltl files, else spot]
    #[arg(long, value_name = "SYNTAX")]
    pub ltl_syntax: Option<LtlSyntax>,
}

// The limits that every command has.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long, reading included
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<Duration>,
    /// Keep within this much memory, reading included, as in 512M or 2GiB [default: for the
    /// search alone, by estimate, 4GiB or 1KiB an edge if that is more]
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    pub memory_limit: Option<usize>,
}

// How the search runs.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// The engines that search [default: auto, which is both]
    #[arg(long)]
    pub engine: Option<Engine>,
    /// The embedded SAT solver [default: cadical, if it is built in]
    #[arg(long)]
    pub solver: Option<Solver>,
    /// Run this SAT-competition solver on each bound, without a shell; the CNF's path replaces {}
    /// or comes last
    #[arg(long, value_name = "CMD", conflicts_with = "solver", value_parser = values::words)]
    pub solver_command: Option<Words>,
    /// How many threads compute at once; with 1 the output is reproducible [default: 2]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Look for nothing longer, or larger with --minimize compressed
    #[arg(long, value_name = "K")]
    pub max_length: Option<usize>,
    /// Give each answer of a file with several automata or properties at most this long
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout_each: Option<Duration>,
}

// How answers are written.
#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write one line of JSON for each answer
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// How answers are written [default: text]
    #[arg(long)]
    pub format: Option<Format>,
    /// Show every value at every step, not only the changes, and constants too
    #[arg(long)]
    pub full: bool,
    /// Show only the variables that match, as in pc or 'fifo.*'; * is a wildcard and | separates
    /// alternatives. Repeatable
    #[arg(long, value_name = "PATTERN")]
    pub show: Vec<String>,
}

impl Output {
    /// The format that `--format` or `--json` names.
    pub fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format.unwrap_or(Format::Text) }
    }
}
