//! The recursive operations and their cache.

use super::nodes::{Edge, Nodes, Var, scatter};
use crate::base::bits::IdSet;
use crate::base::meter::{Halt, Meter};

/// A step of an operation misses the processor's cache once or twice.
pub const TICKS_PER_STEP: usize = 5;
/// The meter is told of so many steps at once.
const STEPS_PER_REPORT: usize = if cfg!(test) { 8 } else { 1024 };

/// These stand in the place of the quantified variables in the keys of other operations.
const CONJUNCTION: Edge = Edge::TRUE;
const RENAMING: Edge = Edge::FALSE;

/// Why an operation ended without a result.
#[derive(Clone, Copy)]
pub enum Interrupt {
    /// The nodes have reached their limit, and garbage should be collected.
    Full,
    Halted(Halt),
}

/// The result of an operation.
pub type Computed = Result<Edge, Interrupt>;

/// The all-zero key is never asked for, since constants need no cache.
#[derive(Clone, Copy, Default)]
struct Entry {
    key: [Edge; 3],
    result: Edge,
}

/// Nodes, with a cache in which a new result replaces whatever has the same hash.
pub struct Operations {
    pub nodes: Nodes,
    /// The second variable of each pair.
    pub seconds: IdSet<Var>,
    cache: Vec<Entry>,
    pub node_limit: usize,
    /// How many results were not in the cache.
    pub steps: usize,
    /// Past so many steps, operations end as if their meter had run out.
    pub step_limit: usize,
    meter: Meter,
}

impl Operations {
    /// No nodes yet.
    pub fn new(node_limit: usize, meter: &Meter) -> Self {
        let cache = vec![Entry::default(); node_limit.next_power_of_two()];
        Self {
            nodes: Nodes::new(),
            seconds: IdSet::default(),
            cache,
            node_limit,
            steps: 0,
            step_limit: usize::MAX,
            meter: meter.clone(),
        }
    }

    /// Keeps the results whose nodes all pass the test, in a cache of about `size` entries.
    pub fn filter_cache(&mut self, size: usize, is_kept: impl Fn(Edge) -> bool) {
        let fresh = vec![Entry::default(); size.next_power_of_two()];
        for entry in std::mem::replace(&mut self.cache, fresh) {
            if entry.key[0] != Edge::FALSE
                && entry.key.into_iter().all(&is_kept)
                && is_kept(entry.result)
            {
                self.remember(entry.key, entry.result);
            }
        }
    }

    /// The conjunction.
    pub fn and(&mut self, a: Edge, b: Edge) -> Computed {
        let [a, b] = [a.min(b), a.max(b)];
        if a == Edge::FALSE || a == !b {
            return Ok(Edge::FALSE);
        } else if a == Edge::TRUE || a == b {
            return Ok(b);
        }
        let key = [a, b, CONJUNCTION];
        if let Some(known) = self.recall(key)? {
            return Ok(known);
        }
        let variable = self.nodes.order()[self.nodes.level(a).min(self.nodes.level(b))];
        let [a_low, a_high] = self.nodes.cofactors(a, variable);
        let [b_low, b_high] = self.nodes.cofactors(b, variable);
        let low = self.and(a_low, b_low)?;
        let high = self.and(a_high, b_high)?;
        let result = self.nodes.make(variable, low, high);
        Ok(self.remember(key, result))
    }

    /// The conjunction with some variables quantified away. `variables` is their conjunction.
    pub fn and_exists(&mut self, a: Edge, b: Edge, mut variables: Edge) -> Computed {
        let [a, b] = [if a == b { Edge::TRUE } else { a.min(b) }, a.max(b)];
        if a == Edge::FALSE || b == Edge::FALSE || a == !b {
            return Ok(Edge::FALSE);
        } else if b == Edge::TRUE {
            return Ok(Edge::TRUE);
        }
        let level = self.nodes.level(a).min(self.nodes.level(b));
        while self.nodes.level(variables) < level {
            variables = self.nodes.node(variables.node()).high;
        }
        if variables == Edge::TRUE {
            return self.and(a, b);
        }
        let key = [a, b, variables];
        if let Some(known) = self.recall(key)? {
            return Ok(known);
        }
        let variable = self.nodes.order()[level];
        let is_quantified = self.nodes.node(variables.node()).variable == variable;
        let [a_low, a_high] = self.nodes.cofactors(a, variable);
        let [b_low, b_high] = self.nodes.cofactors(b, variable);
        let low = self.and_exists(a_low, b_low, variables)?;
        if is_quantified && low == Edge::TRUE {
            return Ok(self.remember(key, low));
        }
        let high = self.and_exists(a_high, b_high, variables)?;
        let result = if is_quantified {
            !self.and(!low, !high)?
        } else {
            self.nodes.make(variable, low, high)
        };
        Ok(self.remember(key, result))
    }

    /// The function with each of [`Self::seconds`] replaced by the variable just above it, which
    /// it must not read.
    pub fn renamed(&mut self, function: Edge) -> Computed {
        if function <= Edge::TRUE {
            return Ok(function);
        }
        let plain = function.negated_if(function.is_negated());
        let key = [plain, Edge::FALSE, RENAMING];
        if let Some(known) = self.recall(key)? {
            return Ok(known.negated_if(function.is_negated()));
        }
        let node = *self.nodes.node(plain.node());
        let low = self.renamed(node.low)?;
        let high = self.renamed(node.high)?;
        let level = self.nodes.level(plain) - usize::from(self.seconds.contains(node.variable));
        let result = self.nodes.make(self.nodes.order()[level], low, high);
        Ok(self.remember(key, result).negated_if(function.is_negated()))
    }

    fn slot(&self, [a, b, c]: [Edge; 3]) -> usize {
        scatter(a.0, b.0, c.0) & (self.cache.len() - 1)
    }

    /// The cached result. If there is none, a step is counted, and the limits are checked.
    #[inline]
    fn recall(&mut self, key: [Edge; 3]) -> Result<Option<Edge>, Interrupt> {
        let entry = &self.cache[self.slot(key)];
        if entry.key == key {
            return Ok(Some(entry.result));
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_REPORT) {
            self.meter.tick(TICKS_PER_STEP * STEPS_PER_REPORT).map_err(Interrupt::Halted)?;
            if self.nodes.count() > self.node_limit {
                return Err(Interrupt::Full);
            } else if self.steps > self.step_limit {
                return Err(Interrupt::Halted(Halt::OutOfWork));
            }
        }
        Ok(None)
    }

    #[inline]
    fn remember(&mut self, key: [Edge; 3], result: Edge) -> Edge {
        let slot = self.slot(key);
        self.cache[slot] = Entry { key, result };
        result
    }
}
