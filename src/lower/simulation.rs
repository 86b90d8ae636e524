//! Shrinks an open automaton by direct simulation, which keeps its language.
//!
//! A state simulates another if it can answer each of that one's edges with the same letter, marks
//! that are as good, and a target that simulates again. It can then follow any accepting run of the
//! other with one of its own. So states that simulate each other are merged, and an edge goes if a
//! better one leaves the same state.
//!
//! The relation is a greatest fixed point. It starts full and only loses pairs that fail. A pair
//! can fail only after the states that simulate one of its targets have become fewer, so only the
//! edges into such a target are looked at again.

use std::sync::Arc;

use itertools::Itertools;

use super::diagrams::{Bdd, Diagrams};
use super::letters::classes;
use crate::base::bits::{Bits, IdSet, Marks};
use crate::base::ids::{EdgeId, Id, IdRange, IdVec, Interner, State};
use crate::base::meter::{Meter, Metered};
use crate::base::{IdRows, Numbering};
use crate::model::automaton::{Automaton, AutomatonBuilder, Edge};
use crate::model::logic::Guard;
use crate::model::problem::{Body, Problem};

/// Simulation takes quadratic time, and is given up after about a second.
const SIMULATION_TICKS: u64 = 100_000_000;

/// For each state, those that simulate it.
type Simulation = IdVec<State, IdSet<State>>;

/// Under `--not` no cheap bound closes the interval, and profiles grow with the square of the
/// automata, so there it pays to shrink the open ones first.
pub fn reduced_for_inclusion(problem: &Problem, meter: &Meter) -> Metered<Problem> {
    if !problem.has(|body| matches!(body, Body::Complement(_))) {
        return Ok(problem.clone());
    }
    let mut parts = problem.parts.clone();
    let mut diagrams = Diagrams::new(&problem.logic, meter);
    for part in parts.iter_mut().filter(|part| !part.closed) {
        if let Body::Automaton(automaton) | Body::Complement(automaton) = &mut part.body
            && !automaton.is_alternating()
            && let Some(smaller) =
                meter.attempt(SIMULATION_TICKS, || reduced(automaton, &mut diagrams))?
        {
            *automaton = Arc::new(smaller);
        }
    }
    Ok(problem.with_parts(parts))
}

/// The automaton must have no alternation. Time and memory are quadratic.
pub fn reduced(automaton: &Automaton, diagrams: &mut Diagrams) -> Metered<Automaton> {
    let meter = diagrams.meter.clone();
    meter.tick(automaton.state_count().pow(2) / 8)?;
    let edges = Edges::new(automaton, diagrams)?;
    let simulation = edges.simulation(&meter)?;
    edges.quotient(&simulation, &meter)
}

/// The edges of an automaton, in a form in which they are cheap to compare.
struct Edges<'a> {
    automaton: &'a Automaton,
    sources: IdVec<EdgeId, State>,
    /// The number of each edge's guard among the distinct ones.
    guards: IdVec<EdgeId, u32>,
    /// The classes of letters that satisfy each distinct guard.
    letters: IdVec<u32, Bits>,
    /// The marks that can do harm.
    fin: Marks,
}

impl<'a> Edges<'a> {
    fn new(automaton: &'a Automaton, diagrams: &mut Diagrams) -> Metered<Self> {
        let mut distinct = Interner::<u32, Guard>::default();
        let guards = automaton.all_edges().map(|(_, edge)| distinct.intern(edge.guard)).collect();
        let functions: Vec<_> = distinct.values().map(|&guard| diagrams.of(guard)).try_collect()?;
        let mut letters = IdVec::filled(Bits::default(), distinct.len());
        for (letter, class) in (0..).zip(classes(diagrams, &functions, Bdd::TRUE)?) {
            for guard in class.enabled {
                letters[guard].insert(letter);
            }
        }
        let sources = automaton.all_edges().map(|(source, _)| source).collect();
        Ok(Self { automaton, sources, guards, letters, fin: automaton.acceptance.mentioned().fin })
    }

