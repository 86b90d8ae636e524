//! The exact search over transition profiles.
//!
//! The answer is the least, over the states of the product, of their distance plus the shortest
//! cycle v with v^ω accepted from there (Kupferman and Sheinvald-Faragy, Proposition 1). Words
//! with the same profile are interchangeable (Ehlers 2019, Section 5), so an A* search from each
//! state of the skeleton visits each profile once. A rising threshold keeps those searches level.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ceiling;
use super::companion::{Companion, IDENTITY};
use super::digraph::{Digraph, NONE};
use super::estimate::{Buckets, Estimate};
use super::product::{Product, Step};
use super::relation::{Path, Relations, TRANSIENT, signature};
use super::skeleton::Skeleton;
use super::splitter::Splitter;
use super::stems::Stems;
use crate::base::Numbering;
use crate::base::components::FAR;
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Goal, Problem};

/// How many profiles of a state a new one is compared with. Companions need far more, since it
/// is domination that ends their proofs.
const RIVALS: usize = 32;
const RIVALS_WITH_COMPANIONS: usize = 4096;

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub product: &'a Product,
    pub skeleton: &'a Skeleton,
    /// The skeleton's graph, with all marks that a cycle is known to need.
    pub relaxed: &'a Digraph,
    pub goal: Goal,
    /// How far the first threshold lies above the lower bound.
    pub stride: u32,
    pub bounds: &'a dyn Bounds,
}

/// The profile of a word in the product, and in each companion.
type Profile = (Box<[Path]>, SmallVec<[u32; 2]>);

type Continuations = ((u32, Bdd), Vec<Path>);

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The last step: an arc of the skeleton and a letter.
    arc: u32,
    letter: u32,
    length: u32,
    unmet: u64,
    expanded: bool,
}

/// The search from one state of the skeleton.
struct Round {
    anchor: u32,
    threshold: u32,
    /// The least cost that the threshold or the ceiling has cut off.
    cut: u32,
    profiles: Numbering<Profile>,
    nodes: Vec<Node>,
    queue: Buckets,
    /// For each state of the skeleton, some of its nodes with their signatures.
    rivals: FxHashMap<u32, Vec<(u64, u32)>>,
    bytes: usize,
}

struct Search<'a> {
    setting: Setting<'a>,
    companions: &'a mut [Companion],
    diagrams: &'a mut Diagrams,
    meter: Meter,
    relations: Relations,
    /// For each arc of the product, what it adds to the marks of a path.
    arc_marks: Vec<u32>,
    entry: Vec<u32>,
    estimate: Estimate,
    splitter: Splitter,
    stems: Option<Stems>,
}

pub fn search(setting: Setting, problem: &Problem, diagrams: &mut Diagrams) -> Metered<()> {
    let companions = &mut Companion::all(problem, diagrams)?;
    let (Setting { product, relaxed, goal, .. }, meter) = (setting, diagrams.meter.clone());
    let mut relations = Relations::new(&product.graph.acceptance);
    let numbers = product.graph.mark_sets.iter().map(|marks| relations.number(marks)).collect_vec();
    let arc_marks = product
        .graph
        .arcs()
        .iter()
        .zip(&product.cyclic)
        .map(|(arc, &cyclic)| if cyclic { numbers[arc.marks as usize] } else { TRANSIENT });
    let extra = companions
        .iter()
        .flat_map(Companion::guards)
        .filter(|_| !product.has_single_letters)
        .collect();
    Search {
        arc_marks: arc_marks.collect(),
        entry: product.entry_costs(goal),
        estimate: Estimate::new(relaxed, &relaxed.acceptance, &meter)?,
        splitter: Splitter::new(extra, companions.is_empty()),
        stems: if companions.is_empty() {
            None
        } else {
            Some(Stems::new(product, companions, &meter)?)
        },
        setting,
        companions,
        diagrams,
        meter,
        relations,
    }
    .deepen()
}

