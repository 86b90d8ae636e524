//! The acceptance game of an alternating automaton, with a whole piece as one round.
//!
//! On a piece, a strategy of the automaton leaves its opponent a set of outcomes: a state, and the
//! marks on the way there. The game in which the automaton picks such a set for each lap, and the
//! opponent an outcome, has the same winner as the game that is played letter by letter.

use std::collections::BTreeSet;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::pieces::{Piece, PiecedLasso, Shape};
use crate::base::bits::{Letter, Marks};
use crate::base::ids::{Id, Interner, State};
use crate::base::meter::{Meter, Metered};
use crate::check::open::automaton_accepts;
use crate::check::word::Word;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::{Guard, Logic, Valuation};

/// What one strategy leaves to the opponent.
type Outcomes = BTreeSet<(State, Marks)>;

/// A state of the automaton that reads a whole lap with each two letters.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Position {
    /// The automaton picks a strategy for this state.
    Lap(State),
    /// The opponent has picked this outcome, whose marks are shown next.
    Outcome(State, Marks),
}

/// Whether the automaton accepts the word.
pub fn accepts(
    logic: &Logic,
    automaton: &Automaton,
    lasso: &PiecedLasso,
    meter: &Meter,
) -> Metered<bool> {
    let mut strategies = Strategies { logic, automaton, lasso, meter, known: FxHashMap::default() };
    let mut builder = AutomatonBuilder::default();
    let mut positions = Interner::<State, _>::default();
    let group = |builder: &mut AutomatonBuilder,
                 positions: &mut Interner<State, _>,
                 outcomes: &Outcomes| {
        let members =
            outcomes.iter().map(|(state, marks)| Position::Outcome(*state, marks.clone()));
        builder.group(members.map(|member| positions.intern(member)).collect())
    };
    for start in &automaton.initial {
        let members =
            automaton.members(start).iter().map(|&state| (state, Marks::default())).collect();
        let after_stem = match lasso.stem {
            Some(stem) => strategies.continued(&members, stem)?,
            None => vec![members],
        };
        for outcomes in &after_stem {
            let start = group(&mut builder, &mut positions, outcomes);
            builder.start(start);
        }
    }
    let mut source = State::FIRST;
    while let Some(position) = positions.get(source).cloned() {
        builder.state(source);
        match position {
            Position::Outcome(state, marks) => {
                builder.edge(source, Guard::TRUE, positions.intern(Position::Lap(state)), &marks);
            }
            Position::Lap(state) => {
                for outcomes in strategies.on(lasso.cycle, state)?.iter() {
                    let target = group(&mut builder, &mut positions, outcomes);
                    builder.edge(source, Guard::TRUE, target, &Marks::default());
                }
            }
        }
        source = source.following();
    }
    let word = Word { logic, letters: &[Letter::default()], loop_start: 0 };
    Ok(automaton_accepts(&word, &builder.finish(automaton.acceptance.clone())))
}

/// Remembers the strategies on each piece from each state that it was asked about.
struct Strategies<'a> {
    logic: &'a Logic,
    automaton: &'a Automaton,
    lasso: &'a PiecedLasso,
    meter: &'a Meter,
    known: FxHashMap<(Piece, State), Rc<Vec<Outcomes>>>,
}

impl Strategies<'_> {
    /// The strategies on a piece from a state.
    fn on(&mut self, piece: Piece, state: State) -> Metered<Rc<Vec<Outcomes>>> {
        if let Some(known) = self.known.get(&(piece, state)) {
            return Ok(Rc::clone(known));
        }
        let automaton = self.automaton;
        let mut strategies = Vec::new();
        match self.lasso.pieces[piece] {
            Shape::Letter(ref letter) => {
                let mut now = Valuation::new(self.logic, |variable| letter.contains(variable));
                for edge in automaton.edges.row(state).iter().filter(|edge| now.holds(edge.guard)) {
                    let targets = automaton.members(&edge.target).iter();
                    strategies
                        .push(targets.map(|&to| (to, automaton.marks(edge).clone())).collect());
                }
            }
            Shape::Pair(left, right) => {
                for outcomes in self.on(left, state)?.iter() {
                    strategies.extend(self.continued(outcomes, right)?);
                }
            }
        }
        let strategies = Rc::new(self.best(strategies)?);
        self.meter.hold(strategies.iter().map(|outcomes| 100 + 60 * outcomes.len()).sum())?;
        self.known.insert((piece, state), Rc::clone(&strategies));
        Ok(strategies)
    }

    /// The ways to go on over a piece, with a strategy of its own for each outcome so far.
    fn continued(&mut self, outcomes: &Outcomes, piece: Piece) -> Metered<Vec<Outcomes>> {
        let mut ways = vec![Outcomes::new()];
        for (state, marks) in outcomes {
            let onward = self.on(piece, *state)?;
            let mut longer = Vec::new();
            for (way, more) in ways.iter().cartesian_product(onward.iter()) {
                self.meter.tick(10 * (1 + way.len() + more.len()))?;
                let more = more.iter().map(|(end, later)| (*end, marks.union(later)));
                longer.push(way.iter().cloned().chain(more).collect());
            }
            ways = self.best(longer)?;
        }
        Ok(ways)
    }

    /// Drops each strategy that leaves the opponent all that another does.
    fn best(&self, mut strategies: Vec<Outcomes>) -> Metered<Vec<Outcomes>> {
        strategies.sort_by_key(Outcomes::len);
        let mut kept: Vec<Outcomes> = Vec::new();
        for outcomes in strategies {
            self.meter.tick((1 + kept.len()) * (1 + outcomes.len()))?;
            if !kept.iter().any(|fewer| fewer.is_subset(&outcomes)) {
                kept.push(outcomes);
            }
        }
        Ok(kept)
    }
}
