//! The steps of the construction, from a problem to an automaton with guards.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::deterministic::{Limit, coarsest_partition};
use super::dollar::{DollarAutomaton, Enabled};
use super::guessing::{GuessingAutomaton, Transition};
use crate::base::bits::{Bits, Marks};
use crate::base::error::Result;
use crate::base::ids::{Id, Interner, Mark};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::Product;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::regions;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Logic;
use crate::model::problem::Problem;

/// The tight automaton, with the logic of its guards. All parts of the problem must be open and in
/// the product. It is refused if it, or one on the way, has more than `most_states`.
pub fn tighten(problem: &Problem, most_states: usize, meter: &Meter) -> Result<(Logic, Automaton)> {
    let limit = Limit { states: most_states, meter };
    let mut diagrams = Diagrams::new(&problem.logic, meter);
    let product = Product::new(problem, &mut diagrams)?;
    let (letters, enabled) = letter_classes(&product, &mut diagrams)?;
    let dollar = DollarAutomaton::new(&product, &enabled, &limit)?.minimized(meter)?;
    merged(&GuessingAutomaton::new(&dollar, &limit)?, &letters, &mut diagrams)
}

/// The classes of letters that the product tells apart, and the edges that each enables.
fn letter_classes(product: &Product, diagrams: &mut Diagrams) -> Metered<(Vec<Bdd>, Vec<Enabled>)> {
    let graph = &product.graph;
    let mut guards = Interner::<u32, Bdd>::default();
    let guard_of_edge = product.guards.iter().map(|&guard| guards.intern(guard)).collect_vec();
    let classes = regions(diagrams, &guards.into_values(), Bdd::TRUE)?;
    diagrams.meter.hold(8 * classes.len() * graph.edge_count())?;
    let with_edges = |(letters, holding): (Bdd, Bits)| {
        let edges = graph.edge_ids().filter(|edge| holding.contains(guard_of_edge[edge.index()]));
        let by_source = edges.map(|edge| (graph.edge(edge).source, edge));
        (letters, Enabled::new(graph.state_count(), by_source))
    };
    Ok(classes.into_iter().map(with_edges).unzip())
}

/// Merges bisimilar states, and the edges between two states. Each run keeps its shape, so the
/// automaton stays tight.
fn merged(
    automaton: &GuessingAutomaton,
    letters: &[Bdd],
    diagrams: &mut Diagrams,
) -> Result<(Logic, Automaton)> {
    let edges = &automaton.edges;
    let classes = coarsest_partition(edges.len(), &diagrams.meter, |state, classes| {
        let renamed = |edge: &Transition| Transition { target: classes[edge.target], ..*edge };
        edges[state].iter().map(renamed).sorted().dedup().collect_vec()
    })?;
    let mut logic = Logic::default();
    let mut written = FxHashMap::default();
    let mut builder = AutomatonBuilder::default();
    for class in automaton.initial.iter().map(|&state| classes[state]).unique() {
        builder.start(class);
    }
    for state in edges.ids().unique_by(|&state| classes[state]) {
        let mut guards = BTreeMap::new();
        for edge in &edges[state] {
            let guard = guards.entry((classes[edge.target], edge.accepts)).or_insert(Bdd::FALSE);
            *guard = diagrams.or(*guard, letters[edge.letter])?;
        }
        for ((target, accepts), guard) in guards {
            let guard = diagrams.to_guard(guard, &mut logic, &mut written);
            let marks = Marks::from_iter(accepts.then_some(Mark::FIRST));
            builder.edge(classes[state], guard, target, &marks);
        }
    }
    Ok((logic, builder.finish(Acceptance::Inf(Mark::FIRST))))
}
