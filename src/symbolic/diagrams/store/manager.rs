//! Handles that keep their nodes alive, and when to collect garbage and to reorder.
//!
//! Both happen between operations only. One that runs into the limit on nodes is begun again.

use std::ops::Not;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::{Edge, Var};
use super::operations::{Computed, Interrupt, Operations};
use super::sifting::{Block, Sifting};
use crate::base::ids::Id;
use crate::base::meter::{Halt, Meter, Metered};
use crate::symbolic::proof::{Branch, Decision};

/// The first collection comes early, since reordering is cheapest while the diagrams are small.
/// The tests of this crate have tiny ones, and are to see them collected and reordered.
const FIRST_NODE_LIMIT: usize = if cfg!(test) { 1 << 6 } else { 1 << 13 };
/// Up to here the limit grows with each collection, so that the cache remembers more.
const ROOMY_NODE_LIMIT: usize = 1 << 19;
/// An edge has 31 bits for its node.
const LARGEST_NODE_LIMIT: usize = 1 << 30;
/// A node, its bucket, its count of references and its share of the cache.
const BYTES_PER_NODE: usize = 56;
/// A handle, its root and its slot in a list.
const BYTES_PER_HANDLE: usize = 100;
/// Fewer nodes than this are not worth reordering.
const FEWEST_TO_REORDER: usize = if cfg!(test) { 20 } else { 6_000 };
/// A reordering goes on for so many ticks without a gain, and a quarter of those since the last.
const LEAST_REORDERING_TICKS: u64 = 1_500_000;

/// A Boolean function. Its nodes live as long as it does.
#[derive(Clone)]
pub struct Function {
    root: Rc<Edge>,
    is_negated: bool,
}

impl Function {
    /// The function that always has this value.
    pub fn constant(value: bool) -> Self {
        Self { root: Rc::new(Edge::FALSE), is_negated: value }
    }

    /// Whether it never holds.
    pub fn is_false(&self) -> bool {
        self.edge() == Edge::FALSE
    }

    /// The function or its negation.
    pub fn negated_if(&self, negate: bool) -> Self {
        Self { root: Rc::clone(&self.root), is_negated: self.is_negated != negate }
    }

    fn edge(&self) -> Edge {
        self.root.negated_if(self.is_negated)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.edge() == other.edge()
    }
}

impl Not for &Function {
    type Output = Function;

    fn not(self) -> Function {
        self.negated_if(true)
    }
}

/// Owns the nodes of all functions.
pub struct Manager {
    operations: Operations,
    /// A root that only this list holds is garbage.
    roots: Vec<Rc<Edge>>,
    blocks: Vec<Block>,
    /// The nodes and the work after the last reordering.
    nodes_after_reordering: usize,
    reordered_at: u64,
    /// After so many more ticks the next is due, even if the nodes have not grown.
    reordering_pause: u64,
    booked_bytes: usize,
    meter: Meter,
}

impl Manager {
    /// No variables yet.
    pub fn new(meter: &Meter) -> Self {
        Self {
            operations: Operations::new(FIRST_NODE_LIMIT, meter),
            roots: Vec::new(),
            blocks: Vec::new(),
            nodes_after_reordering: 0,
            reordered_at: meter.work(),
            reordering_pause: 0,
            booked_bytes: 0,
            meter: meter.clone(),
        }
    }

    /// The variables from the top down.
    pub fn order(&self) -> &[Var] {
        self.operations.nodes.order()
    }

    /// New variables that stay next to each other, below the blocks of `above` or else below all.
    pub fn add_block<const N: usize>(&mut self, above: Option<&[Var]>) -> [Var; N] {
        let nodes = &mut self.operations.nodes;
        let is_passed =
            |block: &&Block| above.is_none_or(|above| block.iter().any(|it| above.contains(it)));
        let ends = self.blocks.iter().filter(is_passed).map(|it| nodes.level_of(it[0]) + it.len());
        let level = ends.max().unwrap_or(0);
        let block = std::array::from_fn(|offset| nodes.insert_variable(level + offset));
        self.blocks.push(block.to_vec());
        block
    }

    /// A block of two below all others, for [`Self::renamed`].
    pub fn add_pair(&mut self) -> [Var; 2] {
        let pair = self.add_block(None);
        self.operations.seconds.insert(pair[1]);
        pair
    }

