//! The obligations of an alternating automaton, or of the dual of any automaton.
//!
//! The true obligations are a strategy. It wins if none of its cycles satisfies a term of the
//! negated acceptance condition, and each term has its own ranks to show that.

use itertools::Itertools;

use super::obligations::{Choice, Obligation, Obligations, RankStep, Rule, one_of};
use crate::base::bits::Marks;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Mark, State};
use crate::base::text::abridged;
use crate::lower::diagrams::Diagrams;
use crate::lower::positional::with_counters;
use crate::lower::trim::Trimmed;
use crate::model::acceptance::{Acceptance, Term};
use crate::model::automaton::{Automaton, Target};
use crate::model::logic::Guard;

/// Each losing term gives every state more ranks, so the clauses of more would not fit.
const MOST_TERMS: usize = 4096;

/// With `dual`, the obligations hold exactly if the automaton rejects.
pub fn obligations(
    name: &str,
    automaton: &Automaton,
    dual: bool,
    diagrams: &mut Diagrams,
) -> Result<Obligations> {
    let terms = |condition: &Acceptance| {
        condition.terms(MOST_TERMS).ok_or_else(|| {
            let condition = abridged(&automaton.spell(condition), 200);
            Error::TooLarge(format!(
                "{name}: alternation and --not need {condition} in disjunctive normal form, \
                 which has more than {MOST_TERMS} terms"
            ))
        })
    };
    let winning = if dual { automaton.acceptance.negated() } else { automaton.acceptance.clone() };
    // The counters only give the strategy its memory. Their edges keep the marks that they had, so
    // the condition is still judged on those.
    let monitors = Monitors::new(terms(&winning.negated())?);
    let mut with_memory = None;
    // The dual of an automaton without alternation makes no choices, so it needs no memory.
    if automaton.is_alternating() {
        let ways = terms(&winning)?;
        if ways.iter().any(|term| term.inf.len() > 1) {
            with_memory = Some(with_counters(automaton, &ways, &diagrams.meter)?);
        }
    }
    let game = with_memory.as_ref().unwrap_or(automaton);
    let trimmed = (dual && !game.is_alternating()).then(|| Trimmed::new(game));
    let mut all = Vec::new();
    for state in game.states() {
        let mut rules = Vec::new();
        let mut choices = Vec::new();
        for edge in game.edges.row(state) {
            if trimmed.as_ref().is_some_and(|trimmed| !trimmed.keeps(edge)) {
                continue;
            }
            let targets = game.members(&edge.target);
            let marks = game.marks(edge);
            diagrams.meter.tick(targets.len() * (1 + monitors.ranks as usize))?;
            diagrams.meter.hold(targets.len() * (200 + 40 * monitors.ranks as usize))?;
            if dual {
                // Every edge that the letter allows must fail, in one of its targets.
                let fails_in =
                    |&target: &State| monitors.choice(Guard::TRUE, state, &[target], marks);
                rules.push(Rule {
                    when: edge.guard,
                    choices: targets.iter().map(fails_in).collect(),
                });
            } else {
                choices.push(monitors.choice(edge.guard, state, targets, marks));
            }
        }
        let rules = if dual { rules } else { one_of(choices, diagrams)? };
        all.push(Obligation { rules, companions: Vec::new() });
    }
    let members =
        |start: &Target| game.members(start).iter().map(|state| state.raw()).collect_vec();
    let any_member = |start| members(start).into_iter().map(|state| vec![state]).collect();
    let initial = match dual {
        true => game.initial.iter().map(any_member).collect(),
        false => vec![game.initial.iter().map(members).collect()],
    };
    Ok(Obligations { all, initial, ranks_each: monitors.ranks.max(1), branches: true })
}

/// For each losing term, a ring of ranks that waits for its `Inf` marks in turn. A cycle of the
/// strategy satisfies the term exactly if it can go round the ring.
struct Monitors {
    /// The marks to avoid, those to wait for, and the first rank of the ring.
    rings: Vec<(Marks, Vec<Mark>, u32)>,
    ranks: u32,
}

impl Monitors {
    /// Gives each term one rank for each mark that it waits for, and at least one.
    fn new(losing: Vec<Term>) -> Self {
        let mut monitors = Self { rings: Vec::new(), ranks: 0 };
        for Term { fin, inf } in losing {
            monitors.rings.push((fin, inf.iter().collect_vec(), monitors.ranks));
            monitors.ranks += inf.len().max(1) as u32;
        }
        monitors
    }

    /// The choice of an edge, with the steps that it makes in each ring whose `Fin` marks it avoids.
    fn choice(&self, guard: Guard, source: State, targets: &[State], marks: &Marks) -> Choice {
        let mut choice = Choice::new(guard, targets.iter().map(|target| target.raw()));
        let rings = self.rings.iter().filter(|(avoided, ..)| !avoided.meets(marks));
        for ((_, awaited, first), &target) in rings.cartesian_product(targets) {
            for waiting in 0..awaited.len().max(1) {
                let reached = waiting
                    + awaited[waiting..].iter().take_while(|&&mark| marks.contains(mark)).count();
                let marked = reached == awaited.len();
                let from = source.raw() * self.ranks + first + waiting as u32;
                let to =
                    target.raw() * self.ranks + first + if marked { 0 } else { reached as u32 };
                choice.ranks.push(RankStep { from, to, marked });
            }
        }
        choice
    }
}
