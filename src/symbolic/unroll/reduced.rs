//! A closed transition system as the search encodes it: simplified, in cells, and with only the
//! latches that have been seen to matter made to repeat.
//!
//! Fewer latches allow more models, so a refutation is true of the whole system. A model is
//! simulated, and if some latches fail to repeat, they are added and the solver is asked again.

use std::sync::Arc;

use super::continuation::continued;
use super::fairness::Fairness;
use super::frame::Frame;
use super::part::PartEncoder;
use crate::base::bits::IdSet;
use crate::base::error::Result;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::problem::Problem;
use crate::model::system::TransitionSystem;
use crate::model::witness::{Run, Trace};
use crate::sat::cnf::{Cnf, Lit, Values};
use crate::sat::focused::{Literal, SolverVariable};
use crate::symbolic::cells::{Netlist, Node, Unfolding};
use crate::symbolic::circuit::{Circuit, Drive, run_of};
use crate::symbolic::simplify::{Keep, Scope, settle, simplified};
use crate::symbolic::simulation::{Simulation, on_all_paths};
use crate::symbolic::verdict::Lasso;

/// Up to this many latches all repeat from the start: further calls would cost more than they do.
/// The tests of this crate have small systems, and are to see both ways.
const MOST_LATCHES_AT_ONCE: usize = if cfg!(test) { 4 } else { 500 };

/// A latch that is made to repeat.
struct Repeating {
    node: SolverVariable,
    at_loop_start: Lit,
    /// Its copy at each position, and at the one after the newest.
    copies: Vec<Lit>,
}

/// The clauses of a closed transition system.
pub struct ReducedSystem {
    system: Arc<TransitionSystem>,
    /// Its targets are the initial condition and then the signals of fairness.
    circuit: Circuit,
    /// The latches that are set at the start although the circuit has merged them into others.
    set_by_reset: IdSet<Variable>,
    unfolding: Unfolding,
    /// The inputs that are variables of the letter.
    letter: Vec<(SolverVariable, Variable)>,
    letter_variables: IdSet<Variable>,
    fairness: Fairness,
    repeating: Vec<Repeating>,
    meter: Meter,
}

impl ReducedSystem {
    /// Simplifies the system, which must be a part of the problem.
    pub fn new(
        problem: &Problem,
        system: &Arc<TransitionSystem>,
        cnf: &mut Cnf,
        meter: &Meter,
    ) -> Result<Self> {
        let mut whole = Circuit::new((*problem.logic).clone(), problem.variable_count);
        let conditions = whole.add_latches(system);
        whole.constraints.extend(system.constraints().map(|signal| signal.guard));
        whole.targets.push(whole.logic.all(conditions));
        whole.targets.extend(Fairness::signals(system));
        let mut circuit = simplified(&whole, Keep::AllLatches, meter)?;
        let signals = circuit.targets.clone();
        circuit.targets = signals[1..=system.justice.len()].to_vec();
        if !circuit.targets.is_empty() {
            settle(&mut circuit, Scope::Always, meter)?;
        }
        circuit.targets = signals;
        let netlist = Netlist::new(&circuit, meter)?;
        let in_letter = |node| match *netlist.node(node) {
            Node::Input { variable } if variable.raw() < problem.alphabet.width() => {
                Some((node, variable))
            }
            _ => None,
        };
        let mut encoder = Self {
            system: Arc::clone(system),
            set_by_reset: whole.first_state(&Default::default()),
            circuit,
            letter: (0..netlist.len()).map(SolverVariable::new).filter_map(in_letter).collect(),
            letter_variables: problem.alphabet.variables().collect(),
            unfolding: Unfolding::new(netlist, meter),
            fairness: Fairness::new(system, cnf),
            repeating: Vec::new(),
            meter: meter.clone(),
        };
        if encoder.circuit.latches.len() <= MOST_LATCHES_AT_ONCE {
            for node in encoder.unfolding.netlist.latches.clone() {
                let latch = encoder.start_repeating(node, cnf)?;
                encoder.repeating.push(latch);
            }
        }
        Ok(encoder)
    }

    /// A latch with its copy at position 0.
    fn start_repeating(&mut self, node: SolverVariable, cnf: &mut Cnf) -> Metered<Repeating> {
        let copies = vec![self.unfolding.at(node.is(true), 0, cnf)?];
        Ok(Repeating { node, at_loop_start: cnf.fresh(), copies })
    }

    /// The run of the system on a path of the circuit.
    fn run_on(&self, drive: &Drive) -> Run {
        run_of(&self.system, &drive.start.union(&self.set_by_reset), &drive.inputs)
    }

