//! The product of all parts without alternation, built one part at a time and trimmed after each.

use std::ops::Range;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::digraph::{Arc, Digraph, NONE};
use super::emptiness::{Emptiness, reaching};
use super::factor::Factor;
use super::tableau::Tableau;
use crate::base::bits::Bits;
use crate::base::meter::{Halt, Meter, Metered};
use crate::base::{Numbering, number};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::classes;
use crate::model::acceptance::Acceptance;
use crate::model::problem::{Body, Objective, Part, Problem};
use crate::model::trace::{Run, Trace};

const BYTES_PER_ARC: usize = 110;
const BYTES_PER_STATE: usize = 80;
const MOST_ARCS: usize = 1 << 30;

/// An arc with the letter read on it.
pub type Step = (u32, Bits);

/// How the closed parts were multiplied.
#[derive(Clone, Default)]
pub struct Closed {
    /// For each closed part: its index, and for each track the track before and the part's edge.
    origins: Vec<(usize, Rc<Vec<(u32, u32)>>)>,
    part_count: usize,
    /// Their marks come first.
    pub mark_count: u32,
    pub acceptance: Acceptance,
}

/// Every state is reachable and reaches an accepting cycle. States are numbered by distance.
#[derive(Clone)]
pub struct Product {
    pub graph: Digraph,
    pub guards: Vec<Bdd>,
    /// For each arc, what the closed parts do on it.
    pub tracks: Vec<u32>,
    /// For each state, where the closed parts are.
    pub places: Vec<u32>,
    pub distance: Vec<u32>,
    /// As [`Emptiness::components`] gives them.
    pub components: Vec<Vec<u32>>,
    /// Whether each arc is in one of the components.
    pub cyclic: Vec<bool>,
    pub closed: Closed,
    /// Whether each guard is one letter, which stands for all that no part tells from it.
    pub has_single_letters: bool,
    mark_count: u32,
    /// The last arc of a shortest path to each state.
    arrival: Vec<u32>,
}

/// A product before its cycles are known.
#[derive(Default)]
struct Draft {
    arcs: Vec<Arc>,
    guards: Vec<Bdd>,
    tracks: Vec<u32>,
    places: Vec<u32>,
    distance: Vec<u32>,
}

impl Draft {
    fn push(&mut self, arc: Arc, guard: Bdd, track: u32) {
        self.arcs.push(arc);
        self.guards.push(guard);
        self.tracks.push(track);
    }
}

impl Product {
    pub fn new(problem: &Problem, diagrams: &mut Diagrams) -> Metered<Self> {
        let mut product = Self {
            graph: Digraph::new(
                1,
                [Arc::default()].into_iter(),
                Rc::new(vec![Bits::default()]),
                Acceptance::TRUE,
            ),
            guards: vec![Bdd::TRUE],
            tracks: vec![0],
            places: vec![0],
            distance: vec![0],
            components: vec![vec![0]],
            cyclic: vec![true],
            closed: Closed { part_count: problem.parts.len(), ..Closed::default() },
            has_single_letters: false,
            mark_count: 0,
            arrival: vec![NONE],
        };
        // Formulas come last, so that they see only the letters that the others allow.
        let order =
            |(_, part): &(usize, &Part)| (!part.closed, matches!(part.body, Body::Formula(_)));
        for (index, part) in problem.parts.iter().enumerate().sorted_by_key(order) {
            let bytes = product.graph.arc_count() * BYTES_PER_ARC;
            product = match &part.body {
                Body::Automaton(automaton) if !automaton.is_alternating() => {
                    product.times(&mut &**automaton, part.closed.then_some(index), diagrams)?
                }
                Body::Formula(formula) => {
                    product.times(&mut Tableau::new(formula)?, None, diagrams)?
                }
                _ => continue,
            };
            diagrams.meter.release(bytes);
        }
        Ok(product)
    }

