//! Makes a lasso of the problem from a lasso of its cone of influence.
//!
//! The latches outside the cone must repeat too. With the inputs of the cycle given again and
//! again they do in the end, though a wide counter takes too long.

use rustc_hash::FxHashMap;

use crate::base::bits::IdSet;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::problem::{Body, Part, Problem};
use crate::model::witness::{Run, Trace};
use crate::symbolic::circuit::{Circuit, run_of};
use crate::symbolic::simulation::{Simulation, on_all_paths};
use crate::symbolic::verdict::Lasso;

/// No further laps are tried once a lasso has this many steps: nobody would read it.
const MOST_STEPS: usize = 10_000;

/// `product` is the circuit of the problem before it was simplified. There is no result if the
/// latches do not repeat soon, or if the problem asks for the run of an automaton.
pub fn closed_lasso(
    problem: &Problem,
    product: &Circuit,
    Lasso { drive, loop_start }: &Lasso,
    meter: &Meter,
) -> Metered<Option<Trace>> {
    let (stem, cycle) = drive.inputs.split_at(*loop_start);
    let mut simulation = Simulation::new(product, meter);
    simulation.reset(|latch| on_all_paths(drive.start.contains(latch)));
    let start = simulation.state();
    let mut steps = Vec::new();
    let mut lap_starts = FxHashMap::default();
    let mut lap = stem;
    let loop_start = loop {
        for inputs in lap {
            simulation.step(inputs)?;
            steps.push(inputs);
        }
        let state = simulation.state();
        meter.hold(2 * state.bytes())?;
        if let Some(earlier) = lap_starts.insert(state, steps.len()) {
            break earlier;
        } else if steps.len() > MOST_STEPS.max(drive.inputs.len()) {
            return Ok(None);
        }
        lap = cycle;
    };
    let width = problem.alphabet.width();
    let letter = |inputs: &&IdSet<Variable>| {
        inputs.iter().take_while(|&variable| variable.raw() < width).collect()
    };
    let runs: Option<_> = problem.parts.iter().map(|part| run(part, &start, &steps)).collect();
    Ok(runs.map(|runs| Trace::new(steps.iter().map(letter).collect(), loop_start, runs)))
}

/// The run of a part from these latches, on these inputs.
fn run(part: &Part, start: &IdSet<Variable>, steps: &[&IdSet<Variable>]) -> Option<Run> {
    match &part.body {
        _ if !part.closed => Some(Run::Free),
        Body::System(system) => Some(run_of(system, start, steps.iter().copied())),
        _ => None,
    }
}
