//! Raises the threshold of the searches from all anchors, until the bounds meet.
//!
//! Each anchor has a *floor*: every lasso from it that has not been offered or matched costs at
//! least that. The least floor is therefore a lower bound, and an anchor whose floor has reached
//! the ceiling is done.

use super::anchored::{AnchoredSearch, Setting};
use crate::base::components::FAR;
use crate::base::ids::{Id, State};
use crate::base::meter::Metered;
use crate::explicit::bounds::ceiling;
use crate::lower::diagrams::Diagrams;
use crate::model::bounds::Method;

/// Repeating the searches pays only if each pass costs this many times the last. Where it costs
/// less, the threshold rises faster.
const LEAST_GROWTH: u64 = 3;

/// Closes the bounds, or refutes. The first threshold lies `stride` above the lower bound.
pub fn search(setting: Setting, mut stride: u32, diagrams: &mut Diagrams) -> Metered<()> {
    let Setting { quotient, marked, bounds, .. } = setting;
    let meter = diagrams.meter.clone();
    let mut search = AnchoredSearch::new(setting, diagrams)?;
    let anchors = marked.states().filter(|&state| marked.edges_from(state).next().is_some());
    let least_cycle = search.least_cycle();
    let mut floors: Vec<(State, u32)> =
        anchors.map(|anchor| (anchor, quotient.entry[anchor] + least_cycle)).collect();
    let mut last_work = 0;
    loop {
        floors.retain(|&(_, floor)| floor < ceiling(bounds));
        let Some(lowest) = floors.iter().map(|&(_, floor)| floor).min() else { break };
        bounds.raise(lowest.index(), Method::Profiles);
        let is_only_anchor = floors.len() == 1 && !search.has_games();
        let wanted =
            if is_only_anchor { FAR } else { lowest.max(u32::at(bounds.lower())) + stride };
        let threshold = wanted.min(FAR - 1);
        let began = meter.work();
        let with_unknown_stem = search.prepare_stems(threshold)?;
        for (anchor, floor) in &mut floors {
            if *floor <= threshold && *floor < ceiling(bounds) && !bounds.is_closed() {
                let cut = search.search_from(*anchor, threshold, is_only_anchor)?;
                *floor = cut.min(with_unknown_stem);
            }
        }
        if bounds.is_closed() {
            return Ok(());
        }
        let work = meter.work() - began;
        stride =
            if work < LEAST_GROWTH * last_work { (2 * stride + 1).min(FAR) } else { stride / 2 };
        last_work = work;
    }
    match bounds.ceiling() {
        Some(ceiling) => bounds.raise(ceiling, Method::Profiles),
        None => bounds.refute(Method::Profiles),
    }
    Ok(())
}