    fn edge(&self, edge: EdgeId) -> &Edge {
        &self.automaton.edges.items()[edge.index()]
    }

    fn target(&self, edge: EdgeId) -> State {
        self.edge(edge).target.state()
    }

    fn letters(&self, edge: EdgeId) -> &Bits {
        &self.letters[self.guards[edge]]
    }

    /// Whether `better` has all marks of `edge`, and no harmful one besides.
    fn has_marks_as_good(&self, better: EdgeId, edge: EdgeId) -> bool {
        let better = self.edge(better);
        let edge = self.edge(edge);
        better.marks == edge.marks || {
            let more = self.automaton.marks(better);
            let marks = self.automaton.marks(edge);
            marks.is_subset(more) && !more.without(marks).meets(&self.fin)
        }
    }

    /// The greatest direct simulation.
    fn simulation(&self, meter: &Meter) -> Metered<Simulation> {
        let states = self.automaton.state_count();
        let arriving =
            IdRows::new(states, self.sources.ids().map(|edge| (self.target(edge), edge)));
        let mut simulating = Simulation::filled(State::first(states).collect(), states);
        let mut changed: Numbering<State> = State::first(states).collect();
        while let Some(target) = changed.pop() {
            let answers = simulating[target].iter().flat_map(|better| arriving.row(better));
            let answers = answers.map(|&answer| (answer, self.letters(answer))).collect_vec();
            // Edges with the same guard and marks have the same answers.
            let label = |&edge: &EdgeId| (self.edge(edge).guard, self.edge(edge).marks);
            let challenges =
                arriving.row(target).iter().copied().sorted_by_key(label).collect_vec();
            for alike in challenges.chunk_by(|a, b| label(a) == label(b)) {
                for letter in self.letters(alike[0]).iter() {
                    meter.tick(answers.len() + alike.len() * (1 + states / 64))?;
                    let fitting = answers.iter().filter(|(answer, letters)| {
                        letters.contains(letter) && self.has_marks_as_good(*answer, alike[0])
                    });
                    let able: IdSet<State> = fitting.map(|&(edge, _)| self.sources[edge]).collect();
                    for source in alike.iter().map(|&edge| self.sources[edge]) {
                        if !simulating[source].is_subset(&able) {
                            simulating[source] = simulating[source].intersection(&able);
                            changed.insert(source);
                        }
                    }
                }
            }
        }
        Ok(simulating)
    }

    /// The reachable part of the automaton with one state of each class, and only the best edges.
    fn quotient(&self, simulating: &Simulation, meter: &Meter) -> Metered<Automaton> {
        let automaton = self.automaton;
        let first_equivalent = |(state, better): (State, &IdSet<State>)| {
            better.iter().find(|&other| simulating[other].contains(state)).unwrap_or(state)
        };
        let representative: IdVec<State, State> =
            simulating.entries().map(first_equivalent).collect();
        let covers = |better: EdgeId, edge: EdgeId| {
            simulating[self.target(edge)].contains(self.target(better))
                && self.letters(edge).is_subset(self.letters(better))
                && self.has_marks_as_good(better, edge)
        };
        let mut kept = Interner::<State, State>::default();
        let mut builder = AutomatonBuilder::default();
        for start in &automaton.initial {
            builder.start(kept.intern(representative[start.state()]));
        }
        let mut source = State::FIRST;
        while let Some(&state) = kept.get(source) {
            let edges = IdRange::<EdgeId>::new(automaton.edges.span(state));
            meter.tick(edges.len().pow(2))?;
            for id in edges.clone() {
                // Of edges that cover each other, the first stays.
                let replaces = |other| covers(other, id) && (other < id || !covers(id, other));
                if !edges.clone().any(replaces) {
                    let target = kept.intern(representative[self.target(id)]);
                    let edge = self.edge(id);
                    builder.edge(source, edge.guard, target, automaton.marks(edge));
                }
            }
            source = source.following();
        }
        Ok(builder.finish(automaton.acceptance.clone()))
    }
}
