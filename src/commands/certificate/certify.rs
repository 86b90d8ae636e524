//! Writes a certificate.

use std::path::Path;

use super::layout::{LASSO, MANIFEST, Manifest};
use super::{refutation, stored_witness};
use crate::base::error::{Error, Result};
use crate::base::folder::NewFolder;
use crate::base::stack::on_large_stack;
use crate::formats::json;
use crate::model::witness::Witness;
use crate::report::Answer;
use crate::search::{Options, Status};

impl Answer {
    /// Writes a certificate for a `shortest` answer into `folder`, which must be new or empty.
    ///
    /// The folder appears whole or not at all. The inputs are read again, so one that is a pipe
    /// must have been [buffered](crate::Input::buffered). If the proof reaches a limit of
    /// `options`, the error is [`Error::Stopped`] or [`Error::TooLarge`].
    pub fn certify(&self, folder: impl AsRef<Path>, options: &Options) -> Result<()> {
        self.query.require_total("a certificate")?;
        let steps = self.witness().and_then(Witness::path);
        let Some(steps) = steps.filter(|_| self.status() == Status::Shortest) else {
            return Err(Error::Query("only a `shortest` answer has a certificate".into()));
        };
        let folder = NewFolder::new(folder.as_ref())?;
        let options = options.started();
        let manifest = Manifest::store(&self.query, steps, &folder)?;
        folder.write(MANIFEST, json::pretty(&manifest))?;
        folder.write(LASSO, json::pretty(&self.witness_fields(None)))?;
        on_large_stack(|| add_refutation(&manifest, &folder.path(), &options))?;
        folder.finish()
    }
}

/// Proves that nothing is shorter. Encoding what was stored, and not what was solved, shows if an
/// input has changed in between.
fn add_refutation(manifest: &Manifest, folder: &Path, options: &Options) -> Result<()> {
    let stored = manifest.query(folder, options.watch())?;
    stored_witness::check(folder, manifest, &stored, options)?
        .map_err(|cause| Error::Query(format!("an input changed while it was solved: {cause}")))?;
    let meter = options.meter();
    let mut shorter = stored.unrolled(manifest.length - 1, &meter)?;
    if refutation::write(shorter.cnf(), folder, &meter)? {
        return Ok(());
    }
    Err(Error::Internal(format!(
        "length {} was proved shortest, but the formula for one step less is satisfiable",
        manifest.length
    )))
}
