//! The errors of the library.

use std::fmt;
use std::path::Path;

use super::meter::Halt;
use super::text::printable;

/// The result of anything in this library that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no answer. A search that reaches a limit is no error: it answers `undecided`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is malformed.
    #[error("{0}")]
    Input(Box<InputError>),
    /// A file could not be read or written.
    #[error("{}: {source}", printable(name))]
    #[non_exhaustive]
    Io {
        /// The file or stream.
        name: String,
        /// What the system reported.
        source: std::io::Error,
    },
    /// The inputs are well formed, but do not make a question that has an answer.
    #[error("{}", printable(.0))]
    Query(String),
    /// Something other than a search passed a limit on its size.
    #[error("{}", printable(.0))]
    TooLarge(String),
    /// Something other than a search was cancelled or ran out of time.
    #[error("stopped by the time limit or an interrupt")]
    Stopped,
    /// A SAT solver crashed or gave an answer that is not true.
    #[error("{}", printable(.0))]
    Solver(String),
    /// A cross-check failed. This is a bug in minlasso.
    #[error("internal error: {}; please report this with the input", printable(.0))]
    Internal(String),
}

impl Error {
    /// Turns a failure of the system into an error that names the file.
    pub(crate) fn io(path: impl AsRef<Path>) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::Io { name: path.as_ref().display().to_string(), source }
    }

    /// A fault of an input as a whole.
    pub(crate) fn in_file(name: &str, cause: impl Into<String>) -> Self {
        Self::Input(Box::new(InputError { name: name.into(), place: None, cause: cause.into() }))
    }

    /// A fault at a place of an input.
    pub(crate) fn at(name: &str, place: Place, cause: impl Into<String>) -> Self {
        let error = InputError { name: name.into(), place: Some(place), cause: cause.into() };
        Self::Input(Box::new(error))
    }

    /// A fault of an input, with a way to mend it after its cause. Other errors stay as they are.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        if let Self::Input(error) = &mut self {
            error.cause = format!("{}; {advice}", error.cause);
        }
        self
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped => Self::Stopped,
            Halt::OutOfWork => Self::TooLarge("the query is too large for this method".into()),
            Halt::OutOfMemory => Self::TooLarge("the memory limit was reached".into()),
        }
    }
}

/// A place in a text, with what stands around it.
#[derive(Clone, Debug, Default)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    before: String,
    after: String,
}

impl Place {
    /// How many bytes of the line are shown on each side.
    pub const CONTEXT: usize = 60;

    /// The place of byte `offset` in `text`, whose first byte stands at `line` and `column`.
    pub fn new(text: &[u8], offset: usize, (line, column): (usize, usize)) -> Self {
        let (head, tail) = text.split_at(offset.min(text.len()));
        let (line, column) = Self::advance((line, column), head);
        let line_start = memchr::memrchr(b'\n', head).map_or(0, |newline| newline + 1);
        let before = &head[line_start.max(head.len().saturating_sub(Self::CONTEXT))..];
        let tail = &tail[..tail.len().min(Self::CONTEXT)];
        let after = &tail[..memchr::memchr2(b'\n', b'\r', tail).unwrap_or(tail.len())];
        let shown = |bytes| printable(&String::from_utf8_lossy(bytes).replace('\t', " "));
        Self { line, column, before: shown(before), after: shown(after) }
    }

    /// The line and column that follow `text`.
    pub fn advance((line, column): (usize, usize), text: &[u8]) -> (usize, usize) {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match memchr::memrchr(b'\n', text) {
            Some(last) => {
                (line + memchr::memchr_iter(b'\n', text).count(), 1 + characters(&text[last + 1..]))
            }
            None => (line, column + characters(text)),
        }
    }
}

/// What is wrong with an input, and where.
#[derive(Debug)]
pub struct InputError {
    name: String,
    place: Option<Place>,
    cause: String,
}

impl InputError {
    /// The name of the file or option.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line and column, both counted from 1, if the fault has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }

    /// The same fault, with some words before its cause.
    pub(crate) fn prefixed(mut self: Box<Self>, prefix: &str) -> Box<Self> {
        self.cause.insert_str(0, prefix);
        self
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = printable(&self.name);
        let cause = printable(&self.cause);
        let Some(Place { line, column, before, after }) = &self.place else {
            return write!(out, "{name}: {cause}");
        };
        write!(out, "{name}:{line}:{column}: {cause}")?;
        if !(before.is_empty() && after.is_empty()) {
            let indent = " ".repeat(super::text::columns(before));
            write!(out, "\n  | {before}{after}\n  | {indent}^")?;
        }
        Ok(())
    }
}
