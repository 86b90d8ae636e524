//! Answers whether signals can hold together on two steps from any state.
//!
//! Most answers are yes, and come from stored samples: each model of the solver is simulated with
//! 63 variations, which serve until a new clause rules them out.

use crate::base::ids::Id;
use crate::base::meter::{Meter, Metered};
use crate::model::logic::Guard;
use crate::sat::focused::{Literal, SolverVariable};
use crate::symbolic::cells::Netlist;
use crate::symbolic::circuit::Circuit;
use crate::symbolic::ic3::StepSolver;
use crate::symbolic::simulation::{Simulation, on_all_paths};

/// The samples take at most about so many words, or else [`FEWEST_SAMPLES`] are kept.
const SAMPLE_WORDS: usize = 1 << 20;
const FEWEST_SAMPLES: usize = 8;
/// The paths of a sample that may differ from the model in half of the variables. The others differ
/// in a sixteenth, so that they mostly meet the constraints, and the first path in none.
const WILD_PATHS: u64 = 0xFF << 56;

/// One of the signals at one of the two steps, or its negation.
#[derive(Clone, Copy)]
pub struct Probe {
    index: usize,
    is_negated: bool,
}

impl Probe {
    /// The signal with this index at the first step.
    pub fn now(signal: usize) -> Self {
        Self { index: 2 * signal, is_negated: false }
    }

    /// The same at the second step.
    pub fn next(self) -> Self {
        Self { index: self.index | 1, ..self }
    }
}

impl std::ops::Not for Probe {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

/// The probes on 64 pairs of steps.
struct Sample {
    words: Vec<u64>,
    /// The pairs that meet the constraints and the clauses.
    valid: u64,
}

impl Sample {
    fn word(&self, probe: Probe) -> u64 {
        self.words[probe.index] ^ on_all_paths(probe.is_negated)
    }

    fn restrict(&mut self, clause: &[Probe]) {
        self.valid &= clause.iter().fold(0, |any, &probe| any | self.word(probe));
    }
}

/// Two steps of a circuit as one without latches, whose targets are the probes of the signals.
pub fn doubled(circuit: &Circuit, signals: &[Guard]) -> Circuit {
    let mut double = Circuit::new(circuit.logic.clone(), 2 * circuit.variable_count);
    let latches = circuit.latches_by_variable();
    let later = double.logic.import(&circuit.logic, |logic, variable| {
        let next = latches[variable.index()].map(|latch| latch.next);
        next.unwrap_or_else(|| logic.variable(variable.plus(circuit.variable_count)))
    });
    let at_both = |guards: &[Guard]| guards.iter().flat_map(|&it| [it, later.of(it)]).collect();
    double.constraints = at_both(&circuit.constraints);
    double.targets = at_both(signals);
    double
}

/// The pairs of steps that meet the constraints and the clauses added so far.
pub struct TwoSteps<'a> {
    double: &'a Circuit,
    netlist: Netlist,
    solver: StepSolver,
    simulation: Simulation<'a>,
    clauses: Vec<Vec<Probe>>,
    samples: Vec<Sample>,
    random: fastrand::Rng,
    meter: Meter,
}

impl<'a> TwoSteps<'a> {
    /// `double` comes from [`doubled`].
    pub fn new(double: &'a Circuit, meter: &Meter) -> Metered<Self> {
        Ok(Self {
            double,
            netlist: Netlist::new(double, meter)?,
            solver: StepSolver::new(meter),
            simulation: Simulation::new(double, meter),
            clauses: Vec::new(),
            samples: Vec::new(),
            random: fastrand::Rng::with_seed(0),
            meter: meter.clone(),
        })
    }

    /// From now on, one of the probes holds. They must not be each other's negation.
    pub fn add_clause(&mut self, clause: &[Probe]) {
        let mut literals = self.literals(clause);
        literals.dedup();
        self.solver.add_clause(&self.netlist, &literals);
        for sample in &mut self.samples {
            sample.restrict(clause);
        }
        self.samples.retain(|sample| sample.valid != 0);
        self.clauses.push(clause.to_vec());
    }

    /// Whether both probes can hold.
    pub fn is_possible(&mut self, a: Probe, b: Probe) -> Metered<bool> {
        let shows = |sample: &Sample| sample.valid & sample.word(a) & sample.word(b) != 0;
        let found = self.samples.iter().position(shows);
        self.meter.tick(1 + found.unwrap_or(self.samples.len()) / 2)?;
        if found.is_some() {
            return Ok(true);
        }
        self.solver.narrow();
        let is_possible = self.solver.solve(&self.netlist, &self.literals(&[a, b]), None)?;
        if is_possible {
            self.sample_around_model()?;
        }
        Ok(is_possible)
    }

    fn literals(&self, probes: &[Probe]) -> Vec<Literal> {
        probes.iter().map(|it| self.netlist.targets[it.index].negated_if(it.is_negated)).collect()
    }

    fn sample_around_model(&mut self) -> Metered<()> {
        let model = self.solver.answer();
        for node in (0..self.netlist.len()).map(SolverVariable::new) {
            let Some(variable) = self.netlist.circuit_variable(node) else { continue };
            let mut word = self.random.u64(..);
            if model.is_in_focus(node) {
                let rare = self.random.u64(..) & self.random.u64(..) & self.random.u64(..);
                word = word & (rare | WILD_PATHS) & !1 ^ on_all_paths(model.holds(node.is(true)));
            }
            self.simulation.variables[variable.index()] = word;
        }
        self.simulation.evaluate()?;
        let constraints = self.double.constraints.iter().map(|&it| self.simulation.word(it));
        let mut sample = Sample {
            words: self.double.targets.iter().map(|&it| self.simulation.word(it)).collect(),
            valid: constraints.fold(u64::MAX, |all, word| all & word),
        };
        for clause in &self.clauses {
            sample.restrict(clause);
        }
        self.samples.truncate(FEWEST_SAMPLES.max(SAMPLE_WORDS / sample.words.len()));
        self.samples.insert(0, sample);
        self.meter.tick(self.netlist.len() / 2 + self.clauses.len())
    }
}
