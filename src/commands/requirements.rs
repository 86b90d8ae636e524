//! Refuses the queries that a command has no meaning for.

use crate::base::error::{Error, Result};
use crate::model::problem::Goal;
use crate::query::Query;

impl Query {
    /// Fails unless what is minimized is the length of a lasso or a prefix.
    pub(crate) fn require_total(&self, what: &str) -> Result<()> {
        let objective = match self.problem.goal {
            Goal::Lasso | Goal::Prefix => return Ok(()),
            Goal::Cycle => "cycle",
            Goal::Compressed => "compressed",
        };
        Err(Error::Query(format!(
            "{what} speaks of the whole length, so it does not go with --minimize {objective}"
        )))
    }

    /// Fails unless the query asks for a lasso of parts that all go into one product.
    pub(super) fn require_product(&self, command: &str) -> Result<()> {
        self.require_total(command)?;
        if self.problem.goal == Goal::Prefix {
            return Err(Error::Query(format!(
                "{command} speaks of lassos, so it does not go with the measure prefix"
            )));
        }
        match self.problem.parts.iter().find(|part| part.is_game()) {
            Some(part) => Err(Error::Query(format!(
                "{}: {command} takes neither alternating automata nor --not",
                part.name
            ))),
            None => Ok(()),
        }
    }
}
