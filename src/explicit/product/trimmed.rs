//! The finished product, and the lassos that its paths stand for.

use std::ops::Deref;
use std::rc::Rc;

use itertools::Itertools;

use super::letters::keep_maximal;
use super::multiplication::multiply;
use super::partial::{BYTES_PER_EDGE, ClosedState, PartialProduct};
use super::tableau::Tableau;
use crate::base::bits::{IdSet, Letter};
use crate::base::ids::{EdgeId, Id, IdVec, Interner, Maybe, State, Variable};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::{Condition, Graph, greedy};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::classes;
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::witness::{Run, Trace};

/// Added to the number of edges in each allowance, so that no step is given up on a tiny product.
const FREE_EDGES: u64 = 2000;

/// An edge with the letter read on it.
pub type Step = (EdgeId, Letter);

/// The product of all parts that are no games. Every state is reachable and reaches an accepting
/// cycle. It has the fields of a [`PartialProduct`] too.
#[derive(Clone)]
pub struct Product {
    whole: PartialProduct,
    /// Sets of edges, of which one holds each accepting cycle.
    pub components: Vec<Vec<EdgeId>>,
    /// Whether each edge is in one of the components.
    pub cyclic: IdVec<EdgeId, bool>,
    /// Whether each guard is one letter, which stands for all that no part tells from it.
    pub has_single_letters: bool,
    /// The last edge of a shortest path to each state.
    arrival: IdVec<State, Maybe<EdgeId>>,
}

impl Deref for Product {
    type Target = PartialProduct;

    #[inline]
    fn deref(&self) -> &PartialProduct {
        &self.whole
    }
}

impl Product {
    /// Multiplies the parts. Transition systems and concurrent automata must have been expanded.
    pub fn new(problem: &Problem, diagrams: &mut Diagrams) -> Metered<Self> {
        // Formulas come last, so that they see only the letters that the others allow.
        let order =
            |(_, part): &(usize, &Part)| (!part.closed, matches!(part.body, Body::Formula(_)));
        let factors = problem.parts.iter().enumerate().filter(|(_, part)| !part.is_game());
        let mut product = PartialProduct::unit(problem.parts.len());
        for (index, part) in factors.sorted_by_key(order) {
            // Without a condition only dead ends could go, which is not worth a pass.
            if product.graph.condition != Condition::TRUE {
                product.trim(&diagrams.meter)?;
            }
            product = match &part.body {
                Body::Automaton(automaton) => {
                    multiply(product, &mut &**automaton, part.closed.then_some(index), diagrams)?
                }
                Body::Formula(formula) => {
                    multiply(product, &mut Tableau::new(formula)?, None, diagrams)?
                }
                _ => product,
            };
        }
        Self::finish(product, &diagrams.meter)
    }

    /// Trims the product of all parts, and notes its cycles and shortest paths.
    fn finish(mut whole: PartialProduct, meter: &Meter) -> Metered<Self> {
        let components = whole.trim(meter)?;
        let graph = &whole.graph;
        let mut cyclic = IdVec::filled(false, graph.edge_count());
        for &edge in components.iter().flatten() {
            cyclic[edge] = true;
        }
        // The lowest edge into a state comes from the nearest source.
        let mut arrival = IdVec::filled(Maybe::NONE, graph.state_count());
        for edge in graph.edge_ids().rev() {
            arrival[graph.edge(edge).target] = edge.into();
        }
        for state in whole.initial_states() {
            arrival[state] = Maybe::NONE;
        }
        Ok(Self { whole, components, cyclic, has_single_letters: false, arrival })
    }

