//! The nodes, with a hash table for each variable, so that equal functions are the same edge.

use std::ops::Not;

use crate::base::ids::{Id, id};

id! {
    /// A variable. Variable 0 is that of the constants, and lies below all others.
    pub struct Var;
}

/// A node and, in the lowest bit, whether it is negated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge(pub u32);

impl Edge {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// The index of its node.
    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    /// Whether it stands for the negation of its node.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The function or its negation.
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// `low` is never negated, and differs from `high`.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub variable: Var,
    pub low: Edge,
    pub high: Edge,
    /// The next node in its bucket. Node 0, the constant, ends a chain.
    link: u32,
}

/// The nodes of one variable.
struct Table {
    /// A power of two of them.
    buckets: Vec<u32>,
    count: usize,
}

impl Table {
    const FEWEST_BUCKETS: usize = 8;

    fn bucket(&self, low: Edge, high: Edge) -> usize {
        scatter(low.0, high.0, 0) & (self.buckets.len() - 1)
    }
}

/// A hash of three numbers whose low bits are as good as any.
#[inline]
pub fn scatter(a: u32, b: u32, c: u32) -> usize {
    let mixed = u64::from(a).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        ^ u64::from(b).wrapping_mul(0xC2B2_AE3D_27D4_EB4F)
        ^ u64::from(c).wrapping_mul(0x1656_67B1_9E37_79F9);
    (mixed >> 32) as usize
}

/// All nodes and the order of the variables. A node's children are at greater levels than it.
pub struct Nodes {
    nodes: Vec<Node>,
    free: Vec<u32>,
    /// By variable.
    tables: Vec<Table>,
    /// By variable.
    levels: Vec<u32>,
    /// By level.
    order: Vec<Var>,
}

impl Nodes {
    /// Only the constants.
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            free: Vec::new(),
            tables: vec![Table { buckets: vec![0], count: 0 }],
            levels: vec![u32::MAX],
            order: Vec::new(),
        }
    }

    /// How many nodes are in use.
    pub fn count(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// A bound on the indices of nodes.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    /// How many nodes the variable has.
    pub fn count_of(&self, variable: Var) -> usize {
        self.tables[variable.index()].count
    }

    /// The variables from the top down.
    pub fn order(&self) -> &[Var] {
        &self.order
    }

    /// A new variable at this level. Those from there on move down.
    pub fn insert_variable(&mut self, level: usize) -> Var {
        let variable = Var::at(self.tables.len());
        self.tables.push(Table { buckets: vec![0; Table::FEWEST_BUCKETS], count: 0 });
        self.levels.push(0);
        self.order.insert(level, variable);
        for (level, moved) in (0..).zip(&self.order).skip(level) {
            self.levels[moved.index()] = level;
        }
        variable
    }

    /// Exchanges the variable at this level with the next. The caller repairs their nodes.
    pub fn exchange_levels(&mut self, level: usize) {
        self.levels.swap(self.order[level].index(), self.order[level + 1].index());
        self.order.swap(level, level + 1);
    }

    /// The place of the variable in the order.
    #[inline]
    pub fn level_of(&self, variable: Var) -> usize {
        self.levels[variable.index()] as usize
    }

    /// The level of the function's first variable.
    #[inline]
    pub fn level(&self, function: Edge) -> usize {
        self.level_of(self.node(function.node()).variable)
    }

    /// The node with this index.
    #[inline]
    pub fn node(&self, index: usize) -> &Node {
        &self.nodes[index]
    }

    /// The function with the variable false and true. It must read no earlier variable.
    #[inline]
    pub fn cofactors(&self, function: Edge, variable: Var) -> [Edge; 2] {
        let node = self.node(function.node());
        if node.variable == variable {
            [node.low, node.high].map(|child| child.negated_if(function.is_negated()))
        } else {
            [function; 2]
        }
    }

    /// The function that is `high` where the variable holds, and else `low`.
    #[inline]
    pub fn make(&mut self, variable: Var, low: Edge, high: Edge) -> Edge {
        if low == high {
            return low;
        }
        let negate = low.is_negated();
        let low = low.negated_if(negate);
        let high = high.negated_if(negate);
        let table = &self.tables[variable.index()];
        let mut index = table.buckets[table.bucket(low, high)];
        while index != 0 {
            let node = self.node(index as usize);
            if node.low == low && node.high == high {
                return Edge(2 * index).negated_if(negate);
            }
            index = node.link;
        }
        let index = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.nodes.len() as u32 - 1
        });
        self.enter(index as usize, variable, low, high);
        Edge(2 * index).negated_if(negate)
    }

    /// Gives a node that is in no table this content, and puts it into its variable's.
    pub fn enter(&mut self, index: usize, variable: Var, low: Edge, high: Edge) {
        let table = &mut self.tables[variable.index()];
        let bucket = table.bucket(low, high);
        let link = std::mem::replace(&mut table.buckets[bucket], index as u32);
        self.nodes[index] = Node { variable, low, high, link };
        table.count += 1;
        if table.count > table.buckets.len() {
            self.resize_table(variable);
        }
    }

    /// Takes the variable's nodes that `is_taken` selects out of its table, and lists them.
    pub fn take(
        &mut self,
        variable: Var,
        taken: &mut Vec<usize>,
        is_taken: impl Fn(&Self, usize) -> bool,
    ) {
        taken.clear();
        for bucket in 0..self.tables[variable.index()].buckets.len() {
            let mut index = self.tables[variable.index()].buckets[bucket];
            let mut kept = 0;
            while index != 0 {
                let link = self.node(index as usize).link;
                if is_taken(self, index as usize) {
                    taken.push(index as usize);
                } else {
                    self.nodes[index as usize].link = kept;
                    kept = index;
                }
                index = link;
            }
            self.tables[variable.index()].buckets[bucket] = kept;
        }
        self.tables[variable.index()].count -= taken.len();
    }

    /// Frees a node that has been taken out of its table.
    pub fn release(&mut self, index: usize) {
        self.free.push(index as u32);
    }

    /// Makes the variable's table smaller if it is mostly empty.
    pub fn shrink_table(&mut self, variable: Var) {
        let table = &self.tables[variable.index()];
        if table.buckets.len() > Table::FEWEST_BUCKETS.max(4 * table.count) {
            self.resize_table(variable);
        }
    }

    #[cold]
    fn resize_table(&mut self, variable: Var) {
        let table = &mut self.tables[variable.index()];
        let size = (table.count + 1).next_power_of_two().max(Table::FEWEST_BUCKETS);
        for mut index in std::mem::replace(&mut table.buckets, vec![0; size]) {
            while index != 0 {
                let node = &mut self.nodes[index as usize];
                let bucket = table.bucket(node.low, node.high);
                let head = std::mem::replace(&mut table.buckets[bucket], index);
                index = std::mem::replace(&mut node.link, head);
            }
        }
    }
}
