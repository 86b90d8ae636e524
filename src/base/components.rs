//! Strongly connected components and reachability, without recursion.

use std::collections::VecDeque;

use super::ids::Id;
use super::rows::IdRows;

/// In place of the order of a node that the search has not entered.
const UNSEEN: u32 = u32::MAX;
/// In place of the order of a node whose component is complete: too high to lower anything.
const DONE: u32 = UNSEEN - 1;

/// The component of each node. No edge leads to a component with a higher number.
pub struct Components {
    pub of: Vec<u32>,
    pub count: usize,
}

/// A node on the path of the depth-first search.
struct Visit<'a, Node> {
    node: Node,
    /// The least order of an unfinished node that it is known to reach.
    low: u32,
    successors: std::slice::Iter<'a, Node>,
}

impl Components {
    /// Tarjan's algorithm. A node that reaches no unfinished node entered before it is the first
    /// of its component, which consists of the unfinished nodes entered since.
    pub fn new<Node: Id>(successors: &IdRows<Node, Node>) -> Self {
        let mut of = vec![UNSEEN; successors.len()];
        let mut order = vec![UNSEEN; successors.len()];
        let mut unfinished = Vec::new();
        let mut path: Vec<Visit<Node>> = Vec::new();
        let mut entered = 0;
        let mut count = 0;
        for root in successors.ids() {
            let mut entering = (order[root.index()] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    order[node.index()] = entered;
                    unfinished.push(node);
                    path.push(Visit {
                        node,
                        low: entered,
                        successors: successors.row(node).iter(),
                    });
                    entered += 1;
                }
                let Some(visit) = path.last_mut() else { break };
                for &next in visit.successors.by_ref() {
                    if order[next.index()] == UNSEEN {
                        entering = Some(next);
                        break;
                    }
                    visit.low = visit.low.min(order[next.index()]);
                }
                if entering.is_some() {
                    continue;
                }
                let Visit { node, low, .. } = *visit;
                path.pop();
                if low == order[node.index()] {
                    while let Some(member) = unfinished.pop() {
                        of[member.index()] = count;
                        order[member.index()] = DONE;
                        if member == node {
                            break;
                        }
                    }
                    count += 1;
                } else if let Some(parent) = path.last_mut() {
                    parent.low = parent.low.min(low);
                }
            }
        }
        Self { of, count: count.index() }
    }

    /// The number of a node's component.
    #[inline]
    pub fn number(&self, node: impl Id) -> usize {
        self.of[node.index()].index()
    }

    /// Whether each of the two nodes reaches the other.
    #[inline]
    pub fn together<Node: Id>(&self, a: Node, b: Node) -> bool {
        self.of[a.index()] == self.of[b.index()]
    }

    /// The number of nodes in each component.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        for component in &self.of {
            sizes[component.index()] += 1;
        }
        sizes
    }
}

/// Stands for the distance of a node that cannot be reached. Sums of a few do not overflow.
pub const FAR: u32 = u32::MAX / 8;

/// The least number of steps from one of `sources` to each node, or [`FAR`].
pub fn distances<Node: Id>(
    successors: &IdRows<Node, Node>,
    sources: impl IntoIterator<Item = Node>,
) -> Vec<u32> {
    let mut distance = vec![FAR; successors.len()];
    let mut queue = VecDeque::new();
    for source in sources {
        if distance[source.index()] == FAR {
            distance[source.index()] = 0;
            queue.push_back(source);
        }
    }
    while let Some(node) = queue.pop_front() {
        for &next in successors.row(node) {
            if distance[next.index()] == FAR {
                distance[next.index()] = distance[node.index()] + 1;
                queue.push_back(next);
            }
        }
    }
    distance
}
