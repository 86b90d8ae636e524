//! The words of one line: an id, a keyword, arguments, perhaps a symbol, perhaps a comment.

use std::iter::Peekable;
use std::str::{FromStr, SplitAsciiWhitespace};

use crate::base::error::{Error, Place, Result};
use crate::base::text::abridged;

/// Messages show no more of a word.
const MOST_SHOWN: usize = 40;

/// Whether a text that starts like this is BTOR2, whose first line must declare a sort.
pub fn looks_like(start: &str) -> bool {
    let mut lines = start.lines().map(str::trim_start);
    let Some(first) = lines.find(|line| !line.is_empty() && !line.starts_with(';')) else {
        return start.trim_start().starts_with(';');
    };
    let mut words = first.split_ascii_whitespace();
    words.next().is_some_and(|id| id.parse::<u64>().is_ok()) && words.next() == Some("sort")
}

/// A line that is being read.
pub struct Line<'a> {
    file: &'a str,
    /// The whole text, of which all words are slices.
    text: &'a str,
    words: Peekable<SplitAsciiWhitespace<'a>>,
    /// The word that was taken last.
    last: &'a str,
}

impl<'a> Line<'a> {
    /// `line` must be a slice of `text`.
    pub fn new(file: &'a str, text: &'a str, line: &'a str) -> Self {
        Self { file, text, words: line.split_ascii_whitespace().peekable(), last: &line[..0] }
    }

    /// Whether at most a comment is left.
    pub fn is_at_end(&mut self) -> bool {
        self.words.peek().is_none_or(|word| word.starts_with(';'))
    }

    /// The next word, which should be `what`.
    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        if self.is_at_end() {
            let end = &self.last[self.last.len()..];
            return Err(self.error_at(end, format!("the line ends where {what} should be")));
        }
        self.last = self.words.next().unwrap_or_default();
        Ok(self.last)
    }

    /// The next word as a number, which should be `what`.
    pub fn number<T: FromStr>(&mut self, what: &str) -> Result<T> {
        self.word(what)?.parse().map_err(|_| self.unexpected(what))
    }

    /// Ends the line, and gives its symbol.
    pub fn symbol(&mut self) -> Result<Option<&'a str>> {
        if self.is_at_end() {
            return Ok(None);
        }
        let symbol = self.word("a symbol")?;
        if !self.is_at_end() {
            self.word("a comment")?;
            return Err(self.unexpected("the end of the line or `;` after the symbol"));
        }
        Ok(Some(symbol))
    }

    /// Says that the last word is not `what`.
    pub fn unexpected(&self, what: &str) -> Error {
        self.error(format!("expected {what}, but found `{}`", abridged(self.last, MOST_SHOWN)))
    }

    /// A fault of the last word.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.error_at(self.last, cause)
    }

    /// A fault of a word of this line.
    pub fn error_at(&self, word: &str, cause: impl Into<String>) -> Error {
        let offset = word.as_ptr().addr() - self.text.as_ptr().addr();
        Error::at(self.file, Place::new(self.text.as_bytes(), offset, (1, 1)), cause)
    }
}
