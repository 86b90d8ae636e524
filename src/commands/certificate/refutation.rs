//! The second half of a certificate: clauses for one step less, and a proof that they have no model.

use std::fs::File;
use std::io::BufRead;
use std::path::Path;

use itertools::Itertools;

use super::layout::{self, Checked, FORMULA, PROOF};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::check::lrat;
use crate::sat::cnf::Cnf;
use crate::sat::{self, dimacs};

/// Clauses in DIMACS numbering, as the proof checker takes them.
pub type Clauses = Vec<Vec<i64>>;

/// Writes the clauses into the folder, and has a solver write their refutation beside them.
/// False if they have a model.
pub fn write(cnf: &Cnf, folder: &Path, meter: &Meter) -> Result<bool> {
    let formula = folder.join(FORMULA);
    let mut file = File::create(&formula).map_err(Error::io(&formula))?;
    dimacs::write(&mut file, cnf.variable_count(), cnf.clause_count(), cnf.clauses())
        .map_err(Error::io(&formula))?;
    let proof = folder.join(PROOF);
    if !sat::refute(&formula, &proof, meter)? {
        return Ok(false);
    }
    // A solver does not notice a full disk, and a cut proof is no certificate.
    let mut lines = layout::open(folder, PROOF)?.lines().map_while(std::io::Result::ok);
    if !lines.any(|line| adds_empty_clause(&line)) {
        return Err(Error::Solver(format!(
            "the proof could not be written whole to {}",
            proof.display()
        )));
    }
    Ok(true)
}

/// Whether this is the whole last step of an LRAT proof.
fn adds_empty_clause(line: &str) -> bool {
    line.split_ascii_whitespace().nth(1) == Some("0") && line.trim_end().ends_with(" 0")
}

/// The number of the first line of the stored formula that is not what `cnf` is written as.
pub fn first_difference(cnf: &Cnf, folder: &Path) -> Checked<Option<usize>> {
    let header = format!("p cnf {} {}", cnf.variable_count(), cnf.clause_count());
    let clauses = cnf.clauses().map(|clause| clause.iter().chain([&0]).join(" "));
    let expected = [header].into_iter().chain(clauses).map(Some).chain([None]);
    let mut stored = formula_lines(folder)?;
    for (number, expected) in (1..).zip(expected) {
        if stored.next().transpose()? != expected {
            return Ok(Some(number));
        }
    }
    Ok(None)
}

/// The lines of the stored formula.
fn formula_lines(folder: &Path) -> Checked<impl Iterator<Item = Checked<String>>> {
    let file = layout::open(folder, FORMULA).map_err(|error| error.to_string())?;
    Ok(file.lines().map(|line| line.map_err(|error| format!("{FORMULA}: {error}"))))
}

/// The stored clauses. Every release writes a header and then one clause a line.
pub fn stored_clauses(folder: &Path) -> Checked<Clauses> {
    let mut lines = formula_lines(folder)?;
    let header = lines.next().transpose()?.unwrap_or_default();
    let counts = header.strip_prefix("p cnf ").and_then(|counts| counts.split_once(' '));
    let (variable_count, clause_count): (u32, usize) = counts
        .and_then(|(variables, clauses)| variables.parse().ok().zip(clauses.parse().ok()))
        .ok_or_else(|| format!("{FORMULA}: line 1 is no DIMACS header"))?;
    let mut clauses = Vec::new();
    for (number, line) in (2..).zip(lines) {
        let clause = clause(&line?, variable_count);
        clauses.push(clause.ok_or_else(|| format!("{FORMULA}: line {number} is no clause"))?);
    }
    if clauses.len() != clause_count {
        return Err(format!(
            "{FORMULA}: it has {} clauses, but its header says {clause_count}",
            clauses.len()
        ));
    }
    Ok(clauses)
}

/// The literals before the closing 0, if the line is a clause over so many variables.
fn clause(line: &str, variable_count: u32) -> Option<Vec<i64>> {
    let numbers = line.split_ascii_whitespace().map(|word| word.parse().ok());
    let mut literals: Vec<i64> = numbers.collect::<Option<_>>()?;
    let is_closed = literals.pop() == Some(0);
    let variables = 1..=u64::from(variable_count);
    let is_in_range = literals.iter().all(|literal| variables.contains(&literal.unsigned_abs()));
    (is_closed && is_in_range).then_some(literals)
}

/// The clauses of a fresh encoding.
pub fn clauses_of(cnf: &Cnf) -> Clauses {
    cnf.clauses().map(|clause| clause.iter().copied().map(i64::from).collect()).collect()
}

/// Checks that the proof in the folder refutes these clauses.
pub fn check(clauses: Clauses, folder: &Path) -> Checked<()> {
    let proof = layout::open(folder, PROOF).map_err(|error| error.to_string())?;
    lrat::check(clauses.into_iter(), proof).map_err(|cause| format!("{PROOF}: {cause}"))
}

/// Has a solver refute the clauses, and checks its proof. False if they have a model.
pub fn refute_afresh(cnf: &Cnf, meter: &Meter) -> Result<bool> {
    let scratch = tempfile::tempdir().map_err(Error::io("a temporary folder"))?;
    if !write(cnf, scratch.path(), meter)? {
        return Ok(false);
    }
    check(clauses_of(cnf), scratch.path())
        .map_err(|cause| Error::Solver(format!("the solver's new proof is wrong: {cause}")))?;
    Ok(true)
}
