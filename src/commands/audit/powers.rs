//! Validates a word with powers as a description, without expanding it.
//!
//! A letter that is written once is one letter, however often it repeats. So what it leaves open
//! must be filled in alike in every repeat, or the witness would not have the claimed size. The
//! ways to fill in the written letters are tried in turn, each by the replay that squares.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::follower::Follower;
use super::gates::Gates;
use super::validity::{End, Validity};
use super::{letters, steps};
use crate::base::bits::Letter;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::base::meter::Meter;
use crate::base::stack::on_large_stack;
use crate::check;
use crate::explicit::compressed;
use crate::lower::diagrams::Diagrams;
use crate::model::Named;
use crate::model::claim::{ClaimedSteps, ClaimedWord};
use crate::model::logic::{Guard, Logic, Valuation};
use crate::model::problem::{Body, Problem};
use crate::model::witness::{CompressedLasso, Trace, Witness};
use crate::query::Query;
use crate::sat::Solver;
use crate::sat::cnf::Cnf;
use crate::search::Options;

/// Up to this length a word is first validated step by step, which names the step of a fault and
/// fills in any number of open propositions. That takes time quadratic in the length.
const MOST_STEPS_FIRST: u64 = 1000;
/// The ways to fill in the letters grow exponentially. So many replays take a few seconds.
const MOST_COMPLETIONS: usize = 1 << 16;

/// The word step by step. Look at its length first.
pub fn expanded(word: &Named<ClaimedWord>) -> Named<ClaimedSteps> {
    Named { logic: word.logic.clone(), names: word.names.clone(), content: word.content.expanded() }
}

/// A valid lasso as the description that writes out each of its letters.
pub fn without_powers(validity: Validity) -> Validity {
    let Validity::Valid(Witness::Lasso(trace)) = validity else { return validity };
    Validity::Valid(Witness::Compressed(compressed::unfolded(&trace)))
}

/// Whether the word describes a lasso of the query. Steps that were saved with it must be valid too.
pub fn validate(
    query: &Query,
    word: &Named<ClaimedWord>,
    saved: Option<&Named<ClaimedSteps>>,
    options: &Options,
) -> Result<Validity> {
    let problem = &query.problem;
    let mut logic = Logic::default();
    let translation = letters::import(&mut logic, &problem.alphabet, word)?;
    let written = word.content.letters.iter().map(|&letter| translation.of(letter)).collect_vec();
    let stepwise = match saved {
        Some(saved) => Some(steps::validate(query, saved, options)?),
        None if word.content.expanded_len() <= MOST_STEPS_FIRST => {
            Some(steps::validate(query, &expanded(word), options)?)
        }
        None => None,
    };
    match stepwise {
        Some(Validity::Valid(Witness::Lasso(trace))) => {
            if let Some(lasso) = described(&word.content, &logic, &written, trace) {
                return Ok(Validity::Valid(Witness::Compressed(lasso)));
            }
        }
        Some(other) => return Ok(other),
        None => {}
    }
    Validity::within_limits(on_large_stack(|| {
        try_completions(problem, &word.content, &logic, &written, &options.meter())
    }))
}

/// The word with these letters in place of the written ones.
fn filled(word: &ClaimedWord, letters: &[&Letter]) -> CompressedLasso {
    let mut letter = |&index: &usize| letters[index].clone();
    let stem = word.stem.map(&mut letter);
    CompressedLasso { stem, cycle: word.cycle.map(&mut letter), expanded: None }
}

/// The trace as the word describes it, if it has one fitting letter for each written one.
fn described(
    word: &ClaimedWord,
    logic: &Logic,
    written: &[Guard],
    trace: Trace,
) -> Option<CompressedLasso> {
    if word.expanded_len() != trace.len() as u64
        || word.stem.expanded_len() != trace.loop_start as u64
        || word.expanded_len() > CompressedLasso::MOST_EXPANDED_STEPS
    {
        return None;
    }
    let mut letters = vec![None; written.len()];
    let indices = word.stem.expanded().into_iter().chain(word.cycle.expanded());
    for (index, letter) in indices.zip(&trace.path.letters) {
        if *letters[index].get_or_insert(letter) != letter {
            return None;
        }
    }
    let letters = letters.into_iter().collect::<Option<Vec<_>>>()?;
    let fits = letters.iter().zip(written).all(|(letter, &guard)| {
        Valuation::new(logic, |variable| letter.contains(variable)).holds(guard)
    });
    let lasso = fits.then(|| filled(word, &letters))?;
    Some(CompressedLasso { expanded: Some(trace), ..lasso })
}

