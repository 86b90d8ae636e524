//! Extends the limits of a search to the reading of its inputs.

use crate::query::Request;
use crate::search::Options;

impl Request {
    /// Lets the time limit, the memory limit and the cancel flag of `options` cover the reading of
    /// the inputs, and has its progress function hear from TLC. The clock runs from this call.
    pub fn limits(mut self, options: &Options) -> Self {
        self.reading.watch = options.watch();
        self
    }
}
