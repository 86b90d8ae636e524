//! Lists the states of symbolic parts for the methods that need them.

use crate::base::error::{Error, Result};
use crate::base::meter::{Halt, Meter};
use crate::lower::expansion::Expanded;
use crate::model::problem::{Part, Problem};

/// Expands the wanted transition systems and concurrent automata, or says why it cannot.
pub fn expand(
    problem: &Problem,
    wanted: impl Fn(&Part) -> bool,
    meter: &Meter,
) -> Result<Expanded> {
    Expanded::new(problem, wanted, meter).map_err(listing_error)
}

/// Why the states could not be listed, in the user's terms.
pub fn listing_error(halt: Halt) -> Error {
    match halt {
        Halt::OutOfMemory => Error::TooLarge(
            "this query needs the reachable states of a circuit or concurrent automaton listed, and they do not fit the memory limit".into(),
        ),
        other => other.into(),}
}