    fn times(
        &self,
        factor: &mut impl Factor,
        closed_part: Option<usize>,
        diagrams: &mut Diagrams,
    ) -> Metered<Self> {
        let (meter, condition) = (diagrams.meter.clone(), factor.acceptance());
        let (offset, added_marks) = (self.mark_count, condition.mark_count());
        let read = diagrams.logic.support(factor.guards());
        let starts = (0..self.graph.state_count() as u32)
            .take_while(|&state| self.distance[state as usize] == 0);
        let initial = factor.initial();
        meter.hold(starts.clone().count().saturating_mul(initial.len() * BYTES_PER_STATE))?;
        let mut states: Numbering<(u32, u32)> = starts.cartesian_product(initial).collect();
        let mut draft = Draft { distance: vec![0; states.len()], ..Draft::default() };
        let (mut mark_pairs, mut origins) = (Numbering::default(), Vec::new());
        let (mut moves, mut known_moves, mut projections) =
            (Vec::new(), FxHashMap::<_, Range<usize>>::default(), FxHashMap::default());
        let mut source = 0;
        while let Some(&(left, right)) = states.get_index(source as usize) {
            let (first_arc, mut last) = (draft.arcs.len(), (Bdd::FALSE, Bdd::FALSE, 0..0));
            if self.graph.arc_count() == 1 {
                // No state of the factor comes twice.
                moves.clear();
                known_moves.clear();
            }
            for arc in self.graph.arcs_from(left) {
                let (guard, Arc { target, marks, .. }) =
                    (self.guards[arc as usize], self.graph.arc(arc));
                if guard != last.0 {
                    let seen = diagrams.project(guard, &read, &mut projections)?;
                    let mut span = moves.len()..moves.len();
                    if let Some(known) = known_moves.get(&(right, seen)) {
                        span = known.clone();
                    } else {
                        factor.moves(right, seen, diagrams, &mut moves)?;
                        span.end = moves.len();
                        known_moves.insert((right, seen), span.clone());
                    }
                    last = (guard, seen, span);
                }
                meter.tick(1 + 3 * last.2.len())?;
                meter.hold(last.2.len() * BYTES_PER_ARC)?;
                for step in &moves[last.2.clone()] {
                    let guard = if step.guard == last.1 {
                        guard
                    } else {
                        diagrams.and(guard, step.guard)?
                    };
                    let (target, marks) = (
                        number(&mut states, (target, step.target)),
                        number(&mut mark_pairs, (marks, step.marks)),
                    );
                    let track = self.tracks[arc as usize];
                    draft.push(
                        Arc { source, target, marks },
                        guard,
                        if closed_part.is_some() { origins.len() as u32 } else { track },
                    );
                    origins.extend(closed_part.map(|_| (track, step.edge)));
                }
            }
            meter.hold((states.len() - draft.distance.len()) * BYTES_PER_STATE)?;
            if first_arc > MOST_ARCS {
                return Err(Halt::OutOfMemory);
            }
            draft.distance.resize(states.len(), draft.distance[source as usize] + 1);
            draft.places.push(if closed_part.is_some() {
                source
            } else {
                self.places[left as usize]
            });
            source += 1;
        }
        let joined = |&(left, right): &(u32, u32)| {
            let shifted = factor
                .marks(right)
                .iter()
                .filter(|&mark| mark < added_marks)
                .map(|mark| mark + offset);
            self.graph.mark_sets[left as usize].union(&shifted.collect())
        };
        let acceptance =
            Acceptance::all([self.graph.acceptance.clone(), condition.shifted(offset)]);
        let mut closed = self.closed.clone();
        if let Some(index) = closed_part {
            closed.origins.push((index, Rc::new(origins)));
            (closed.mark_count, closed.acceptance) = (offset + added_marks, acceptance.clone());
        }
        Self::trimmed(
            draft,
            Rc::new(mark_pairs.iter().map(joined).collect()),
            acceptance,
            closed,
            offset + added_marks,
            &meter,
        )
    }

