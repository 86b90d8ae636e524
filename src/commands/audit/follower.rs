//! Follows one closed transition system through a claim, with a SAT solver for what is left open.
//!
//! All that the claim and the system demand is put in one list, in the order of the steps, and each
//! demand has a literal for "this one and all before it". The first of those that cannot hold names
//! the step and the value or constraint at which the claim fails. A claim that leaves nothing open
//! folds to constants, so that following it is a simulation.

use itertools::Itertools;

use super::gates::{self, Gates};
use super::pins::Pin;
use super::validity::{End, Judged};
use crate::base::bits::{Bits, IdSet, Letter};
use crate::base::error::Result;
use crate::base::ids::{Id, Variable};
use crate::base::meter::Meter;
use crate::model::logic::{Guard, Logic};
use crate::model::problem::Problem;
use crate::model::system::{Signal, TransitionSystem};
use crate::model::witness::Run;
use crate::sat::cnf::{Cnf, Lit};
use crate::sat::{Backend, Solver};

/// The cause for a letter that a part cannot read.
pub const UNREADABLE: &str = "nothing that can still be accepted reads this letter";

/// The literals that are kept of one step.
struct Step {
    letter: Vec<Lit>,
    latches: Vec<Lit>,
    choices: Vec<Lit>,
    justice: Vec<Lit>,
    /// Whether each pair is enabled, and whether it is taken.
    compassion: Vec<(Lit, Lit)>,
    bad: Lit,
}

/// What must hold, and the cause to give if it cannot.
#[derive(Default)]
struct Demands {
    /// Each literal implies those before it.
    list: Vec<(Lit, String)>,
}

impl Demands {
    /// The literal of all demands together.
    fn all(&self) -> Lit {
        self.list.last().map_or(Lit::TRUE, |(all, _)| *all)
    }

    /// Adds a demand, unless it plainly changes nothing.
    fn add(&mut self, cnf: &mut Cnf, literal: Lit, cause: impl FnOnce() -> String) {
        let all = cnf.and([self.all(), literal]);
        if all != self.all() {
            self.list.push((all, cause()));
        }
    }
}

/// A system unrolled along a claim.
pub struct Follower<'a> {
    logic: &'a Logic,
    system: &'a TransitionSystem,
    meter: &'a Meter,
    cnf: Cnf,
    solver: Box<dyn Backend>,
    demands: Demands,
    steps: Vec<Step>,
    /// The gates of the last step, whose successor only a lasso needs.
    last: Gates,
}

impl<'a> Follower<'a> {
    /// Takes the steps of a claim: its letters and, where there are any, its pins.
    pub fn new(
        problem: &'a Problem,
        system: &'a TransitionSystem,
        letters: &[Guard],
        pins: &[Vec<Pin>],
        meter: &'a Meter,
    ) -> Result<Judged<Self>> {
        let mut follower = Self {
            logic: &problem.logic,
            system,
            meter,
            cnf: Cnf::default(),
            solver: Solver::default().start(meter, None),
            demands: Demands::default(),
            steps: Vec::new(),
            last: Gates::default(),
        };
        for (step, &letter) in letters.iter().enumerate() {
            let bytes_before = follower.cnf.solver_bytes();
            follower.advance();
            let pins = pins.get(step).map_or(&[][..], Vec::as_slice);
            follower.add_step(problem.alphabet.width(), letter, pins);
            meter.tick(1 + follower.last.count())?;
            meter.hold(follower.cnf.solver_bytes() - bytes_before)?;
        }
        Ok(follower.solve()?.map(|()| follower))
    }

    /// The letters and the run of one way to take all steps and end so.
    pub fn completion(&mut self, end: End) -> Result<Judged<(Vec<Letter>, Run)>> {
        let demand_count = self.demands.list.len();
        match end {
            End::Stops => self.demand_bad_state(),
            End::LoopsTo(loop_start) => self.demand_fair_cycle(loop_start),
        }
        let solved = self.solve()?;
        self.demands.list.truncate(demand_count);
        let mut set = |literals: &[Lit]| -> Bits {
            let numbered = (0..).zip(literals);
            numbered.filter(|&(_, &bit)| self.solver.holds(bit)).map(|(index, _)| index).collect()
        };
        Ok(solved.map(|()| {
            let letters = self.steps.iter().map(|step| set(&step.letter).cast()).collect();
            let choices = self.steps.iter().map(|step| set(&step.choices)).collect();
            (letters, Run::Latches { start: set(&self.steps[0].latches), choices })
        }))
    }

    /// Starts the next step, with the latches that the last one leads to.
    fn advance(&mut self) {
        let mut next = Gates::default();
        if self.steps.is_empty() {
            for latch in &self.system.latches {
                if let Some(reset) = latch.reset {
                    next.set(latch.variable, Lit::TRUE.negated_if(!reset));
                }
            }
        } else {
            for (latch, literal) in self.system.latches.iter().zip(self.successor()) {
                next.set(latch.variable, literal);
            }
        }
        self.last = next;
    }

    /// Demands that the last step has a successor, and gives its latches.
    fn successor(&mut self) -> Vec<Lit> {
        self.demand_signals(self.steps.len() - 1, &self.system.transitions);
        self.system.latches.iter().map(|latch| self.now(latch.next)).collect()
    }

