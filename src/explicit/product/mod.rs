//! The product of all parts without alternation, and its quotients.

mod factor;
pub mod letters;
pub mod live;
mod multiplication;
mod partial;
mod quotient;
mod tableau;
mod trimmed;

pub use partial::ClosedState;
pub use quotient::Quotient;
pub use trimmed::{Product, Step};
