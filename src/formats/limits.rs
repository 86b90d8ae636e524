//! The sizes that all readers keep to.

/// The most edges, gates or states of one automaton, graph or circuit.
pub const MOST_ITEMS: usize = 100_000_000;
/// The most propositions of one query. Decision diagrams recurse once for each.
pub const MOST_PROPOSITIONS: usize = 200_000;
/// The most marks that one acceptance condition may use.
pub const MOST_MARKS: usize = 16_384;
