//! SMV models: what they mean, how bad ones are refused, and that no bytes crash the reader.

mod brute_force;
mod expressions;
mod helpers;
mod limits;
mod modules;
mod mutation;
mod properties;
mod queries;
mod random_models;
mod refusals;
mod steps;
