//! The commands and their options. Help, completions and the man page all come from here.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use super::examples;
use super::shared_arguments::{Limits, Output, Question, Search};
use super::values::{self, Family, Plant};

/// Finds the provably shortest counterexample of a model (SMV, TLA+, a circuit or a state graph),
/// or the shortest witness of an automaton or a formula
#[derive(Parser)]
#[command(name = "minlasso", version, after_help = examples::ALL, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Log each bound to standard error, and name the methods behind an answer
    #[arg(short, long, global = true, conflicts_with = "quiet")]
    pub verbose: bool,
    /// Write neither progress nor warnings
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

// Only the arguments of the command that is given are built.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find the shortest witness or counterexample
    #[command(after_help = examples::SOLVE)]
    Solve(Solve),
    /// Judge another tool's answer
    #[command(after_help = examples::AUDIT)]
    Audit(Audit),
    /// Check a certificate
    Verify(Verify),
    /// Write DIMACS that is satisfiable exactly if a lasso or prefix within the bound exists
    #[command(after_help = examples::ENCODE)]
    Encode(Encode),
    /// Turn a solver's model of that formula, given as the last FILE, into a replayed witness
    #[command(after_help = examples::ENCODE)]
    Decode(Decode),
    /// Write a hard instance whose answer is known
    #[command(after_help = examples::GENERATE)]
    Generate(Generate),
    /// Write an equivalent tight Büchi automaton as HOA
    Tighten(Tighten),
    /// Find a lasso in polynomial time, with a guarantee
    Approximate(Approximate),
    /// Write completions for a shell
    Completions {
        /// The shell that will read them
        shell: clap_complete::Shell,
    },
    /// Write the manual page
    Man,
}

#[derive(Args, Clone)]
pub struct Solve {
    /// Also write a certificate into this new folder; several answers get numbered folders in it
    #[arg(long, value_name = "DIR")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Parser, Clone)]
#[command(group = clap::ArgGroup::new("claim").required(true).args(["word", "witness", "length", "batch"]))]
pub struct Audit {
    /// The claimed word, in Spot's syntax; it may have powers, as in a^9, and a prefix has no cycle
    #[arg(long, value_name = "TEXT")]
    pub word: Option<String>,
    /// The claim as a word, a lasso in HOA, a saved answer, BLACK's JSON, an AIGER or BTOR2
    /// witness, NuSMV's or TLC's output, TLC's JSON or ITF
    #[arg(long, value_name = "FILE")]
    pub witness: Option<PathBuf>,
    /// Only the claimed length
    #[arg(long, value_name = "N")]
    pub length: Option<usize>,
    /// Many claims, one a line, each as the arguments of audit or as a bare word; writes JSON
    /// lines and a summary. The query and limits given here hold for each line
    #[arg(long, value_name = "FILE")]
    pub batch: Option<PathBuf>,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args, Clone)]
pub struct Verify {
    /// The folder that solve --certificate wrote
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Write the result as one line of JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args, Clone)]
pub struct Encode {
    /// The greatest length
    #[arg(long, value_name = "K")]
    pub bound: usize,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args, Clone)]
pub struct Decode {
    #[command(flatten)]
    pub encoded: Encode,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args, Clone)]
pub struct Generate {
    /// The reduction
    #[arg(required_unless_present = "explain")]
    pub family: Option<Family>,
    /// The source problem: DIMACS CNF, a DIMACS graph or edge list, a count, or an AIGER circuit
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "size", "plant"])]
    pub from: Option<PathBuf>,
    /// Make the source problem from this seed [default: 0]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// The number of variables, vertices, primes or bits of a seeded problem
    #[arg(long, value_name = "N", required_unless_present_any = ["from", "explain"])]
    pub size: Option<usize>,
    /// Make the seeded problem so by construction [default: leave it to chance]
    #[arg(long, value_name = "ANSWER")]
    pub plant: Option<Plant>,
    /// The value p(n) that separates yes from no, for sat-lasso and sat-witness
    #[arg(long, value_name = "P")]
    pub gap: Option<usize>,
    /// For sat-witness: use two letters, not three
    #[arg(long, group = "variant")]
    pub two_letter: bool,
    /// For hamiltonian: make every run accepting
    #[arg(long, group = "variant")]
    pub looping: bool,
    /// For vertex-cover: use a Streett condition
    #[arg(long, group = "variant")]
    pub streett: bool,
    /// The new folder for the instance and its manifest.json
    #[arg(long, value_name = "DIR", required_unless_present = "explain")]
    pub out: Option<PathBuf>,
    /// Map a saved answer back to the source problem, and check it there
    #[arg(long, num_args = 2, value_names = ["DIR", "ANSWER"], conflicts_with_all = ["family", "out"])]
    pub explain: Vec<PathBuf>,
    /// Stop if the input has not come after this long
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args, Clone)]
pub struct Tighten {
    /// Refuse if the result, or a step on the way, has more states
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    pub max_states: usize,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args, Clone)]
pub struct Approximate {
    /// The lasso is at most C^n long, where n is the shortest; a smaller C takes longer
    #[arg(long, value_name = "C", default_value_t = 2.0)]
    pub base: f64,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub output: Output,
}

/// What is wrong with some arguments, on one line and without the advice that follows it.
pub fn cause_of(error: &clap::Error) -> String {
    let text = error.to_string();
    let first = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    first.split_whitespace().collect::<Vec<_>>().join(" ")
}
