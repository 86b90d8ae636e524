//! k-liveness (Claessen and Sörensson 2012): if no path has more than k rounds, none is fair.
//!
//! That is a safety property of the circuit with a unary counter of rounds. One IC3 tries
//! k = 0, 1, 2 and so on, and keeps all that it has learnt.

use rustc_hash::FxHashMap;

use crate::base::error::Result;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::Guard;
use crate::sat::focused::Literal;
use crate::symbolic::cells::Netlist;
use crate::symbolic::circuit::{Circuit, Drive};
use crate::symbolic::ic3::{Ic3, Progress};
use crate::symbolic::proof::check_invariant;
use crate::symbolic::simulation::{Simulation, on_all_paths};
use crate::symbolic::verdict::{Lasso, Verdict};

/// Raises k while `may_try` allows it. The circuit's one target ends a round.
pub fn count_rounds(
    circuit: &Circuit,
    meter: &Meter,
    may_try: &dyn Fn(usize) -> bool,
) -> Result<Verdict> {
    let mut search = Ic3::new(Netlist::new(circuit, meter)?, None, meter);
    let round_ends = search.netlist().targets[0];
    // Whether this step ends round k + 1.
    let mut target = round_ends;
    let mut rounds = 0;
    while may_try(rounds) {
        match search.advance(target)? {
            Progress::Clear(_) => {}
            Progress::Proved(cubes) => {
                let cubes: Vec<_> =
                    cubes.iter().map(|cube| search.netlist().state_cube(cube)).collect();
                let (counting, target) = with_counter(circuit, rounds);
                check_invariant(&counting, target, &cubes, meter)?;
                return Ok(Verdict::NoFairPath);
            }
            Progress::Reached(drive) => {
                if let Some(lasso) = lasso_within(circuit, drive, meter)? {
                    return Ok(lasso);
                }
                let has_ended =
                    search.add_latch(Variable::at(circuit.variable_count.index() + rounds));
                target = count_further(search.netlist(), has_ended, target, round_ends);
                rounds += 1;
            }
        }
    }
    Ok(Verdict::Unknown)
}

/// Lets the new latch remember that the target was met, and gives the next target.
fn count_further(
    netlist: &mut Netlist,
    has_ended: Literal,
    target: Literal,
    round_ends: Literal,
) -> Literal {
    let next = !netlist.all([!has_ended, !target]);
    netlist.set_next(has_ended.variable(), next);
    netlist.all([has_ended, round_ends])
}

/// The same counter in gates, for the check: the circuit, and when one round too many ends.
fn with_counter(circuit: &Circuit, rounds: usize) -> (Circuit, Guard) {
    let mut counting = circuit.clone();
    let round_ends = circuit.targets[0];
    let mut target = round_ends;
    for _ in 0..rounds {
        let has_ended =
            counting.latch(Some(false), |circuit, before| circuit.logic.or(before, target));
        target = counting.logic.and(has_ended, round_ends);
    }
    (counting, target)
}

/// The start of the path as a lasso, if it comes back to a state and a round ends in between.
fn lasso_within(circuit: &Circuit, mut drive: Drive, meter: &Meter) -> Metered<Option<Verdict>> {
    let mut simulation = Simulation::new(circuit, meter);
    simulation.reset(|latch| on_all_paths(drive.start.contains(latch)));
    let mut first_visits = FxHashMap::from_iter([(simulation.state(), 0)]);
    let mut last_round = None;
    for step in 0..drive.inputs.len() {
        simulation.step(&drive.inputs[step])?;
        if simulation.word(circuit.targets[0]) != 0 {
            last_round = Some(step);
        }
        let loop_start = *first_visits.entry(simulation.state()).or_insert(step + 1);
        if last_round >= Some(loop_start) {
            drive.inputs.truncate(step + 1);
            return Ok(Some(Verdict::Lasso(Lasso { drive, loop_start })));
        }
    }
    Ok(None)
}
