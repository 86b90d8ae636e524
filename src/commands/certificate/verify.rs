//! Checks a certificate without a solver.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde_json::Value;

use super::layout::{self, FORMULA, LASSO, MANIFEST, Manifest, PROOF, VERSION};
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::check::{self, lrat};
use crate::formats::input::Input;
use crate::formats::json;
use crate::model::problem::Alphabet;
use crate::model::witness::Trace;
use crate::query::Query;
use crate::report::lasso::Lasso;
use crate::sat::cnf::Cnf;
use crate::search::Options;

/// Whether a certificate proves what it says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verification {
    /// The lasso is one of the stored query, and no shorter one exists.
    #[non_exhaustive]
    Accepted {
        /// The length of the lasso.
        length: usize,
        /// The stored query in words: its parts and its measure.
        query: String,
    },
    /// It does not, for this reason.
    Refused(String),
}

type Checked<T> = std::result::Result<T, String>;

/// Replays the lasso, encodes one step less from the stored inputs, and checks the proof against
/// that. It is an error if the folder holds no certificate of a known version.
pub fn verify(folder: impl AsRef<Path>, options: &Options) -> Result<Verification> {
    let folder = folder.as_ref();
    let input = Input::path(folder.join(MANIFEST));
    let text = input.text()?;
    if let Ok(Some(version)) = json::parse::<Value>(MANIFEST, &text)
        .map(|manifest| manifest["version"].as_u64().filter(|&version| version > VERSION))
    {
        return Err(Error::in_file(
            input.name(),
            format!(
                "this is version {version} of the layout, and this minlasso reads version {VERSION}"
            ),
        ));
    }
    on_large_stack(|| {
        let (query, length) = match replayed(folder, &text) {
            Ok(replayed) => replayed,
            Err(cause) => return Ok(Verification::Refused(cause)),
        };
        let refuted = refutes(folder, query.unrolled(length - 1, &options.meter())?.cnf());
        Ok(refuted.map_or_else(Verification::Refused, |()| Verification::Accepted {
            length,
            query: described(&query),
        }))
    })
}

/// The stored query, and the length of the stored lasso if that is one of it.
fn replayed(folder: &Path, manifest: &str) -> Checked<(Query, usize)> {
    let manifest: Manifest =
        json::parse_versioned(MANIFEST, manifest, VERSION).map_err(|error| error.to_string())?;
    let query = manifest.query(folder)?;
    replay(folder, &manifest, &query).map_err(|cause| format!("{LASSO}: {cause}"))?;
    Ok((query, manifest.length))
}

fn described(query: &Query) -> String {
    let parts: Vec<_> =
        query.problem.parts.iter().map(|part| part.name.as_str()).chain(query.name()).collect();
    format!("{}, under the measure {}", parts.join(", "), query.measure)
}

fn replay(folder: &Path, manifest: &Manifest, query: &Query) -> Checked<()> {
    query.require_total("a certificate").map_err(|error| error.to_string())?;
    let stored: Value = Input::path(folder.join(LASSO))
        .text()
        .and_then(|text| json::parse(LASSO, &text))
        .map_err(|error| error.to_string())?;
    let steps = |key: &str| stored[key].as_array().ok_or_else(|| format!("it has no `{key}`"));
    let letters = steps("stem")?
        .iter()
        .chain(steps("cycle")?)
        .map(|step| letter(&query.problem.alphabet, step))
        .collect();
    let runs = manifest
        .runs(query.problem.variable_count)
        .ok_or("its run sets a latch that does not exist")?;
    let trace = Trace::new(letters, steps("stem")?.len(), runs);
    check::replay_lasso(&query.problem, &trace)?;
    if trace.len() != manifest.length
        || !is_part_of(&stored, &layout::lasso_json(Some(&Lasso::new(&query.problem, &trace))))
    {
        return Err("its lengths, word or states are not those of its letters and runs".into());
    }
    Ok(())
}

fn letter(alphabet: &Alphabet, step: &Value) -> Bits {
    let symbol =
        alphabet.symbols.iter().position(|symbol| step["symbol"] == *symbol.as_str()).unwrap_or(0);
    let propositions = alphabet.propositions.iter().map(|name| step["letter"][name] == true);
    let values = propositions.chain((0..alphabet.symbol_width()).map(|bit| symbol >> bit & 1 == 1));
    (0..).zip(values).filter(|(_, value)| *value).map(|(variable, _)| variable).collect()
}

/// Whether all that is stored is true. A later release may add fields.
fn is_part_of(stored: &Value, fresh: &Value) -> bool {
    match (stored, fresh) {
        (Value::Object(stored), Value::Object(fresh)) => stored
            .iter()
            .all(|(key, value)| fresh.get(key).is_some_and(|fresh| is_part_of(value, fresh))),
        (Value::Array(stored), Value::Array(fresh)) => {
            stored.len() == fresh.len() && stored.iter().zip(fresh).all(|(a, b)| is_part_of(a, b))
        }
        _ => stored == fresh,
    }
}

fn refutes(folder: &Path, cnf: &Cnf) -> Checked<()> {
    let open = |name: &str| {
        File::open(folder.join(name))
            .map(BufReader::new)
            .map_err(|error| format!("{name}: {error}"))
    };
    let header = format!("p cnf {} {}", cnf.variable_count(), cnf.clause_count());
    let clauses = cnf
        .clauses()
        .map(|clause| clause.iter().map(|literal| format!("{literal} ")).collect::<String>() + "0");
    let mut stored = open(FORMULA)?.lines();
    for (number, expected) in (1..).zip([header].into_iter().chain(clauses).map(Some).chain([None]))
    {
        if stored.next().transpose().map_err(|error| format!("{FORMULA}: {error}"))? != expected {
            return Err(format!(
                "{FORMULA}: line {number} is not what the stored inputs encode to"
            ));
        }
    }
    let clauses = cnf.clauses().map(|clause| clause.iter().copied().map(i64::from).collect());
    lrat::check(clauses, open(PROOF)?).map_err(|cause| format!("{PROOF}: {cause}"))
}
