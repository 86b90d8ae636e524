//! Decides whether circuits and formulas have a lasso at all, where no product can be listed.
//!
//! All parts become one circuit with conditions that must recur. Three searches on that prove that
//! no path is fair, or come upon some lasso. The one on decision diagrams goes on to the shortest.

mod closing;
mod counting;
mod decide;
mod descent;
mod formula;
mod on_diagrams;
mod product;
mod rounds;
#[cfg(test)]
mod tests;

pub use decide::{Argument, decide};
pub use product::keeps_lassos;
