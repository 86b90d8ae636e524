//! From a problem to a circuit, and from the verdict on that back to the bounds.

use super::closing::closed_lasso;
use super::counting::count_rounds;
use super::descent::descend;
use super::formula::Added;
use super::on_diagrams::search_on_diagrams;
use super::product::product;
use super::rounds::with_rounds;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::Problem;
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::relaxation::Relaxation;
use crate::symbolic::simplify::{Keep, Scope, simplified};
use crate::symbolic::verdict::Verdict;

/// Many proofs take next to no rounds and work, and less than finding the signals that settle.
const QUICK_ROUNDS: usize = 2;
const QUICK_TICKS: u64 = 2_000_000;

/// How fair paths are ruled out or found. Each does well where the others do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// One invariant that bounds the number of rounds.
    Counting,
    /// A chain of invariants, found depth first.
    Descent,
    /// Whole sets of states.
    Diagrams,
}

/// Refutes the problem, or proposes a lasso, or gives up. `may_try` is asked for each number of
/// rounds that a path has been found to have.
pub fn decide(
    problem: &Problem,
    argument: Argument,
    meter: &Meter,
    bounds: &dyn Bounds,
    may_try: &dyn Fn(usize) -> bool,
) -> Result<()> {
    if Relaxation::is_affordable(problem) {
        let relaxation = Relaxation::new(problem, Keep::AllLatches, meter)?;
        if !relaxation.keeps_lengths() {
            let bounds = LiftedBounds::new(bounds, &relaxation);
            return decide_as_given(relaxation.problem(), argument, meter, &bounds, may_try);
        }
    }
    decide_as_given(problem, argument, meter, bounds, may_try)
}

fn decide_as_given(
    problem: &Problem,
    argument: Argument,
    meter: &Meter,
    bounds: &dyn Bounds,
    may_try: &dyn Fn(usize) -> bool,
) -> Result<()> {
    if argument == Argument::Diagrams {
        return search_on_diagrams(problem, meter, bounds);
    }
    let product = product(problem, Added::Few);
    let verdict = meter.scratch(|| {
        let circuit = simplified(&product, Keep::Cone, meter)?;
        if argument == Argument::Counting {
            count(circuit, meter, may_try)
        } else {
            descend(&with_rounds(circuit, Scope::Eventually, meter)?, meter, may_try)
        }
    })?;
    match verdict {
        Verdict::NoFairPath => bounds.refute(Method::Induction),
        Verdict::Lasso(lasso) => {
            if let Some(trace) = closed_lasso(problem, &product, &lasso, meter)? {
                bounds.propose(trace.into(), Method::Induction);
            }
        }
        Verdict::Unknown => {}
    }
    Ok(())
}

/// Counts rounds, briefly on the circuit as it is, and then with the signals that settle.
fn count(circuit: Circuit, meter: &Meter, may_try: &dyn Fn(usize) -> bool) -> Result<Verdict> {
    let quick_verdict = meter.scratch(|| {
        let plain = with_rounds(circuit.clone(), Scope::Always, meter)?;
        let end = meter.work() + QUICK_TICKS;
        count_rounds(&plain, meter, &|rounds| rounds <= QUICK_ROUNDS && meter.work() < end)
    })?;
    match quick_verdict {
        Verdict::Unknown => {
            count_rounds(&with_rounds(circuit, Scope::Eventually, meter)?, meter, may_try)
        }
        verdict => Ok(verdict),
    }
}
