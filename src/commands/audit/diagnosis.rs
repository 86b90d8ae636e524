//! Finds the first step, or else the condition, at which an invalid claim fails.
//!
//! Closed transition systems have been followed alone before, so the fault is not theirs alone.

use std::sync::Arc;

use itertools::Itertools;

use super::fit::{Fit, Shape};
use super::follower::{UNREADABLE, unclosed};
use super::validity::End;
use crate::base::bits::IdSet;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, State};
use crate::base::text::abridged;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::trim::Trimmed;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::logic::Guard;
use crate::model::problem::{Body, Part};
use crate::model::system::TransitionSystem;
use crate::sat::Solver;
use crate::search;
use crate::symbolic::unroll::Unrolling;

/// An open part is followed through so many laps, or so many steps if those are more. One that
/// gets stuck later is explained by its condition.
const LAPS: usize = 3;
const STEPS: usize = 64;
/// Messages show no more of an acceptance condition.
const MOST_SHOWN: usize = 300;

/// Why the parts have no witness of this shape.
pub fn explain(shape: &Shape, parts: &[Part]) -> Result<String> {
    let suspects =
        parts.iter().filter(|part| !(part.closed && matches!(part.body, Body::System(_))));
    let mut stuck = Vec::new();
    for part in suspects.clone() {
        match first_stuck(shape, part) {
            Ok(moment) => stuck.extend(moment.map(|moment| (moment, part))),
            // The verdict stands, so a limit costs only the detail.
            Err(Error::Stopped | Error::TooLarge(_)) => {}
            Err(error) => return Err(error),
        }
    }
    if let Some((moment, part)) = stuck.into_iter().min_by_key(|&(moment, _)| moment) {
        return Ok(format!("{}: step {}: {UNREADABLE}", part.name, step_at(shape, moment)));
    }
    for part in suspects {
        if let Fit::No = shape.fit(std::slice::from_ref(part))? {
            return Ok(format!("{}: {}", part.name, failing_condition(shape, part)?));
        }
    }
    // The states of the closed parts fill in the letters, and an open part may fail on those.
    let closed = parts.iter().filter(|part| part.closed).cloned().collect_vec();
    if !closed.is_empty() && matches!(shape.fit(&closed)?, Fit::Yes(_)) {
        for part in parts.iter().filter(|part| !part.closed) {
            if let Fit::No = shape.fit(&[&closed[..], std::slice::from_ref(part)].concat())? {
                return Ok(format!("{}: {}", part.name, unmet(shape, part)));
            }
        }
    }
    Ok("no one way to fill in the open letters suits all parts".into())
}

/// A moment of the infinite word as a step of the claim, with its lap.
fn step_at(shape: &Shape, moment: usize) -> String {
    let length = shape.letters.len();
    match shape.end {
        End::LoopsTo(loop_start) if moment >= length => {
            let cycle_length = length - loop_start;
            let step = loop_start + (moment - loop_start) % cycle_length;
            format!("{step} in lap {} of the cycle", (moment - loop_start) / cycle_length + 1)
        }
        _ => moment.to_string(),
    }
}

/// The first moment at which the part has no way on, whatever the open letters are.
fn first_stuck(shape: &Shape, part: &Part) -> Result<Option<usize>> {
    let length = shape.letters.len();
    let horizon = match shape.end {
        _ if part.closed => length,
        End::LoopsTo(loop_start) => loop_start + STEPS.max(LAPS * (length - loop_start)),
        // After a prefix, an open part has not failed at a step: its outcome is just not certain.
        End::Stops => return Ok(None),
    };
    let steps = std::iter::successors(Some(0), |&step| Some(shape.after(step)));
    let letters = steps.take(horizon).map(|step| shape.letters[step]);
    match &part.body {
        Body::Automaton(automaton) if !part.is_game() => stuck_subsets(shape, automaton, letters),
        _ => stuck_unrolling(shape, part, letters),
    }
}

