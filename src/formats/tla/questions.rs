//! The questions that a labelled graph answers.
//!
//! A counterexample satisfies the specification and violates the claim. `Init` and `[][Next]_v` are
//! the graph, in which every state may stutter. The specification's own `WF` and `SF` become the
//! system's fairness, and whatever else it says an assumption.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::formula::{Meaning, conjunction};
use super::graph::{Claim, Graph, Kind};
use super::plan::named_claims;
use super::shape::Term;
use super::system::{Fair, System};
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::formats::{Question, Wanted};
use crate::model::problem::Measure;

/// One question for each claim that is wanted, or one of the system alone.
pub fn questions(file: &str, graph: &Arc<Graph>, wanted: &Wanted) -> Result<Vec<Question>> {
    let made_for_another = |what: &str| {
        Error::in_file(file, format!("this stored TLA+ graph was not made for {what}"))
    };
    if wanted.has_formula && graph.predicates.is_none() {
        return Err(made_for_another("a formula of the query's own"));
    }
    let mut claims = Vec::new();
    for (kind, name) in named_claims(wanted) {
        let claim = graph.claims.iter().find(|claim| claim.kind == kind && claim.name == name);
        claims.push(Some(claim.ok_or_else(|| made_for_another(name))?));
    }
    if claims.is_empty() && wanted.has_formula {
        claims.push(None);
    } else if claims.is_empty() {
        claims.extend(graph.claims.iter().map(Some));
    }
    let merged = merged_atoms(graph);
    let asked =
        claims.into_iter().map(|claim| question(file, graph, claim, wanted.measure, &merged));
    asked.collect::<Option<_>>().ok_or_else(|| made_for_another("this measure"))
}

/// `None` if it needs the specification's fairness, and the graph lacks that.
fn question(
    file: &str,
    graph: &Arc<Graph>,
    claim: Option<&Claim>,
    measure: Option<Measure>,
    merged: &[Meaning],
) -> Option<Question> {
    let is_invariant = claim.is_some_and(|claim| claim.kind == Kind::Invariant);
    let own_measure = is_invariant.then_some(Measure::Prefix);
    let is_prefix = measure.or(own_measure) == Some(Measure::Prefix);
    let has_outside = (graph.states.inside as usize) < graph.states.labels.len()
        && claim.is_none_or(|claim| claim.can_fail);
    // Which prefixes are bad depends on the atoms being independent, so then none are merged.
    let seeks_prefixes = is_prefix || has_outside;
    let separate = (0..merged.len() as u32).map(Meaning::Atom).collect_vec();
    let meanings = if seeks_prefixes { &separate } else { merged };

    let mut fairness = Vec::new();
    let mut assumed = Vec::new();
    // As in TLC, an invariant is about the states that can be reached, whatever else is assumed.
    if !(is_invariant && is_prefix) {
        for conjunct in graph.shapes.conjuncts(graph.fairness?) {
            match graph.shapes.terms[conjunct as usize] {
                Term::Fair { strong, enabled, taken } => {
                    fairness.push(Fair { strong, enabled, taken })
                }
                _ => assumed.push(conjunct),
            }
        }
    }
    let fairness = fairness.into_iter().unique_by(|fair| {
        (fair.strong, merged[fair.enabled as usize], merged[fair.taken as usize])
    });
    let system = System {
        file: file.into(),
        graph: Arc::clone(graph),
        fairness: fairness.collect(),
        has_outside,
    };
    Some(Question {
        title: claim.map(|claim| claim.name.clone()),
        formula: claim
            .map(|claim| conjunction(&graph.shapes, &[claim.root], meanings, seeks_prefixes)),
        assumption: (!assumed.is_empty())
            .then(|| conjunction(&graph.shapes, &assumed, meanings, false)),
        measure: own_measure,
        prefix_if_none: has_outside,
        ..Question::of(Arc::new(system))
    })
}

/// For each atom, a constant or the first atom that agrees with it on all behaviours within the
/// constraints. Quantifiers repeat the same leaves many times, and each atom less makes the
/// formula's automaton smaller.
fn merged_atoms(graph: &Graph) -> Vec<Meaning> {
    let states = &graph.states;
    let of_states: Bits = states.labels[..states.inside as usize].iter().copied().collect();
    let inner_steps = states.steps.iter().filter(|step| step.target < states.inside);
    let of_steps: Bits = inner_steps.map(|step| step.label).collect();
    let mut columns = vec![Bits::default(); graph.shapes.atoms.len()];
    for label in of_states.union(&of_steps).iter() {
        for &atom in &graph.labels[label as usize] {
            columns[atom as usize].insert(label);
        }
    }
    let mut first_with = FxHashMap::default();
    let meaning = |(atom, column): (u32, Bits)| {
        let is_action = graph.shapes.atoms[atom as usize].is_action;
        if column.is_empty() {
            Meaning::Constant(false)
        } else if !is_action && column == of_states {
            Meaning::Constant(true)
        } else {
            Meaning::Atom(*first_with.entry((is_action, column)).or_insert(atom))
        }
    };
    (0..).zip(columns).map(meaning).collect()
}
