//! The questions that a labelled graph answers.
//!
//! A counterexample satisfies the specification and violates the claim. `Init` and `[][Next]_v` are
//! the graph, in which every state may stutter. The specification's own `WF` and `SF` become the
//! system's fairness, and whatever else it says an assumption.

use std::sync::Arc;

use itertools::Itertools;

use super::formula::{Naming, conjunction};
use super::graph::{Claim, Graph, Kind};
use super::plan::named_claims;
use super::shape::Term;
use super::system::{Fair, System};
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::{Numbering, number};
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
    let classes = atom_classes(graph);
    let asked =
        claims.into_iter().map(|claim| question(file, graph, claim, wanted.measure, &classes));
    asked.collect::<Option<_>>().ok_or_else(|| made_for_another("this measure"))
}

/// The question about a claim. `None` if it needs the specification's fairness, and the graph
/// lacks that.
fn question(
    file: &str,
    graph: &Arc<Graph>,
    claim: Option<&Claim>,
    measure: Option<Measure>,
    classes: &[u32],
) -> Option<Question> {
    let is_invariant = claim.is_some_and(|claim| claim.kind == Kind::Invariant);
    let own_measure = is_invariant.then_some(Measure::Prefix);
    let is_prefix = measure.or(own_measure) == Some(Measure::Prefix);
    let has_outside = (graph.states.inside as usize) < graph.states.labels.len()
        && claim.is_none_or(|claim| claim.can_fail);
    let naming = if is_prefix || has_outside { Naming::Separate } else { Naming::Merged(classes) };

    // As in TLC, an invariant is about the states that can be reached, whatever else is assumed.
    let conjuncts = if is_invariant && is_prefix {
        Vec::new()
    } else {
        graph.shapes.conjuncts(graph.fairness?)
    };
    let mut fairness = Vec::new();
    let mut assumed = Vec::new();
    for conjunct in conjuncts {
        match graph.shapes.terms[conjunct as usize] {
            Term::Fair { strong, enabled, taken } => fairness.push(Fair { strong, enabled, taken }),
            _ => assumed.push(conjunct),
        }
    }
    let meaning =
        |fair: &Fair| (fair.strong, classes[fair.enabled as usize], classes[fair.taken as usize]);
    let fairness = fairness.into_iter().unique_by(meaning).collect();
    let system = System { file: file.into(), graph: Arc::clone(graph), fairness, has_outside };
    Some(Question {
        title: claim.map(|claim| claim.name.clone()),
        formula: claim.map(|claim| conjunction(&graph.shapes, &[claim.root], naming)),
        assumption: (!assumed.is_empty()).then(|| conjunction(&graph.shapes, &assumed, naming)),
        measure: own_measure,
        prefix_if_none: has_outside,
        ..Question::of(Arc::new(system))
    })
}

/// A number for each atom. Two have the same if they agree everywhere within the constraints.
fn atom_classes(graph: &Graph) -> Vec<u32> {
    let states = &graph.states;
    let of_states = states.labels[..states.inside as usize].iter().copied();
    let inner_steps = states.steps.iter().filter(|step| step.target < states.inside);
    let used: Bits = of_states.chain(inner_steps.map(|step| step.label)).collect();
    let mut true_under = vec![Bits::default(); graph.shapes.atoms.len()];
    for label in used.iter() {
        for &atom in &graph.labels[label as usize] {
            true_under[atom as usize].insert(label);
        }
    }
    let mut classes = Numbering::default();
    let atoms = graph.shapes.atoms.iter().zip(true_under);
    atoms.map(|(atom, labels)| number(&mut classes, (atom.is_action, labels))).collect()
}
