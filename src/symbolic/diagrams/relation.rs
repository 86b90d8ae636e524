//! Images under a step that is never built whole.
//!
//! An image takes in one cluster after another, and quantifies each variable after the last that
//! reads it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clusters::{Cluster, Recipe, clusters};
use super::encoding::Encoding;
use super::store::{Function, Manager, Var};
use crate::base::bits::IdSet;
use crate::base::ids::Variable;
use crate::base::meter::{Meter, Metered};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::proof::{Factor, Meaning};

/// The steps of a circuit.
pub struct Relation {
    pub manager: Manager,
    meanings: FxHashMap<Var, Meaning>,
    latches: Vec<[Var; 2]>,
    /// The step with all its inputs, each piece with the variables that it reads.
    pieces: Vec<(Function, Vec<Var>)>,
    /// Each with the variables that no later one reads, as a cube.
    clusters: Vec<(Cluster, Function)>,
    /// The variables that no cluster reads, as a cube.
    unread: Function,
    recipes: Vec<Recipe>,
    pub initial: Function,
    pub targets: Vec<Function>,
}

/// One step: the state that it leaves, and the circuit's variables that are true.
pub struct Step {
    pub state: Function,
    pub latches: IdSet<Variable>,
    pub inputs: IdSet<Variable>,
    /// The variables that are true among those that were added to the manager later.
    pub added: Vec<Var>,
}

impl Relation {
    /// The circuit's logic gains the gates that [`Self::factors`] speaks of.
    pub fn new(circuit: &mut Circuit, meter: &Meter) -> Metered<Self> {
        let mut encoding = Encoding::new(circuit, meter)?;
        let (ordered, recipes) = clusters(&mut encoding, meter)?;
        let Encoding { mut manager, meanings, latches, pieces, targets } = encoding;
        let mut staying: FxHashSet<_> = latches.iter().map(|&[_, next]| next).collect();
        let all = manager.order().to_vec();
        let mut finished = |read: &[Var]| {
            manager.cube(read.iter().filter(|&&it| staying.insert(it)).map(|&it| (it, true)))
        };
        let with_cube = |cluster: Cluster| {
            let cube = finished(&cluster.support);
            (cluster, cube)
        };
        let mut clusters: Vec<_> = ordered.into_iter().rev().map(with_cube).collect();
        clusters.reverse();
        let unread = finished(&all);
        let resets = circuit.latches.iter().zip(&latches);
        let initial =
            manager.cube(resets.filter_map(|(latch, &[now, _])| Some((now, latch.reset?))));
        let with_support = |(_, piece)| manager.support(&piece).map(|support| (piece, support));
        let pieces = pieces.into_iter().map(with_support).collect::<Metered<_>>()?;
        Ok(Self { manager, meanings, latches, pieces, clusters, unread, recipes, initial, targets })
    }

    /// The states after the steps that satisfy `steps`, a function of the latches and of what the
    /// targets read.
    pub fn image(&mut self, steps: &Function) -> Metered<Function> {
        let mut product =
            self.manager.and_exists(steps, &Function::constant(true), &self.unread)?;
        for (cluster, finished) in &self.clusters {
            product = self.manager.and_exists(&product, &cluster.function, finished)?;
        }
        self.manager.renamed(&product)
    }

    /// One of the states, which must not be none, as the latches that are set.
    pub fn pick(&mut self, states: &Function) -> Step {
        let set = self.manager.solution(states);
        let state =
            self.manager.cube(self.latches.iter().map(|&[now, _]| (now, set.contains(&now))));
        let mut step =
            Step { state, latches: IdSet::default(), inputs: IdSet::default(), added: Vec::new() };
        for variable in set {
            match self.meanings.get(&variable) {
                Some(&Meaning::Now(in_circuit)) => {
                    let is_latch = self.latches.iter().any(|&[now, _]| now == variable);
                    (if is_latch { &mut step.latches } else { &mut step.inputs })
                        .insert(in_circuit);
                }
                Some(_) => {}
                None => step.added.push(variable),
            }
        }
        step
    }

    /// A step that satisfies `steps` and enters the state of `later`. There must be one.
    pub fn step_before(&mut self, later: &Step, steps: &Function) -> Metered<Step> {
        let mut values = FxHashMap::default();
        self.note_values(&mut values, later, 1);
        let mut possible = steps.clone();
        for (cluster, _) in &self.clusters {
            let entering = self.manager.under(&cluster.function, &cluster.support, &values)?;
            possible = self.manager.and(&possible, &entering)?;
        }
        // With both states fixed, the pieces are small enough to give the inputs that clusters lack.
        let earlier = self.pick(&possible);
        self.note_values(&mut values, &earlier, 0);
        possible = self.manager.and(&possible, &earlier.state)?;
        let mut inputs = Function::constant(true);
        for (piece, support) in &self.pieces {
            let between = self.manager.under(piece, support, &values)?;
            inputs = self.manager.and(&inputs, &between)?;
        }
        let step = self.manager.and(&possible, &inputs)?;
        Ok(self.pick(&step))
    }

    /// Gives the present (0) or the next (1) variable of each latch its value in the step's state.
    fn note_values(&self, values: &mut FxHashMap<Var, bool>, step: &Step, time: usize) {
        for pair in &self.latches {
            let is_set =
                matches!(self.meanings[&pair[0]], Meaning::Now(it) if step.latches.contains(it));
            values.insert(pair[time], is_set);
        }
    }

    /// The variables of the present values of the latches.
    pub fn present_values(&self) -> Vec<Var> {
        self.latches.iter().map(|&[now, _]| now).collect()
    }

    /// What each level of the diagrams stands for.
    pub fn levels(&self) -> Vec<Meaning> {
        self.manager.order().iter().map(|variable| self.meanings[variable]).collect()
    }

    /// How the clusters were made, and the index of each in that list.
    pub fn factors(&self) -> (Vec<Factor>, Vec<usize>) {
        let factor = |recipe: &Recipe| match recipe {
            Recipe::Piece(piece) => Factor::Piece(*piece),
            Recipe::Join(parts, hidden) => {
                Factor::Join(*parts, hidden.iter().map(|it| self.meanings[it]).collect())
            }
        };
        let clusters = self.clusters.iter().map(|(cluster, _)| cluster.recipe).collect();
        (self.recipes.iter().map(factor).collect(), clusters)
    }
}