    /// A new variable that stays just above the first one of a block.
    pub fn add_above(&mut self, first: Var) -> Var {
        let nodes = &mut self.operations.nodes;
        let added = nodes.insert_variable(nodes.level_of(first));
        for block in self.blocks.iter_mut().filter(|block| block[0] == first) {
            block.insert(0, added);
        }
        added
    }

    /// The function that holds when these variables, all different, have these values.
    pub fn cube(&mut self, values: impl IntoIterator<Item = (Var, bool)>) -> Function {
        let nodes = &mut self.operations.nodes;
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort_by_key(|&(variable, _)| nodes.level_of(variable));
        let mut cube = Edge::TRUE;
        for (variable, value) in values.into_iter().rev() {
            let [low, high] = if value { [Edge::FALSE, cube] } else { [cube, Edge::FALSE] };
            cube = nodes.make(variable, low, high);
        }
        self.keep(cube)
    }

    /// The conjunction.
    pub fn and(&mut self, a: &Function, b: &Function) -> Metered<Function> {
        self.compute(|operations| operations.and(a.edge(), b.edge()))
    }

    /// The disjunction.
    pub fn or(&mut self, a: &Function, b: &Function) -> Metered<Function> {
        Ok(!&self.and(&!a, &!b)?)
    }

    /// The function that holds where the variable has the value of `function`.
    pub fn defines(&mut self, variable: Var, function: &Function) -> Metered<Function> {
        let is_set = self.cube([(variable, true)]);
        let both = self.and(&is_set, function)?;
        let neither = self.and(&!&is_set, &!function)?;
        self.or(&both, &neither)
    }

    /// The conjunction with the variables of a cube, which asks for true only, quantified away.
    pub fn and_exists(
        &mut self,
        a: &Function,
        b: &Function,
        variables: &Function,
    ) -> Metered<Function> {
        self.compute(|operations| operations.and_exists(a.edge(), b.edge(), variables.edge()))
    }

    /// The function, which reads `support`, with some variables fixed.
    pub fn under(
        &mut self,
        function: &Function,
        support: &[Var],
        values: &FxHashMap<Var, bool>,
    ) -> Metered<Function> {
        let fixed = || support.iter().filter_map(|it| Some((*it, *values.get(it)?)));
        let point = self.cube(fixed());
        let variables = self.cube(fixed().map(|(variable, _)| (variable, true)));
        self.and_exists(function, &point, &variables)
    }

    /// The function with the second variable of each pair replaced by the first, which it must not
    /// read.
    pub fn renamed(&mut self, function: &Function) -> Metered<Function> {
        self.compute(|operations| operations.renamed(function.edge()))
    }

    /// The same function, with the memory booked that it takes to keep one in a list.
    pub fn stored(&self, function: &Function) -> Metered<Function> {
        self.meter.hold(BYTES_PER_HANDLE).map(|()| function.clone())
    }

    /// The work of all operations so far, without reordering.
    pub fn steps(&self) -> usize {
        self.operations.steps
    }

    /// Lets operations fail after about so many more steps, until [`Self::end_limit`]. A limit of the
    /// meter cannot serve for that: it may end a reordering halfway, which ruins the functions.
    pub fn limit_steps(&mut self, steps: usize) {
        self.operations.step_limit = self.steps() + steps;
    }

    /// The result of the work under the limit, or `None` if that was too little.
    pub fn end_limit<T>(&mut self, result: Metered<T>) -> Metered<Option<T>> {
        let limit = std::mem::replace(&mut self.operations.step_limit, usize::MAX);
        match result {
            Err(Halt::OutOfWork) if self.steps() > limit => self.meter.check().map(|()| None),
            other => other.map(Some),
        }
    }

    /// The variables that are true in one solution of a function that is not false.
    pub fn solution(&self, function: &Function) -> Vec<Var> {
        let nodes = &self.operations.nodes;
        let mut set = Vec::new();
        let mut rest = function.edge();
        while rest > Edge::TRUE {
            let variable = nodes.node(rest.node()).variable;
            let [low, high] = nodes.cofactors(rest, variable);
            set.extend((low == Edge::FALSE).then_some(variable));
            rest = if low == Edge::FALSE { high } else { low };
        }
        set
    }

