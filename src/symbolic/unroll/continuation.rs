//! Makes a longer lasso from a path whose cycle closes on some latches only.
//!
//! The other latches are often just draining a pipeline or counting to a limit. So the inputs of the
//! cycle are given again and again, as they are and in 63 variations, until one of these paths is
//! back in a state with a fair stretch in between. States are compared as Brent (1980) does.

use rustc_hash::FxHashMap;

use crate::base::bits::IdSet;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::Guard;
use crate::symbolic::circuit::{Circuit, Drive};
use crate::symbolic::simulation::{Simulation, on_all_paths};
use crate::symbolic::verdict::Lasso;

/// About so many steps are added to a path at most.
const MOST_STEPS: usize = 600;
/// The search ends if no path is fair on a stretch of this many steps.
const UNFAIR_STEPS: usize = 16;

/// The inputs that are set at one step.
type Inputs = IdSet<Variable>;

/// A lasso that begins with the path of `open`, and whose cycle meets each of `justice`.
pub fn continued(
    circuit: &Circuit,
    justice: &[Guard],
    open: Lasso,
    meter: &Meter,
) -> Metered<Option<Lasso>> {
    let Lasso { mut drive, loop_start } = open;
    let mut simulation = Simulation::new(circuit, meter);
    simulation.reset(|latch| on_all_paths(drive.start.contains(latch)));
    drive.inputs.iter().try_for_each(|inputs| simulation.step(inputs))?;
    let end = simulation.state();
    // A cycle from the first step on often holds a reset, which should not come again.
    let last = drive.inputs.len() - 1;
    for lap_start in [loop_start].into_iter().chain((loop_start < last).then_some(last)) {
        let lap = &drive.inputs[lap_start..];
        simulation.set_state(&end);
        if let Some(lap) = closing_variation(circuit, justice, lap, &mut simulation)? {
            simulation.set_state(&end);
            let loop_start = add_laps(&mut drive, &lap, &mut simulation, meter)?;
            return Ok(Some(Lasso { drive, loop_start }));
        }
    }
    Ok(None)
}

/// The lap with some inputs negated throughout, such that repeating it ends in a fair cycle.
fn closing_variation(
    circuit: &Circuit,
    justice: &[Guard],
    lap: &[Inputs],
    simulation: &mut Simulation,
) -> Metered<Option<Vec<Inputs>>> {
    let negated = negated_inputs(circuit.variable_count);
    let state = |simulation: &Simulation| -> Vec<u64> {
        circuit.latches.iter().map(|latch| simulation.variables[latch.variable.index()]).collect()
    };
    let mut valid = u64::MAX;
    let mut saved = state(simulation);
    let mut met = vec![0; justice.len()];
    for laps in 1..=(MOST_STEPS / lap.len()).max(4) {
        for inputs in lap {
            simulation.set_inputs(|it| on_all_paths(inputs.contains(it)) ^ negated[it.index()]);
            simulation.evaluate()?;
            valid = circuit.constraints.iter().fold(valid, |all, &it| all & simulation.word(it));
            for (met, &signal) in met.iter_mut().zip(justice) {
                *met |= simulation.word(signal);
            }
            simulation.advance();
        }
        let now = state(simulation);
        let changed = now.iter().zip(&saved).fold(0, |any, (now, saved)| any | now ^ saved);
        let fair = met.iter().fold(valid, |all, met| all & met);
        if fair & !changed != 0 {
            let path = (fair & !changed).trailing_zeros();
            let is_negated = |input: &Variable| negated[input.index()] >> path & 1 == 1;
            let chosen: Inputs = simulation.inputs.iter().copied().filter(is_negated).collect();
            let varied = |inputs: &Inputs| inputs.without(&chosen).union(&chosen.without(inputs));
            return Ok(Some(lap.iter().map(varied).collect()));
        } else if laps.is_power_of_two() {
            if valid == 0 || fair == 0 && laps > 1 && laps * lap.len() >= 2 * UNFAIR_STEPS {
                break;
            }
            saved = now;
            met.fill(0);
        }
    }
    Ok(None)
}

/// By variable, the paths on which it is negated. The first path negates none. The others negate
/// one in 256, and with each eight paths twice as many.
fn negated_inputs(variable_count: u32) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut word = || {
        let halvings = (0..8).map(|eighth| random.u64(..) | !(u64::MAX >> (8 * eighth)));
        halvings.fold(!1, |all, word| all & word)
    };
    (0..variable_count).map(|_| word()).collect()
}

/// Repeats the lap until a state comes again at the same place in it, and gives the step of its
/// first visit.
fn add_laps(
    drive: &mut Drive,
    lap: &[Inputs],
    simulation: &mut Simulation,
    meter: &Meter,
) -> Metered<usize> {
    meter.scratch(|| {
        let mut visits = FxHashMap::default();
        let mut place = 0;
        loop {
            let state = simulation.state();
            meter.hold(2 * state.bytes())?;
            if let Some(earlier) = visits.insert((place, state), drive.inputs.len()) {
                return Ok(earlier);
            }
            simulation.step(&lap[place])?;
            drive.inputs.push(lap[place].clone());
            place = (place + 1) % lap.len();
        }
    })
}
