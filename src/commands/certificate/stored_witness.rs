//! The first half of a certificate: the lasso or prefix.

use std::path::Path;

use serde_json::{Map, Value};

use super::layout::{self, Checked, LASSO, Manifest};
use crate::base::bits::Bits;
use crate::check;
use crate::formats::json;
use crate::model::bounds::Method;
use crate::model::problem::Alphabet;
use crate::model::witness::{Trace, Witness};
use crate::query::Query;
use crate::report::Answer;
use crate::search::Outcome;

/// The fields of a JSON answer that tell its witness.
const FIELDS: [&str; 6] = ["length", "stem_length", "cycle_length", "word", "stem", "cycle"];

/// What `lasso.json` holds for an answer.
pub fn fields(answer: &Answer) -> Map<String, Value> {
    answer.fields().into_iter().filter(|(key, _)| FIELDS.contains(&key.as_str())).collect()
}

/// Checks that the stored witness is one of the query, and that all that is said of it is true.
pub fn check(folder: &Path, manifest: &Manifest, query: &Query) -> Checked<()> {
    let stored: Value = layout::text(folder, LASSO)
        .and_then(|text| json::parse(LASSO, &text))
        .map_err(|error| error.to_string())?;
    let steps = |key: &str| stored[key].as_array().ok_or_else(|| format!("it has no `{key}`"));
    let all_steps = steps("stem")?.iter().chain(steps("cycle")?);
    let letters = all_steps.map(|step| letter(&query.problem.alphabet, step)).collect();
    let runs = manifest.runs(query.problem.variable_count)?;
    let trace = Trace::new(letters, steps("stem")?.len(), runs);
    check::replay_lasso(&query.problem, &trace)?;
    let length = trace.len();
    let best = Some((Witness::from(trace), Method::Claim));
    let fresh = fields(&Answer::new(query, Outcome { best, ..Outcome::open() }));
    if length != manifest.length || !is_part_of(&stored, &fresh.into()) {
        return Err("its lengths, word or states are not those of its letters and runs".into());
    }
    Ok(())
}

/// The letter of a stored step.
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
