//! The states that can be reached from some, breadth first.

use super::relation::Relation;
use super::store::Function;
use crate::base::meter::Metered;

/// A search that stays within a set of states.
pub struct Reach {
    /// The states that it has found.
    pub all: Function,
    /// Those that it found last. There are none once it is over.
    pub newest: Function,
    within: Function,
}

impl Reach {
    /// A search from those states of `start` that are `within`.
    pub fn new(relation: &mut Relation, start: &Function, within: &Function) -> Metered<Self> {
        let start = relation.manager.and(start, within)?;
        Ok(Self { all: start.clone(), newest: start, within: within.clone() })
    }

    /// Goes one step further.
    pub fn advance(&mut self, relation: &mut Relation) -> Metered<()> {
        if self.all == self.within {
            self.newest = Function::constant(false);
            return Ok(());
        }
        let successors = relation.image(&self.newest)?;
        let successors = relation.manager.and(&successors, &self.within)?;
        self.newest = relation.manager.and(&successors, &!&self.all)?;
        self.all = relation.manager.or(&self.all, &self.newest)?;
        Ok(())
    }

    /// All that it finds.
    pub fn finish(mut self, relation: &mut Relation) -> Metered<Function> {
        while !self.newest.is_false() {
            self.advance(relation)?;
        }
        Ok(self.all)
    }

    /// All that it finds, by distance.
    pub fn layers(mut self, relation: &mut Relation) -> Metered<Vec<Function>> {
        let mut layers = Vec::new();
        while !self.newest.is_false() {
            layers.push(relation.manager.stored(&self.newest)?);
            self.advance(relation)?;
        }
        Ok(layers)
    }
}
