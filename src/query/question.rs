//! A query whose names are resolved.

use std::sync::Arc;

use super::request::Request;
use crate::formats::ModelSystem;
use crate::model::problem::{Measure, Problem};

/// One question: parts that all read the same word, and a measure. Clones are cheap.
#[derive(Clone)]
pub struct Query {
    pub(crate) problem: Arc<Problem>,
    pub(crate) measure: Measure,
    pub(crate) request: Arc<Request>,
    /// Which of the request's queries this is.
    pub(crate) index: usize,
    /// The systems of the models among the inputs, each with the name of its file.
    pub(crate) models: Vec<(String, Arc<dyn ModelSystem>)>,
    /// Whether a violation may have a bad prefix but no lasso, so that `none` needs both searches.
    pub(crate) prefix_if_none: bool,
    /// Whether some input is a system.
    pub(crate) has_system: bool,
    pub(super) name: Option<String>,
    pub(super) warnings: Vec<String>,
}

impl Query {
    /// What tells this query from the others of its request: the name of an automaton, a formula
    /// or a property of a model.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// What looked wrong in the inputs without being an error.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl std::fmt::Debug for Query {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts: Vec<_> = self.problem.parts.iter().map(|part| &part.name).collect();
        out.debug_struct("Query")
            .field("parts", &parts)
            .field("measure", &self.measure)
            .finish_non_exhaustive()
    }
}
