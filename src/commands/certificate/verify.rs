//! Checks a certificate.
//!
//! What is accepted always rests on today's readers and encoder: the witness is replayed against
//! the stored inputs, and a checked proof refutes the clauses that they encode to now. If those are
//! the stored clauses, that is the stored proof. If another revision of the encoder wrote others, a
//! solver finds a new proof, which is checked in the same way. So no old encoder is kept or trusted.

use std::path::Path;

use serde_json::Value;

use super::layout::{self, FORMULA, LASSO, MANIFEST, Manifest, VERSION};
use super::{refutation, stored_witness};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
use crate::base::stack::on_large_stack;
use crate::formats::json;
use crate::query::Query;
use crate::sat::cnf::Cnf;
use crate::search::Options;

/// Whether a certificate proves what it says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verification {
    /// The lasso or prefix is one of the stored query, and no shorter one exists.
    #[non_exhaustive]
    Accepted {
        /// The length of the lasso or prefix.
        length: usize,
        /// The stored query in words: its parts and its measure.
        query: String,
        /// Whether another release had encoded the query differently, so that a solver had to
        /// refute today's clauses. Both the stored proof and the new one were checked.
        needed_solver: bool,
        /// What this rests on beside this library, in words: TLC, for a TLA+ specification.
        trusted: Vec<String>,
    },
    /// It does not, for this reason.
    Refused(String),
}

/// Why a certificate is not accepted.
enum Failure {
    /// It is wrong.
    Refused(String),
    /// The check could not be finished, which says nothing about the certificate.
    Unfinished(Error),
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self::Refused(cause)
    }
}

/// For errors in reading what is stored.
impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(_) | Error::Io { .. } | Error::Query(_) => {
                Self::Refused(error.to_string())
            }
            _ => Self::Unfinished(error),
        }
    }
}

/// Replays the lasso or prefix, encodes one step less from the stored inputs, and checks a proof
/// against that. It reads nothing outside the folder, and runs no other program. It is an error if
/// the folder holds no certificate of a known version.
pub fn verify(folder: impl AsRef<Path>, options: &Options) -> Result<Verification> {
    let folder = folder.as_ref();
    let manifest = layout::text(folder, MANIFEST)?;
    let fields = json::parse::<Value>(MANIFEST, &manifest).unwrap_or_default();
    if let Some(version) = fields["version"].as_u64().filter(|known| !(1..=VERSION).contains(known))
    {
        return Err(Error::in_file(
            &folder.join(MANIFEST).display().to_string(),
            format!(
                "this is version {version} of the layout, and this minlasso reads versions 1 to {VERSION}"
            ),
        ));
    }
    let options = options.started();
    on_large_stack(|| match accept(folder, &manifest, &options) {
        Ok(accepted) => Ok(accepted),
        Err(Failure::Refused(cause)) => Ok(Verification::Refused(cause)),
        Err(Failure::Unfinished(error)) => Err(error),
    })
}

/// Goes through all checks, the cheap ones first.
fn accept(
    folder: &Path,
    manifest: &str,
    options: &Options,
) -> std::result::Result<Verification, Failure> {
    let manifest: Manifest = json::parse(MANIFEST, manifest)?;
    let query = manifest.query(folder, options.watch())?;
    query.require_total("a certificate")?;
    stored_witness::check(folder, &manifest, &query, options)?
        .map_err(|cause| format!("{LASSO}: {cause}"))?;
    let meter = options.meter();
    let mut shorter = query.unrolled(manifest.length - 1, &meter).map_err(Failure::Unfinished)?;
    let needed_solver = refute(shorter.cnf(), folder, &manifest, &meter)?;
    Ok(Verification::Accepted {
        length: manifest.length,
        query: described(&query),
        needed_solver,
        trusted: layout::trusted(&query),
    })
}

/// Makes sure that today's clauses have no model, and says whether that took a solver.
fn refute(
    cnf: &Cnf,
    folder: &Path,
    manifest: &Manifest,
    meter: &Meter,
) -> std::result::Result<bool, Failure> {
    let Some(line) = refutation::first_difference(cnf, folder)? else {
        refutation::check(refutation::clauses_of(cnf), folder)?;
        return Ok(false);
    };
    if manifest.is_current() {
        let cause = format!("{FORMULA}: line {line} is not what the stored inputs encode to");
        return Err(cause.into());
    }
    // The old proof shows nothing about today's clauses, but a damaged certificate is none.
    refutation::check(refutation::stored_clauses(folder)?, folder)?;
    if refutation::refute_afresh(cnf, meter).map_err(Failure::Unfinished)? {
        return Ok(true);
    }
    Err(format!("the stored inputs have an answer that is shorter than {}", manifest.length).into())
}

/// The parts and the measure of a query, in words.
fn described(query: &Query) -> String {
    let parts = query.problem.parts.iter().map(|part| part.name.as_str());
    let names: Vec<_> = parts.chain(query.name()).collect();
    format!("{}, under the measure {}", names.join(", "), query.measure)
}
