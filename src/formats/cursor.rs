//! A position in a text that is held whole.

use crate::base::error::{Error, Place, Result};
use crate::base::text::abridged;

/// A letter, a digit, an underscore, or an accent that is written after its letter.
pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}')
}

/// What is left to read of a text. Every method that reads passes over white space first.
#[derive(Clone)]
pub struct Cursor<'a> {
    name: &'a str,
    /// The whole file, for the places of errors.
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    /// A cursor at the start of the text, whose errors name it `name`.
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text, rest: text }
    }

    /// A cursor that reads only `piece`, which must be a slice of the same text.
    pub fn over(&self, piece: &'a str) -> Self {
        Self { rest: piece, ..*self }
    }

    /// Where a slice of the text starts.
    pub fn offset_of(&self, piece: &str) -> usize {
        piece.as_ptr().addr().saturating_sub(self.text.as_ptr().addr())
    }

    /// What is left, after white space.
    pub fn rest(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.rest
    }

    /// What has been read since `start` was the rest, without white space at its end.
    pub fn since(&self, start: &'a str) -> &'a str {
        start[..start.len() - self.rest.len()].trim_end()
    }

    /// The text from the end of one slice to the start of a later one.
    pub fn text_between(&self, first: &str, second: &str) -> &'a str {
        let start = self.offset_of(first) + first.len();
        self.text.get(start..self.offset_of(second)).unwrap_or_default()
    }

    /// Whether only white space is left.
    pub fn is_done(&mut self) -> bool {
        self.rest().is_empty()
    }

    /// Reads so many bytes, which must be there.
    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest().split_at(bytes);
        taken
    }

    /// Reads as long as the characters are wanted.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.len() - rest.trim_start_matches(wanted).len())
    }

    /// Reads a word, which is empty if none comes next.
    pub fn word(&mut self) -> &'a str {
        self.take_while(is_word_part)
    }

    /// Reads the symbol if it comes next.
    pub fn eat(&mut self, symbol: &str) -> bool {
        self.rest().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    /// Reads the word if it comes next, and is not the beginning of a longer one.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.rest().starts_with(word) && self.clone().word() == word && self.eat(word)
    }

    /// Reads a symbol that must come next.
    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// Fails if anything is left, and says what could have come `instead` of the end.
    pub fn expect_end(&mut self, instead: &str) -> Result<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected(instead)) }
    }

    /// Reads a decimal integer. Errors call it `what`.
    pub fn number<T: std::str::FromStr>(&mut self, what: &str) -> Result<T> {
        let rest = self.rest();
        let sign = usize::from(rest.starts_with('-'));
        let length = sign + rest[sign..].bytes().take_while(u8::is_ascii_digit).count();
        if length == sign {
            return Err(self.expected(what));
        }
        let digits = self.take(length);
        digits.parse().map_err(|_| {
            self.error_at(digits, format!("{} is out of range for {what}", abridged(digits, 40)))
        })
    }

    /// The inside of a string in double quotes, as written, if one comes next.
    pub fn raw_string(&mut self) -> Result<Option<&'a str>> {
        let Some(inside) = self.rest().strip_prefix('"') else { return Ok(None) };
        let mut at = 0;
        while let Some(step) =
            inside.as_bytes().get(at..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
        {
            if inside.as_bytes()[at + step] == b'"' {
                self.rest = &inside[at + step + 1..];
                return Ok(Some(&inside[..at + step]));
            }
            at += step + 2;
        }
        Err(self.error("this string has no closing quote"))
    }

    /// Like [`Self::raw_string`], with `\"` and `\\` resolved.
    pub fn string(&mut self) -> Result<Option<String>> {
        Ok(self.raw_string()?.map(|raw| unescaped(raw, |_| None)))
    }

    /// An error at what comes next.
    pub fn error(&mut self, cause: impl Into<String>) -> Error {
        let rest = self.rest();
        self.error_at(rest, cause)
    }

    /// An error at a slice of the text.
    pub fn error_at(&self, piece: &str, cause: impl Into<String>) -> Error {
        Error::at(self.name, self.place_of(piece), cause)
    }

    /// `name:line:column` of a slice of the text, for a warning.
    pub fn position_of(&self, piece: &str) -> String {
        let place = self.place_of(piece);
        format!("{}:{}:{}", self.name, place.line, place.column)
    }

    fn place_of(&self, piece: &str) -> Place {
        let offset = self.offset_of(piece).min(self.text.trim_end().len());
        Place::new(self.text.as_bytes(), offset, (1, 1))
    }

    /// The error for something else than `what` coming next.
    pub fn expected(&mut self, what: &str) -> Error {
        let found = match self.rest().split_whitespace().next() {
            Some(word) => format!("`{}`", abridged(word, 30)),
            None => "the end".into(),
        };
        self.error(format!("expected {what}, but found {found}"))
    }
}

/// Resolves `\"`, `\\`, and the escapes that `meaning` knows. Others stay as they are.
pub fn unescaped(raw: &str, meaning: impl Fn(char) -> Option<char>) -> String {
    let mut text = String::with_capacity(raw.len());
    let mut characters = raw.chars();
    while let Some(character) = characters.next() {
        let escaped = characters.clone().next().filter(|_| character == '\\');
        match escaped
            .and_then(|next| if matches!(next, '"' | '\\') { Some(next) } else { meaning(next) })
        {
            Some(meant) => {
                characters.next();
                text.push(meant);
            }
            None => text.push(character),
        }
    }
    text
}
