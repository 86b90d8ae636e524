//! Replays a lasso that is written with powers.

use crate::model::problem::Problem;
use crate::model::witness::CompressedLasso;

/// Says why `lasso` is not one of `problem`, if it is not.
pub fn replay(_problem: &Problem, _lasso: &CompressedLasso) -> Result<(), String> {
    Err("powers cannot be replayed".into())
}
