//! The commands and their options. Help, completions and the man page all come from here.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use crate::values::{
    self, Engine, Family, Format, InputFormat, LtlSyntax, Measure, Objective, Plant, Solver, Words,
};

const EXAMPLES: &str = "\
Examples:
  minlasso solve automaton.hoa
  minlasso solve --ltl 'G(req -> F ack) & G F req'
  minlasso solve --system states.dot --spec 'G F \"pc[1] = cs\"' --weak-fair Next
  minlasso audit automaton.hoa --word 'a; cycle{a; !a}'

Exit status: 0 shortest, 1 none (or a claim that loses), 2 bad input, 3 undecided, 4 a bug.";

const SOLVE_EXAMPLES: &str = "\
Examples:
  minlasso solve a.hoa b.hoa                      a word that both accept
  minlasso solve a.ba --not b.ba                  a counterexample to inclusion
  minlasso solve --system m.hoa claim.never       a lasso of a system
  minlasso solve design.aig --justice 0 --format vcd
  minlasso solve --system m.aut --spec 'G(\"@send\" -> F \"@recv*\")' --strong-fair 'recv*'
  minlasso solve a.hoa --timeout 60 --certificate proof";

const AUDIT_EXAMPLES: &str = "\
Examples:
  minlasso audit a.hoa --word 'a; cycle{a; !a}'
  minlasso audit design.aig --witness trace.wit
  minlasso audit formula.pltl --length 12
  minlasso audit --batch claims.txt --timeout 10";

const ENCODE_EXAMPLES: &str = "\
Examples:
  minlasso encode a.hoa --bound 8 > a.cnf
  cadical a.cnf > a.model
  minlasso decode a.hoa --bound 8 a.model";

const GENERATE_EXAMPLES: &str = "\
Examples:
  minlasso generate sat-witness --from formula.cnf --out instance
  minlasso generate hamiltonian --seed 1 --size 20 --plant solvable --out instance
  minlasso generate --explain instance answer.json";

/// Finds the provably shortest lasso u·v^ω of an automaton, a formula, or a system checked
/// against either
#[derive(Parser)]
#[command(name = "minlasso", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Log each bound to standard error
    #[arg(short, long, global = true, conflicts_with = "quiet")]
    pub verbose: bool,
    /// Write neither progress nor warnings
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the shortest witness or counterexample
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(Solve),
    /// Judge another tool's answer
    #[command(after_help = AUDIT_EXAMPLES)]
    Audit(Audit),
    /// Check a certificate, with no solver
    Verify(Verify),
    /// Write DIMACS that is satisfiable exactly if a lasso within the bound exists
    #[command(after_help = ENCODE_EXAMPLES)]
    Encode(Encode),
    /// Turn a solver's model of that formula, given as the last FILE, into a replayed lasso
    #[command(after_help = ENCODE_EXAMPLES)]
    Decode(Decode),
    /// Write a hard instance whose answer is known
    #[command(after_help = GENERATE_EXAMPLES)]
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

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Query")]
pub struct Question {
    /// An automaton or formula that must accept the word; - is standard input. AIGER, TLC,
    /// Aldebaran and JSON machines count as --system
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
    /// The justice property of an AIGER file, by number or name [default: each in turn, unless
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
    /// The files that a line of a batch has named, which are never run.
    #[arg(skip)]
    pub from_batch: Vec<PathBuf>,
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
    /// Whether GFa is G F a (spot) or one atom (words) [default: words for .pltl files, else spot]
    #[arg(long, value_name = "SYNTAX")]
    pub ltl_syntax: Option<LtlSyntax>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long, reading included
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<Duration>,
    /// Keep within this much memory, as in 512M or 2GiB [default: by estimate, 4GiB or 1KiB an
    /// edge if that is more]
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    pub memory_limit: Option<usize>,
}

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
    /// Look for nothing longer
    #[arg(long, value_name = "K")]
    pub max_length: Option<usize>,
    /// Give each answer of a file with several automata or properties at most this long
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout_each: Option<Duration>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write one line of JSON for each answer
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// How answers are written [default: text]
    #[arg(long)]
    pub format: Option<Format>,
    /// Show every value at every step, not only the changes
    #[arg(long)]
    pub full: bool,
}

#[derive(Args)]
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
    /// The claimed word, in Spot's syntax
    #[arg(long, value_name = "TEXT")]
    pub word: Option<String>,
    /// The claim as a word, a lasso in HOA, a saved answer, BLACK's JSON, an AIGER witness or
    /// TLC's output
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

#[derive(Args)]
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

#[derive(Args)]
pub struct Encode {
    /// The greatest length
    #[arg(long, value_name = "K")]
    pub bound: usize,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Decode {
    #[command(flatten)]
    pub encoded: Encode,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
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
}

#[derive(Args)]
pub struct Tighten {
    /// Refuse if the result, or a step on the way, has more states
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    pub max_states: usize,
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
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
