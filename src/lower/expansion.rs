//! Expands circuits and concurrent automata into automata, one state for each configuration.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::diagrams::{Bdd, Diagrams};
use super::letters::regions;
use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::concurrent::Concurrent;
use crate::model::logic::{Gate, Guard, Logic};
use crate::model::problem::{Body, Part, Problem};
use crate::model::reduction::Reduction;
use crate::model::system::TransitionSystem;
use crate::model::witness::{Run, Witness};

/// A problem in which some parts were replaced by automata.
#[derive(Clone)]
pub struct Expanded {
    pub problem: Problem,
    /// For each part that was a circuit, the latches of its initial states.
    initial_latches: Vec<Option<Vec<Bits>>>,
}

impl Expanded {
    /// Expands the parts that `wanted` selects.
    pub fn new(problem: &Problem, wanted: impl Fn(&Part) -> bool, meter: &Meter) -> Metered<Self> {
        let mut explicit =
            Self { problem: problem.clone(), initial_latches: vec![None; problem.parts.len()] };
        for (index, part) in problem.parts.iter().enumerate().filter(|(_, part)| wanted(part)) {
            if !matches!(part.body, Body::System(_) | Body::Concurrent(_)) {
                continue;
            }
            let mut expansion = Expansion {
                source: &problem.logic,
                target: Arc::make_mut(&mut explicit.problem.logic),
                letter_width: problem.alphabet.width(),
                diagrams: Diagrams::new(&problem.logic, meter),
                written: FxHashMap::default(),
                builder: AutomatonBuilder::default(),
                states: Numbering::default(),
            };
            let acceptance = match &part.body {
                Body::System(circuit) => expansion.circuit(circuit)?,
                Body::Concurrent(automaton) => expansion.concurrent(automaton)?,
                _ => continue,
            };
            let automaton: Automaton = expansion.builder.finish(acceptance);
            let initial = expansion.states.into_iter().take(automaton.initial.len());
            explicit.initial_latches[index] = part.closed.then(|| initial.collect());
            explicit.problem.parts[index].body = Body::Automaton(Arc::new(automaton));
        }
        Ok(explicit)
    }
}

impl Reduction for Expanded {
    fn problem(&self) -> &Problem {
        &self.problem
    }

    fn keeps_lengths(&self) -> bool {
        true
    }

    fn lift(&self, mut witness: Witness) -> Witness {
        let Some(path) = witness.path_mut() else { return witness };
        for ((run, part), initial) in
            path.runs.iter_mut().zip(&self.problem.parts).zip(&self.initial_latches)
        {
            if let (Run::Edges(edges), Body::Automaton(automaton), Some(initial)) =
                (&*run, &part.body, initial)
            {
                let start = automaton.edges.row_of(edges[0] as usize);
                *run = Run::Latches { start: initial[start as usize].clone(), choices: Vec::new() };
            }
        }
        witness
    }
}

struct Expansion<'a> {
    source: &'a Logic,
    target: &'a mut Logic,
    letter_width: u32,
    diagrams: Diagrams,
    written: FxHashMap<Bdd, Guard>,
    builder: AutomatonBuilder,
    /// The latches that are set, or the states that are occupied. The initial ones come first.
    states: Numbering<Bits>,
}

