//! A model of BLACK, as `black solve -m -o json` prints it.

use indexmap::IndexMap;
use serde::Deserialize;

use crate::base::error::{Error, Result};
use crate::formats::formulas::ltl::Atoms;
use crate::formats::json;
use crate::model::Named;
use crate::model::claim::ClaimedSteps;
use crate::model::logic::Guard;

#[derive(Deserialize)]
struct File {
    model: Model,
}

#[derive(Deserialize)]
struct Model {
    #[serde(rename = "loop")]
    loop_start: Option<usize>,
    states: Vec<IndexMap<String, Truth>>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Truth {
    True,
    False,
    Undef,
}

/// Reads the lasso. A finite model is refused, as it satisfies its formula by ending, which is not
/// what a prefix does.
pub fn read(name: &str, text: &str) -> Result<Named<ClaimedSteps>> {
    let File { model } = json::parse(name, text)?;
    let loop_start = model
        .loop_start
        .ok_or_else(|| Error::in_file(name, "the model has no `loop`, so it is a finite trace"))?;
    if loop_start >= model.states.len() {
        return Err(Error::in_file(name, "the `loop` of the model is none of its states"));
    }
    let mut atoms = Atoms::default();
    let mut letters = Vec::new();
    for state in &model.states {
        let mut letter = Guard::TRUE;
        for (proposition, truth) in state.iter().filter(|(_, truth)| **truth != Truth::Undef) {
            let literal = atoms.atom(proposition).negated_if(*truth == Truth::False);
            letter = atoms.logic.and(letter, literal);
        }
        letters.push(letter);
    }
    Ok(atoms.named(ClaimedSteps::word(letters, loop_start)))
}
