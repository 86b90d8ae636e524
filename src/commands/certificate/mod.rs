//! Certificates: the inputs, the lasso, and a refutation of everything shorter.

mod layout;
mod verify;

pub use verify::{Verification, verify};

use std::fs::File;
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::folder::NewFolder;
use crate::base::stack::on_large_stack;
use crate::formats::json;
use crate::report::Answer;
use crate::report::lasso::Lasso;
use crate::search::{Options, Status};
use crate::{check, sat};
use layout::{FORMULA, LASSO, MANIFEST, Manifest, PROOF};

impl Answer {
    /// Writes a certificate for a `shortest` answer into `folder`, which must be new or empty.
    ///
    /// The folder appears whole or not at all. The inputs are read again, so one that is a pipe
    /// must have been [buffered](crate::Input::buffered). If the proof reaches a limit of
    /// `options`, the error is [`Error::Stopped`] or [`Error::TooLarge`].
    pub fn certify(&self, folder: impl AsRef<Path>, options: &Options) -> Result<()> {
        self.query.require_total("a certificate")?;
        let Some(trace) = self.trace().filter(|_| self.status() == Status::Shortest) else {
            return Err(Error::Query("only a `shortest` answer has a certificate".into()));
        };
        let (folder, options) = (NewFolder::new(folder.as_ref())?, options.started());
        let manifest = Manifest::store(&self.query, trace, &folder)?;
        folder.write(MANIFEST, json::pretty(&manifest))?;
        folder.write(LASSO, json::pretty(&layout::lasso_json(self.lasso())))?;
        // Encoding what was stored, not what was solved, shows if an input changed in between.
        let path = folder.path();
        let stored = manifest.query(&path).map_err(Error::Query)?;
        let replays = on_large_stack(|| Ok(check::replay_lasso(&stored.problem, trace).is_ok()))?;
        if !replays || self.lasso() != Some(&Lasso::new(&stored.problem, trace)) {
            return Err(Error::Query("an input changed while it was solved".into()));
        }
        let (formula, proof) = (path.join(FORMULA), path.join(PROOF));
        stored.encode(
            trace.len() - 1,
            &mut File::create(&formula).map_err(Error::io(&formula))?,
            &options,
        )?;
        if !on_large_stack(|| sat::refute(&formula, &proof, &options.meter()))? {
            return Err(Error::Internal(format!(
                "length {} was proved shortest, but the formula for one step less is satisfiable",
                trace.len()
            )));
        }
        // A solver does not notice a full disk, and a cut proof is no certificate.
        if !layout::ends_in_empty_clause(&proof)? {
            return Err(Error::Solver(format!(
                "the proof could not be written whole to {}",
                proof.display()
            )));
        }
        folder.finish()
    }
}
