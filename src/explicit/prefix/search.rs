//! The shortest prefix, by breadth-first search.
//!
//! A node is a state of each system together with the progress of the observers. Those are
//! deterministic, so two prefixes that reach the same node have the same future, and only the
//! first needs to be followed. When no new node is left, there is no prefix.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::observers::{Observers, Situation};
use crate::base::Numbering;
use crate::base::bits::Letter;
use crate::base::ids::{EdgeId, Mark, State};
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::Bdd;
use crate::model::automaton::Automaton;
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Body, Problem};
use crate::model::witness::{Path, Run, Witness};

/// A state of each system.
type States = SmallVec<[State; 2]>;

/// An edge of each system.
type Edges = SmallVec<[EdgeId; 2]>;

/// What a node costs with the step into it, and with the slack of their tables.
const BYTES_PER_NODE: usize = 200;

/// The letters that the observers tell apart, each with the situation that it leads to.
type Continuations = Rc<Vec<(Letter, Situation)>>;

/// A closed part.
struct System<'a> {
    automaton: &'a Automaton,
    /// Whether a prefix can end only on an edge with mark 0, as in an expanded transition system.
    ends_on_mark: bool,
}

/// The last step of a shortest path to a node.
struct Arrival {
    from: usize,
    edges: Edges,
    letter: Letter,
}

struct Search<'a> {
    systems: Vec<System<'a>>,
    observers: Observers,
    meter: Meter,
    /// In the order of their distance.
    nodes: Numbering<(States, Situation)>,
    /// One for each node; `None` for the initial ones.
    arrivals: Vec<Option<Arrival>>,
    continuations: FxHashMap<(Situation, Bdd), Continuations>,
}

/// Closes the interval, or shows that no prefix has at most `longest` steps. `expanded` is
/// `original` with its parts' states listed, at least for so many steps.
pub fn search(
    original: &Problem,
    expanded: &Problem,
    longest: usize,
    bounds: &dyn Bounds,
    meter: &Meter,
) -> Metered<()> {
    let mut search = Search::new(original, expanded, meter)?;
    let mut level = 0..search.nodes.len();
    for length in 1.. {
        if level.is_empty() {
            bounds.refute(Method::Subsets);
            break;
        }
        bounds.raise(length, Method::Subsets);
        if bounds.is_closed() || length > longest {
            break;
        }
        for node in level.clone() {
            if let Some(last) = search.follow(node)? {
                bounds.offer(Witness::Finite(search.path(expanded, &last)), Method::Subsets);
                return Ok(());
            }
        }
        level = level.end..search.nodes.len();
    }
    Ok(())
}

impl<'a> Search<'a> {
    /// The search with its initial nodes.
    fn new(original: &Problem, expanded: &'a Problem, meter: &Meter) -> Metered<Self> {
        let mut systems = Vec::new();
        for (part, was) in expanded.parts.iter().zip(&original.parts) {
            if let (Body::Automaton(automaton), true) = (&part.body, part.closed) {
                systems
                    .push(System { automaton, ends_on_mark: matches!(was.body, Body::System(_)) });
            }
        }
        let mut observers = Observers::new(expanded, meter)?;
        let mut nodes = Numbering::default();
        if let Some(situation) = observers.start()? {
            let starts = systems.iter().map(|system| system.automaton.initial.iter());
            for starts in starts.multi_cartesian_product() {
                meter.tick(1 + starts.len())?;
                meter.hold(BYTES_PER_NODE)?;
                nodes.insert((starts.iter().map(|start| start.state()).collect(), situation));
            }
        }
        let arrivals = nodes.iter().map(|_| None).collect();
        let continuations = FxHashMap::default();
        Ok(Self { systems, observers, meter: meter.clone(), nodes, arrivals, continuations })
    }

    /// Adds the successors of a node, or gives a step from it that ends a prefix.
    fn follow(&mut self, node: usize) -> Metered<Option<Arrival>> {
        let (states, situation) = self.nodes[node].clone();
        for (edges, letters) in self.joint_edges(&states)? {
            let mut targets = States::new();
            let mut may_end = true;
            for (system, &edge) in self.systems.iter().zip(&edges) {
                let edge = system.automaton.edge(edge);
                targets.push(edge.target.state());
                may_end &=
                    !system.ends_on_mark || system.automaton.marks(edge).contains(Mark::FIRST);
            }
            for (letter, next) in self.continuations(situation, letters)?.iter() {
                self.meter.tick(4)?;
                let arrival =
                    || Arrival { from: node, edges: edges.clone(), letter: letter.clone() };
                if may_end && self.observers.is_certain(*next) {
                    return Ok(Some(arrival()));
                } else if self.nodes.insert((targets.clone(), *next)) {
                    self.meter.hold(BYTES_PER_NODE + letter.bytes())?;
                    self.arrivals.push(Some(arrival()));
                }
            }
        }
        Ok(None)
    }

    /// The edges that the systems can take together, each with the letters that they all read.
    fn joint_edges(&mut self, states: &States) -> Metered<Vec<(Edges, Bdd)>> {
        let mut joint = vec![(Edges::new(), self.observers.letters()?)];
        let diagrams = &mut self.observers.diagrams;
        for (system, &state) in self.systems.iter().zip(states) {
            let mut extended = Vec::new();
            for (index, edge) in system.automaton.numbered_edges(state) {
                self.meter.tick(joint.len())?;
                let guard = diagrams.of(edge.guard)?;
                for (edges, letters) in &joint {
                    let letters = diagrams.and(*letters, guard)?;
                    if letters != Bdd::FALSE {
                        extended.push((edges.iter().copied().chain([index]).collect(), letters));
                    }
                }
            }
            joint = extended;
        }
        Ok(joint)
    }

    /// Where these letters lead. Large systems have few guards, so this is worked out seldom.
    fn continuations(&mut self, situation: Situation, letters: Bdd) -> Metered<Continuations> {
        if let Some(known) = self.continuations.get(&(situation, letters)) {
            return Ok(Rc::clone(known));
        }
        let found = Rc::new(self.observers.successors(situation, letters)?);
        self.meter.hold(BYTES_PER_NODE * (1 + found.len()))?;
        self.continuations.insert((situation, letters), Rc::clone(&found));
        Ok(found)
    }

    /// The path that ends in this step.
    fn path(&self, problem: &Problem, last: &Arrival) -> Path {
        let earlier = |step: &&Arrival| self.arrivals[step.from].as_ref();
        let mut steps = std::iter::successors(Some(last), earlier).collect_vec();
        steps.reverse();
        let mut runs = vec![Run::Free; problem.parts.len()];
        for (system, part) in problem.parts.iter().positions(|part| part.closed).enumerate() {
            runs[part] = Run::Edges(steps.iter().map(|step| step.edges[system]).collect());
        }
        Path { letters: steps.iter().map(|step| step.letter.clone()).collect(), runs }
    }
}
