//! The plainest decision diagrams, for checking what was found with the elaborate ones: a fixed
//! order, no negated edges, and no node is ever changed or freed.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};

/// A node in its numbering, with the slack of that.
const BYTES_PER_NODE: usize = 48;
/// The cache has this many entries, or two for each node, whichever is less.
const LARGEST_CACHE: usize = 1 << 20;

/// A function, as the number of its node.
pub type Plain = u32;
pub const FALSE: Plain = 0;
pub const TRUE: Plain = 1;

/// What a result is remembered for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Not(Plain),
    /// The two functions, and which list of variables is quantified.
    AndExists(Plain, Plain, u32),
    Or(Plain, Plain),
}

/// Nodes of a level, a low and a high child. Children are at greater levels.
#[derive(Clone)]
pub struct PlainDiagrams {
    nodes: Numbering<(u32, Plain, Plain)>,
    cache: Vec<Option<(Key, Plain)>>,
    /// Sets of levels to quantify. The first is empty.
    quantifiers: Vec<Bits>,
    meter: Meter,
}

impl PlainDiagrams {
    /// Only the constants.
    pub fn new(meter: &Meter) -> Self {
        Self {
            nodes: Numbering::from_iter([(u32::MAX, FALSE, FALSE), (u32::MAX, TRUE, TRUE)]),
            cache: vec![None; 1],
            quantifiers: vec![Bits::default()],
            meter: meter.clone(),
        }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The level of the function's first variable; for a constant, one below all.
    pub fn level(&self, function: Plain) -> u32 {
        self.nodes[function as usize].0
    }

    /// The function that is `high` where the level's variable holds. Both must lie below it.
    pub fn node(&mut self, level: u32, low: Plain, high: Plain) -> Metered<Plain> {
        if low == high {
            return Ok(low);
        }
        let known = self.nodes.len();
        let node = number(&mut self.nodes, (level, low, high));
        self.meter.hold(BYTES_PER_NODE * (self.nodes.len() - known))?;
        if self.cache.len() < LARGEST_CACHE.min(known) {
            self.cache = vec![None; 2 * self.cache.len()];
        }
        Ok(node)
    }

    /// Names a set of levels for [`Self::and_exists`].
    pub fn quantifier(&mut self, levels: Bits) -> u32 {
        self.quantifiers.push(levels);
        self.quantifiers.len() as u32 - 1
    }

    /// The negation.
    pub fn not(&mut self, function: Plain) -> Metered<Plain> {
        if function <= TRUE {
            return Ok(TRUE - function);
        }
        self.remembered(Key::Not(function), |this| {
            let (level, low, high) = this.nodes[function as usize];
            let low = this.not(low)?;
            let high = this.not(high)?;
            this.node(level, low, high)
        })
    }

    /// The conjunction.
    pub fn and(&mut self, a: Plain, b: Plain) -> Metered<Plain> {
        self.and_exists(a, b, 0)
    }

    /// The disjunction.
    pub fn or(&mut self, a: Plain, b: Plain) -> Metered<Plain> {
        match [a.min(b), a.max(b)] {
            [TRUE, _] => Ok(TRUE),
            [a, b] if a == FALSE || a == b => Ok(b),
            [a, b] => self.remembered(Key::Or(a, b), |this| {
                let (level, [a_low, a_high], [b_low, b_high]) = this.split(a, b);
                let low = this.or(a_low, b_low)?;
                let high = this.or(a_high, b_high)?;
                this.node(level, low, high)
            }),
        }
    }

    /// The conjunction, with the levels of the quantifier quantified away.
    pub fn and_exists(&mut self, a: Plain, b: Plain, quantifier: u32) -> Metered<Plain> {
        match [a.min(b), a.max(b)] {
            [FALSE, _] => Ok(FALSE),
            [TRUE, b] if b == TRUE || quantifier == 0 => Ok(b),
            [a, b] => self.remembered(Key::AndExists(a, b, quantifier), |this| {
                let (level, [a_low, a_high], [b_low, b_high]) = this.split(a, b);
                let is_quantified = this.quantifiers[quantifier as usize].contains(level);
                let low = this.and_exists(a_low, b_low, quantifier)?;
                if is_quantified && low == TRUE {
                    return Ok(TRUE);
                }
                let high = this.and_exists(a_high, b_high, quantifier)?;
                if is_quantified { this.or(low, high) } else { this.node(level, low, high) }
            }),
        }
    }

    /// The levels that the function reads.
    pub fn support(&self, function: Plain) -> Bits {
        let mut support = Bits::default();
        let mut visited = Bits::default();
        let mut pending = vec![function];
        while let Some(node) = pending.pop() {
            if node > TRUE && !visited.contains(node) {
                visited.insert(node);
                let (level, low, high) = self.nodes[node as usize];
                support.insert(level);
                pending.extend([low, high]);
            }
        }
        support
    }

    /// The first level of the two functions, and the cofactors of each there.
    fn split(&self, a: Plain, b: Plain) -> (u32, [Plain; 2], [Plain; 2]) {
        let top = self.level(a).min(self.level(b));
        let cofactors = |function: Plain| match self.nodes[function as usize] {
            (level, low, high) if level == top => [low, high],
            _ => [function; 2],
        };
        (top, cofactors(a), cofactors(b))
    }

    fn remembered(
        &mut self,
        key: Key,
        compute: impl FnOnce(&mut Self) -> Metered<Plain>,
    ) -> Metered<Plain> {
        let hash = FxBuildHasher.hash_one(key) as usize;
        if let Some((known, result)) = self.cache[hash & (self.cache.len() - 1)]
            && known == key
        {
            return Ok(result);
        }
        // Fewer than this takes, since the answer is all but certain by now.
        self.meter.tick(1)?;
        let result = compute(self)?;
        let slot = hash & (self.cache.len() - 1);
        self.cache[slot] = Some((key, result));
        Ok(result)
    }
}