    /// The latches that in the model differ between the loop start and position `bound`.
    fn unrepeated(
        &self,
        frame: &Frame,
        bound: usize,
        values: Values,
    ) -> Metered<Vec<SolverVariable>> {
        let drive = self.unfolding.drive(bound, values);
        let (stem, cycle) = drive.inputs.split_at(frame.loop_start(bound, values));
        let mut simulation = Simulation::new(&self.circuit, &self.meter);
        simulation.reset(|latch| on_all_paths(drive.start.contains(latch)));
        stem.iter().try_for_each(|inputs| simulation.step(inputs))?;
        let before = simulation.state();
        cycle.iter().try_for_each(|inputs| simulation.step(inputs))?;
        let after = simulation.state();
        let latches = self.circuit.latches.iter().zip(&self.unfolding.netlist.latches);
        let differing =
            latches.filter(|(it, _)| before.contains(it.variable) != after.contains(it.variable));
        Ok(differing.map(|(_, &node)| node).collect())
    }
}

impl Repeating {
    /// Adds the clauses of the positions that the frame has gained.
    fn catch_up(&mut self, unfolding: &mut Unfolding, frame: &mut Frame) -> Metered<()> {
        for position in self.copies.len() - 1..frame.len() {
            let starts_loop = frame.positions[position].starts_loop;
            frame.cnf.equal_if(starts_loop, self.copies[position], self.at_loop_start);
            self.copies.push(unfolding.at(self.node.is(true), position + 1, &mut frame.cnf)?);
        }
        frame.account()
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        cnf.equal_if(active, self.copies[bound], self.at_loop_start);
    }
}

impl PartEncoder for ReducedSystem {
    fn extend(&mut self, frame: &mut Frame) -> Metered<()> {
        let position = frame.len() - 1;
        for &(node, variable) in &self.letter {
            self.unfolding.assign(
                node,
                position,
                frame.gates.variable(&mut frame.cnf, variable),
            )?;
        }
        let mut required = self.unfolding.netlist.constraints.clone();
        let signals = self.unfolding.netlist.targets.clone();
        required.extend((position == 0).then_some(signals[0]));
        for literal in required {
            let holds = self.unfolding.at(literal, position, &mut frame.cnf)?;
            frame.cnf.clause([holds]);
        }
        let copy = |&signal: &Literal| self.unfolding.at(signal, position, &mut frame.cnf);
        let copies: Vec<_> = signals[1..].iter().map(copy).collect::<Metered<_>>()?;
        self.fairness.extend(frame, &copies);
        for latch in &mut self.repeating {
            latch.catch_up(&mut self.unfolding, frame)?;
        }
        frame.account()
    }

    fn close(&self, cnf: &mut Cnf, bound: usize, active: Lit) {
        for latch in &self.repeating {
            latch.close(cnf, bound, active);
        }
        self.fairness.close(cnf, bound, active);
    }

    fn refine(
        &mut self,
        frame: &mut Frame,
        bound: usize,
        active: Lit,
        values: Values,
    ) -> Metered<bool> {
        if self.repeating.len() == self.circuit.latches.len() {
            return Ok(false);
        }
        let unrepeated = self.unrepeated(frame, bound, values)?;
        for &node in &unrepeated {
            let mut latch = self.start_repeating(node, &mut frame.cnf)?;
            latch.catch_up(&mut self.unfolding, frame)?;
            latch.close(&mut frame.cnf, bound, active);
            self.repeating.push(latch);
        }
        Ok(!unrepeated.is_empty())
    }

    fn continued(&self, open: &Trace, values: Values) -> Metered<Option<Trace>> {
        let mut drive = self.unfolding.drive(open.len(), values);
        for (inputs, letter) in drive.inputs.iter_mut().zip(&open.path.letters) {
            inputs.add_all(letter);
        }
        let justice = &self.circuit.targets[1..=self.system.justice.len()];
        let open_lasso = Lasso { drive, loop_start: open.loop_start };
        let lasso = continued(&self.circuit, justice, open_lasso, &self.meter)?;
        Ok(lasso.map(|Lasso { drive, loop_start }| {
            let letters = drive.inputs.iter().map(|it| it.intersection(&self.letter_variables));
            let run = |run: &Run| if *run == Run::Free { Run::Free } else { self.run_on(&drive) };
            Trace::new(letters.collect(), loop_start, open.path.runs.iter().map(run).collect())
        }))
    }

    fn run(&self, bound: usize, values: Values) -> Run {
        self.run_on(&self.unfolding.drive(bound, values))
    }
}
