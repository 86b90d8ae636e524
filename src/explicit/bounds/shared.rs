//! The bounds that all jobs share, in the numbers that the searches here count in.

use crate::base::components::FAR;
use crate::base::ids::Id;
use crate::model::bounds::Bounds;

/// Only lassos that cost less are of interest; [`FAR`] if all are.
pub fn ceiling(bounds: &dyn Bounds) -> u32 {
    bounds.ceiling().map_or(FAR, |ceiling| u32::at(ceiling.min(FAR.index())))
}
