//! Typed terms: a symbolic model as its own language states it.