impl Search<'_> {
    fn deepen(&mut self) -> Metered<()> {
        let Setting { product, skeleton, relaxed, goal, mut stride, bounds } = self.setting;
        let anchors =
            (0..relaxed.state_count() as u32).filter(|&state| !relaxed.arcs_from(state).is_empty());
        // What a lasso from each anchor costs at least, unless it was offered already.
        let mut floors = anchors
            .map(|anchor| {
                (anchor, skeleton.entry[anchor as usize] + self.estimate.marks.least_cycle())
            })
            .collect_vec();
        let mut last_work = 0;
        loop {
            floors.retain(|&(_, floor)| floor < ceiling(bounds));
            let Some(lowest) = floors.iter().map(|&(_, floor)| floor).min() else { break };
            bounds.raise(lowest as usize, Method::Profiles);
            let alone = floors.len() == 1 && self.stems.is_none();
            let threshold = if alone {
                FAR - 1
            } else {
                (lowest.max(bounds.lower() as u32) + stride).min(FAR - 1)
            };
            let (began, mut unseen_stems) = (self.meter.work(), FAR);
            if let Some(stems) = &mut self.stems {
                let length = if goal == Goal::Lasso {
                    threshold.min(ceiling(bounds) - 1).saturating_sub(1)
                } else {
                    FAR
                };
                stems.extend(
                    length,
                    product,
                    self.companions,
                    &mut self.splitter,
                    self.diagrams,
                )?;
                unseen_stems = if stems.are_complete() { FAR } else { length + 2 };
            }
            for (anchor, floor) in &mut floors {
                if *floor <= threshold && *floor < ceiling(bounds) && !bounds.is_closed() {
                    *floor = self.search_from(*anchor, threshold, alone)?.min(unseen_stems);
                }
            }
            if bounds.is_closed() {
                return Ok(());
            }
            // Repeating the search pays only if each round costs much more than the last.
            let work = self.meter.work() - began;
            stride = if work < 3 * std::mem::replace(&mut last_work, work) {
                (2 * stride + 1).min(FAR)
            } else {
                stride / 2
            };
        }
        match bounds.ceiling() {
            Some(ceiling) => bounds.raise(ceiling, Method::Profiles),
            None => bounds.refute(Method::Profiles),
        }
        Ok(())
    }

    /// Offers the best lasso from this anchor up to the threshold, and gives the least cost cut off.
    fn search_from(&mut self, anchor: u32, threshold: u32, alone: bool) -> Metered<u32> {
        let Setting { skeleton, goal, bounds, .. } = self.setting;
        let stem = skeleton.entry[anchor as usize];
        let threshold = threshold.min(ceiling(bounds) - 1);
        // A shortest cycle may start anywhere, so let it start at the first of its states.
        self.estimate.first_state = if goal == Goal::Cycle { anchor } else { 0 };
        self.estimate.aim(anchor, threshold.saturating_sub(stem), &self.meter)?;
        let root = Node {
            parent: NONE,
            arc: NONE,
            letter: NONE,
            length: 0,
            unmet: self.estimate.marks.all,
            expanded: false,
        };
        // The empty word is no cycle, so no longer word may be taken for it.
        let unique = (Box::default(), SmallVec::new());
        let mut round = Round {
            anchor,
            threshold,
            cut: FAR,
            profiles: Numbering::from_iter([unique]),
            nodes: vec![root],
            queue: Buckets::starting_at(stem),
            rivals: FxHashMap::default(),
            bytes: 0,
        };
        let identity = skeleton.members.row(anchor).iter().copied().map(Path::staying).collect();
        self.expand(
            &mut round,
            0,
            &(identity, self.companions.iter().map(|_| IDENTITY).collect()),
        )?;
        let mut reached = 0;
        while let Some((key, index)) = round.queue.pop() {
            if key > std::mem::replace(&mut reached, key) {
                round.threshold = round.threshold.min(ceiling(bounds) - 1);
                if alone {
                    bounds.raise(key.min(round.threshold + 1) as usize, Method::Profiles);
                }
            }
            if key > round.threshold {
                round.cut = round.cut.min(key);
                break;
            } else if !std::mem::replace(&mut round.nodes[index as usize].expanded, true) {
                let profile = round.profiles[index as usize].clone();
                self.expand(&mut round, index, &profile)?;
            }
        }
        self.meter.release(round.bytes);
        Ok(round.cut)
    }

    /// The paths with one more arc, sorted by the arc of the skeleton and the guard of that step.
    fn continuations(&mut self, paths: &[Path]) -> Metered<Vec<Continuations>> {
        let Setting { product, skeleton, goal, .. } = self.setting;
        let mut longer = FxHashMap::<(u32, Bdd), Vec<Path>>::default();
        for path in paths {
            self.meter.tick(1 + 2 * product.graph.arcs_from(path.to).len())?;
            for lift in product.graph.arcs_from(path.to) {
                let (arc, marks) = (
                    skeleton.arc_over[lift as usize],
                    self.relations.union(path.marks, self.arc_marks[lift as usize]),
                );
                // A shortest cycle may be entered anywhere, so the way to it does not count.
                if arc != NONE && (marks != TRANSIENT || goal == Goal::Lasso) {
                    let path = Path { from: path.from, to: product.graph.arc(lift).target, marks };
                    longer.entry((arc, product.guards[lift as usize])).or_default().push(path);
                }
            }
        }
        self.meter.tick(20)?;
        Ok(longer.into_iter().sorted_unstable_by_key(|&(step, _)| step).collect())
    }

    fn expand(
        &mut self,
        round: &mut Round,
        parent: u32,
        (paths, companions): &Profile,
    ) -> Metered<()> {
        let relaxed = self.setting.relaxed;
        let (longer, from) = (self.continuations(paths)?, round.nodes[parent as usize]);
        for by_guard in longer.chunk_by(|a, b| a.0.0 == b.0.0) {
            let arc = by_guard[0].0.0;
            let unmet = from.unmet & !self.estimate.marks.on_arc[arc as usize];
            let cycle = from.length + 1 + self.estimate.rest(relaxed.arc(arc).target, unmet);
            let guards =
                by_guard.iter().map(|&((_, guard), _)| guard).collect::<SmallVec<[_; 4]>>();
            for (letter, enabled) in self.splitter.split(&guards, self.diagrams)?.iter() {
                let mut paths = Vec::new();
                enabled
                    .iter()
                    .for_each(|guard| paths.extend_from_slice(&by_guard[guard as usize].1));
                self.meter.tick(10 + paths.len())?;
                let Some(nearest) = paths.iter().map(|path| path.from).min() else { continue };
                let cost = cycle + self.entry[nearest as usize];
                if paths.iter().all(|path| path.marks == TRANSIENT) {
                    continue;
                } else if cost > round.threshold {
                    round.cut = round.cut.min(cost);
                    continue;
                }
                self.relations.normalize(&mut paths);
                let read = (*letter, &self.splitter.letters[*letter as usize]);
                let companions = self
                    .companions
                    .iter_mut()
                    .zip(companions)
                    .map(|(companion, &profile)| companion.step(profile, read, self.diagrams));
                let profile = (paths.into(), companions.collect::<Metered<_>>()?);
                self.add(
                    round,
                    Node {
                        parent,
                        arc,
                        letter: *letter,
                        length: from.length + 1,
                        unmet,
                        expanded: false,
                    },
                    profile,
                    cost,
                )?;
            }
        }
        Ok(())
    }

    fn add(&mut self, round: &mut Round, node: Node, profile: Profile, cost: u32) -> Metered<()> {
        let state = self.setting.relaxed.arc(node.arc).target;
        let index = match round.profiles.get_index_of(&profile) {
            Some(known) if round.nodes[known].length <= node.length => return Ok(()),
            Some(known) => {
                round.nodes[known] = node;
                known as u32
            }
            None if self.is_dominated(round, state, node.length, &profile)? => return Ok(()),
            None => {
                let bytes = 220 + 12 * profile.0.len();
                round.bytes += bytes;
                self.meter.hold(bytes)?;
                round.nodes.push(node);
                round.profiles.insert_full(profile).0 as u32
            }
        };
        round.queue.push(cost, index);
        if state == round.anchor && node.unmet == 0 {
            self.try_as_cycle(round, index)
        } else {
            Ok(())
        }
    }

    /// Whether a word that is no longer can do all that this one can. If not, it becomes a rival.
    fn is_dominated(
        &self,
        round: &mut Round,
        state: u32,
        length: u32,
        (paths, companions): &Profile,
    ) -> Metered<bool> {
        let (rivals, bits) = (round.rivals.entry(state).or_default(), signature(paths));
        self.meter.tick(paths.len() + rivals.len() / 2)?;
        let dominates = |&(rival_bits, rival): &(u64, u32)| {
            bits & !rival_bits == 0 && round.nodes[rival as usize].length <= length && {
                let (rival_paths, rival_companions) = &round.profiles[rival as usize];
                let mut pairs = self.companions.iter().zip(rival_companions.iter().zip(companions));
                self.relations.contains(rival_paths, paths)
                    && pairs.all(|(companion, (&easy, &hard))| companion.is_no_harder(easy, hard))
            }
        };
        if rivals.iter().any(dominates) {
            return Ok(true);
        }
        let (room, index) = (
            if self.companions.is_empty() { RIVALS } else { RIVALS_WITH_COMPANIONS },
            round.nodes.len(),
        );
        match rivals.len() < room {
            true => rivals.push((bits, index as u32)),
            false => rivals[index % room] = (bits, index as u32),
        }
        Ok(false)
    }

    fn try_as_cycle(&mut self, round: &mut Round, index: u32) -> Metered<()> {
        let Setting { product, skeleton, bounds, .. } = self.setting;
        let (paths, companions) = &round.profiles[index as usize];
        let accepting = self.relations.accepting(paths, &self.meter)?;
        let Some(&nearest) = accepting.first() else { return Ok(()) };
        if round.nodes[index as usize].length + self.entry[nearest as usize] >= ceiling(bounds) {
            return Ok(());
        }
        let nodes = std::iter::successors(round.nodes.get(index as usize), |node| {
            round.nodes.get(node.parent as usize)
        });
        let steps = nodes.filter(|node| node.arc != NONE).map(|node| {
            (skeleton.lifts.row(node.arc)[0], self.splitter.letters[node.letter as usize].clone())
        });
        let mut cycle: Vec<Step> = steps.collect();
        cycle.reverse();
        let stem = match &self.stems {
            None => product.stem(nearest, self.diagrams),
            Some(stems) => {
                let word = cycle.iter().map(|(_, letter)| letter.clone()).collect_vec();
                let winning =
                    self.companions.iter_mut().zip(companions).map(|(companion, &profile)| {
                        companion.winning(profile, &word, self.diagrams)
                    });
                let winning = winning.collect::<Metered<Vec<_>>>()?;
                let fitting =
                    accepting.iter().filter_map(|&state| stems.shortest_within(state, &winning));
                let Some(stem) = fitting.min_by_key(|stem| stem.length) else { return Ok(()) };
                stems.steps(stem, &self.splitter)
            }
        };
        bounds.offer(product.trace(stem, cycle).into(), Method::Profiles);
        round.threshold = round.threshold.min(ceiling(bounds) - 1);
        Ok(())
    }
}
