//! From a problem to a circuit, and from the verdict on that back to the bounds.

use super::closing::closed_lasso;
use super::counting::count_rounds;
use super::descent::descend;
use super::product::product;
use super::rounds::with_rounds;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::bounds::{Bounds, Method};
use crate::model::logic::{Gate, Guard};
use crate::model::problem::Problem;
use crate::model::reduction::{LiftedBounds, Reduction};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::diagrams::search_fair_states;
use crate::symbolic::relaxation::Relaxation;
use crate::symbolic::simplify::{Keep, Scope, rebuilt, settle, simplified};
use crate::symbolic::verdict::Verdict;

/// Diagrams are tried on a cone of at most so many variables: on larger ones they do not finish.
const MOST_DIAGRAM_VARIABLES: usize = 800;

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
    let mut product = product(problem);
    if product.targets.is_empty() {
        product.targets.push(Guard::TRUE);
    }
    if argument == Argument::Diagrams && !suits_diagrams(&product, meter)? {
        return Ok(());
    }
    let verdict = meter.scratch(|| {
        let mut circuit = simplified(&product, Keep::Cone, meter)?;
        match argument {
            Argument::Counting => count(circuit, meter, may_try),
            Argument::Descent => {
                descend(&with_rounds(circuit, Scope::Eventually, meter)?, meter, may_try)
            }
            Argument::Diagrams => {
                settle(&mut circuit, Scope::Always, meter)?;
                search_fair_states(circuit, meter)
            }
        }
    })?;
    match verdict {
        Verdict::NoFairPath => bounds.refute(Method::Induction),
        Verdict::Lasso { drive, loop_start } => {
            if let Some(trace) = closed_lasso(problem, &product, &drive, loop_start, meter)? {
                bounds.propose(trace.into(), Method::Induction);
            }
        }
        Verdict::Unknown => {}
    }
    Ok(())
}

/// Whether the cone of influence has few enough inputs and latches.
fn suits_diagrams(circuit: &Circuit, meter: &Meter) -> Result<bool> {
    let cone = meter.scratch(|| rebuilt(circuit, &[], Keep::Cone, meter))?;
    let variables = cone.logic.gates().filter(|gate| matches!(gate, Gate::Variable(_)));
    Ok(variables.count() <= MOST_DIAGRAM_VARIABLES)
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
