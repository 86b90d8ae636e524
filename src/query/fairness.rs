//! The fairness that the user asks of state graphs.

use super::actions;
use super::request::Settings;
use crate::base::error::{Error, Result};
use crate::base::ids::Id;
use crate::model::acceptance::Acceptance;
use crate::model::machine::{Fairness, Machine};
use crate::model::problem::{Body, Part};
use crate::model::witness::Run;

/// The fairness from the command line, once all patterns, also those in the files, match actions.
pub fn checked(
    settings: &Settings,
    graphs: &[(&str, &Machine)],
    warnings: &mut Vec<String>,
) -> Result<Vec<Fairness>> {
    for (file, machine) in graphs {
        for own in &machine.fairness {
            actions::check(&[machine], &own.pattern)
                .map_err(|cause| Error::in_file(file, format!("fairness: {cause}")))?;
        }
    }
    let machines: Vec<_> = graphs.iter().map(|&(_, machine)| machine).collect();
    let weak = settings.weak_fair.iter().map(|pattern| (false, pattern));
    let strong = settings.strong_fair.iter().map(|pattern| (true, pattern));
    let mut fairness = Vec::new();
    for (strong, pattern) in weak.chain(strong) {
        let option = if strong { "--strong-fair" } else { "--weak-fair" };
        let checked = if machines.is_empty() {
            Err("this needs a state graph with actions: TLC, Aldebaran or a JSON machine".into())
        } else {
            actions::check(&machines, pattern)
        };
        checked.map_err(|cause| Error::Query(format!("{option}: {cause}")))?;
        fairness.push(Fairness { strong, pattern: pattern.clone() });
    }
    warnings.extend(graphs.iter().filter_map(|(file, machine)| blocked(file, machine, &fairness)));
    Ok(fairness)
}

/// A warning, if a dump has a constrained edge whose action is to be fair.
fn blocked(file: &str, machine: &Machine, fairness: &[Fairness]) -> Option<String> {
    let is_blocked = |fair: &&Fairness| {
        let actions = actions::matching(machine, &fair.pattern);
        machine.blocked.iter().any(|&(_, action)| actions.contains(action))
    };
    let fair = fairness.iter().filter(|_| machine.is_dump).find(is_blocked)?;
    Some(format!(
        "{file}: `{}` counts as enabled where the dump has a constrained edge for it, but TLC writes the same edge where the action itself fails on the next state; give the specification (.tla) to be sure",
        fair.pattern
    ))
}

/// A warning, if the run of a dump ends in a state without edges although there is fairness. There
/// no action counts as enabled, which is untrue if TLC stopped early or met a `CONSTRAINT`.
pub fn stuttering_warning(part: &Part, run: &Run) -> Option<String> {
    let machine = part.machine.as_ref().filter(|machine| machine.is_dump)?;
    let (Body::Automaton(automaton), Run::Edges(edges)) = (&part.body, run) else { return None };
    let last = machine.transitions.items().get(edges.last()?.index())?;
    let has_no_edges = machine.transitions.row(last.target).iter().all(|step| step.stutters);
    (has_no_edges && automaton.acceptance != Acceptance::TRUE).then(|| {
        format!(
            "{}: the lasso stays for ever in a state without edges; that is fair only if no action is enabled there, and the dump may be partial or cut off by a CONSTRAINT",
            part.name
        )
    })
}
