//! The fairness that the user asks of state graphs.

use super::actions;
use super::request::Settings;
use crate::base::error::{Error, Result};
use crate::model::machine::{Fairness, Machine};

/// The fairness from the command line, once all patterns, also those in the files, match actions.
pub fn checked(
    settings: &Settings,
    graphs: &[(&str, &Machine)],
    _warnings: &mut Vec<String>,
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
    Ok(fairness)
}
