//! Puts the letters of a claim over the alphabet of a problem.

use rustc_hash::FxHashMap;

use super::validity::misfit;
use crate::base::Numbering;
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::base::text::suggestion;
use crate::model::Named;
use crate::model::claim::{ClaimedState, Datum, Variable};
use crate::model::logic::{Guard, Logic, Translation};
use crate::model::problem::Alphabet;
use crate::model::value::Value;

/// Copies the logic of a claim, all of whose names must be propositions or symbols.
pub fn import<T>(logic: &mut Logic, alphabet: &Alphabet, claim: &Named<T>) -> Result<Translation> {
    let known: Numbering<&str> =
        alphabet.propositions.iter().chain(&alphabet.symbols).map(String::as_str).collect();
    let index = |name: &String| {
        known.get_index_of(name.as_str()).ok_or_else(|| {
            let nearest = suggestion(name, known.iter().copied());
            misfit(format!("it has no proposition `{name}`{nearest}"))
        })
    };
    let indices = claim.names.iter().map(index).collect::<Result<Vec<_>>>()?;
    Ok(logic.import(&claim.logic, |logic, variable| {
        let index = indices[variable.index()];
        match index.checked_sub(alphabet.propositions.len()) {
            Some(symbol) => alphabet.symbol_guard(logic, symbol),
            None => logic.variable(Id::at(index)),
        }
    }))
}

/// The letter of a state whose model is not in the query: each proposition must be one of its
/// Boolean variables. To leave one open would be to judge some other trace.
pub fn of_state(logic: &mut Logic, alphabet: &Alphabet, state: &ClaimedState) -> Result<Guard> {
    let mut truths = FxHashMap::default();
    for assignment in &state.values {
        if let Variable::Named(name) = &assignment.variable {
            truths.insert(name.as_str(), truth(&assignment.value));
        }
    }
    let unsaid = |name: &String| {
        misfit(format!(
            "`{name}` is no Boolean variable of the trace, so the trace needs its model or state graph as a system"
        ))
    };
    if let Some(symbol) = alphabet.symbols.first() {
        return Err(unsaid(symbol));
    }
    let mut values = Vec::new();
    for (variable, name) in alphabet.variables().zip(&alphabet.propositions) {
        let holds = truths.get(name.as_str()).copied().flatten();
        values.push((variable, holds.ok_or_else(|| unsaid(name))?));
    }
    Ok(logic.cube(values))
}

/// The truth value that this is, if it is one.
fn truth(value: &Datum) -> Option<bool> {
    match value {
        Datum::Typed(Value::Boolean(holds)) => Some(*holds),
        Datum::Text(text) if text == "TRUE" => Some(true),
        Datum::Text(text) if text == "FALSE" => Some(false),
        _ => None,
    }
}
