//! The least description of a lasso. `PROPTEST_CASES` runs more of the random queries.

mod enumeration;
mod examples;
mod oracle;
