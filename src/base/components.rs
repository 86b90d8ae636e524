//! Strongly connected components and reachability, without recursion.

use super::Rows;

const UNSEEN: u32 = u32::MAX;
/// In place of the order of a node whose component is complete: too high to lower anything.
const DONE: u32 = UNSEEN - 1;

/// The component of each node. No edge leads to a component with a higher number.
pub struct Components {
    pub of: Vec<u32>,
    pub count: usize,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(successors: &Rows<u32>) -> Self {
        let nodes = successors.len();
        let mut of = vec![UNSEEN; nodes];
        let mut order = vec![UNSEEN; nodes];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        let (mut seen, mut count) = (0, 0);
        for root in 0..nodes as u32 {
            let mut entering = (order[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    order[node as usize] = seen;
                    open.push(node);
                    path.push((node, seen, successors.row(node).iter()));
                    seen += 1;
                }
                let Some((node, low, rest)) = path.last_mut() else { break };
                for &next in rest.by_ref() {
                    if order[next as usize] == UNSEEN {
                        entering = Some(next);
                        break;
                    }
                    *low = order[next as usize].min(*low);
                }
                if entering.is_some() {
                    continue;
                }
                let (node, low) = (*node, *low);
                path.pop();
                if low == order[node as usize] {
                    while let Some(member) = open.pop() {
                        (of[member as usize], order[member as usize]) = (count, DONE);
                        if member == node {
                            break;
                        }
                    }
                    count += 1;
                } else if let Some(parent) = path.last_mut() {
                    parent.1 = parent.1.min(low);
                }
            }
        }
        Self { of, count: count as usize }
    }

    pub fn together(&self, a: u32, b: u32) -> bool {
        self.of[a as usize] == self.of[b as usize]
    }

    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        self.of.iter().for_each(|&component| sizes[component as usize] += 1);
        sizes
    }
}

/// Stands for the distance of a node that cannot be reached. Sums of a few do not overflow.
pub const FAR: u32 = u32::MAX / 8;

/// The least number of steps from one of `sources` to each node, or [`FAR`].
pub fn distances(successors: &Rows<u32>, sources: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut distance = vec![FAR; successors.len()];
    let mut queue = std::collections::VecDeque::new();
    for source in sources {
        if std::mem::replace(&mut distance[source as usize], 0) == FAR {
            queue.push_back(source);
        }
    }
    while let Some(node) = queue.pop_front() {
        for &next in successors.row(node) {
            if distance[next as usize] == FAR {
                distance[next as usize] = distance[node as usize] + 1;
                queue.push_back(next);
            }
        }
    }
    distance
}
