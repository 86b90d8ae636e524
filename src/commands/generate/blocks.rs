//! What both reductions from satisfiability share: a word is a row of blocks, each an assignment,
//! and an automaton checks so many blocks against each clause that a short lasso cannot cheat.

use crate::base::bits::Marks;
use crate::base::ids::{Id, Interner, Mark, State};
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Guard;
use crate::model::source::Clauses;

/// One position of a block.
#[derive(Clone, Copy)]
pub enum Slot {
    Fixed(Guard),
    /// The letters for false and true of a variable, counted from 1.
    Variable(i32, [Guard; 2]),
}

/// A deterministic automaton that reads `repeats` blocks for each clause, and then anything. Only
/// that last state has mark 0.
pub fn checker(
    clauses: &[Vec<i32>],
    block: &[Slot],
    repeats: usize,
    acceptance: Acceptance,
) -> Automaton {
    let mut builder = AutomatonBuilder::default();
    let blocks = clauses.len() * repeats;
    let mut states = Interner::<State, _>::from_iter([(0, 0, false)]);
    builder.start(State::FIRST);
    let mut source = State::FIRST;
    while let Some(&(done, position, satisfied)) = states.get(source) {
        if done == blocks {
            builder.edge(
                source,
                Guard::TRUE,
                source,
                &Mark::first(acceptance.mark_count()).collect(),
            );
        }
        let letters =
            clauses.get(done / repeats).map_or(Vec::new(), |clause| match block[position] {
                Slot::Fixed(guard) => vec![(guard, satisfied)],
                Slot::Variable(variable, [low, high]) => {
                    vec![
                        (low, satisfied || clause.contains(&-variable)),
                        (high, satisfied || clause.contains(&variable)),
                    ]
                }
            });
        for (guard, satisfied) in letters {
            let next = if position + 1 < block.len() {
                Some((done, position + 1, satisfied))
            } else {
                satisfied.then_some((done + 1, 0, false))
            };
            if let Some(next) = next {
                builder.edge(source, guard, states.intern(next), &Marks::default());
            }
        }
        source = source.following();
    }
    builder.finish(acceptance)
}

/// The assignment in a row of values of `x`, or the clause that it breaks.
pub fn assignment(formula: &Clauses, values: &[bool]) -> Result<String, String> {
    let literals: Vec<_> = values
        .iter()
        .zip(1i64..)
        .map(|(&value, variable)| (if value { variable } else { -variable }).to_string())
        .collect();
    match formula.broken_by(values) {
        None => Ok(format!(
            "the assignment {} satisfies all {} clauses",
            literals.join(" "),
            formula.clauses.len()
        )),
        Some(clause) => {
            Err(format!("the assignment {} breaks clause {clause}", literals.join(" ")))
        }
    }
}
