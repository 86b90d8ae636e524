//! A depth-first search over the states in which rounds end (rlive, by Xia, Cimatti, Griggio and
//! Li 2024).
//!
//! IC3 looks for the next round from the latest such state. If it leads to a state on the stack,
//! that is a lasso. If there is none, IC3's invariant is a whole region of states without a fair
//! path, and all later searches keep out of it. Once the initial states are in one, there is none.

use crate::base::Numbering;
use crate::base::bits::IdSet;
use crate::base::error::Result;
use crate::base::ids::Variable;
use crate::base::meter::{Meter, Metered};
use crate::sat::focused::Literal;
use crate::symbolic::cells::Netlist;
use crate::symbolic::circuit::{Circuit, Drive};
use crate::symbolic::ic3::{Ic3, Progress};
use crate::symbolic::proof::check_exhaustion;
use crate::symbolic::simulation::{Simulation, on_all_paths};
use crate::symbolic::verdict::{Lasso, Verdict};

/// Searches while `may_try` allows the depth. The circuit's one target ends a round.
pub fn descend(
    circuit: &Circuit,
    meter: &Meter,
    may_try: &dyn Fn(usize) -> bool,
) -> Result<Verdict> {
    let mut netlist = Netlist::new(circuit, meter)?;
    // A round ends, and the next state is in no region.
    let mut target = netlist.targets[0];
    let mut chain = Vec::new();
    // The stack: the states after each round, and the steps that led there.
    let mut states = Numbering::<IdSet<Variable>>::default();
    let mut legs: Vec<Drive> = Vec::new();
    let mut simulation = Simulation::new(circuit, meter);
    while may_try(states.len()) {
        match next_round(circuit, &netlist, states.last(), target, meter)? {
            Ok(leg) => {
                match states.last() {
                    Some(state) => simulation.set_state(state),
                    None => simulation.reset(|latch| on_all_paths(leg.start.contains(latch))),
                }
                for inputs in &leg.inputs {
                    simulation.step(inputs)?;
                    meter.hold(inputs.bytes())?;
                }
                legs.push(leg);
                if let (earlier, false) = states.insert_full(simulation.state()) {
                    return Ok(joined(legs, earlier + 1));
                }
            }
            Err(cubes) => {
                chain.push(cubes.iter().map(|cube| netlist.state_cube(cube)).collect());
                if states.pop().is_none() {
                    check_exhaustion(circuit, circuit.targets[0], &chain, meter)?;
                    return Ok(Verdict::NoFairPath);
                }
                legs.pop();
                meter.hold(cubes.iter().map(|cube| BYTES_PER_LITERAL * cube.len()).sum())?;
                let enters = keep_out(&mut netlist, &cubes);
                target = netlist.all([target, !enters]);
            }
        }
    }
    Ok(Verdict::Unknown)
}

/// A literal of a region: in the chain, and its share of the cells for two states.
const BYTES_PER_LITERAL: usize = 100;

/// Steps up to the target from the state, or from the initial ones; else the cubes of an invariant.
fn next_round(
    circuit: &Circuit,
    netlist: &Netlist,
    state: Option<&IdSet<Variable>>,
    target: Literal,
    meter: &Meter,
) -> Metered<std::result::Result<Drive, Vec<Vec<Literal>>>> {
    let start: Option<Vec<_>> = state.map(|state| {
        let latches = netlist.latches.iter().zip(&circuit.latches);
        latches.map(|(node, latch)| node.is(state.contains(latch.variable))).collect()
    });
    meter.tick(netlist.len())?;
    let mut search = Ic3::new(netlist.clone(), start.as_deref(), meter);
    loop {
        match search.advance(target)? {
            Progress::Clear(_) => {}
            Progress::Reached(drive) => return Ok(Ok(drive)),
            Progress::Proved(cubes) => return Ok(Err(cubes)),
        }
    }
}

/// Forbids steps from the states outside the cubes, and gives the literal for a step into them.
fn keep_out(netlist: &mut Netlist, cubes: &[Vec<Literal>]) -> Literal {
    let mut outside_now = Vec::new();
    let mut outside_next = Vec::new();
    for cube in cubes {
        let next: Vec<_> = cube.iter().map(|&literal| netlist.next(literal)).collect();
        outside_now.push(!netlist.all(cube.iter().copied()));
        outside_next.push(!netlist.all(next));
    }
    let is_inside = netlist.all(outside_now);
    netlist.constraints.push(!is_inside);
    netlist.all(outside_next)
}

/// The lasso whose stem is the first `stem_legs` legs, and whose cycle is the others.
fn joined(legs: Vec<Drive>, stem_legs: usize) -> Verdict {
    let loop_start = legs[..stem_legs].iter().map(|leg| leg.inputs.len()).sum();
    let start = legs[0].start.clone();
    let inputs = legs.into_iter().flat_map(|leg| leg.inputs).collect();
    Verdict::Lasso(Lasso { drive: Drive { start, inputs }, loop_start })
}
