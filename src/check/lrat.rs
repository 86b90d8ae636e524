//! Checks a refutation in the textual LRAT format (Cruz-Filipe, Heule, Hunt, Kaufmann and
//! Schneider-Kamp, 2017), with no search: each step names the clauses that justify it.

use std::io::BufRead;

use rustc_hash::{FxHashMap, FxHashSet};

struct Checker {
    clauses: FxHashMap<i64, Vec<i64>>,
    last_id: i64,
    /// The literals that are true while one step is checked.
    assumed: FxHashSet<i64>,
}

/// Says why `proof` does not derive the empty clause from `formula`, if it does not.
pub fn check(formula: impl Iterator<Item = Vec<i64>>, proof: impl BufRead) -> Result<(), String> {
    let clauses: FxHashMap<_, _> = (1..).zip(formula).collect();
    let mut checker =
        Checker { last_id: clauses.len() as i64, clauses, assumed: FxHashSet::default() };
    for (number, line) in (1..).zip(proof.lines()) {
        let refuted = line.map_err(|error| error.to_string()).and_then(|line| checker.step(&line));
        if refuted.map_err(|cause| format!("line {number}: {cause}"))? {
            return Ok(());
        }
    }
    Err("the proof ends before the empty clause".into())
}

/// The numbers of a line. Each can be negated without overflow.
fn integers<'a>(words: impl Iterator<Item = &'a str>) -> Result<Vec<i64>, String> {
    let integer = |word: &str| {
        word.parse()
            .ok()
            .filter(|&value| value != i64::MIN)
            .ok_or_else(|| format!("`{word}` is not a number"))
    };
    words.map(integer).collect()
}

impl Checker {
    /// Whether the line adds the empty clause.
    fn step(&mut self, line: &str) -> Result<bool, String> {
        let mut words = line.split_ascii_whitespace();
        match (words.next(), words.next()) {
            (None | Some("c"), _) => return Ok(false),
            (_, Some("d")) => {
                for id in integers(words)? {
                    self.clauses.remove(&id);
                }
                return Ok(false);
            }
            _ => {}
        }
        let numbers = integers(line.split_ascii_whitespace())?;
        let id = numbers[0];
        let [clause, hints, []] = numbers[1..].split(|&number| number == 0).collect::<Vec<_>>()[..]
        else {
            return Err("a step is a number, a clause, 0, its hints and 0".into());
        };
        if id <= self.last_id {
            return Err(format!("clause number {id} does not rise"));
        }
        self.justify(clause, hints)?;
        self.clauses.insert(id, clause.to_vec());
        self.last_id = id;
        Ok(clause.is_empty())
    }

    /// Checks that adding the clause keeps the formula satisfiable, if it was.
    fn justify(&mut self, clause: &[i64], hints: &[i64]) -> Result<(), String> {
        self.assumed.clear();
        let mut groups = hints.chunk_by(|_, next| *next > 0).peekable();
        let units = groups.next_if(|group| group[0] > 0).unwrap_or_default();
        if self.refutes(clause.iter().copied(), units)? {
            return Ok(());
        }
        // Not implied, so it must be a resolution asymmetric tautology on its first literal.
        let pivot = *clause.first().ok_or("the hints end without a conflict")?;
        let groups: FxHashMap<_, _> = groups.map(|group| (-group[0], &group[1..])).collect();
        let partners = self.clauses.iter().filter(|(_, other)| other.contains(&-pivot));
        let partners: Vec<_> = partners.map(|(&id, other)| (id, other.clone())).collect();
        let shared = self.assumed.clone();
        for (id, other) in partners {
            self.assumed.clone_from(&shared);
            let rest = other.into_iter().filter(|&literal| literal != -pivot);
            if !self.refutes(rest, groups.get(&id).copied().unwrap_or_default())? {
                return Err(format!(
                    "the hints end without a conflict, also on resolving with clause {id}"
                ));
            }
        }
        Ok(())
    }

    /// Assumes that the literals are false, and says whether the hints then reach a conflict.
    fn refutes(
        &mut self,
        literals: impl Iterator<Item = i64>,
        hints: &[i64],
    ) -> Result<bool, String> {
        for literal in literals {
            if self.assumed.contains(&literal) {
                return Ok(true);
            }
            self.assumed.insert(-literal);
        }
        for hint in hints {
            let clause =
                self.clauses.get(hint).ok_or_else(|| format!("there is no clause {hint}"))?;
            let mut open = clause.iter().filter(|&&literal| !self.assumed.contains(&-literal));
            let Some(&unit) = open.next() else { return Ok(true) };
            if open.any(|&other| other != unit) {
                return Err(format!("clause {hint} is not a unit"));
            }
            self.assumed.insert(unit);
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    /// All four clauses over two variables.
    fn check(proof: &str) -> Result<(), String> {
        let formula = [vec![1, 2], vec![-1, 2], vec![1, -2], vec![-1, -2]];
        super::check(formula.into_iter(), proof.as_bytes())
    }

    fn refuses(proof: &str, cause: &str) {
        assert_eq!(check(proof), Err(cause.to_owned()));
    }

    #[test]
    fn accepts_propagation_and_deletion() {
        assert_eq!(check("5 2 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"), Ok(()));
    }

    #[test]
    fn accepts_resolution_asymmetric_tautologies() {
        assert_eq!(check("5 3 0 0\n6 1 0 -2 1 -4 3 0\n7 0 6 2 4 0\n"), Ok(()));
    }

    #[test]
    fn refuses_a_proof_without_the_empty_clause() {
        refuses("5 2 0 1 2 0\n", "the proof ends before the empty clause");
    }

    #[test]
    fn refuses_a_cut_line() {
        refuses(
            "5 2 0 1 2 0\n6 0 5 3 4",
            "line 2: a step is a number, a clause, 0, its hints and 0",
        );
    }

    #[test]
    fn refuses_a_hint_that_is_no_unit() {
        refuses("5 0 1 2 0\n", "line 1: clause 1 is not a unit");
    }

    #[test]
    fn refuses_hints_without_a_conflict() {
        refuses("5 2 0 1 2 0\n6 0 5 3 0\n", "line 2: the hints end without a conflict");
    }

    #[test]
    fn refuses_an_unknown_hint() {
        refuses("5 2 0 1 9 0\n", "line 1: there is no clause 9");
    }

    #[test]
    fn refuses_a_deleted_hint() {
        refuses("4 d 2 0\n5 2 0 1 2 0\n", "line 2: there is no clause 2");
    }

    #[test]
    fn refuses_a_reused_number() {
        refuses("4 2 0 1 2 0\n", "line 1: clause number 4 does not rise");
    }

    #[test]
    fn refuses_a_missed_resolution_partner() {
        refuses(
            "5 1 0 -2 1 0\n",
            "line 1: the hints end without a conflict, also on resolving with clause 4",
        );
    }

    #[test]
    fn refuses_words() {
        refuses("5 two 0 0\n", "line 1: `two` is not a number");
    }
}
