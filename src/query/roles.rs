//! What each part is asked to do, given its role and the measure.

use itertools::Itertools;

use super::request::{Role, Settings};
use super::source::Source;
use crate::base::IdRows;
use crate::base::components::{FAR, distances};
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::formats::Content;
use crate::model::problem::{Body, Goal, Measure, Objective, Part};

/// Puts the systems first, chooses the measure, and checks that each source can play its role.
pub fn assign(sources: &mut [Source], settings: &Settings) -> Result<Measure> {
    for source in sources.iter_mut() {
        if source.role == Role::Part && source.item.content.is_system() {
            source.role = Role::System;
        }
    }
    sources.sort_by_key(|source| source.role != Role::System);
    let usual = if sources[0].role == Role::System { Measure::Lasso } else { Measure::Word };
    let of_model = sources.iter().find_map(|source| source.question()?.measure);
    let measure = settings.measure.or(of_model).unwrap_or(usual);
    for source in sources {
        check_role(source, measure)?;
    }
    Ok(measure)
}

/// What the search looks for.
pub fn goal(measure: Measure, objective: Objective) -> Result<Goal> {
    match (measure, objective) {
        (Measure::Prefix, Objective::Total) => Ok(Goal::Prefix),
        (Measure::Prefix, _) => Err(Error::Query(
            "a prefix has no cycle and only its length is minimized, so the measure prefix does not go with --minimize".into(),
        )),
        (_, Objective::Total) => Ok(Goal::Lasso),
        (_, Objective::Cycle) => Ok(Goal::Cycle),
        (_, Objective::Compressed) => Ok(Goal::Compressed),
    }
}

/// Whether the witness names one run of a part with this role.
pub fn is_closed(role: Role, measure: Measure) -> bool {
    match measure {
        Measure::Word => false,
        Measure::Lasso | Measure::Prefix => role == Role::System,
        Measure::Run => true,
    }
}

/// Whether the query has something to violate, which makes its other formulas assumptions.
pub fn has_property(sources: &[Source]) -> bool {
    sources.iter().any(|source| match &source.item.content {
        Content::System(system) if system.content.bad.is_some() => true,
        _ => source.role == Role::Not,
    })
}

fn check_role(source: &Source, measure: Measure) -> Result<()> {
    let content = &source.item.content;
    let without_states = match content {
        Content::Formula(_) => Some("a formula"),
        Content::Question(question)
            if measure == Measure::Run
                && (question.formula.is_some() || question.assumption.is_some()) =>
        {
            Some("the formula of its property")
        }
        Content::Concurrent(_) => Some("a concurrent automaton"),
        Content::Automaton(named) if named.content.is_alternating() => {
            Some("an alternating automaton")
        }
        _ => (source.role == Role::Not).then_some("an automaton under --not"),
    };
    let cause = match (source.role, content, without_states) {
        (Role::Not, ..) if content.is_system() || matches!(content, Content::Concurrent(_)) => {
            "--not takes an automaton or a formula, and this is a system or a concurrent automaton"
                .into()
        }
        (Role::System, Content::Formula(_), _) => {
            "a formula cannot be a system; give it as a file or with --ltl".into()
        }
        (Role::System, _, Some(kind)) if measure == Measure::Prefix => format!(
            "a prefix needs a single run of each system, and {kind} has none; give it without --system"
        ),
        (role, _, Some(kind)) if is_closed(role, measure) => {
            let is_system = role == Role::System && source.question().is_none();
            let instead = if is_system { "word" } else { "word or lasso" };
            format!(
                "the measure {measure} needs a single run that returns to its state, and {kind} has none; use --measure {instead}"
            )
        }
        _ => return Ok(()),
    };
    Err(Error::Query(format!("{}: {cause}", source.name)))
}

/// A warning, if the part is an automaton that can reach a state without edges.
pub fn dead_end(part: &Part) -> Option<String> {
    let Body::Automaton(automaton) = &part.body else { return None };
    let stuck =
        automaton.states().filter(|&state| automaton.edges.row(state).is_empty()).collect_vec();
    if stuck.is_empty() || automaton.is_alternating() {
        return None;
    }
    let edges = automaton.all_edges().map(|(source, edge)| (source, edge.target.state()));
    let successors = IdRows::new(automaton.state_count(), edges);
    let distance = distances(&successors, automaton.initial.iter().map(|start| start.state()));
    let reached = stuck.into_iter().find(|&state| distance[state.index()] < FAR)?;
    Some(format!(
        "{}: the system can reach state {}, which has no edge, so no lasso goes through it",
        part.name,
        automaton.state_name(reached)
    ))
}
