//! Images under a step that is never built whole (Ranjan, Aziz, Brayton, Plessier and Pixley 1995).
//!
//! The pieces are put in an order in which variables are soon read for the last time, and
//! neighbours are joined to clusters. An image takes in one cluster after another, and quantifies
//! each variable after the last that reads it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::Encoding;
use super::store::{Function, Manager, Var};
use crate::base::bits::IdSet;
use crate::base::ids::Variable;
use crate::base::meter::{Meter, Metered};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::proof::{Meaning, Piece};

/// A cluster takes in no piece that would give it more nodes than this.
const LARGEST_CLUSTER: usize = 2_000;

struct Cluster {
    pieces: Vec<Piece>,
    function: Function,
    /// The variables that no later cluster reads, as a cube.
    finished: Function,
}

/// The steps of a circuit.
pub struct Relation {
    pub manager: Manager,
    meanings: FxHashMap<Var, Meaning>,
    latches: Vec<[Var; 2]>,
    /// At least one.
    clusters: Vec<Cluster>,
    pub initial: Function,
    pub targets: Vec<Function>,
}

/// One step: the state that it leaves, and the circuit's variables that are true.
pub struct Step {
    pub state: Function,
    pub latches: IdSet<Variable>,
    pub inputs: IdSet<Variable>,
}

impl Relation {
    /// The circuit's logic gains the gates that [`Self::clusters`] speaks of.
    pub fn new(circuit: &mut Circuit, meter: &Meter) -> Metered<Self> {
        let Encoding { mut manager, meanings, latches, pieces, targets } =
            Encoding::new(circuit, meter)?;
        let nothing = Function::constant(true);
        let mut clusters = vec![Cluster {
            pieces: Vec::new(),
            function: nothing.clone(),
            finished: nothing.clone(),
        }];
        for index in schedule(&manager, &pieces, &latches, meter)? {
            let (piece, function) = pieces[index].clone();
            let last = clusters.len() - 1;
            let joined = manager.and(&clusters[last].function, &function)?;
            if manager.size(&joined)? <= LARGEST_CLUSTER {
                clusters[last].pieces.push(piece);
                clusters[last].function = joined;
            } else {
                clusters.push(Cluster { pieces: vec![piece], function, finished: nothing.clone() });
            }
        }
        let mut staying: FxHashSet<_> = latches.iter().map(|&[_, next]| next).collect();
        for (index, cluster) in clusters.iter_mut().enumerate().rev() {
            let mut read = if index == 0 {
                manager.order().to_vec()
            } else {
                manager.support(&cluster.function)?
            };
            read.retain(|&variable| staying.insert(variable));
            cluster.finished = manager.cube(read.into_iter().map(|variable| (variable, true)));
        }
        let resets = circuit.latches.iter().zip(&latches);
        let initial =
            manager.cube(resets.filter_map(|(latch, &[now, _])| Some((now, latch.reset?))));
        Ok(Self { manager, meanings, latches, clusters, initial, targets })
    }

    /// The states after the steps that satisfy `steps`, a function of all but the next values.
    pub fn image(&mut self, steps: &Function) -> Metered<Function> {
        let mut product = steps.clone();
        for cluster in &self.clusters {
            product = self.manager.and_exists(&product, &cluster.function, &cluster.finished)?;
        }
        self.manager.raise(&product)
    }

    /// One of the states, which must not be none, as the latches that are set.
    pub fn pick(&mut self, states: &Function) -> Step {
        let set = self.manager.solution(states);
        let state =
            self.manager.cube(self.latches.iter().map(|&[now, _]| (now, set.contains(&now))));
        let mut step = Step { state, latches: IdSet::default(), inputs: IdSet::default() };
        for variable in set {
            if let Meaning::Now(in_circuit) = self.meanings[&variable] {
                let is_latch = self.latches.iter().any(|&[now, _]| now == variable);
                (if is_latch { &mut step.latches } else { &mut step.inputs }).insert(in_circuit);
            }
        }
        step
    }

    /// A step that satisfies `steps` and enters the state of `later`. There must be one.
    pub fn step_before(&mut self, later: &Step, steps: &Function) -> Metered<Step> {
        let is_set = |next: Var| matches!(self.meanings[&next], Meaning::Next(it) if later.latches.contains(it));
        let entered = self.manager.cube(self.latches.iter().map(|&[_, next]| (next, is_set(next))));
        let all_next = self.manager.cube(self.latches.iter().map(|&[_, next]| (next, true)));
        let mut possible = steps.clone();
        for cluster in &self.clusters {
            let entering = self.manager.and_exists(&cluster.function, &entered, &all_next)?;
            possible = self.manager.and(&possible, &entering)?;
        }
        Ok(self.pick(&possible))
    }

    /// What each level of the diagrams stands for.
    pub fn levels(&self) -> Vec<Meaning> {
        self.manager.order().iter().map(|variable| self.meanings[variable]).collect()
    }

    /// The pieces of each cluster.
    pub fn clusters(&self) -> Vec<Vec<Piece>> {
        self.clusters.iter().map(|cluster| cluster.pieces.clone()).collect()
    }
}

/// The indices of the pieces. Next comes the one that does most to finish variables, where each
/// counts by the share of its remaining readers, and that brings in the fewest new ones.
fn schedule(
    manager: &Manager,
    pieces: &[(Piece, Function)],
    latches: &[[Var; 2]],
    meter: &Meter,
) -> Metered<Vec<usize>> {
    const WHOLE: i64 = 1 << 16;
    let supports = pieces.iter().map(|(_, function)| manager.support(function));
    let supports: Vec<_> = supports.collect::<Metered<_>>()?;
    let mut readers = FxHashMap::<Var, i64>::default();
    for &variable in supports.iter().flatten() {
        *readers.entry(variable).or_default() += 1;
    }
    let nexts: FxHashSet<_> = latches.iter().map(|&[_, next]| next).collect();
    let mut present: FxHashSet<_> = latches.iter().map(|&[now, _]| now).collect();
    let mut waiting: Vec<_> = (0..pieces.len()).rev().collect();
    let mut order = Vec::new();
    loop {
        meter.tick(waiting.iter().map(|&piece| supports[piece].len()).sum())?;
        let gain = |variable: &Var| {
            let finishing = if nexts.contains(variable) { 0 } else { WHOLE / readers[variable] };
            finishing - if present.contains(variable) { 0 } else { WHOLE }
        };
        let score = |&place: &usize| supports[waiting[place]].iter().map(gain).sum::<i64>();
        let Some(best) = (0..waiting.len()).max_by_key(score) else { return Ok(order) };
        let piece = waiting.remove(best);
        for &variable in &supports[piece] {
            present.insert(variable);
            *readers.entry(variable).or_default() -= 1;
        }
        order.push(piece);
    }
}