    /// Adds the demands and the literals of the step that has been started.
    fn add_step(&mut self, letter_width: u32, letter: Guard, pins: &[Pin]) {
        let step = self.steps.len();
        let system = self.system;
        self.fix_variables(pins.iter().map(|pin| pin.guard).chain([letter]));
        for pin in pins {
            self.demand(pin.guard, || format!("step {step}: {}", pin.complaint));
        }
        if step == 0 {
            self.demand_signals(step, &system.initial);
        }
        self.demand_signals(step, &system.invariants);
        self.demand(letter, || format!("step {step}: {UNREADABLE}"));
        let pairs = system.compassion.iter();
        let literals = Step {
            letter: self.variables(Variable::first(letter_width.index())),
            latches: self.variables(system.latches.iter().map(|latch| latch.variable)),
            choices: self.variables(system.choices.clone()),
            justice: system.justice.iter().map(|signal| self.now(signal.guard)).collect(),
            compassion: pairs.map(|pair| (self.now(pair.enabled), self.now(pair.taken))).collect(),
            bad: system.bad.as_ref().map_or(Lit::FALSE, |bad| self.now(bad.guard)),
        };
        self.steps.push(literals);
    }

    /// Makes constants of the free variables that these guards force, and lets each observed
    /// proposition be its signal. Both only anticipate demands, so no way through the claim is lost.
    fn fix_variables(&mut self, demanded: impl Iterator<Item = Guard>) {
        let observed: IdSet<Variable> =
            self.system.observed.iter().map(|&(variable, _)| variable).collect();
        for (variable, value) in demanded.flat_map(|guard| gates::forced(self.logic, guard)) {
            if !observed.contains(variable) {
                self.last.set(variable, Lit::TRUE.negated_if(!value));
            }
        }
        for &(variable, signal) in &self.system.observed {
            let literal = self.now(signal);
            self.last.set(variable, literal);
        }
    }

    /// Demands that the system meets its bad state, if it has one.
    fn demand_bad_state(&mut self) {
        let Some(bad) = &self.system.bad else { return };
        let is_met = self.somewhere(0, |step| step.bad);
        self.demands.add(&mut self.cnf, is_met, || {
            format!("the bad-state property {} holds at no step", bad.name)
        });
    }

    /// Demands that the last step leads back to `loop_start`, and that the cycle is fair.
    fn demand_fair_cycle(&mut self, loop_start: usize) {
        let last = self.steps.len() - 1;
        let pairs = self.successor().into_iter().zip(&self.steps[loop_start].latches);
        let equal =
            pairs.map(|(after, &start)| self.cnf.choose(after, start, !start)).collect_vec();
        let is_back = self.cnf.and(equal);
        self.demands.add(&mut self.cnf, is_back, || unclosed(last, loop_start));
        for (index, signal) in self.system.justice.iter().enumerate() {
            let recurs = self.somewhere(loop_start, |step| step.justice[index]);
            let cause = || format!("{} holds nowhere in the cycle", signal.name);
            self.demands.add(&mut self.cnf, recurs, cause);
        }
        for (index, pair) in self.system.compassion.iter().enumerate() {
            let is_enabled = self.somewhere(loop_start, |step| step.compassion[index].0);
            let is_taken = self.somewhere(loop_start, |step| step.compassion[index].1);
            let is_fair = !self.cnf.and([is_enabled, !is_taken]);
            let cause = || format!("the cycle is unfair to {}", pair.name);
            self.demands.add(&mut self.cnf, is_fair, cause);
        }
    }

    /// Finds a model of all demands, or else the first one that cannot hold, by bisection.
    fn solve(&mut self) -> Result<Judged<()>> {
        self.solver.load(&mut self.cnf, self.meter)?;
        if self.solver.solve(&[self.demands.all()])? {
            return Ok(Ok(()));
        }
        let mut holding = 0;
        let mut failing = self.demands.list.len() - 1;
        while holding < failing {
            let middle = holding.midpoint(failing);
            if self.solver.solve(&[self.demands.list[middle].0])? {
                holding = middle + 1;
            } else {
                failing = middle;
            }
        }
        Ok(Err(self.demands.list[failing].1.clone()))
    }

    /// The literal of a guard at the last step.
    fn now(&mut self, guard: Guard) -> Lit {
        self.last.guard(&mut self.cnf, self.logic, guard)
    }

    /// The literals of variables at the last step.
    fn variables(&mut self, variables: impl Iterator<Item = Variable>) -> Vec<Lit> {
        variables.map(|variable| self.last.variable(&mut self.cnf, variable)).collect()
    }

    /// The literal that says that something holds at one of the steps from `first` on.
    fn somewhere(&mut self, first: usize, literal: impl Fn(&Step) -> Lit) -> Lit {
        !self.cnf.and(self.steps[first..].iter().map(|step| !literal(step)))
    }

    /// Demands a guard at the last step.
    fn demand(&mut self, guard: Guard, cause: impl FnOnce() -> String) {
        let literal = self.now(guard);
        self.demands.add(&mut self.cnf, literal, cause);
    }

    /// Demands constraints of the system at the last step, whose number is `step`.
    fn demand_signals(&mut self, step: usize, signals: &[Signal]) {
        for signal in signals {
            self.demand(signal.guard, || format!("step {step}: {} does not hold", signal.name));
        }
    }
}

/// The cause for a cycle that does not close.
pub fn unclosed(last: usize, loop_start: usize) -> String {
    format!("step {last}: after it, no run is back in its state of step {loop_start}")
}
