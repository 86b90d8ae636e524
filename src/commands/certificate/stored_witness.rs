//! Checks the first half of a certificate: the lasso or prefix.
//!
//! The stored letters and runs are replayed. What `lasso.json` says beside the letters is read as a
//! claim, and compared with those runs by meaning, so it does not matter how answers print today.
//! Another release may also have numbered edges or named atoms differently. If its runs do not
//! replay, the claim is validated as an audit does it, which finds runs that do.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::layout::{self, Checked, LASSO, Manifest};
use crate::base::bits::Letter;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::check;
use crate::commands::audit::resolved::Resolved;
use crate::commands::audit::steps;
use crate::commands::audit::validity::{End, Validity};
use crate::formats::claims::{saved, word};
use crate::formats::json;
use crate::model::Named;
use crate::model::claim::{ClaimedSteps, ClaimedWitness};
use crate::model::logic::Valuation;
use crate::model::problem::{Alphabet, Goal};
use crate::model::witness;
use crate::query::Query;
use crate::search::Options;

/// The cause for a file that contradicts itself or the runs.
const INCONSISTENT: &str = "its lengths, word or states are not those of its letters and runs";

/// Checks that the stored witness is one of the query, and that all that is said of it is true.
pub fn check(
    folder: &Path,
    manifest: &Manifest,
    query: &Query,
    options: &Options,
) -> Result<Checked<()>> {
    let mut stored: Value = json::parse(LASSO, &layout::text(folder, LASSO)?)?;
    let is_consistent = has_lengths(&stored, manifest.length) && has_word(&stored, manifest);
    if !manifest.is_current() {
        forget_unknown_atoms(&mut stored, &query.problem.alphabet);
    }
    let ClaimedWitness::Steps(claim) = saved::read(LASSO, &stored.to_string())? else {
        return Ok(Err("it is no plain lasso or prefix".into()));
    };
    if claim.content.loop_starts.is_empty() != (query.problem.goal == Goal::Prefix) {
        return Ok(Err(format!("it is no answer under the measure {}", query.measure)));
    }
    let replayed = match replay(&stored, &claim, manifest, query)? {
        Err(cause) if !manifest.is_current() => match steps::validate(query, &claim, options)? {
            Validity::Valid(_) => Ok(()),
            Validity::Invalid(_) => Err(cause),
            Validity::Unknown(limit) => return Err(limit.map_or(Error::Stopped, Error::TooLarge)),
        },
        replayed => replayed,
    };
    Ok(replayed.and_then(|()| if is_consistent { Ok(()) } else { Err(INCONSISTENT.into()) }))
}

/// The steps under `stem` or `cycle`.
fn listed<'a>(stored: &'a Value, key: &str) -> &'a [Value] {
    stored[key].as_array().map_or(&[], Vec::as_slice)
}

/// All steps, in order.
fn all_steps(stored: &Value) -> impl Iterator<Item = &Value> {
    listed(stored, "stem").iter().chain(listed(stored, "cycle"))
}

/// Whether the steps are as many as the file and the manifest say.
fn has_lengths(stored: &Value, length: usize) -> bool {
    all_steps(stored).count() == length
        && stored["length"] == length
        && stored["stem_length"] == listed(stored, "stem").len()
        && stored["cycle_length"] == listed(stored, "cycle").len()
}

/// Whether the word has the shape of the steps, and each of its letters holds at its step.
fn has_word(stored: &Value, manifest: &Manifest) -> bool {
    let Some(text) = stored["word"].as_str() else { return false };
    // The syntax of atoms may have changed, and the letters say all that the word does.
    let Ok(word) = word::with_powers(LASSO, text) else { return !manifest.is_current() };
    let holds = |(index, step): (usize, &Value)| {
        let is_set = |variable: Variable| step["letter"][&word.names[variable.index()]] == true;
        Valuation::new(&word.logic, is_set).holds(word.content.letters[index])
    };
    let halves = [(&word.content.stem, "stem"), (&word.content.cycle, "cycle")];
    halves.into_iter().all(|(written, key)| {
        let steps = listed(stored, key);
        written.expanded_len() == steps.len() as u64
            && written.expanded().into_iter().zip(steps).all(holds)
    })
}

/// Leaves open what the letters say of atoms that today's readers do not make.
fn forget_unknown_atoms(stored: &mut Value, alphabet: &Alphabet) {
    let names = alphabet.propositions.iter().chain(&alphabet.symbols);
    let known: FxHashSet<_> = names.collect();
    for key in ["stem", "cycle"] {
        for step in stored.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten() {
            if let Some(letter) = step.get_mut("letter").and_then(Value::as_object_mut) {
                letter.retain(|name, _| known.contains(name));
            }
        }
    }
}

/// Replays the stored letters and runs, and compares the claim with them.
fn replay(
    stored: &Value,
    claim: &Named<ClaimedSteps>,
    manifest: &Manifest,
    query: &Query,
) -> Result<Checked<()>> {
    let problem = &query.problem;
    let letters = all_steps(stored).map(|step| letter(&problem.alphabet, step)).collect();
    let end = claim.content.loop_starts.first().map_or(End::Stops, |&start| End::LoopsTo(start));
    let replayed = manifest.runs(problem.variable_count).and_then(|runs| {
        let path = witness::Path { letters, runs };
        check::replay(problem, &end.witness(path.clone())).map(|()| path)
    });
    let path = match replayed {
        Ok(path) => path,
        Err(cause) => return Ok(Err(cause)),
    };
    let resolved = Resolved::new(problem, claim)?;
    let has_all_parts = resolved.held.len() == claim.content.steps[0].states.len();
    if !has_all_parts || !resolved.unknown_variables().is_empty() {
        return Ok(Err(format!("{INCONSISTENT}: it has other parts or variables")));
    }
    Ok(resolved.compare(&path)?.map_err(|cause| format!("{INCONSISTENT}: {cause}")))
}

/// The letter of a stored step.
fn letter(alphabet: &Alphabet, step: &Value) -> Letter {
    let symbol =
        alphabet.symbols.iter().position(|symbol| step["symbol"] == *symbol.as_str()).unwrap_or(0);
    let propositions = alphabet.propositions.iter().map(|name| step["letter"][name] == true);
    let values = propositions.chain((0..alphabet.symbol_width()).map(|bit| symbol >> bit & 1 == 1));
    alphabet
        .variables()
        .zip(values)
        .filter(|(_, value)| *value)
        .map(|(variable, _)| variable)
        .collect()
}
