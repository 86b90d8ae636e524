//! Texts, places in them, and what is wrong at a place.

use crate::base::error::{Error, Place};
use crate::base::stack::on_large_stack;

/// Which of the two texts that are read together something stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The model's file.
    File,
    /// A formula or an atom of the query, which may use other tools' spellings too.
    Query,
}

/// The bytes of a token or of an expression.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub origin: Origin,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// A flaw at this place.
    pub fn flaw(self, cause: impl Into<String>) -> Flaw {
        Flaw::At { span: self, cause: cause.into() }
    }

    /// Gives a place to what the term builder has refused.
    pub fn locate<T>(self, result: Result<T, String>) -> Checked<T> {
        result.map_err(|cause| self.flaw(cause))
    }
}

/// Why a text cannot be read. Unlike an [`Error`] it is cheap to make, since no lines are counted.
#[derive(Clone, Debug)]
pub enum Flaw {
    At {
        span: Span,
        cause: String,
    },
    /// A name that is not declared. In a query, another system may have it.
    Unknown {
        span: Span,
        name: String,
    },
    /// The time is up.
    Stopped,
}

/// The result of any stage of the reader.
pub type Checked<T> = Result<T, Flaw>;

/// Goes on with a recursion at this place on a stack of its own.
pub fn on_new_stack<T: Send>(span: Span, job: impl FnOnce() -> Checked<T> + Send) -> Checked<T> {
    on_large_stack(|| Ok(job())).unwrap_or_else(|error| Err(span.flaw(error.to_string())))
}

/// A text, with the name of its file or option.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    /// An error with the line and the column of the span.
    pub fn error(self, span: Span, cause: impl Into<String>) -> Error {
        let offset = span.start.min(self.text.trim_end().len());
        Error::at(self.name, Place::new(self.text.as_bytes(), offset, (1, 1)), cause)
    }
}

/// Finds the line of an offset in logarithmic time.
pub struct Lines(Vec<usize>);

impl Lines {
    /// Notes where the lines of the text end.
    pub fn of(text: &str) -> Self {
        Self(memchr::memchr_iter(b'\n', text.as_bytes()).collect())
    }

    /// The line on which the span starts, counted from 1.
    pub fn number(&self, span: Span) -> usize {
        1 + self.0.partition_point(|&end| end < span.start)
    }
}
