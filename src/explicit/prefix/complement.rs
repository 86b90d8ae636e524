//! Complements a deterministic automaton, which takes no more than negating its condition.

use crate::base::bits::Marks;
use crate::base::ids::{Id, Mark, State};
use crate::base::meter::Metered;
use crate::lower::diagrams::Diagrams;
use crate::lower::letters::are_disjoint;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::{Guard, Logic};

/// An automaton that accepts what this one rejects; `None` unless this one is deterministic.
///
/// A word has at most one run. It is rejected if that run fails the condition, or if it gets
/// stuck, which here leads to a sink with a mark of its own. New guards go into `logic`.
pub fn of_deterministic(
    automaton: &Automaton,
    diagrams: &mut Diagrams,
    logic: &mut Logic,
) -> Metered<Option<Automaton>> {
    let ([start], false) = (&automaton.initial[..], automaton.is_alternating()) else {
        return Ok(None);
    };
    let sink = State::at(automaton.state_count());
    let is_stuck = Mark::at(automaton.acceptance.mark_count());
    let mut builder = AutomatonBuilder::default();
    builder.start(*start);
    builder.edge(sink, Guard::TRUE, sink, &Marks::single(is_stuck));
    for state in automaton.states() {
        let edges = automaton.edges.row(state);
        diagrams.meter.tick(1 + edges.len())?;
        let guards =
            edges.iter().map(|edge| diagrams.of(edge.guard)).collect::<Metered<Vec<_>>>()?;
        if !are_disjoint(diagrams, &guards)? {
            return Ok(None);
        }
        for edge in edges {
            let marks = automaton.marks(edge).iter().filter(|&mark| mark < is_stuck).collect();
            builder.edge(state, edge.guard, edge.target, &marks);
        }
        let goes_on = logic.any(edges.iter().map(|edge| edge.guard));
        builder.edge(state, !goes_on, sink, &Marks::default());
    }
    let rejects = Acceptance::any([automaton.acceptance.negated(), Acceptance::Inf(is_stuck)]);
    Ok(Some(builder.finish(rejects)))
}
