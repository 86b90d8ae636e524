//! Finds the first step, or else the condition, at which an invalid claim fails.

use std::sync::Arc;

use super::steps::{Fit, Ring};
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::base::text::abridged;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::trim::Trimmed;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Part};
use crate::model::system::TransitionSystem;
use crate::sat::Solver;
use crate::search;
use crate::symbolic::unroll::Unrolling;

/// An open part is followed through so many laps, or so many steps if those are more.
const LAPS: usize = 3;
const STEPS: usize = 64;

pub fn explain(ring: &Ring, parts: &[Part]) -> Result<String> {
    let mut earliest: Option<(usize, &Part)> = None;
    for part in parts {
        if let Some(moment) = first_stuck(ring, part)?
            .filter(|&moment| earliest.is_none_or(|(first, _)| moment < first))
        {
            earliest = Some((moment, part));
        }
    }
    if let Some((moment, part)) = earliest {
        let (laps, offset) = (
            moment.saturating_sub(ring.loop_start) / ring.cycle_len(),
            moment.saturating_sub(ring.loop_start) % ring.cycle_len(),
        );
        let step = if laps == 0 {
            moment.to_string()
        } else {
            format!("{} in lap {} of the cycle", ring.loop_start + offset, laps + 1)
        };
        return Ok(format!(
            "{}: step {step}: nothing that can still be accepted reads this letter",
            part.name
        ));
    }
    for part in parts {
        if let Fit::No = ring.fit(std::slice::from_ref(part))? {
            return Ok(format!("{}: {}", part.name, failing_condition(ring, part)?));
        }
    }
    Ok("no one way to fill in the open letters suits all parts".into())
}

impl Ring {
    fn cycle_len(&self) -> usize {
        self.letters.len() - self.loop_start
    }
}

/// The first moment at which the part has no way on, whatever the open letters are.
fn first_stuck(ring: &Ring, part: &Part) -> Result<Option<usize>> {
    let horizon = if part.closed {
        ring.letters.len()
    } else {
        ring.loop_start + STEPS.max(LAPS * ring.cycle_len())
    };
    let letters = std::iter::successors(Some(0), |&position| Some(ring.after(position)))
        .map(|position| ring.letters[position])
        .take(horizon);
    let stuck = on_large_stack(|| {
        let meter = ring.options.meter();
        if let (Body::Automaton(automaton), false) = (&part.body, part.is_game()) {
            let (mut diagrams, trimmed) =
                (Diagrams::new(&ring.problem.logic, &meter), Trimmed::new(automaton));
            // An automaton with no accepting cycle at all is better explained by its condition.
            let is_useful =
                |state: u32| trimmed.useful[state as usize] || !trimmed.useful.contains(&true);
            let mut states: Bits = automaton.initial.iter().map(|start| start.state()).collect();
            for (moment, letter) in letters.enumerate() {
                let (letter, mut next) = (diagrams.of(letter)?, Bits::default());
                for edge in states
                    .iter()
                    .flat_map(|state| automaton.edges.row(state))
                    .filter(|edge| is_useful(edge.target.state()))
                {
                    let guard = diagrams.of(edge.guard)?;
                    if diagrams.and(guard, letter)? != Bdd::FALSE {
                        next.insert(edge.target.state());
                    }
                }
                if next.is_empty() {
                    return Ok(Some(moment));
                }
                states = next;
            }
            return Ok(None);
        }
        // Without a bound, the clauses speak of a path that need not close.
        let alone = search::expand(
            &ring.problem.with_parts(vec![part.clone()]),
            |part| !part.closed,
            &meter,
        )?;
        let (mut unrolling, mut solver) =
            (Unrolling::new(&alone.problem, &meter)?, Solver::default().start(&meter, None));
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
    });
    // The verdict stands, so a limit costs only the detail.
    if let Err(Error::Stopped | Error::TooLarge(_)) = stuck { Ok(None) } else { stuck }
}

/// Why a part that can read all steps has no lasso on them.
fn failing_condition(ring: &Ring, part: &Part) -> Result<String> {
    let fails =
        |body: Body| Ok::<_, Error>(matches!(ring.fit(&[Part { body, ..part.clone() }])?, Fit::No));
    let unclosed = || {
        format!(
            "step {}: after it, no run is back in its state of step {}",
            ring.letters.len() - 1,
            ring.loop_start
        )
    };
    match &part.body {
        Body::Automaton(automaton) => {
            let under = |acceptance: &Acceptance| {
                let mut changed: Automaton = (**automaton).clone();
                changed.acceptance = acceptance.clone();
                Body::Automaton(Arc::new(changed))
            };
            if fails(under(&Acceptance::TRUE))? {
                return Ok(if part.closed {
                    unclosed()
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
            Ok(format!(
                "no run meets the acceptance condition {}",
                abridged(&automaton.spell(failing), 300)
            ))
        }
        Body::System(circuit) => {
            let with = |justice| {
                Body::System(Arc::new(TransitionSystem { justice, ..(**circuit).clone() }))
            };
            if part.closed && fails(with(Vec::new()))? {
                return Ok(unclosed());
            }
            for signal in &circuit.justice {
                if fails(with(vec![signal.clone()]))? {
                    return Ok(format!("{} holds nowhere in the cycle", signal.name));
                }
            }
            Ok("no run meets all justice and fairness literals".into())
        }
        Body::Complement(_) => Ok("it accepts the word, but must reject it".into()),
        Body::Concurrent(_) => Ok("no run meets its accepting condition infinitely often".into()),
        Body::Formula(_) => {
            Ok("the word is not what this asks for: some eventuality is never fulfilled".into())
        }
    }
}
