//! Gives an alternating automaton the memory that its choices need.
//!
//! Under a Rabin condition a player who can win can do so by choosing the same way whenever the
//! same state meets the same suffix. Any other condition becomes a Rabin condition once the
//! states count through the `Inf` marks of each of its terms: a counter goes round infinitely
//! often exactly if all those marks recur.

use itertools::Itertools;

use crate::base::bits::Marks;
use crate::base::ids::{Id, IdRange, Interner, Mark, State};
use crate::base::meter::{Meter, Metered};
use crate::model::acceptance::{Acceptance, Term};
use crate::model::automaton::{Automaton, AutomatonBuilder, Target};

/// The same game with a Rabin condition equivalent to the disjunction of `terms`.
pub fn with_counters(automaton: &Automaton, terms: &[Term], meter: &Meter) -> Metered<Automaton> {
    let first_fresh = Mark::at(automaton.acceptance.mark_count());
    let fresh_marks = IdRange::<Mark>::new(first_fresh.index()..first_fresh.index() + terms.len());
    let awaited = terms.iter().map(|term| term.inf.iter().collect_vec()).collect_vec();
    let mut copies =
        Copies { automaton, builder: AutomatonBuilder::default(), states: Interner::default() };
    for start in &automaton.initial {
        let start = copies.target(start, &vec![0; terms.len()]);
        copies.builder.start(start);
    }
    let mut source = State::FIRST;
    while let Some((state, counters)) = copies.states.get(source).cloned() {
        for edge in automaton.edges.row(state) {
            meter.tick(10 + terms.len())?;
            meter.hold(100 + 8 * terms.len())?;
            let met = automaton.marks(edge);
            let mut marks: Marks = met.iter().filter(|&mark| mark < first_fresh).collect();
            let mut counters = counters.clone();
            for ((counter, awaited), fresh) in
                counters.iter_mut().zip(&awaited).zip(fresh_marks.clone())
            {
                *counter +=
                    awaited[*counter..].iter().take_while(|&&mark| met.contains(mark)).count();
                if *counter == awaited.len() {
                    *counter = 0;
                    marks.insert(fresh);
                }
            }
            let target = copies.target(&edge.target, &counters);
            copies.builder.edge(source, edge.guard, target, &marks);
        }
        source = source.following();
    }
    let pair = |(term, fresh): (&Term, Mark)| {
        Term { fin: term.fin.clone(), inf: Marks::single(fresh) }.condition()
    };
    Ok(copies.builder.finish(Acceptance::any(terms.iter().zip(fresh_marks).map(pair))))
}

/// The new automaton, whose states are the old ones with a counter for each term.
struct Copies<'a> {
    automaton: &'a Automaton,
    builder: AutomatonBuilder,
    states: Interner<State, (State, Vec<usize>)>,
}

impl Copies<'_> {
    /// The copy of a target with these counters.
    fn target(&mut self, target: &Target, counters: &[usize]) -> Target {
        let members = self.automaton.members(target).iter();
        let copies = members.map(|&state| self.states.intern((state, counters.to_vec())));
        self.builder.group(copies.collect())
    }
}
