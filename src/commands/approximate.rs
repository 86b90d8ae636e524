//! Finds a lasso with a guarantee.

use crate::base::error::{Error, Result};
use crate::query::Query;
use crate::report::Answer;
use crate::search::{self, Options};

impl Query {
    /// A lasso with a [guarantee](Answer::guarantee), in time polynomial in the product for a fixed
    /// alphabet: its length is at most `base` to the power of the shortest or, for a run under a
    /// Muller condition, within a logarithmic factor. It is `shortest` only if that was proved.
    pub fn approximate(&self, base: f64, options: &Options) -> Result<Answer> {
        self.require_product("approximate")?;
        if !(base > 1.0 && base.is_finite()) {
            return Err(Error::Query(
                "the base of the approximation must be greater than 1".into(),
            ));
        }
        Ok(Answer::new(self, search::approximate(&self.problem, options, base)?))
    }
}
