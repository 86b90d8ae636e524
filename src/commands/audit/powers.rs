//! Validates a word with powers as a description, without expanding it.
//!
//! A letter that is written once is one letter, however often it repeats. So what it leaves open
//! must be filled in alike in every repeat, or the witness would not have the claimed size. The
//! ways to fill in the written letters are tried in turn, each by the replay that squares.

use itertools::Itertools;

use super::gates::Gates;
use super::validity::Validity;
use super::{letters, steps};
use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::base::meter::Meter;
use crate::base::stack::on_large_stack;
use crate::check;
use crate::model::Named;
use crate::model::claim::{ClaimedSteps, ClaimedWord};
use crate::model::description::{Description, Item};
use crate::model::logic::{Guard, Logic, Valuation};
use crate::model::problem::Problem;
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
    let written =
        |letters: &[Bits]| Description(letters.iter().cloned().map(Item::Letter).collect());
    let (stem, cycle) = trace.path.letters.split_at(trace.loop_start);
    let mut lasso = CompressedLasso { stem: written(stem), cycle: written(cycle), expanded: None };
    if trace.len() as u64 <= CompressedLasso::MOST_EXPANDED_STEPS {
        lasso.expanded = Some(trace);
    }
    Validity::Valid(Witness::Compressed(lasso))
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
    let validity = Validity::within_limits(on_large_stack(|| {
        try_completions(problem, &word.content, &logic, &written, &options.meter())
    }))?;
    match validity {
        Validity::Valid(Witness::Compressed(lasso)) => with_runs(query, lasso, options),
        other => Ok(other),
    }
}

/// The word with these letters in place of the written ones.
fn filled(word: &ClaimedWord, letters: &[&Bits]) -> CompressedLasso {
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
    let mut choices = rustc_hash::FxHashMap::default();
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
        cause = match check::compressed::replay(problem, &lasso) {
            Ok(()) => return Ok(Validity::Valid(Witness::Compressed(lasso))),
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
fn letters_of(logic: &Logic, guard: Guard, width: u32, meter: &Meter) -> Result<Vec<Bits>> {
    let mut cnf = Cnf::default();
    let mut gates = Gates::default();
    let variables = (0..width).map(|variable| gates.variable(&mut cnf, variable)).collect_vec();
    let holds = gates.guard(&mut cnf, logic, guard);
    cnf.clause([holds]);
    let mut solver = Solver::default().start(meter, None);
    let mut letters = Vec::new();
    while letters.len() <= MOST_COMPLETIONS {
        solver.load(&mut cnf, meter)?;
        if !solver.solve(&[])? {
            break;
        }
        let letter: Bits =
            (0..width).filter(|&bit| solver.holds(variables[bit as usize])).collect();
        cnf.clause(
            (0..).zip(&variables).map(|(bit, other)| other.negated_if(letter.contains(bit))),
        );
        letters.push(letter);
    }
    Ok(letters)
}

/// Adds the steps to a valid description that is short enough to have them.
fn with_runs(query: &Query, mut lasso: CompressedLasso, options: &Options) -> Result<Validity> {
    let length = lasso.stem.expanded_len().saturating_add(lasso.cycle.expanded_len());
    if length <= CompressedLasso::MOST_EXPANDED_STEPS {
        let names = query.problem.alphabet.propositions.clone();
        let mut logic = Logic::default();
        let width = names.len() as u32;
        let stem = lasso.stem.expanded();
        let stem_length = stem.len();
        let all = stem.into_iter().chain(lasso.cycle.expanded());
        let cubes = all.map(|letter| logic.cube((0..width).map(|bit| (bit, letter.contains(bit)))));
        let content = ClaimedSteps::word(cubes, stem_length);
        match steps::validate(query, &Named { logic, names, content }, options)? {
            Validity::Valid(Witness::Lasso(trace)) => lasso.expanded = Some(trace),
            other => return Ok(other),
        }
    }
    Ok(Validity::Valid(Witness::Compressed(lasso)))
}
