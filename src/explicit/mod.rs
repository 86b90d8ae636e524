//! The graph engine: builds the product, bounds the answer cheaply, and then searches.
//!
//! Each module imports only from those before it.

mod graph;

mod games;
mod product;

mod bounds;

mod profiles;
mod runs;

mod engine;
pub mod tighten;

pub mod compressed;
pub mod prefix;

pub use engine::Engine;
pub use runs::cycle_problem::CycleProblem;
pub use runs::shortest::MOST_TERMS;
