//! A position in a text that is held whole.

use crate::base::error::{Error, Place, Result};
use crate::base::text::abridged;

/// A letter, a digit, an underscore, or an accent that is written after its letter.
pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}')
}

#[derive(Clone)]
pub struct Cursor<'a> {
    name: &'a str,
    /// The whole file, for the places of errors.
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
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

    pub fn is_done(&mut self) -> bool {
        self.rest().is_empty()
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest().split_at(bytes);
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.len() - rest.trim_start_matches(wanted).len())
    }

    /// Possibly empty.
    pub fn word(&mut self) -> &'a str {
        self.take_while(is_word_part)
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        self.rest().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.rest().starts_with(word) && self.clone().word() == word && self.eat(word)
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn expect_end(&mut self, instead: &str) -> Result<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected(instead)) }
    }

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

    pub fn error(&mut self, cause: impl Into<String>) -> Error {
        let rest = self.rest();
        self.error_at(rest, cause)
    }

    pub fn error_at(&self, piece: &str, cause: impl Into<String>) -> Error {
        let offset = self.offset_of(piece).min(self.text.trim_end().len());
        Error::at(self.name, Place::new(self.text.as_bytes(), offset, (1, 1)), cause)
    }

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
    let (mut text, mut characters) = (String::with_capacity(raw.len()), raw.chars());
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
