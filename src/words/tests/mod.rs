//! Holds the builder, the evaluator and the blaster against machine integers and each other.

mod codes;
mod random_terms;
mod sample;
