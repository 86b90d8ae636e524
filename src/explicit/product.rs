//! The product of all parts without alternation, and the lassos that its paths stand for.

use std::rc::Rc;

use itertools::Itertools;

use super::digraph::{Digraph, NONE};
use super::draft::{BYTES_PER_ARC, Closed, Draft};
use super::tableau::Tableau;
use crate::base::Numbering;
use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::classes;
use crate::model::acceptance::Acceptance;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::witness::{Run, Trace};

/// An arc with the letter read on it.
pub type Step = (u32, Bits);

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
    /// Sets of arcs, of which one holds each accepting cycle.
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

impl Product {
    pub fn new(problem: &Problem, diagrams: &mut Diagrams) -> Metered<Self> {
        // Formulas come last, so that they see only the letters that the others allow.
        let order =
            |(_, part): &(usize, &Part)| (!part.closed, matches!(part.body, Body::Formula(_)));
        let mut draft = Draft::unit(problem.parts.len());
        for (index, part) in problem
            .parts
            .iter()
            .enumerate()
            .filter(|(_, part)| !part.is_game())
            .sorted_by_key(order)
        {
            // Without a condition only dead ends could go, which is not worth a pass.
            if draft.graph.acceptance != Acceptance::TRUE {
                draft.trim(&diagrams.meter)?;
            }
            draft = match &part.body {
                Body::Automaton(automaton) => {
                    draft.times(&mut &**automaton, part.closed.then_some(index), diagrams)?
                }
                Body::Formula(formula) => {
                    draft.times(&mut Tableau::new(formula)?, None, diagrams)?
                }
                _ => draft,
            };
        }
        Self::of_draft(draft, &diagrams.meter)
    }

    fn of_draft(mut draft: Draft, meter: &Meter) -> Metered<Self> {
        let components = draft.trim(meter)?;
        let Draft { graph, guards, tracks, places, distance, closed, mark_count } = draft;
        let (mut cyclic, mut arrival) = (vec![false; graph.arc_count()], vec![NONE; places.len()]);
        components.iter().flatten().for_each(|&arc| cyclic[arc as usize] = true);
        let initial = distance.partition_point(|&distance| distance == 0) as u32;
        for arc in graph.all_arcs().rev().filter(|&arc| graph.arc(arc).target >= initial) {
            arrival[graph.arc(arc).target as usize] = arc;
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
        let (mut arcs, mut arc_guards, mut tracks) = (Vec::new(), Vec::new(), Vec::new());
        for (&arc, guard, &track) in itertools::izip!(self.graph.arcs(), &self.guards, &self.tracks)
        {
            let letters = guards.get_index_of(guard).map_or(&[][..], |guard| &letters[guard]);
            diagrams.meter.tick(10 * letters.len())?;
            diagrams.meter.hold(BYTES_PER_ARC * letters.len())?;
            arc_guards.extend(letters);
            arcs.resize(arc_guards.len(), arc);
            tracks.resize(arc_guards.len(), track);
        }
        let graph = Digraph::of_sorted(
            self.places.len(),
            arcs,
            Rc::clone(&self.graph.mark_sets),
            self.graph.acceptance.clone(),
        );
        let (places, distance, closed) =
            (self.places.clone(), self.distance.clone(), self.closed.clone());
        let draft = Draft {
            graph,
            guards: arc_guards,
            tracks,
            places,
            distance,
            closed,
            mark_count: self.mark_count,
        };
        let product = Self::of_draft(draft, &diagrams.meter)?;
        Ok(Self { has_single_letters: true, ..product })
    }

    /// What it costs to start the cycle at each state.
    pub fn entry_costs(&self, goal: Goal) -> Vec<u32> {
        match goal {
            Goal::Lasso | Goal::Prefix | Goal::Compressed => self.distance.clone(),
            Goal::Cycle => vec![0; self.distance.len()],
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
        Trace::new(letters, loop_start, runs)
    }
}
