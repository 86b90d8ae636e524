//! Finds the shortest lasso of a circuit, or that it has none.
//!
//! The states are found in *rings*, by their distance from the initial ones. A lasso of k steps stays
//! in the first k rings. So as long as those hold no fair cycle, there is no lasso of k steps, and
//! once they do, few states are left for the exact search.

use super::fair_states::{Chain, check_chain, fair_states};
use super::reach::Reach;
use super::relation::Relation;
use super::shortest::Cycles;
use super::store::Function;
use super::walk::some_fair_cycle;
use crate::base::error::Result;
use crate::base::meter::{Meter, Metered};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::verdict::Lasso;

/// Looking for fair cycles early may take one step for so many that the rings take.
const RING_STEPS_PER_TRY: usize = 4;

/// What is known of the lengths of the circuit's lassos, and where the search reports.
pub trait Lengths {
    /// No lasso is shorter.
    fn lower(&self) -> usize;

    /// The greatest length that is still of interest. `None` if there is none, or if any lasso will do.
    fn longest_wanted(&self) -> Option<usize>;

    /// Reports that no lasso is shorter than `lower`.
    fn raise(&self, lower: usize);

    /// Reports a lasso.
    fn offer(&self, lasso: Lasso) -> Metered<()>;
}

/// Says whether the circuit has a lasso. If not, the proof has been checked afresh.
pub fn search_lassos(mut circuit: Circuit, lengths: &dyn Lengths, meter: &Meter) -> Result<bool> {
    let mut search = Search::new(Relation::new(&mut circuit, meter)?, lengths)?;
    let fair = match search.fair_states_early()? {
        Some(fair) => fair,
        None => {
            let Search { relation, reach, order, .. } = &mut search;
            let mut chain: Chain = vec![(reach.all.clone(), None)];
            let note = &mut |set: &Function, target| chain.push((set.clone(), target));
            let fair = fair_states(relation, &reach.all, order, note)?;
            if fair.is_false() {
                check_chain(&circuit, search.relation, &chain, meter)?;
                return Ok(false);
            }
            fair
        }
    };
    search.find_lassos(fair)?;
    Ok(true)
}

struct Search<'a> {
    relation: Relation,
    reach: Reach,
    rings: Vec<Function>,
    /// The targets, those first that the rings have met last: they leave the fewest states.
    order: Vec<usize>,
    /// How many of them no ring has met.
    unmet: usize,
    /// No lasso has at most so many steps.
    ruled_out: usize,
    lengths: &'a dyn Lengths,
}

impl<'a> Search<'a> {
    /// No rings yet.
    fn new(mut relation: Relation, lengths: &'a dyn Lengths) -> Metered<Self> {
        let initial = relation.initial.clone();
        let reach = Reach::new(&mut relation, &initial, &Function::constant(true))?;
        let unmet = relation.targets.len();
        let order = (0..unmet).collect();
        Ok(Self { relation, reach, rings: Vec::new(), order, unmet, ruled_out: 0, lengths })
    }

    /// Adds the next ring, unless all states have been found.
    fn add_ring(&mut self) -> Metered<bool> {
        if !self.rings.is_empty() {
            self.reach.advance(&mut self.relation)?;
        }
        let is_new = !self.reach.newest.is_false();
        if is_new {
            self.rings.push(self.relation.manager.stored(&self.reach.newest)?);
        }
        for place in (0..self.unmet).rev() {
            let target = &self.relation.targets[self.order[place]];
            if !self.relation.manager.and(&self.reach.newest, target)?.is_false() {
                self.unmet -= 1;
                self.order.swap(place, self.unmet);
            }
        }
        Ok(is_new)
    }

    /// Adds rings until they are found to hold a fair cycle, and gives their fair states. If that
    /// is not found on the way, all rings are there in the end. Each try waits until it can have twice
    /// the steps of the one before, unless no further ring is of interest.
    fn fair_states_early(&mut self) -> Metered<Option<Function>> {
        let mut steps_needed = 0;
        let mut spent = 0;
        while self.add_ring()? {
            if self.unmet > 0 {
                self.rule_out(self.rings.len());
                continue;
            }
            let began = self.relation.manager.steps();
            let allowance = ((began - spent) / RING_STEPS_PER_TRY).saturating_sub(spent);
            let is_last = self.lengths.longest_wanted().is_some_and(|it| self.rings.len() >= it);
            if !is_last {
                if self.rings.len() < self.lengths.lower() || allowance < steps_needed {
                    continue;
                }
                self.relation.manager.limit_steps(allowance);
            }
            let fair =
                fair_states(&mut self.relation, &self.reach.all, &self.order, &mut |_, _| {});
            match self.relation.manager.end_limit(fair)? {
                Some(fair) if !fair.is_false() => return Ok(Some(fair)),
                Some(_) => self.rule_out(self.rings.len()),
                None => {}
            }
            let steps = self.relation.manager.steps() - began;
            spent += steps;
            steps_needed = 2 * steps;
        }
        Ok(None)
    }

    /// Reports that no lasso has at most so many steps.
    fn rule_out(&mut self, length: usize) {
        self.ruled_out = length;
        self.lengths.raise(length + 1);
    }

    /// Finds some lasso, and then a shortest one. `fair` are the fair states of all rings so far.
    fn find_lassos(&mut self, fair: Function) -> Metered<()> {
        let (mut depth, mut fair) = self.fewest_rings(fair)?;
        let cycle = some_fair_cycle(&mut self.relation, &fair)?;
        self.lengths.offer(cycle.with_stem(&mut self.relation, &self.rings)?)?;
        if self.lengths.longest_wanted().is_none() {
            return Ok(());
        }
        let cycles = Cycles::new(&mut self.relation)?;
        loop {
            let too_short = &|length| self.lengths.raise(length + 1);
            let cycle =
                cycles.shortest(&mut self.relation, &self.rings, &fair, depth, too_short)?;
            if let Some(cycle) = cycle {
                return self.lengths.offer(cycle.with_stem(&mut self.relation, &self.rings)?);
            }
            let Some(longest) = self.lengths.longest_wanted() else { return Ok(()) };
            depth = self.lengths.lower().max(depth + 1 + depth / 4).min(longest);
            while self.rings.len() < depth && self.add_ring()? {}
            fair = self.fair_states_within(depth, &Function::constant(true))?;
        }
    }

    /// The least depth at which a lasso is still possible, and the fair states within it. `fair`
    /// are those of all rings so far.
    fn fewest_rings(&mut self, mut fair: Function) -> Metered<(usize, Function)> {
        let mut enough = self.rings.len();
        loop {
            self.ruled_out = self.ruled_out.max(self.lengths.lower() - 1);
            if self.ruled_out + 1 >= enough {
                return Ok((enough, fair));
            }
            let depth = (self.ruled_out + enough) / 2;
            let nearer = self.fair_states_within(depth, &fair)?;
            if nearer.is_false() {
                self.rule_out(depth);
            } else {
                (enough, fair) = (depth, nearer);
            }
        }
    }

    /// The fair states of the first `depth` rings. All their fair cycles must lie in `states`.
    fn fair_states_within(&mut self, depth: usize, states: &Function) -> Metered<Function> {
        let mut near = self.relation.manager.and(&self.reach.all, states)?;
        for ring in self.rings.iter().skip(depth) {
            near = self.relation.manager.and(&near, &!ring)?;
        }
        fair_states(&mut self.relation, &near, &self.order, &mut |_, _| {})
    }
}
