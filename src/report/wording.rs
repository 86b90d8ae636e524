//! What an answer says, in sentences that the text and the page share.

use super::answer::{Answer, Lengths};
use crate::model::machine::Dialect;
use crate::model::problem::{Body, Goal, Measure};
use crate::query::{Query, Role};
use crate::search::Status;

/// How to read the rows of a compressed lasso.
pub const FIRST_ROUND: &str = "The rows of a repeat show its first round.";

/// The verdict in a few words.
pub fn headline(answer: &Answer) -> String {
    let shape = answer.lengths().map(|lengths| shape(answer, lengths));
    let kind = if answer.measure() == Measure::Prefix { "prefix" } else { "lasso" };
    match (answer.status(), shape) {
        (Status::Shortest, Some(shape)) => format!("shortest: {shape}"),
        (Status::None, _) => format!("none: there is no {kind} of any length"),
        (_, Some(shape)) => format!("undecided: the best so far is a {shape}"),
        (_, None) => format!("undecided: no {kind} was found"),
    }
}

/// The kind of the witness with its lengths, the minimized one first.
fn shape(answer: &Answer, lengths: Lengths) -> String {
    let Lengths { stem, cycle } = lengths;
    let measure = answer.measure();
    let whole = format!("{measure} of length {}", lengths.total());
    if measure == Measure::Prefix {
        whole
    } else if let Some(size) = answer.size() {
        format!("description of size {size}, for a {whole} (stem {stem}, cycle {cycle})")
    } else if answer.query.problem.goal == Goal::Cycle {
        format!("cycle of length {cycle} (stem {stem}, measure {measure})")
    } else {
        format!("{whole} (stem {stem}, cycle {cycle})")
    }
}

/// What a reader should know about the witness, a sentence each.
pub fn remarks(answer: &Answer) -> Vec<String> {
    let mut remarks = Vec::from_iter(certainty(answer));
    let Some(lasso) = answer.lasso() else { return remarks };
    let closed = answer.query.problem.parts.iter().filter(|part| part.closed);
    for (part, state) in closed.zip(lasso.cycle()[0].parts()) {
        let is_plain = part.machine.as_ref().is_some_and(|own| own.dialect != Dialect::Tlc);
        if is_plain && state.stutters() {
            remarks.push(format!(
                "The lasso ends in a deadlock: state {} of {} has no edge, so it stutters.",
                state.state().unwrap_or_default(),
                part.name
            ));
        }
    }
    remarks
}

/// The step from which a lasso's violation is certain.
fn certainty(answer: &Answer) -> Option<String> {
    let moment = answer.certain_from? as u64;
    let Lengths { stem, cycle } = answer.lengths()?;
    let laps = moment.saturating_sub(stem).checked_div(cycle)?;
    let step = moment - laps * cycle;
    let lap = if laps == 0 { String::new() } else { format!(" in lap {} of the cycle", laps + 1) };
    let outcome = if has_property(&answer.query) { "The violation" } else { "Acceptance" };
    Some(format!("{outcome} is certain from step {step}{lap}, whatever follows."))
}

/// What was proved, a sentence a line. Only `verbose` says by which method.
pub fn proof(answer: &Answer, verbose: bool) -> Vec<String> {
    let mut lines = match answer.status() {
        Status::None => absence(answer),
        _ => vec![bound(answer)],
    };
    lines.extend(answer.reason().map(|reason| format!("Stopped: {reason}.")));
    lines.extend(answer.guarantee().map(|guarantee| format!("Guarantee: {guarantee}.")));
    for trusted in answer.trusted() {
        lines.push(format!("Trusted: {}.", trusted.trim_end_matches('.')));
    }
    if verbose {
        let finder = answer.outcome.best.as_ref().map(|(_, method)| method.description());
        lines.extend(finder.map(|finder| format!("Found by {finder}.")));
        lines.push(format!("Proved by {}.", answer.outcome.proved_by.description()));
    }
    lines
}

