//! The hardness reductions of the papers, as instances whose answer is known.

mod blocks;
mod explain;
mod family;
mod generator;
mod hamiltonian;
mod instance;
mod manifest;
mod primes;
mod random;
mod sat_lasso;
mod sat_witness;
mod saved_lasso;
mod succinct;
mod tsp_muller;
mod vertex_cover;

pub use explain::{Explanation, explain};

pub use family::Family;
pub use generator::Generator;