    fn trimmed(
        draft: Draft,
        mark_sets: Rc<Vec<Bits>>,
        acceptance: Acceptance,
        closed: Closed,
        mark_count: u32,
        meter: &Meter,
    ) -> Metered<Self> {
        let Draft { arcs, mut guards, mut tracks, mut places, mut distance } = draft;
        let mut graph = Digraph::new(places.len(), arcs.iter().copied(), mark_sets, acceptance);
        drop(arcs);
        let mut components = Emptiness::new(&graph, meter)
            .components(graph.all_arcs().collect(), &graph.acceptance)?;
        let useful = reaching(&graph, &components);
        if useful.contains(&false) {
            let kept: Vec<bool> =
                graph.arcs().iter().map(|arc| useful[arc.target as usize]).collect();
            let (state_number, arc_number) = (renumbering(&useful), renumbering(&kept));
            let arcs = graph.arcs().iter().filter(|arc| useful[arc.target as usize]);
            let arcs = arcs.map(|&arc| Arc {
                source: state_number[arc.source as usize],
                target: state_number[arc.target as usize],
                ..arc
            });
            retain(&mut guards, &kept);
            retain(&mut tracks, &kept);
            retain(&mut places, &useful);
            retain(&mut distance, &useful);
            components.iter_mut().flatten().for_each(|arc| *arc = arc_number[*arc as usize]);
            graph = Digraph::new(
                places.len(),
                arcs,
                Rc::clone(&graph.mark_sets),
                graph.acceptance.clone(),
            );
        }
        let (mut cyclic, mut arrival) = (vec![false; graph.arc_count()], vec![NONE; places.len()]);
        components.iter().flatten().for_each(|&arc| cyclic[arc as usize] = true);
        for (index, arc) in graph
            .arcs()
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, arc)| distance[arc.target as usize] > 0)
        {
            arrival[arc.target as usize] = index as u32;
        }
        Ok(Self {
            graph,
            guards,
            tracks,
            places,
            distance,
            components,
            cyclic,
            closed,
            has_single_letters: false,
            mark_count,
            arrival,
        })
    }

    /// The same product with one arc for each class of letters. No class is told apart by the
    /// `extra` guards; without those, a class that enables less than another is left out.
    pub fn by_letters(&self, extra: &[Bdd], width: u32, diagrams: &mut Diagrams) -> Metered<Self> {
        let guards: Numbering<Bdd> = self.guards.iter().copied().collect();
        let mut classes =
            classes(diagrams, &guards.iter().chain(extra).copied().collect_vec(), Bdd::TRUE)?;
        if extra.is_empty() {
            super::splitter::keep_maximal(&mut classes, &diagrams.meter)?;
        }
        let mut letters = vec![Vec::new(); guards.len() + extra.len()];
        for class in classes {
            let letter = diagrams
                .cube((0..width).map(|variable| (variable, class.letter.contains(variable))))?;
            diagrams.meter.tick(width as usize + class.enabled.len())?;
            class.enabled.iter().for_each(|&guard| letters[guard as usize].push(letter));
        }
        let mut draft = Draft {
            places: self.places.clone(),
            distance: self.distance.clone(),
            ..Draft::default()
        };
        for (index, (&arc, guard)) in self.graph.arcs().iter().zip(&self.guards).enumerate() {
            let letters = guards.get_index_of(guard).map_or(&[][..], |guard| &letters[guard]);
            diagrams.meter.tick(10 * letters.len())?;
            diagrams.meter.hold(BYTES_PER_ARC * letters.len())?;
            letters.iter().for_each(|&letter| draft.push(arc, letter, self.tracks[index]));
        }
        let (mark_sets, acceptance) =
            (Rc::clone(&self.graph.mark_sets), self.graph.acceptance.clone());
        let product = Self::trimmed(
            draft,
            mark_sets,
            acceptance,
            self.closed.clone(),
            self.mark_count,
            &diagrams.meter,
        )?;
        Ok(Self { has_single_letters: true, ..product })
    }

    /// What it costs to start the cycle at each state.
    pub fn entry_costs(&self, objective: Objective) -> Vec<u32> {
        match objective {
            Objective::Total => self.distance.clone(),
            Objective::Cycle => vec![0; self.distance.len()],
        }
    }

    fn step(&self, arc: u32, diagrams: &Diagrams) -> Step {
        (arc, diagrams.witness(self.guards[arc as usize]))
    }

    /// A shortest way to the state.
    pub fn stem(&self, state: u32, diagrams: &Diagrams) -> Vec<Step> {
        let arrival = |state: u32| Some(self.arrival[state as usize]).filter(|&arc| arc != NONE);
        let arcs =
            std::iter::successors(arrival(state), |&arc| arrival(self.graph.arc(arc).source))
                .collect_vec();
        arcs.into_iter().rev().map(|arc| self.step(arc, diagrams)).collect()
    }

    /// The shortest run that goes round this cycle.
    pub fn run(&self, cycle: &[u32], diagrams: &Diagrams) -> Trace {
        let mut cycle = cycle.to_vec();
        let nearest = cycle.iter().position_min().unwrap_or(0);
        cycle.rotate_left(nearest);
        self.trace(
            self.stem(self.graph.arc(cycle[0]).source, diagrams),
            cycle.iter().map(|&arc| self.step(arc, diagrams)).collect(),
        )
    }

    /// Only the tracks of the arcs count, so those of the cycle may come from any lap.
    pub fn trace(&self, stem: Vec<Step>, cycle: Vec<Step>) -> Trace {
        let loop_start = stem.len();
        let (mut tracks, letters): (Vec<_>, _) = stem
            .into_iter()
            .chain(cycle)
            .map(|(arc, letter)| (self.tracks[arc as usize], letter))
            .unzip();
        let mut runs = vec![Run::Free; self.closed.part_count];
        for (part, origins) in self.closed.origins.iter().rev() {
            let edges;
            (tracks, edges) = tracks.iter().map(|&track| origins[track as usize]).unzip();
            runs[*part] = Run::Edges(edges);
        }
        Trace { letters, loop_start, runs }
    }
}

/// The number that each item has among those kept.
fn renumbering(kept: &[bool]) -> Vec<u32> {
    kept.iter()
        .scan(0, |next, &kept| Some(std::mem::replace(next, *next + u32::from(kept))))
        .collect()
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