/// Replays the word with each way to fill in its letters, until one is a lasso.
fn try_completions(
    problem: &Problem,
    word: &ClaimedWord,
    logic: &Logic,
    written: &[Guard],
    meter: &Meter,
) -> Result<Validity> {
    let width = problem.alphabet.width();
    let mut choices = FxHashMap::default();
    for &guard in written.iter().unique() {
        choices.insert(guard, letters_of(logic, guard, width, meter)?);
    }
    let completions = written.iter().map(|guard| &choices[guard]).multi_cartesian_product();
    let mut cause = "one of its letters is a contradiction".to_owned();
    for (count, letters) in completions.enumerate() {
        if count == MOST_COMPLETIONS {
            return Ok(Validity::Unknown(Some(format!(
                "its letters can be filled in in more than {MOST_COMPLETIONS} ways, the limit"
            ))));
        }
        let lasso = filled(word, &letters);
        cause = match check::compressed::judge(problem, &lasso, meter)? {
            Ok(()) => {
                return Ok(Validity::Valid(Witness::Compressed(with_runs(problem, lasso, meter)?)));
            }
            Err(cause) if count == 0 => cause,
            Err(_) => {
                "no one way to fill in the open letters, alike in every repeat, suits all parts"
                    .into()
            }
        };
    }
    Ok(Validity::Invalid(cause))
}

/// The letters of so many variables on which a guard holds, up to one more than will be tried.
fn letters_of(logic: &Logic, guard: Guard, width: u32, meter: &Meter) -> Result<Vec<Letter>> {
    let mut cnf = Cnf::default();
    let mut gates = Gates::default();
    let variables = Variable::first(width.index())
        .map(|variable| gates.variable(&mut cnf, variable))
        .collect_vec();
    let holds = gates.guard(&mut cnf, logic, guard);
    cnf.clause([holds]);
    let mut solver = Solver::default().start(meter, None);
    let mut letters = Vec::new();
    while letters.len() <= MOST_COMPLETIONS {
        solver.load(&mut cnf, meter)?;
        if !solver.solve(&[])? {
            break;
        }
        let letter: Letter = Variable::first(width.index())
            .filter(|&bit| solver.holds(variables[bit.index()]))
            .collect();
        cnf.clause(
            Variable::first(variables.len())
                .zip(&variables)
                .map(|(bit, other)| other.negated_if(letter.contains(bit))),
        );
        letters.push(letter);
    }
    Ok(letters)
}

/// Adds the steps to a valid description, if it is short enough to have them. The letters are
/// fixed, so each closed part finds its run alone.
fn with_runs(problem: &Problem, lasso: CompressedLasso, meter: &Meter) -> Result<CompressedLasso> {
    let mut diagrams = Diagrams::new(&problem.logic, meter);
    let mut lasso = compressed::with_steps(problem, lasso.stem, lasso.cycle, &mut diagrams)?;
    let Some(Trace { path, loop_start }) = &mut lasso.expanded else { return Ok(lasso) };
    for (part, run) in problem.parts.iter().zip(&mut path.runs) {
        let (Body::System(system), true) = (&part.body, part.closed) else { continue };
        let mut extended = problem.clone();
        let logic = Arc::make_mut(&mut extended.logic);
        let variables = problem.alphabet.variables();
        let cube =
            |letter: &Letter| logic.cube(variables.clone().map(|bit| (bit, letter.contains(bit))));
        let letters = path.letters.iter().map(cube).collect_vec();
        let completion = match Follower::new(&extended, system, &letters, &[], meter)? {
            Ok(mut follower) => follower.completion(End::LoopsTo(*loop_start))?,
            Err(cause) => Err(cause),
        };
        let no_run = |cause| Error::Internal(format!("a replayed claim has no run: {cause}"));
        *run = completion.map_err(no_run)?.1;
    }
    Ok(lasso)
}
