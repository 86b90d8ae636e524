//! The order of the steps, from the cheapest to the exact one.

use super::alphabet::Alphabet;
use super::lassos::FoldingBounds;
use super::lengths::LengthBound;
use super::levels::search_by_size;
use crate::base::meter::{Halt, Meter, Metered};
use crate::explicit::engine::Engine;
use crate::explicit::product::Product;
use crate::explicit::profiles::game_part::GamePart;
use crate::lower::diagrams::Diagrams;
use crate::model::bounds::{AnyLasso, Bounds, Method};
use crate::model::problem::{Goal, Problem};

/// What the shortest lasso may cost, in all and for each edge of the problem. It only gives the
/// first bounds, so it is not worth more than about a second.
const SHORTEST_LASSO_TICKS: u64 = 100_000_000;
const SHORTEST_LASSO_TICKS_PER_EDGE: u64 = 1000;

/// Closes the bounds on the size, or refutes. Circuits and concurrent automata must be expanded.
pub fn search(problem: &Problem, bounds: &dyn Bounds, meter: &Meter) -> Metered<()> {
    let plain = Problem { goal: Goal::Lasso, ..problem.clone() };
    let lengths = FoldingBounds::new(bounds, LengthBound::of(problem));
    meter.scratch(|| find_lassos(&plain, &lengths, meter))?;
    meter.check()?;
    if bounds.is_closed() || bounds.ceiling().is_none() {
        return Ok(());
    }
    let mut diagrams = Diagrams::new(&problem.logic, meter);
    let product = Product::new(problem, &mut diagrams)?;
    if product.graph.edge_count() == 0 {
        return Ok(());
    }
    let games = GamePart::all(problem, &mut diagrams)?;
    let alphabet = Alphabet::new(&product, &games, &mut diagrams)?;
    let sharper = LengthBound {
        letters: alphabet.needed_letters(&product, meter)?.max(1),
        may_be_one_power: LengthBound::of(problem).may_be_one_power && may_need_no_stem(&product),
    };
    bounds.raise(sharper.least_size(lengths.lower()), Method::Folding);
    search_by_size(problem, &product, games, &alphabet, bounds, &mut diagrams)
}

/// Runs the ordinary search for a while, and then on until there is a ceiling or a refutation.
fn find_lassos(problem: &Problem, bounds: &dyn Bounds, meter: &Meter) -> Metered<()> {
    let Some(mut engine) = Engine::new(problem, bounds, meter)? else { return Ok(()) };
    engine.find_short_run()?;
    let ticks = SHORTEST_LASSO_TICKS + SHORTEST_LASSO_TICKS_PER_EDGE * problem.edge_count() as u64;
    match meter.scratch(|| meter.attempt(ticks, || engine.finish())) {
        Ok(Some(())) => return Ok(()),
        Ok(None) | Err(Halt::OutOfMemory) => {}
        Err(halt) => return Err(halt),
    }
    if bounds.ceiling().is_none()
        && let Some(mut engine) = Engine::new(problem, &AnyLasso(bounds), meter)?
    {
        engine.find_short_run()?;
        engine.finish()?;
    }
    Ok(())
}

/// Whether the closed parts have an initial state on a cycle.
fn may_need_no_stem(product: &Product) -> bool {
    let on_cycles = product.closed_states_on_cycles();
    product.initial_states().any(|start| on_cycles.contains(product.closed_states[start]))
}