    /// The same product with one edge for each class of letters over `width` variables.
    ///
    /// No class is told apart by the `extra` guards. Without those, a class that enables less than
    /// another is left out, since that one's letter can replace it in every lasso.
    pub fn by_letters(&self, extra: &[Bdd], width: u32, diagrams: &mut Diagrams) -> Metered<Self> {
        let meter = diagrams.meter.clone();
        let distinct: Interner<u32, Bdd> = self.guards.iter().copied().collect();
        let all_guards = distinct.values().chain(extra).copied().collect_vec();
        let mut classes = classes(diagrams, &all_guards, Bdd::TRUE)?;
        if extra.is_empty() {
            keep_maximal(&mut classes, &meter)?;
        }
        let mut letters_of_guard = IdVec::filled(Vec::new(), all_guards.len());
        for class in classes {
            let values = Variable::first(width.index())
                .map(|variable| (variable, class.letter.contains(variable)));
            let letter = diagrams.cube(values)?;
            meter.tick(width.index() + class.enabled.len())?;
            for guard in class.enabled {
                letters_of_guard[guard].push(letter);
            }
        }
        let mut edges = Vec::new();
        let mut guards = IdVec::new();
        let mut closed_edges = IdVec::new();
        for (edge, guard) in self.guards.entries() {
            let letters = distinct.find(guard).map_or(&[][..], |guard| &letters_of_guard[guard]);
            meter.tick(10 * letters.len())?;
            meter.hold(BYTES_PER_EDGE * letters.len())?;
            for &letter in letters {
                edges.push(self.graph.edge(edge));
                guards.push(letter);
                closed_edges.push(self.closed_edges[edge]);
            }
        }
        let graph = Graph::of_sorted(
            self.graph.state_count(),
            edges,
            Rc::clone(&self.graph.mark_sets),
            self.graph.condition.clone(),
        );
        let split = PartialProduct { graph, guards, closed_edges, ..self.whole.clone() };
        Ok(Self { has_single_letters: true, ..Self::finish(split, &meter)? })
    }

    /// What an optional step may cost: so many ticks for each edge, and a little more.
    pub fn allowance(&self, ticks_per_edge: u64) -> u64 {
        ticks_per_edge * (FREE_EDGES + self.graph.edge_count() as u64)
    }

    /// What it costs to start the cycle at each state.
    pub fn entry_costs(&self, goal: Goal) -> IdVec<State, u32> {
        match goal {
            Goal::Lasso | Goal::Prefix | Goal::Compressed => self.distance.clone(),
            Goal::Cycle => IdVec::filled(0, self.distance.len()),
        }
    }

    /// An accepting cycle in the nearest component. The product must not be empty.
    pub fn some_cycle(&self, meter: &Meter) -> Metered<Vec<EdgeId>> {
        let nearest = self.components.iter().min_by_key(|edges| edges[0]);
        greedy::cycle_in(&self.graph, nearest.map_or(&[], Vec::as_slice), meter)
    }

    /// The edge with some letter that it reads.
    fn step(&self, edge: EdgeId, diagrams: &Diagrams) -> Step {
        (edge, diagrams.witness(self.guards[edge]))
    }

    /// The edges of a shortest way to the state.
    pub fn stem_edges(&self, state: State) -> Vec<EdgeId> {
        let earlier = |&edge: &EdgeId| self.arrival[self.graph.edge(edge).source].get();
        let mut edges = std::iter::successors(self.arrival[state].get(), earlier).collect_vec();
        edges.reverse();
        edges
    }

    /// A shortest way to the state.
    pub fn stem(&self, state: State, diagrams: &Diagrams) -> Vec<Step> {
        self.stem_edges(state).into_iter().map(|edge| self.step(edge, diagrams)).collect()
    }

    /// Where the closed parts can be on the cycle of a lasso.
    pub fn closed_states_on_cycles(&self) -> IdSet<ClosedState> {
        let sources = self.components.iter().flatten().map(|&edge| self.graph.edge(edge).source);
        sources.map(|state| self.closed_states[state]).collect()
    }

    /// The shortest run that goes round this cycle.
    pub fn run(&self, cycle: &[EdgeId], diagrams: &Diagrams) -> Trace {
        let mut cycle = cycle.to_vec();
        let nearest = cycle.iter().position_min().unwrap_or(0);
        cycle.rotate_left(nearest);
        let stem = self.stem(self.graph.edge(cycle[0]).source, diagrams);
        self.trace(stem, cycle.iter().map(|&edge| self.step(edge, diagrams)).collect())
    }

    /// The lasso with these steps. Only what the closed parts do on the edges counts, so those of
    /// the cycle may come from any lap.
    pub fn trace(&self, stem: Vec<Step>, cycle: Vec<Step>) -> Trace {
        let loop_start = stem.len();
        let (edges, letters): (Vec<_>, Vec<_>) = stem.into_iter().chain(cycle).unzip();
        let mut closed_edges = edges.into_iter().map(|edge| self.closed_edges[edge]).collect_vec();
        let mut runs = vec![Run::Free; self.closed.part_count];
        // Undoes the multiplications, the last one first.
        for (part, origins) in self.closed.origins.iter().rev() {
            let taken = closed_edges.iter().map(|&edge| origins[edge].edge);
            runs[*part] = Run::Edges(taken.collect());
            for edge in &mut closed_edges {
                *edge = origins[*edge].earlier;
            }
        }
        Trace::new(letters, loop_start, runs)
    }
}