    /// The number of nodes of the function.
    pub fn size(&self, function: &Function) -> Metered<usize> {
        Ok(self.nodes_of([function])?.len())
    }

    /// The variables that the function reads.
    pub fn support(&self, function: &Function) -> Metered<Vec<Var>> {
        let nodes = self.nodes_of([function])?.into_iter();
        let mut support: Vec<_> = nodes.map(|it| self.operations.nodes.node(it).variable).collect();
        support.sort_unstable();
        support.dedup();
        Ok(support)
    }

    /// The functions as plain data, with levels for variables: their nodes, and their roots.
    pub fn export(&self, functions: &[&Function]) -> Metered<(Vec<Decision>, Vec<Branch>)> {
        let nodes = &self.operations.nodes;
        let mut indices = self.nodes_of(functions.iter().copied())?;
        indices.sort_by_key(|&index| std::cmp::Reverse(nodes.level_of(nodes.node(index).variable)));
        let places: FxHashMap<_, _> = indices.iter().copied().zip(0..).collect();
        let branch = |edge: Edge| Branch {
            decision: places.get(&edge.node()).copied(),
            is_negated: edge.is_negated(),
        };
        let decision = |&index: &usize| {
            let node = nodes.node(index);
            Decision {
                level: nodes.level_of(node.variable),
                low: branch(node.low),
                high: branch(node.high),
            }
        };
        Ok((
            indices.iter().map(decision).collect(),
            functions.iter().map(|it| branch(it.edge())).collect(),
        ))
    }