/// The first letter after which an automaton has no state left that can still accept.
fn stuck_subsets(
    shape: &Shape,
    automaton: &Automaton,
    letters: impl Iterator<Item = Guard>,
) -> Result<Option<usize>> {
    let mut diagrams = Diagrams::new(&shape.problem.logic, &shape.options.meter());
    let useful = Trimmed::new(automaton).useful;
    // A prefix need not go on. An automaton that accepts nothing is explained by its condition.
    let all_count = shape.end == End::Stops || !useful.contains(&true);
    let mut states: IdSet<State> = automaton.initial.iter().map(|start| start.state()).collect();
    for (moment, letter) in letters.enumerate() {
        let letter = diagrams.of(letter)?;
        let mut next = IdSet::default();
        for edge in states.iter().flat_map(|state| automaton.edges.row(state)) {
            let target = edge.target.state();
            let guard = diagrams.of(edge.guard)?;
            if (all_count || useful[target.index()]) && diagrams.and(guard, letter)? != Bdd::FALSE {
                next.insert(target);
            }
        }
        if next.is_empty() {
            return Ok(Some(moment));
        }
        states = next;
    }
    Ok(None)
}

/// The first letter that contradicts the clauses of a part. Without a bound, those speak of a path
/// that need not close.
fn stuck_unrolling(
    shape: &Shape,
    part: &Part,
    letters: impl Iterator<Item = Guard>,
) -> Result<Option<usize>> {
    let meter = shape.options.meter();
    let alone = shape.problem.with_parts(vec![part.clone()]);
    let expanded = search::expand(&alone, |part| !part.closed, &meter)?;
    let mut unrolling = Unrolling::new(&expanded.problem, &meter)?;
    let mut solver = Solver::default().start(&meter, None);
    for (moment, letter) in letters.enumerate() {
        unrolling.extend_to(moment + 1)?;
        let letter = unrolling.newest(letter);
        unrolling.cnf().clause([letter]);
        solver.load(unrolling.cnf(), &meter)?;
        if !solver.solve(&[])? {
            return Ok(Some(moment));
        }
    }
    Ok(None)
}

/// What an open part lacks, in general terms.
fn unmet(shape: &Shape, part: &Part) -> &'static str {
    match (shape.end, &part.body) {
        (End::Stops, _) if part.is_assumption => "no continuation meets this assumption",
        (End::Stops, _) => "the outcome is not certain: it depends on how the word goes on",
        (_, Body::Complement(_)) => "it accepts the word, but must reject it",
        (_, Body::Formula(_)) => "the word is not what this asks for",
        _ => "the word is not accepted",
    }
}

/// Why a part that can read all steps has no witness on them.
fn failing_condition(shape: &Shape, part: &Part) -> Result<String> {
    let End::LoopsTo(loop_start) = shape.end else { return Ok(unmet(shape, part).into()) };
    let fails = |body: Body| -> Result<bool> {
        Ok(matches!(shape.fit(&[Part { body, ..part.clone() }])?, Fit::No))
    };
    match &part.body {
        Body::Automaton(automaton) => {
            let under = |acceptance: &Acceptance| {
                let mut changed = Automaton::clone(automaton);
                changed.acceptance = acceptance.clone();
                Body::Automaton(Arc::new(changed))
            };
            if fails(under(&Acceptance::TRUE))? {
                return Ok(if part.closed {
                    unclosed(shape.letters.len() - 1, loop_start)
                } else {
                    "every run gets stuck in some lap of the cycle".into()
                });
            }
            let mut failing = &automaton.acceptance;
            for conjunct in automaton.acceptance.conjuncts() {
                if fails(under(conjunct))? {
                    failing = conjunct;
                    break;
                }
            }
            let condition = abridged(&automaton.spell(failing), MOST_SHOWN);
            Ok(format!("no run meets the acceptance condition {condition}"))
        }
        Body::System(system) => {
            for signal in &system.justice {
                let justice = vec![signal.clone()];
                let only = TransitionSystem { justice, origin: None, ..(**system).clone() };
                if fails(Body::System(Arc::new(only)))? {
                    return Ok(format!("{} holds nowhere in the cycle", signal.name));
                }
            }
            Ok("no run meets all justice and fairness literals".into())
        }
        Body::Complement(_) => Ok(unmet(shape, part).into()),
        Body::Concurrent(_) => Ok("no run meets its accepting condition infinitely often".into()),
        Body::Formula(_) => {
            Ok(format!("{}: some eventuality is never fulfilled", unmet(shape, part)))
        }
    }
}
