//! The names that a system gives its bits, with their types.
