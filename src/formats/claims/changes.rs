//! Whole states from a trace that prints only what changes.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::base::error::{Error, Result};
use crate::model::claim::{Assignment, Datum};

/// A few changes can stand for steps times variables, so that product has a limit of its own.
const MOST_VALUES: usize = 50_000_000;

/// The latest value of each variable.
#[derive(Default)]
pub struct Latest {
    values: IndexMap<String, Arc<Assignment>>,
    /// How many values all copies so far have.
    copied: usize,
}

impl Latest {
    /// Gives the variable a new value.
    pub fn set(&mut self, variable: &str, value: Datum) {
        self.values.insert(variable.into(), Assignment::named(variable, value));
    }

    /// All values as they are now. The name is that of the file, for the error.
    pub fn copy(&mut self, name: &str) -> Result<Vec<Arc<Assignment>>> {
        self.copied += self.values.len();
        if self.copied > MOST_VALUES {
            let cause = format!("its states have more than {MOST_VALUES} values in all, the limit");
            return Err(Error::in_file(name, cause));
        }
        Ok(self.values.values().cloned().collect())
    }
}
