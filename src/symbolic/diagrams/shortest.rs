//! The shortest lasso whose cycle stays in given states (after Schuppan and Biere 2004).
//!
//! One breadth-first search follows all cycles at once. Beside the state it keeps the *home*, which
//! is a copy of the state that the cycle began in, and a bit for each target that has been met. A
//! home joins the search after as many steps as its distance. So the first path that is back home
//! with all bits set is the cycle of a shortest lasso.
//!
//! A bit may also stay clear. Then a path that has met more targets hides one that has met fewer.

use super::relation::Relation;
use super::store::{Function, Var};
use super::walk::Walk;
use crate::base::meter::Metered;

/// The variables that the search adds to a relation's. An image leaves them as they are.
pub struct Cycles {
    homes: Vec<Var>,
    is_at_home: Function,
    /// For each target, its bit.
    bits: Vec<Var>,
}

impl Cycles {
    /// Adds the variables.
    pub fn new(relation: &mut Relation) -> Metered<Self> {
        let mut homes = Vec::new();
        let mut is_at_home = Function::constant(true);
        for now in relation.present_values() {
            let home = relation.manager.add_above(now);
            let is_set = relation.manager.cube([(now, true)]);
            let is_same = relation.manager.defines(home, &is_set)?;
            is_at_home = relation.manager.and(&is_at_home, &is_same)?;
            homes.push(home);
        }
        let bits = (0..relation.targets.len()).map(|_| relation.manager.add_block::<1>(None)[0]);
        Ok(Self { homes, is_at_home, bits: bits.collect() })
    }

    /// The cycle of the shortest lasso, unless that has more than `longest` steps. `rings` are the
    /// states by their distance. `too_short` is told of each length that has been ruled out.
    pub fn shortest(
        &self,
        relation: &mut Relation,
        rings: &[Function],
        states: &Function,
        longest: usize,
        too_short: &dyn Fn(usize),
    ) -> Metered<Option<Walk>> {
        let [none_met, all_met] = [false, true]
            .map(|value| relation.manager.cube(self.bits.iter().map(|&it| (it, value))));
        let begins = relation.manager.and(&self.is_at_home, &none_met)?;
        let closes = relation.manager.and(&self.is_at_home, &all_met)?;
        let mut layers = Vec::new();
        let mut visited = Function::constant(false);
        let mut arrived = Function::constant(false);
        for length in 1..=longest {
            let mut layer = relation.manager.and(&arrived, &!&visited)?;
            if let Some(ring) = rings.get(length - 1) {
                let homes = relation.manager.and(ring, states)?;
                let joining = relation.manager.and(&homes, &begins)?;
                layer = relation.manager.or(&layer, &joining)?;
            }
            visited = relation.manager.or(&visited, &layer)?;
            layers.push(relation.manager.stored(&layer)?);
            let steps = self.with_bits_set(relation, layer)?;
            let successors = relation.image(&steps)?;
            arrived = relation.manager.and(&successors, states)?;
            let closed = relation.manager.and(&arrived, &closes)?;
            if !closed.is_false() {
                return self.cycle(relation, &layers, &closed).map(Some);
            }
            too_short(length);
        }
        Ok(None)
    }

    /// The steps from the layer, in which the bit of each target that they meet may be set.
    fn with_bits_set(&self, relation: &mut Relation, layer: Function) -> Metered<Function> {
        let mut steps = layer;
        for (&bit, target) in self.bits.iter().zip(&relation.targets) {
            let bit = relation.manager.cube([(bit, true)]);
            let meeting = relation.manager.and_exists(&steps, target, &bit)?;
            steps = relation.manager.or(&steps, &meeting)?;
        }
        Ok(steps)
    }

    /// Walks back through the layers from one of the `closed` paths, until it is at its home with
    /// no target left to meet.
    fn cycle(
        &self,
        relation: &mut Relation,
        layers: &[Function],
        closed: &Function,
    ) -> Metered<Walk> {
        let end = relation.pick(closed);
        let home_state = end.latches.clone();
        let home =
            relation.manager.cube(self.homes.iter().map(|&it| (it, end.added.contains(&it))));
        let mut walk = Walk::ending_at(end);
        let mut wanted: Vec<_> = (0..self.bits.len()).collect();
        for layer in layers.iter().rev() {
            let mut steps = relation.manager.and(layer, &home)?;
            for &target in &wanted {
                let was_met = relation.manager.cube([(self.bits[target], true)]);
                let is_met = relation.manager.or(&was_met, &relation.targets[target])?;
                steps = relation.manager.and(&steps, &is_met)?;
            }
            walk.prepend(relation, &steps)?;
            wanted.retain(|&target| walk.first().added.contains(&self.bits[target]));
            if wanted.is_empty() && walk.first().latches == home_state {
                break;
            }
        }
        Ok(walk)
    }
}
