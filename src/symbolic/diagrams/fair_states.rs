//! Narrows the reachable states to those that can follow a fair cycle (Emerson and Lei 1986, run
//! forwards).
//!
//! The set is always closed under steps, and every fair path ends up in it. It is replaced by what
//! can be reached after a step from it that meets a target, or after any step. If it runs empty
//! there is no fair path. If no target shrinks it, each state in it has each target behind it, and
//! walking backwards closes a fair cycle.

use super::relation::{Relation, Step};
use super::store::Function;
use crate::base::Numbering;
use crate::base::error::Result;
use crate::base::meter::{Meter, Metered};
use crate::symbolic::circuit::{Circuit, Drive};
use crate::symbolic::proof::{Link, Narrowing, check_narrowing};
use crate::symbolic::verdict::Verdict;

/// A handle, its root and its slot in a list.
const BYTES_PER_SET: usize = 100;

/// The states that can be reached from some, by their distance.
struct Reach {
    layers: Vec<Function>,
    all: Function,
}

/// Decides whether some path of the circuit meets each target again and again.
pub fn search_fair_states(mut circuit: Circuit, meter: &Meter) -> Result<Verdict> {
    let mut relation = Relation::new(&mut circuit, meter)?;
    let initial = relation.initial.clone();
    let mut states = reach(&mut relation, initial, None, meter)?.all;
    // Each set, and the target after which a path is in it.
    let mut chain = vec![(states.clone(), None)];
    let mut unchanged = 0;
    for target in (0..relation.targets.len()).cycle() {
        if states.is_false() || unchanged == relation.targets.len() {
            break;
        }
        let later = after_target(&mut relation, &states, target, meter)?.all;
        unchanged += 1;
        let mut narrowed = (later, Some(target));
        while narrowed.0 != states {
            meter.hold(BYTES_PER_SET)?;
            unchanged = 0;
            states = narrowed.0.clone();
            chain.push(narrowed);
            narrowed = (relation.image(&states)?, None);
        }
    }
    if !states.is_false() {
        drop(chain);
        return Ok(lasso(&mut relation, &states, meter)?);
    }
    let sets: Vec<_> = chain.iter().map(|(set, _)| set).collect();
    let (decisions, roots) = relation.manager.export(&sets)?;
    let links = roots.into_iter().zip(&chain).map(|(set, &(_, target))| Link { set, target });
    let narrowing = Narrowing {
        levels: relation.levels(),
        clusters: relation.clusters(),
        decisions,
        links: links.collect(),
    };
    drop(relation);
    check_narrowing(&circuit, &narrowing, meter)?;
    Ok(Verdict::NoFairPath)
}

/// What can be reached from `start`. The search ends early if it gets to all of `most`.
fn reach(
    relation: &mut Relation,
    start: Function,
    most: Option<&Function>,
    meter: &Meter,
) -> Metered<Reach> {
    let mut reach = Reach { layers: Vec::new(), all: start.clone() };
    let mut newest = start;
    while !newest.is_false() {
        meter.hold(BYTES_PER_SET)?;
        reach.layers.push(newest.clone());
        if most == Some(&reach.all) {
            break;
        }
        let successors = relation.image(&newest)?;
        newest = relation.manager.and(&successors, &!&reach.all)?;
        reach.all = relation.manager.or(&reach.all, &newest)?;
    }
    meter.release(BYTES_PER_SET * reach.layers.len());
    Ok(reach)
}

/// What can be reached after a step from the states that meets the target.
fn after_target(
    relation: &mut Relation,
    states: &Function,
    target: usize,
    meter: &Meter,
) -> Metered<Reach> {
    let meeting = relation.manager.and(states, &relation.targets[target])?;
    let start = relation.image(&meeting)?;
    reach(relation, start, Some(states), meter)
}

/// A fair lasso, given states that no target narrows. It is built from its end.
fn lasso(relation: &mut Relation, states: &Function, meter: &Meter) -> Metered<Verdict> {
    let targets = 0..relation.targets.len();
    let behind = targets.map(|target| after_target(relation, states, target, meter));
    let behind: Vec<_> = behind.collect::<Metered<_>>()?;
    // The first entry only gives the state in which the walk starts.
    let mut walk = vec![relation.pick(states)];
    let mut round_states = Numbering::default();
    let mut round_starts = Vec::new();
    let repeated = loop {
        round_starts.push(walk.len());
        if let (earlier, false) = round_states.insert_full(walk[walk.len() - 1].latches.clone()) {
            break round_starts[earlier];
        }
        for (target, reach) in behind.iter().enumerate() {
            walk_back(relation, &reach.layers, &mut walk, meter)?;
            let meeting = relation.manager.and(states, &relation.targets[target])?;
            walk.push(relation.step_before(&walk[walk.len() - 1], &meeting)?);
        }
    };
    let cycle_length = walk.len() - repeated;
    let from_start = reach(relation, relation.initial.clone(), None, meter)?;
    walk_back(relation, &from_start.layers, &mut walk, meter)?;
    let start = walk[walk.len() - 1].latches.clone();
    let inputs: Vec<_> = walk.drain(repeated..).rev().map(|step| step.inputs).collect();
    Ok(Verdict::Lasso { loop_start: inputs.len() - cycle_length, drive: Drive { start, inputs } })
}

/// Extends the walk backwards from its last state, which is in some layer, to the first layer.
fn walk_back(
    relation: &mut Relation,
    layers: &[Function],
    walk: &mut Vec<Step>,
    meter: &Meter,
) -> Metered<()> {
    let mut distance = 0;
    while relation.manager.and(&layers[distance], &walk[walk.len() - 1].state)?.is_false() {
        distance += 1;
    }
    for layer in layers[..distance].iter().rev() {
        meter.hold(BYTES_PER_SET)?;
        walk.push(relation.step_before(&walk[walk.len() - 1], layer)?);
    }
    Ok(())
}
