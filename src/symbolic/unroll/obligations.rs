//! The one form in which open automata reach the clauses.
//!
//! An obligation says "the rest of the word is accepted from here". Its rules say which
//! obligations it passes to the next position. Ranks keep it from being put off for ever.

use itertools::Itertools;
use smallvec::SmallVec;

use crate::base::Numbering;
use crate::base::meter::Metered;
use crate::lower::diagrams::Diagrams;
use crate::lower::letters::are_disjoint;
use crate::model::logic::Guard;
use crate::sat::cnf::{Lit, Lits};

/// The rank `from` here is at least the rank `to` at the next position. No cycle of such steps
/// may contain a marked one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RankStep {
    pub from: u32,
    pub to: u32,
    pub marked: bool,
}

/// One way to follow a rule.
#[derive(Clone)]
pub struct Choice {
    pub guard: Guard,
    /// Selectors that must hold.
    pub needs: Lits,
    /// The obligations at the next position.
    pub targets: SmallVec<[u32; 2]>,
    pub ranks: SmallVec<[RankStep; 1]>,
}

impl Choice {
    /// A choice that needs no selector and moves no rank.
    pub fn new(guard: Guard, targets: impl IntoIterator<Item = u32>) -> Self {
        Self {
            guard,
            needs: Lits::new(),
            targets: targets.into_iter().collect(),
            ranks: SmallVec::new(),
        }
    }
}

/// If the letter satisfies `when`, one of the choices is followed.
pub struct Rule {
    pub when: Guard,
    pub choices: Vec<Choice>,
}

/// What follows where it holds.
#[derive(Default)]
pub struct Obligation {
    pub rules: Vec<Rule>,
    /// Obligations at the same position, each under a selector.
    pub companions: Vec<(Lit, u32)>,
}

/// All obligations of one automaton.
pub struct Obligations {
    pub all: Vec<Obligation>,
    /// Clauses over conjunctions of obligations, which hold at position 0.
    pub initial: Vec<Vec<Vec<u32>>>,
    /// Rank `r` belongs to obligation `r / ranks_each`.
    pub ranks_each: u32,
    /// Whether one rank can have to cover several successors at once.
    pub branches: bool,
}

/// How much work may go into finding out whether the guards of one state overlap.
const TICKS_PER_GUARD: u64 = 2000;

/// Rules that demand one of the choices. Where the letter decides the guard, each guard gets a
/// rule of its own, so that the solver propagates instead of guessing.
pub fn one_of(choices: Vec<Choice>, diagrams: &mut Diagrams) -> Metered<Vec<Rule>> {
    let meter = diagrams.meter.clone();
    meter.tick(1 + 5 * choices.len())?;
    meter.hold(200 * choices.len())?;
    let guards: Numbering<Guard> = choices.iter().map(|choice| choice.guard).collect();
    let any_guard = Rule {
        when: Guard::TRUE,
        choices: guards.iter().map(|&guard| Choice::new(guard, [])).collect(),
    };
    // Where the letter changes nothing, learnt clauses should not have to mention it.
    if let Ok((needs, targets, ranks)) = choices
        .iter()
        .map(|choice| (&choice.needs, &choice.targets, &choice.ranks))
        .all_equal_value()
    {
        let only = Choice {
            guard: Guard::TRUE,
            needs: needs.clone(),
            targets: targets.clone(),
            ranks: ranks.clone(),
        };
        return Ok(vec![Rule { when: Guard::TRUE, choices: vec![only] }, any_guard]);
    }
    let disjoint = meter.attempt(TICKS_PER_GUARD * guards.len() as u64, || {
        let functions =
            guards.iter().map(|&guard| diagrams.of(guard)).collect::<Metered<Vec<_>>>()?;
        are_disjoint(diagrams, &functions)
    })?;
    if disjoint != Some(true) {
        return Ok(vec![Rule { when: Guard::TRUE, choices }]);
    }
    let mut rules: Vec<_> = guards.iter().map(|&when| Rule { when, choices: Vec::new() }).collect();
    for choice in choices {
        if let Some(rule) = guards.get_index_of(&choice.guard) {
            rules[rule].choices.push(Choice { guard: Guard::TRUE, ..choice });
        }
    }
    rules.push(any_guard);
    Ok(rules)
}
