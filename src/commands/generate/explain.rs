//! Maps a lasso back to the source problem.

use std::path::Path;

use super::family::Family;
use super::instance::check_size;
use super::manifest::{MANIFEST, Manifest, Source, VERSION};
use super::saved_lasso::SavedLasso;
use super::{hamiltonian, primes, sat_lasso, sat_witness, succinct, tsp_muller, vertex_cover};
use crate::base::error::Result;
use crate::formats::input::Input;
use crate::formats::json;

/// What a lasso says about the source problem of a generated instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// Whether the assignment, tour or cover was checked and solves the source problem.
    pub solves: bool,
    /// That assignment, tour or cover and the result of the check, in words.
    pub text: String,
}

/// Reads the manifest in `folder` and a saved answer, and checks what the lasso stands for.
pub fn explain(folder: impl AsRef<Path>, answer: &Input) -> Result<Explanation> {
    let input = Input::path(folder.as_ref().join(MANIFEST));
    let Manifest { family, variant, gap, source, .. } =
        json::parse_versioned(input.name(), &input.text()?, VERSION)?;
    let lasso = SavedLasso::read(answer)?;
    let gap = gap.unwrap_or(0);
    if let Source::Formula(formula) = &source {
        check_size(&[formula.variables])?;
    }
    let checked = match (&source, family) {
        (Source::Formula(formula), Family::SatLasso) => sat_lasso::explain(formula, gap, &lasso),
        (Source::Formula(formula), _) => sat_witness::explain(formula, gap, variant, &lasso),
        (Source::Graph(graph), Family::Hamiltonian) => hamiltonian::explain(graph, &lasso),
        (Source::Graph(graph), Family::TspMuller) => tsp_muller::explain(graph, &lasso),
        (Source::Graph(graph), _) => vertex_cover::explain(graph, &lasso),
        (Source::Primes(count), _) => primes::explain(*count, &lasso),
        (Source::Circuit(graph), _) => succinct::explain(graph, &lasso),
    };
    Ok(Explanation { solves: checked.is_ok(), text: checked.unwrap_or_else(|cause| cause) })
}
