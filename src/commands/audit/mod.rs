//! Judges the answer of another tool.
//!
//! A claim is first put in the terms of the problem (`resolved`), then validated, which fills in
//! all that it leaves open (`steps`, `stimulus`, `powers`). The search then goes on from it (`judge`).

mod choice;
mod claim;
mod clock;
mod diagnosis;
mod fit;
mod follower;
mod gates;
mod judge;
mod layers;
mod letters;
mod pins;
mod powers;
pub(super) mod resolved;
pub(super) mod steps;
mod stimulus;
pub(super) mod validity;
mod verdict;

pub use claim::Claim;
pub use verdict::{Audit, Verdict};
