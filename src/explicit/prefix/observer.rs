//! Follows a prefix through one automaton, by the subset construction, as far as it is asked to.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::outcomes;
use crate::base::bits::{Letter, Marks};
use crate::base::ids::{Id, Interner, State};
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::regions;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::{Guard, Logic};
use crate::model::problem::Problem;

/// States that must all accept. Without alternation it is one.
type Group = SmallVec<[State; 2]>;

/// The groups that the automaton can choose from after a prefix, sorted. None holds another.
type Groups = Vec<Group>;

/// What a group costs in the table of an observer, with its slack.
const BYTES_PER_GROUP: usize = 48;

/// Where an observer is after some prefix. It is `None` once the outcome has become impossible,
/// and then stays so.
pub type Progress = Option<u32>;

/// How an observer knows that its outcome is still possible.
pub enum Test {
    /// The outcome is acceptance, and every state has a word that it accepts. So any state will do.
    AnyState,
    /// It has to ask the graph engine about each set of groups.
    Search { context: Problem, is_letter: Guard, accepted: bool },
}

/// A deterministic automaton that knows whether some continuation has a given outcome.
pub struct Observer {
    automaton: Arc<Automaton>,
    test: Test,
    reached: Numbering<Groups>,
    /// For each of those, whether the outcome is still possible.
    is_possible: Vec<bool>,
}

impl Observer {
    /// No state is made until it is asked for.
    pub fn new(automaton: Arc<Automaton>, test: Test) -> Self {
        Self { automaton, test, reached: Numbering::default(), is_possible: Vec::new() }
    }

    /// Where it is before any letter.
    pub fn start(&mut self, meter: &Meter) -> Metered<Progress> {
        let starts = self.automaton.initial.iter();
        self.enter(starts.map(|start| self.automaton.members(start).into()).collect(), meter)
    }

    /// The guards that decide where it goes from here.
    pub fn guards(&self, at: u32, diagrams: &mut Diagrams) -> Metered<Vec<Bdd>> {
        let states = self.reached[at as usize].iter().flatten();
        let edges = states.flat_map(|&state| self.automaton.edges.row(state));
        diagrams.meter.tick(edges.clone().count())?;
        edges.map(|edge| edge.guard).unique().map(|guard| diagrams.of(guard)).collect()
    }

    /// Where it goes from here on this letter. Each state of a group takes an edge of its own.
    pub fn step(&mut self, at: u32, letter: &Letter, diagrams: &mut Diagrams) -> Metered<Progress> {
        let mut next = Groups::new();
        for group in &self.reached[at as usize] {
            let mut choices = vec![Group::new()];
            for &state in group {
                let mut extended = Vec::new();
                for edge in self.automaton.edges.row(state) {
                    diagrams.meter.tick(1 + choices.len())?;
                    let guard = diagrams.of(edge.guard)?;
                    if diagrams.holds(guard, letter) {
                        let targets = self.automaton.members(&edge.target);
                        let joined = |chosen: &Group| {
                            chosen.iter().merge(targets).dedup().copied().collect()
                        };
                        extended.extend(choices.iter().map(joined));
                    }
                }
                choices = extended;
            }
            next.append(&mut choices);
        }
        self.enter(next, &diagrams.meter)
    }

    /// Numbers the groups, and finds out once what they leave possible.
    fn enter(&mut self, mut groups: Groups, meter: &Meter) -> Metered<Progress> {
        groups.sort_unstable();
        groups.dedup();
        if self.automaton.is_alternating() {
            meter.tick(groups.len() * groups.len())?;
            let all = groups.clone();
            let holds =
                |large: &Group, small: &Group| small.iter().all(|state| large.contains(state));
            groups.retain(|group| !all.iter().any(|other| other != group && holds(group, other)));
        }
        if !self.reached.contains(&groups) {
            meter.hold(BYTES_PER_GROUP * (2 + groups.len()))?;
            let is_possible = self.leaves_possible(&groups, meter)?;
            self.is_possible.push(is_possible);
        }
        let at = number(&mut self.reached, groups);
        Ok(self.is_possible[at as usize].then_some(at))
    }

    fn leaves_possible(&self, groups: &Groups, meter: &Meter) -> Metered<bool> {
        let Test::Search { context, is_letter, accepted } = &self.test else {
            return Ok(!groups.is_empty());
        };
        if groups.is_empty() {
            return Ok(!accepted);
        }
        meter.tick(10 * self.automaton.edges.items().len())?;
        let mut builder = AutomatonBuilder::default();
        for group in groups {
            let start = builder.group(group.to_vec());
            builder.start(start);
        }
        for (source, edge) in self.automaton.all_edges() {
            let target = builder.group(self.automaton.members(&edge.target).to_vec());
            builder.edge(source, edge.guard, target, self.automaton.marks(edge));
        }
        let rest = builder.finish(self.automaton.acceptance.clone());
        outcomes::is_possible(context, *is_letter, rest, *accepted, meter)
    }

    /// An automaton without alternation that has a run on a prefix exactly while the outcome is
    /// possible. New guards go into `logic`.
    pub fn into_automaton(
        mut self,
        diagrams: &mut Diagrams,
        logic: &mut Logic,
    ) -> Metered<Arc<Automaton>> {
        let Test::Search { .. } = self.test else { return Ok(self.automaton) };
        let mut builder = AutomatonBuilder::default();
        let mut written = FxHashMap::default();
        let mut states = Interner::<State, _>::from_iter(self.start(&diagrams.meter)?);
        if states.len() > 0 {
            builder.start(State::FIRST);
        }
        let mut source = State::FIRST;
        while let Some(&at) = states.get(source) {
            let guards = self.guards(at, diagrams)?;
            for (letters, _) in regions(diagrams, &guards, Bdd::TRUE)? {
                if let Some(next) = self.step(at, &diagrams.witness(letters), diagrams)? {
                    let guard = diagrams.to_guard(letters, logic, &mut written);
                    builder.edge(source, guard, states.intern(next), &Marks::default());
                }
            }
            source = source.following();
        }
        Ok(Arc::new(builder.finish(Acceptance::TRUE)))
    }
}