/// What the lower bound says.
fn bound(answer: &Answer) -> String {
    let thing = if has_property(&answer.query) { "counterexample" } else { "witness" };
    let lower = answer.outcome.lower;
    let goal = if answer.prefix().is_some() { Goal::Prefix } else { answer.query.problem.goal };
    let claim = match (goal, answer.status() == Status::Shortest) {
        (Goal::Lasso, true) => format!("no {thing} is shorter"),
        (Goal::Lasso, false) => format!("no {thing} is shorter than {lower}"),
        (Goal::Prefix, true) => format!("no finite {thing} is shorter"),
        (Goal::Prefix, false) => format!("no finite {thing} is shorter than {lower}"),
        (Goal::Cycle, true) => format!("no {thing} has a shorter cycle"),
        (Goal::Cycle, false) => format!("no {thing} has a cycle shorter than {lower}"),
        (Goal::Compressed, true) => format!("no {thing} has a smaller description"),
        (Goal::Compressed, false) => format!("no {thing} has a description smaller than {lower}"),
    };
    let replayed = if answer.witness().is_some() { " This one was replayed." } else { "" };
    if answer.status() == Status::Undecided && lower <= 1 {
        return format!("No lower bound was proved.{replayed}");
    }
    format!("Proved: {claim}.{replayed}")
}

/// What `none` means for this query.
fn absence(answer: &Answer) -> Vec<String> {
    let query = &answer.query;
    let subject = if has_system(query) { "run of the system" } else { "word" };
    let mut parts = query.problem.parts.iter();
    let scope =
        if parts.any(|part| part.is_assumption) { " that meets the assumptions" } else { "" };
    if answer.measure() != Measure::Prefix {
        let fair = if has_system(query) { "fair, infinite" } else { "infinite" };
        let fault =
            if has_property(query) { "violates the property" } else { "meets the whole query" };
        return vec![format!("Proved: no {fair} {subject}{scope} {fault}.")];
    } else if has_bad_state(query) {
        return vec![format!("Proved: no {subject}{scope} reaches a bad state.")];
    }
    let outcome = if has_property(query) { "a violation" } else { "acceptance" };
    vec![
        format!("Proved: no finite {subject}{scope} makes {outcome} certain."),
        "A lasso may still exist, as for a liveness property; --measure lasso looks for one."
            .into(),
    ]
}

/// Whether a witness violates something that should hold.
fn has_property(query: &Query) -> bool {
    query.request.settings.spec.is_some()
        || query.request.inputs.iter().any(|(role, _)| *role == Role::Not)
        || !query.models.is_empty() && query.name().is_some()
        || has_bad_state(query)
}

/// Whether the query asks for a bad state of a circuit.
fn has_bad_state(query: &Query) -> bool {
    query.problem.has(|body| matches!(body, Body::System(system) if system.bad.is_some()))
}

/// Whether some input is a system.
fn has_system(query: &Query) -> bool {
    query.request.inputs.iter().any(|(role, _)| *role == Role::System)
        || query.problem.parts.iter().any(|part| part.machine.is_some())
        || !query.models.is_empty()
}

/// The whole query, as pairs of what something is and its text.
pub fn query_terms(query: &Query) -> Vec<(&'static str, String)> {
    let settings = &query.request.settings;
    let mut terms = Vec::new();
    for (role, input) in &query.request.inputs {
        let label = match role {
            Role::Part => "input",
            Role::System => "system",
            Role::Not => "must reject",
        };
        terms.push((label, input.name().to_owned()));
    }
    terms.extend(query.name().map(|name| ("answers", name.to_owned())));
    terms.extend(settings.ltl.iter().map(|formula| ("must hold", formula.clone())));
    terms.extend(settings.spec.iter().map(|formula| ("property", formula.clone())));
    terms.extend(settings.weak_fair.iter().map(|pattern| ("weak fairness", pattern.clone())));
    terms.extend(settings.strong_fair.iter().map(|pattern| ("strong fairness", pattern.clone())));
    for part in &query.problem.parts {
        for fairness in part.machine.iter().flat_map(|machine| &machine.fairness) {
            let label = if fairness.strong { "strong fairness" } else { "weak fairness" };
            terms.push((label, fairness.pattern.clone()));
        }
        for fairness in part.machine.iter().flat_map(|machine| &machine.step_fairness) {
            let label = if fairness.strong { "strong fairness" } else { "weak fairness" };
            terms.push((label, fairness.name.clone()));
        }
        if let Body::System(system) = &part.body {
            terms.extend(system.justice.iter().map(|signal| ("justice", signal.name.clone())));
            terms.extend(system.compassion.iter().map(|pair| ("compassion", pair.name.clone())));
        }
    }
    terms.push(("measure", query.measure.to_string()));
    terms
}