    /// The indices of the functions' nodes, but for the constant.
    fn nodes_of<'a>(
        &self,
        functions: impl IntoIterator<Item = &'a Function>,
    ) -> Metered<Vec<usize>> {
        let mut pending: Vec<_> = functions.into_iter().map(|it| it.edge().node()).collect();
        let mut visited = FxHashSet::default();
        let mut indices = Vec::new();
        while let Some(index) = pending.pop() {
            if index != 0 && visited.insert(index) {
                let node = self.operations.nodes.node(index);
                pending.extend([node.low.node(), node.high.node()]);
                indices.push(index);
            }
        }
        self.meter.tick(1 + 3 * indices.len())?;
        Ok(indices)
    }

    fn keep(&mut self, edge: Edge) -> Function {
        if self.roots.len() == self.roots.capacity() {
            self.roots.retain(|root| Rc::strong_count(root) > 1);
            self.roots.reserve(self.roots.len());
        }
        let root = Rc::new(edge);
        self.roots.push(Rc::clone(&root));
        Function { root, is_negated: false }
    }

    /// Runs the operation, each time with more room, until it ends.
    fn compute(&mut self, operation: impl Fn(&mut Operations) -> Computed) -> Metered<Function> {
        self.meter.tick(5)?;
        let mut least_limit = 0;
        loop {
            match operation(&mut self.operations) {
                Ok(edge) => return Ok(self.keep(edge)),
                Err(Interrupt::Halted(halt)) => return Err(halt),
                Err(Interrupt::Full) => self.make_room(least_limit)?,
            }
            least_limit = 2 * self.operations.node_limit;
        }
    }

    /// Collects garbage, reorders if that is due, and sets the next limit.
    fn make_room(&mut self, least_limit: usize) -> Metered<()> {
        let references = self.collect_garbage()?;
        let live = self.operations.nodes.count();
        let roomier = (self.operations.node_limit * 3 / 2).min(ROOMY_NODE_LIMIT);
        let limit = least_limit.max(3 * live).max(roomier);
        if limit > LARGEST_NODE_LIMIT {
            return Err(Halt::OutOfMemory);
        }
        self.meter.release(std::mem::replace(&mut self.booked_bytes, BYTES_PER_NODE * limit));
        self.meter.hold(self.booked_bytes)?;
        self.operations.node_limit = limit;

        let waited = self.meter.work() - self.reordered_at;
        let is_due = live > 2 * self.nodes_after_reordering || waited > self.reordering_pause;
        if is_due && live > FEWEST_TO_REORDER {
            self.reorder(references, LEAST_REORDERING_TICKS + waited / 4)?;
        } else {
            self.operations.filter_cache(limit / 2, |edge| references[edge.node()] > 0);
        }
        Ok(())
    }

    /// Sifts for so many ticks, and on for as long as it pays. The next time is due after six times
    /// the work that it took, and half of all work before it.
    fn reorder(&mut self, references: Vec<u32>, ticks: u64) -> Metered<()> {
        let start = self.meter.work();
        Sifting::new(&mut self.operations.nodes, &self.blocks, references, &self.meter)
            .run(ticks)?;
        self.operations.filter_cache(self.operations.node_limit / 2, |_| false);
        self.reordered_at = self.meter.work();
        self.reordering_pause = 6 * (self.reordered_at - start) + start / 2;
        self.nodes_after_reordering = self.operations.nodes.count();
        Ok(())
    }

    /// Frees the nodes that no function has, and counts the references to the others.
    fn collect_garbage(&mut self) -> Metered<Vec<u32>> {
        self.roots.retain(|root| Rc::strong_count(root) > 1);
        let nodes = &mut self.operations.nodes;
        self.meter.tick(3 * nodes.count())?;
        let mut references = vec![0u32; nodes.capacity()];
        references[0] = 1;
        let mut pending: Vec<_> = self.roots.iter().map(|root| root.node()).collect();
        while let Some(index) = pending.pop() {
            references[index] += 1;
            if references[index] == 1 {
                pending.extend([nodes.node(index).low.node(), nodes.node(index).high.node()]);
            }
        }
        let mut dead = Vec::new();
        for variable in Var::first(nodes.order().len() + 1).skip(1) {
            nodes.take(variable, &mut dead, |_, index| references[index] == 0);
            for &index in &dead {
                nodes.release(index);
            }
            nodes.shrink_table(variable);
        }
        Ok(references)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VARIABLES: usize = 7;

    /// Bit r is the value when variable i has bit i of r.
    fn table(manager: &mut Manager, variables: &[Var], function: &Function) -> u128 {
        let mut holds = |row: &usize| {
            let point =
                manager.cube((0..).zip(variables).map(|(bit, &it)| (it, row >> bit & 1 == 1)));
            !manager.and(&point, function).unwrap().is_false()
        };
        (0..1 << VARIABLES).filter(|row| holds(row)).map(|row| 1 << row).sum()
    }

    #[test]
    fn functions_survive_collection_and_reordering() {
        let mut random = fastrand::Rng::with_seed(1993);
        let mut manager = Manager::new(&Meter::new(usize::MAX, |_| true));
        let mut variables = manager.add_block::<2>(None).to_vec();
        variables.extend(manager.add_block::<2>(None));
        variables.extend((4..VARIABLES).map(|_| manager.add_block::<1>(None)[0]));
        let mut pool: Vec<_> = variables.iter().map(|&it| manager.cube([(it, true)])).collect();
        let mut tables: Vec<_> =
            pool.iter().map(|it| table(&mut manager, &variables, it)).collect();
        let mut orders = FxHashSet::default();
        for round in 0..600 {
            let [a, b] = [(); 2].map(|()| random.usize(..pool.len()));
            let bit = random.usize(..VARIABLES);
            let (function, expected) = match random.u8(..3) {
                0 => (manager.or(&pool[a], &!&pool[b]), tables[a] | !tables[b]),
                1 => (manager.defines(variables[bit], &pool[a]), !(tables[bit] ^ tables[a])),
                _ => {
                    let high = tables[a] & tables[b] & tables[bit];
                    let low = tables[a] & tables[b] & !tables[bit];
                    let either = high | high >> (1 << bit) | low | low << (1 << bit);
                    (manager.and_exists(&pool[a], &pool[b], &pool[bit]), either)
                }
            };
            pool.push(function.unwrap());
            tables.push(expected);
            if round % 20 == 19 {
                let references = manager.collect_garbage().unwrap();
                manager.reorder(references, u64::MAX / 2).unwrap();
                orders.insert(manager.order().to_vec());
                for (function, &expected) in pool.iter().zip(&tables) {
                    assert_eq!(table(&mut manager, &variables, function), expected);
                }
                pool.drain(VARIABLES..pool.len() - 8);
                tables.drain(VARIABLES..tables.len() - 8);
            }
        }
        assert!(orders.len() > 5);
    }
}