impl Expansion<'_> {
    fn circuit(&mut self, circuit: &TransitionSystem) -> Metered<Acceptance> {
        let latches = circuit.latches.len() as u32;
        let resets = (0..).zip(&circuit.latches).map(|(index, latch)| match latch.reset {
            Some(value) => vec![value.then_some(index)],
            None => vec![None, Some(index)],
        });
        self.start(
            resets.multi_cartesian_product().map(|set| set.into_iter().flatten().collect()),
        )?;
        let outputs = circuit
            .latches
            .iter()
            .map(|latch| latch.next)
            .chain(circuit.justice.iter().map(|signal| signal.guard));
        let guards = circuit.constraints().map(|signal| signal.guard).chain(outputs).collect_vec();
        let cone = self.source.cone(guards.iter().copied());
        let mut source = 0;
        while let Some(state) = self.states.get_index(source as usize).cloned() {
            let functions = self.evaluate(&cone, &guards, |variable| {
                circuit.latch_of(variable).is_some_and(|latch| state.contains(latch))
            })?;
            let (constraints, outputs) = functions.split_at(circuit.constraints().count());
            let allowed =
                constraints.iter().try_fold(Bdd::TRUE, |all, &one| self.diagrams.and(all, one))?;
            for (letters, high) in regions(&mut self.diagrams, outputs, allowed)? {
                let marks = high.iter().filter_map(|output| output.checked_sub(latches)).collect();
                self.edge(
                    source,
                    letters,
                    high.iter().filter(|&output| output < latches).collect(),
                    &marks,
                )?;
            }
            source += 1;
        }
        Ok(Acceptance::all((0..circuit.justice.len() as u32).map(Acceptance::Inf)))
    }

    fn concurrent(&mut self, automaton: &Concurrent) -> Metered<Acceptance> {
        let initial = automaton.components.iter().map(|component| component.initial.clone());
        self.start(initial.multi_cartesian_product().map(Bits::from_iter))?;
        let moves = automaton.components.iter().flat_map(|component| &component.moves);
        let guards = moves.map(|step| step.guard).chain([automaton.accepting]).collect_vec();
        let cone = self.source.cone(guards.iter().copied());
        let mut source = 0;
        while let Some(state) = self.states.get_index(source as usize).cloned() {
            let occupied = |variable: u32| {
                variable.checked_sub(automaton.first_variable).is_some_and(|at| state.contains(at))
            };
            let mut functions = self.evaluate(&cone, &guards, occupied)?.into_iter();
            let mut successors = vec![(Bdd::TRUE, Bits::default())];
            for component in &automaton.components {
                let moves = component.moves.iter().zip(functions.by_ref());
                let moves = moves.filter(|(step, _)| state.contains(step.source)).collect_vec();
                let mut extended = Vec::new();
                for ((letters, targets), (step, guard)) in
                    successors.iter().cartesian_product(&moves)
                {
                    self.diagrams.meter.tick(20)?;
                    let letters = self.diagrams.and(*letters, *guard)?;
                    if letters != Bdd::FALSE {
                        self.diagrams.meter.hold(2 * targets.bytes())?;
                        extended.push((letters, targets.union(&Bits::single(step.target))));
                    }
                }
                self.diagrams.meter.release(48 * successors.len());
                successors = extended;
            }
            let marks = Bits::from_iter((functions.next() == Some(Bdd::TRUE)).then_some(0));
            for (letters, targets) in successors {
                self.edge(source, letters, targets, &marks)?;
            }
            source += 1;
        }
        Ok(Acceptance::Inf(0))
    }

    fn start(&mut self, initial: impl Iterator<Item = Bits>) -> Metered<()> {
        for state in initial {
            self.diagrams.meter.tick(10 * state.bytes())?;
            self.diagrams.meter.hold(3 * state.bytes())?;
            if let (index, true) = self.states.insert_full(state) {
                self.builder.start(index as u32);
            }
        }
        Ok(())
    }

    fn edge(&mut self, source: u32, letters: Bdd, target: Bits, marks: &Bits) -> Metered<()> {
        self.diagrams.meter.tick(10)?;
        self.diagrams.meter.hold(100 + target.bytes())?;
        let guard = self.diagrams.to_guard(letters, self.target, &mut self.written);
        self.builder.edge(source, guard, number(&mut self.states, target), marks);
        Ok(())
    }

    /// The guards as functions of the letter, with the variables beyond it fixed by `state`.
    fn evaluate(
        &mut self,
        cone: &[Guard],
        guards: &[Guard],
        state: impl Fn(u32) -> bool,
    ) -> Metered<Vec<Bdd>> {
        self.diagrams.meter.tick(cone.len())?;
        let mut functions = vec![Bdd::FALSE; cone.last().map_or(0, |last| last.gate() + 1)];
        let of = |functions: &[Bdd], guard: Guard| {
            functions[guard.gate()].negated_if(guard.is_negated())
        };
        for &gate in cone {
            functions[gate.gate()] = match self.source.gate(gate) {
                Gate::False => Bdd::FALSE,
                Gate::Variable(variable) if variable < self.letter_width => {
                    self.diagrams.variable(variable)?
                }
                Gate::Variable(variable) => Bdd::FALSE.negated_if(state(variable)),
                Gate::And(a, b) => self.diagrams.and(of(&functions, a), of(&functions, b))?,
            };
        }
        Ok(guards.iter().map(|&guard| of(&functions, guard)).collect())
    }
}
