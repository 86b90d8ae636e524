//! What an automaton, alternating or not, can have come to after a finite word.
//!
//! More of the marks that the condition wants, and fewer of those that it forbids, never hurt the
//! automaton. So of its choices only the best matter, and of its copies only the worst.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::continuations::Continuations;
use crate::base::bits::{IdSet, Letter, Marks};
use crate::base::ids::State;
use crate::model::acceptance::Term;
use crate::model::automaton::{Automaton, Target};

/// One copy of the automaton: its state, and the marks that it has met.
type Thread = (State, Marks);

/// The automaton may pick any of these sets of copies, and must then accept from all its copies.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Residual(Vec<Vec<Thread>>);

impl Residual {
    /// The states of all copies.
    pub fn states(&self) -> IdSet<State> {
        self.0.iter().flatten().map(|&(state, _)| state).collect()
    }

    /// Whether the automaton accepts a word that it accepts from just these states.
    pub fn is_won_by(&self, winning: &IdSet<State>) -> bool {
        self.0.iter().any(|copies| copies.iter().all(|&(state, _)| winning.contains(state)))
    }
}

/// Makes and compares the residuals of one automaton.
pub struct Residuals<'a> {
    continuations: &'a Continuations<'a>,
    automaton: &'a Automaton,
    /// The marks that are kept: those under `Inf` and under `Fin`.
    marks: Term,
}

impl<'a> Residuals<'a> {
    /// For a stem, whose marks do not matter.
    pub fn of_stems(continuations: &'a Continuations, automaton: &'a Automaton) -> Self {
        Self { continuations, automaton, marks: Term::default() }
    }

    /// For a cycle.
    pub fn of_cycles(continuations: &'a Continuations, automaton: &'a Automaton) -> Self {
        Self { continuations, automaton, marks: automaton.acceptance.mentioned() }
    }

    /// Before any letter, with a choice among these targets.
    pub fn start(&self, targets: &[Target]) -> Residual {
        let copies = |target| self.copies(target, &Marks::default());
        self.best(targets.iter().map(copies))
    }

    /// After one more letter, for which each copy picks an edge.
    pub fn after(&self, residual: &Residual, letter: &Letter) -> Residual {
        let kept = self.marks.inf.union(&self.marks.fin);
        let mut choices = Vec::new();
        for copies in &residual.0 {
            let mut picked = Residual(vec![Vec::new()]);
            for (state, met) in copies {
                let edges = self.automaton.edges.row(*state).iter();
                let enabled = edges.filter(|edge| self.continuations.holds(edge.guard, letter));
                let moves = enabled.map(|edge| {
                    let met = met.union(&self.automaton.marks(edge).intersection(&kept));
                    self.copies(&edge.target, &met)
                });
                let joined = moves.cartesian_product(&picked.0);
                picked = self.best(joined.map(|(own, others)| [&own[..], others].concat()));
            }
            choices.extend(picked.0);
        }
        self.best(choices.into_iter())
    }

    /// Whether the automaton does as well from `better` as from `worse`, whatever follows.
    pub fn is_as_good(&self, better: &Residual, worse: &Residual) -> bool {
        worse.0.iter().all(|theirs| better.0.iter().any(|ours| self.are_as_good(ours, theirs)))
    }

    fn copies(&self, target: &Target, met: &Marks) -> Vec<Thread> {
        self.automaton.members(target).iter().map(|&state| (state, met.clone())).collect()
    }

    fn has_marks_as_good(&self, (state, better): &Thread, (other, worse): &Thread) -> bool {
        state == other
            && !worse.without(better).meets(&self.marks.inf)
            && !better.without(worse).meets(&self.marks.fin)
    }

    fn are_as_good(&self, better: &[Thread], worse: &[Thread]) -> bool {
        better.iter().all(|ours| worse.iter().any(|theirs| self.has_marks_as_good(ours, theirs)))
    }

    /// The best of the choices, each with only its worst copies.
    fn best(&self, choices: impl Iterator<Item = Vec<Thread>>) -> Residual {
        let worst =
            |copies: Vec<Thread>| least(copies, |low, high| self.has_marks_as_good(high, low));
        Residual(least(choices.map(worst), |better, worse| self.are_as_good(better, worse)))
    }
}

/// The least items of a partial order, sorted.
fn least<T: Ord + Clone>(
    items: impl IntoIterator<Item = T>,
    is_at_most: impl Fn(&T, &T) -> bool,
) -> Vec<T> {
    let items: BTreeSet<T> = items.into_iter().collect();
    let is_least = |item: &&T| !items.iter().any(|other| other != *item && is_at_most(other, item));
    items.iter().filter(is_least).cloned().collect()
}
