//! The text that SAT solvers read and print.

use std::io::{self, Write};

use super::cnf::Lit;
use crate::base::bits::Bits;
use crate::base::text::abridged;

/// The variables that are true.
#[derive(Default)]
pub struct Model(Bits);

impl Model {
    /// Whether the literal is true.
    pub fn holds(&self, literal: Lit) -> bool {
        self.0.contains(literal.0.unsigned_abs()) == (literal.0 > 0)
    }

    /// The model in which the positive ones of these literals are true.
    pub(super) fn of_literals(literals: impl IntoIterator<Item = i32>) -> Self {
        Self(literals.into_iter().filter_map(|literal| u32::try_from(literal).ok()).collect())
    }

    /// The number of the first clause that does not hold, counted from 1.
    pub fn broken_clause<'a>(&self, mut clauses: impl Iterator<Item = &'a [i32]>) -> Option<usize> {
        clauses
            .position(|clause| !clause.iter().any(|&literal| self.holds(Lit(literal))))
            .map(|index| index + 1)
    }
}

/// What a solver has printed.
pub enum Solution {
    Satisfiable(Model),
    Unsatisfiable,
    Unknown,
}

/// Writes a formula with `count` clauses.
pub fn write<'a>(
    out: &mut dyn Write,
    variables: usize,
    count: usize,
    clauses: impl Iterator<Item = &'a [i32]>,
) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    writeln!(out, "p cnf {variables} {count}")?;
    for clause in clauses {
        clause.iter().try_for_each(|literal| write!(out, "{literal} "))?;
        out.write_all(b"0\n")?;
    }
    out.flush()
}

/// Reads `s` and `v` lines, MiniSat's result file, or bare literals. An error has its line number.
pub fn read_solution(text: &str, variables: usize) -> Result<Solution, (usize, String)> {
    let mut verdict = None;
    let mut literals = Vec::new();
    let has_status_line = text.lines().any(|line| line.starts_with("s "));
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let said = match line.strip_prefix("s ").unwrap_or(line).trim() {
            "SATISFIABLE" | "SAT" => Some(true),
            "UNSATISFIABLE" | "UNSAT" => Some(false),
            "UNKNOWN" | "INDETERMINATE" | "INDET" => return Ok(Solution::Unknown),
            _ => None,
        };
        if let Some(said) = said {
            if verdict.replace(said) == Some(!said) {
                return Err((number, "the solver contradicts itself".into()));
            }
        } else if line.starts_with("v ") || !(has_status_line || line.starts_with('c')) {
            for word in line.trim_start_matches('v').split_ascii_whitespace() {
                let literal = word
                    .parse::<i32>()
                    .ok()
                    .filter(|literal| literal.unsigned_abs() as usize <= variables);
                let cause = || {
                    format!(
                        "`{}` is not a literal of this formula, which has {variables} variables",
                        abridged(word, 40)
                    )
                };
                literals.push(literal.ok_or_else(|| (number, cause()))?);
            }
        }
    }
    match verdict {
        Some(false) => Ok(Solution::Unsatisfiable),
        None if literals.is_empty() && gives_up_in_a_comment(text) => Ok(Solution::Unknown),
        _ if literals.is_empty() => {
            Err((1, "there is no model: expected `s SATISFIABLE` and `v` lines".into()))
        }
        _ => Ok(Solution::Satisfiable(Model::of_literals(literals))),
    }
}

/// Whether the output says `c UNKNOWN`, as CaDiCaL does at a limit, in place of an `s` line.
pub(super) fn gives_up_in_a_comment(text: &str) -> bool {
    text.lines().any(|line| line.split_ascii_whitespace().eq(["c", "UNKNOWN"]))
}

/// Clauses kept for a solver that starts afresh on each call.
#[derive(Default)]
pub(super) struct Kept {
    pub clauses: Vec<Vec<i32>>,
    pub variables: usize,
    pub model: Model,
}

impl Kept {
    /// Keeps a clause.
    pub fn add(&mut self, clause: &[i32]) {
        let highest = clause.iter().map(|literal| literal.unsigned_abs() as usize).max();
        self.variables = self.variables.max(highest.unwrap_or(0));
        self.clauses.push(clause.to_vec());
    }

    /// Runs a job while the assumptions are unit clauses.
    pub fn assuming<T>(&mut self, assumptions: &[Lit], job: impl FnOnce(&Self) -> T) -> T {
        let permanent = self.clauses.len();
        for literal in assumptions {
            self.add(&[literal.0]);
        }
        let result = job(self);
        self.clauses.truncate(permanent);
        result
    }
}
