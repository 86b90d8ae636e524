//! From a problem to the search on decision diagrams, and from its lengths back to the bounds.

use super::closing::closed_lasso;
use super::formula::{Added, has_past};
use super::product::{keeps_lassos, product};
use crate::base::error::Result;
use crate::base::meter::{Meter, Metered};
use crate::model::bounds::{Bounds, Method};
use crate::model::logic::Gate;
use crate::model::problem::{Body, Problem};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::diagrams::{Lengths, search_lassos};
use crate::symbolic::simplify::{Keep, Scope, rebuilt, settle, simplified};
use crate::symbolic::verdict::Lasso;

/// Diagrams are tried on at most so many variables: on more they do not finish.
const MOST_VARIABLES: usize = 800;

/// Refutes the problem or proposes lassos. If the lassos of its circuit are as short as its own, it
/// raises the lower bound as well.
pub fn search_on_diagrams(problem: &Problem, meter: &Meter, bounds: &dyn Bounds) -> Result<()> {
    let has_copies = problem.has(|body| matches!(body, Body::Formula(it) if has_past(it)));
    let mut stages = Vec::new();
    // Copies of subformulas only hinder a proof of `none`.
    if has_copies || !keeps_lassos(problem) {
        stages.push((Added::Few, Keep::Cone));
    }
    // The cone has the fewest states, but its lassos need not close on the other latches.
    if keeps_lassos(problem) {
        stages.extend([(Added::Repeating, Keep::Cone), (Added::Repeating, Keep::AllLatches)]);
    }
    let mut searched = None;
    for (added, keep) in stages {
        let product = product(problem, added);
        if bounds.is_closed() || !suits_diagrams(&product, keep, meter)? {
            break;
        }
        let mut circuit = simplified(&product, keep, meter)?;
        let kind = (added, circuit.latches.len());
        if searched.replace(kind) == Some(kind) {
            break;
        }
        settle(&mut circuit, Scope::Always, meter)?;
        let is_measured = added == Added::Repeating;
        let report = Report { problem, product: &product, is_measured, bounds, meter };
        if !meter.scratch(|| search_lassos(circuit, &report, meter))? {
            bounds.refute(Method::Diagrams);
            break;
        }
    }
    Ok(())
}

/// Whether the latches to keep, with their inputs, are few enough.
fn suits_diagrams(circuit: &Circuit, keep: Keep, meter: &Meter) -> Result<bool> {
    let kept = meter.scratch(|| rebuilt(circuit, &[], keep, meter))?;
    let variables = kept.logic.gates().filter(|gate| matches!(gate, Gate::Variable(_)));
    Ok(variables.count() <= MOST_VARIABLES)
}

/// The bounds of a problem, for the search on its circuit.
struct Report<'a> {
    problem: &'a Problem,
    product: &'a Circuit,
    /// Whether no lasso of the problem costs less than the shortest of the circuit.
    is_measured: bool,
    bounds: &'a dyn Bounds,
    meter: &'a Meter,
}

impl Lengths for Report<'_> {
    fn lower(&self) -> usize {
        if self.is_measured { self.bounds.lower() } else { 1 }
    }

    fn longest_wanted(&self) -> Option<usize> {
        let longest = self.bounds.ceiling().map_or(usize::MAX, |ceiling| ceiling - 1);
        (self.is_measured && !self.bounds.is_closed()).then_some(longest)
    }

    fn raise(&self, lower: usize) {
        if self.is_measured {
            self.bounds.raise(lower, Method::Diagrams);
        }
    }

    fn offer(&self, lasso: Lasso) -> Metered<()> {
        if let Some(trace) = closed_lasso(self.problem, self.product, &lasso, self.meter)? {
            self.bounds.propose(trace.into(), Method::Diagrams);
        }
        Ok(())
    }
}
