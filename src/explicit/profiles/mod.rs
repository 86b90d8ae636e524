//! The exact search over transition profiles.
//!
//! The answer is the least, over the states of the product, of their distance plus the shortest
//! cycle v with v^ω accepted from there (Kupferman and Sheinvald-Faragy, Proposition 1). Words
//! with the same profile are interchangeable (Ehlers 2019, Section 5), so an A* search from each
//! state of the quotient visits each profile once. A rising threshold keeps those searches level.

mod anchored;
pub mod game_part;
mod options;
pub mod relation;
mod search;
mod stems;
mod words;

pub use anchored::Setting;
pub use search::search;
pub use words::Profile;
