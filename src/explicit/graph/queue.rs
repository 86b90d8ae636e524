//! The priority queue of the A* searches, whose keys are small numbers that never fall.

use std::collections::VecDeque;

use crate::base::ids::Id;

/// Nodes by a rising key. Among equal keys the newest comes first, so a search dives to its goal.
#[derive(Default)]
pub struct BucketQueue<Node> {
    /// The key of the first bucket.
    least: u32,
    buckets: VecDeque<Vec<Node>>,
}

impl<Node: Id> BucketQueue<Node> {
    /// An empty queue for keys from `least` on.
    pub fn starting_at(least: u32) -> Self {
        Self { least, buckets: VecDeque::new() }
    }

    /// Adds a node. A key below the last one taken counts as that one.
    pub fn push(&mut self, key: u32, node: Node) {
        let bucket = key.saturating_sub(self.least).index();
        if bucket >= self.buckets.len() {
            self.buckets.resize(bucket + 1, Vec::new());
        }
        self.buckets[bucket].push(node);
    }

    /// Takes a node with the least key, and gives that key too.
    pub fn pop(&mut self) -> Option<(u32, Node)> {
        loop {
            if let Some(node) = self.buckets.front_mut()?.pop() {
                return Some((self.least, node));
            }
            self.buckets.pop_front();
            self.least += 1;
        }
    }
}
