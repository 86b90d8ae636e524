//! The two searches for a bad state. Both report to the bounds, and return a path if they find one.

use std::sync::Arc;

use super::question::{Question, Stimulus};
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::model::bounds::{Bounds, Method};
use crate::model::logic::Logic;
use crate::model::system::TransitionSystem;
use crate::sat::Backend;
use crate::sat::cnf::Cnf;
use crate::symbolic::cells::{Netlist, Unfolding};
use crate::symbolic::ic3::{Ic3, Progress};
use crate::symbolic::proof::check_invariant;
use crate::symbolic::simplify::{Keep, simplified};

/// Asks for a bad state at one step after another, so the path that it finds is a shortest one.
/// `on_call` hears the length and the clauses of each question.
pub fn search_by_unrolling(
    logic: &Arc<Logic>,
    system: &TransitionSystem,
    mut solver: Box<dyn Backend>,
    meter: &Meter,
    bounds: &dyn Bounds,
    on_call: &dyn Fn(usize, &Cnf),
) -> Result<Option<Stimulus>> {
    let question = Question::new(logic, system);
    let netlist = Netlist::new(&simplified(&question.circuit, Keep::Cone, meter)?, meter)?;
    let constraints = netlist.constraints.clone();
    let target = netlist.targets[0];
    let mut unfolding = Unfolding::new(netlist, meter);
    let mut cnf = Cnf::default();
    for step in (0..).take_while(|_| !bounds.is_closed()) {
        let length = step + 1;
        for &constraint in &constraints {
            let holds = unfolding.at(constraint, step, &mut cnf)?;
            cnf.clause([holds]);
        }
        let is_bad = unfolding.at(target, step, &mut cnf)?;
        cnf.account(meter)?;
        if length >= bounds.lower() {
            on_call(length, &cnf);
            solver.load(&mut cnf, meter)?;
            if solver.solve(&[is_bad])? {
                let drive = unfolding.drive(length, &mut |literal| solver.holds(literal));
                return Ok(Some(question.stimulus(drive)));
            } else if !solver.needed(is_bad) && !solver.solve(&[])? {
                // Every path has run into a dead end.
                bounds.refute(Method::Unrolling);
                break;
            }
            bounds.raise(length + 1, Method::Unrolling);
        }
        // No path is bad this early, so all that go on meet the transition constraints here.
        cnf.clause([!is_bad]);
    }
    Ok(None)
}

/// Runs IC3. Each level raises the lower bound, and an invariant refutes the problem once it has
/// been checked. The path that it finds need not be a shortest one.
pub fn search_by_induction(
    logic: &Arc<Logic>,
    system: &TransitionSystem,
    meter: &Meter,
    bounds: &dyn Bounds,
) -> Result<Option<Stimulus>> {
    let question = Question::new(logic, system);
    let circuit = simplified(&question.circuit, Keep::Cone, meter)?;
    let netlist = Netlist::new(&circuit, meter)?;
    let target = netlist.targets[0];
    let mut search = Ic3::new(netlist, None, meter);
    while !bounds.is_closed() {
        match search.advance(target)? {
            Progress::Clear(length) => bounds.raise(length + 1, Method::Induction),
            Progress::Reached(mut drive) => {
                question.cut(&mut drive, meter)?;
                return Ok(Some(question.stimulus(drive)));
            }
            Progress::Proved(cubes) => {
                let cubes: Vec<_> =
                    cubes.iter().map(|cube| search.netlist().state_cube(cube)).collect();
                check_invariant(&circuit, circuit.targets[0], &cubes, meter)?;
                bounds.refute(Method::Induction);
                break;
            }
        }
    }
    Ok(None)
}
