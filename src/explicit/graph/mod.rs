//! Graphs with marks and an acceptance condition, but no letters.

mod condition;
mod emptiness;
pub mod greedy;
mod marked;
mod queue;

pub use condition::Condition;
pub use emptiness::{Emptiness, reaching};
pub use marked::{Edge, Graph, MarkSetId, MarkSets};
pub use queue::BucketQueue;
