//! Certificates: the inputs, the lasso or prefix, and a refutation of everything shorter.

mod certify;
mod layout;
mod refutation;
mod stored_witness;
mod verify;

pub use verify::{Verification, verify};
