//! From the tree of modules to one model in typed terms.
//!
//! `instances` gives every name of every instance a node. The evaluator then finds the value of
//! each node once, on demand, so that declarations may come in any order and the work is linear
//! in the flattened text. Beside each value it builds the condition under which evaluating it is
//! an error, and `refutation` shows that no such condition can hold.

mod assignments;
mod cases;
mod circles;
mod coercions;
mod constraints;
mod dynamics;
pub mod evaluator;
pub mod faults;
pub mod flattening;
mod functions;
mod instances;
mod limits;
mod names;
mod operators;
mod paths;
pub mod refutation;
mod sets;
mod types;
mod values;
