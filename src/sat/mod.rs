//! SAT solvers behind one trait.

mod backend;
#[cfg(feature = "cadical")]
mod cadical;
pub mod cnf;
pub mod dimacs;
mod external;
pub mod focused;
mod splr;
mod varisat;

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::meter::Meter;
pub use backend::Backend;

/// Which SAT solver answers the bounds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// CaDiCaL, the default. It needs the `cadical` cargo feature.
    #[cfg_attr(feature = "cadical", default)]
    Cadical,
    /// Varisat, the default without the `cadical` feature.
    #[cfg_attr(not(feature = "cadical"), default)]
    Varisat,
    /// Splr. It starts afresh on each bound. A call that is cancelled goes on in the background
    /// until it ends or the time limit passes.
    Splr,
    /// A program with its arguments, run without a shell, that follows the conventions of the SAT
    /// competition. The path of the CNF replaces an argument `{}`, or comes last.
    Command(Vec<String>),
}

impl Solver {
    /// Fails if the solver cannot be used at all.
    pub(crate) fn check(&self) -> Result<()> {
        match self {
            Self::Cadical if !cfg!(feature = "cadical") => Err(Error::Query(
                "this build has no CaDiCaL: use the solver varisat or splr".into(),
            )),
            Self::Command(words) => external::check(words),
            _ => Ok(()),
        }
    }

    /// A solver with no clauses. Only one that cannot be interrupted needs the deadline.
    pub(crate) fn start(
        &self,
        meter: &Meter,
        deadline: Option<std::time::Instant>,
    ) -> Box<dyn Backend> {
        match self {
            #[cfg(feature = "cadical")]
            Self::Cadical => Box::new(cadical::Cadical::new(meter)),
            Self::Splr => Box::new(splr::Splr::new(meter, deadline)),
            Self::Command(words) => Box::new(external::External::new(words, meter)),
            _ => Box::new(varisat::Varisat::new(meter)),
        }
    }
}

/// Solves a DIMACS file. If it is unsatisfiable, writes a textual LRAT proof and says true.
pub fn refute(formula: &Path, proof: &Path, meter: &Meter) -> Result<bool> {
    #[cfg(feature = "cadical")]
    return cadical::refute(formula, proof, meter);
    #[cfg(not(feature = "cadical"))]
    return varisat::refute(formula, proof, meter);
}
