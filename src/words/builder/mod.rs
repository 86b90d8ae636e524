//! Makes terms: checks the sorts of the operands, finds that of the result, and folds constants.
//!
//! Every operator is total (see `Operator`). A language in which a division by zero or a value
//! out of range is an error builds the condition for that too, and has it refuted.

mod booleans;
mod comparisons;
mod numbers;
mod vectors;

pub use booleans::Built;
