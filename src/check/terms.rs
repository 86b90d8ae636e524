//! Replays a run on a model's own terms.
