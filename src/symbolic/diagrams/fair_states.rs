//! Narrows a set of states to those that can follow a fair cycle in it (Emerson and Lei 1986, run
//! forwards).
//!
//! The set is replaced by what can be reached in it after a step that meets a target, or after any
//! step. That keeps each fair cycle. If the set runs empty there is none. If no target shrinks it,
//! each state in it has each target behind it, and walking backwards closes a fair cycle.

use super::reach::Reach;
use super::relation::Relation;
use super::store::Function;
use crate::base::error::Result;
use crate::base::meter::{Meter, Metered};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::proof::{Link, Narrowing, check_narrowing};

/// Each set, and the target after which a path is in it.
pub type Chain = Vec<(Function, Option<usize>)>;

/// The states that can follow a fair cycle, where neither leaves `states`. The targets are
/// taken in this order, and each set on the way is given to `note`, with the target that led to it.
pub fn fair_states(
    relation: &mut Relation,
    states: &Function,
    order: &[usize],
    note: &mut dyn FnMut(&Function, Option<usize>),
) -> Metered<Function> {
    let mut states = states.clone();
    let mut unchanged = 0;
    for &target in order.iter().cycle() {
        if states.is_false() || unchanged == relation.targets.len() {
            break;
        }
        let later = after_target(relation, &states, target)?.finish(relation)?;
        unchanged += 1;
        let mut narrowed = (later, Some(target));
        while narrowed.0 != states {
            unchanged = 0;
            states = relation.manager.stored(&narrowed.0)?;
            note(&states, narrowed.1);
            let successors = relation.image(&states)?;
            narrowed = (relation.manager.and(&successors, &states)?, None);
        }
    }
    Ok(states)
}

/// The search within the states that starts after their steps that meet the target.
pub fn after_target(relation: &mut Relation, states: &Function, target: usize) -> Metered<Reach> {
    let meeting = relation.manager.and(states, &relation.targets[target])?;
    let start = relation.image(&meeting)?;
    Reach::new(relation, &start, states)
}

/// Has a chain from all reachable states down to none checked afresh.
pub fn check_chain(
    circuit: &Circuit,
    relation: Relation,
    chain: &Chain,
    meter: &Meter,
) -> Result<()> {
    let sets: Vec<_> = chain.iter().map(|(set, _)| set).collect();
    let (decisions, roots) = relation.manager.export(&sets)?;
    let links = roots.into_iter().zip(chain).map(|(set, &(_, target))| Link { set, target });
    let (factors, clusters) = relation.factors();
    let narrowing = Narrowing {
        levels: relation.levels(),
        factors,
        clusters,
        decisions,
        links: links.collect(),
    };
    drop(relation);
    check_narrowing(circuit, &narrowing, meter)
}
