//! Smaller circuits with the same paths: constant and equal latches are merged, and what the
//! constraints and targets never read is dropped. Variables keep their numbers.

mod classes;
mod pieces;
mod rebuild;
mod settling;
mod switches;
mod two_steps;

use super::circuit::Circuit;
use super::proof::{self, Equality};
use crate::base::error::Result;
use crate::base::meter::Meter;
pub use pieces::split;
pub use rebuild::{Keep, rebuilt};
pub use settling::{Scope, settle};
pub use switches::{Switch, switch_off};

/// The circuit without the latches that always equal a constant or another latch.
///
/// Each path of the original is one of the result, which is checked afresh. Each path of the result
/// is one of the original, from the same inputs.
pub fn simplified(circuit: &Circuit, keep: Keep, meter: &Meter) -> Result<Circuit> {
    let cone = rebuilt(circuit, &[], keep, meter)?;
    let equalities: Vec<Equality> = classes::equal_latches(&cone, meter)?;
    let reduced =
        if equalities.is_empty() { cone } else { rebuilt(&cone, &equalities, keep, meter)? };
    proof::check_reduction(circuit, &equalities, &reduced, meter)?;
    Ok(reduced)
}
