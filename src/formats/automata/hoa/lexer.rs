//! The tokens of HOA, from a stream of which only the current piece is held.

use crate::base::error::{Error, Place, Result};
use crate::base::text::abridged;
use crate::formats::input::{NOT_UNICODE, Stream};

/// A number of so many digits is below 2^31.
const SAFE_DIGITS: usize = 9;
/// A blank, such a number, and what ends it.
const LOOK_AHEAD: usize = SAFE_DIGITS + 2;

fn is_symbol(byte: u8) -> bool {
    matches!(byte, b'[' | b']' | b'{' | b'}' | b'(' | b')' | b'&' | b'|' | b'!')
}

/// The kind of a token. Its text stays in the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A name with a colon.
    Header,
    Identifier,
    Alias,
    Number(u32),
    String,
    Symbol(u8),
    Body,
    End,
    Abort,
    EndOfFile,
}

/// The current token of a stream.
pub struct Lexer {
    pub name: String,
    pub token: Token,
    stream: Stream,
    /// Where the current token starts and ends in the buffer.
    start: usize,
    end: usize,
    /// The line and column of the buffer's first byte.
    origin: (usize, usize),
}

impl Lexer {
    /// A lexer before the first token, as it is after an automaton.
    pub fn new(name: &str, stream: Stream) -> Self {
        Self { name: name.into(), token: Token::End, stream, start: 0, end: 0, origin: (1, 1) }
    }

    /// Says that an automaton has been read to its end.
    pub fn finish_item(&mut self) {
        self.stream.finish_item();
    }

    /// The bytes of the current token.
    pub fn text(&self) -> &[u8] {
        &self.stream.buffer[self.start..self.end]
    }

    /// The current token, for a message.
    pub fn shown(&self) -> String {
        abridged(&String::from_utf8_lossy(self.text()), 40)
    }

    /// Where the current token stands.
    pub fn place(&self) -> Place {
        Place::new(&self.stream.buffer, self.start, self.origin)
    }

    /// An error at the current token.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::at(&self.name, self.place(), cause)
    }

    /// The error for the current token not being `what`.
    pub fn expected(&self, what: &str) -> Error {
        match self.token {
            Token::EndOfFile => self
                .error(format!("expected {what}, but found the end of the file before `--END--`")),
            _ => self.error(format!("expected {what}, but found `{}`", self.shown())),
        }
    }

    /// Passes the current token if it is this one.
    #[inline]
    pub fn eat(&mut self, token: Token) -> Result<bool> {
        if self.token != token {
            return Ok(false);
        }
        self.advance().map(|()| true)
    }

    /// Passes a symbol that must be the current token.
    pub fn expect(&mut self, symbol: u8) -> Result<()> {
        if self.eat(Token::Symbol(symbol))? {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", symbol as char)))
        }
    }

    /// The current number, which is not passed yet, so that errors can point at it.
    #[inline]
    pub fn number(&self, what: &str) -> Result<u32> {
        if let Token::Number(value) = self.token { Ok(value) } else { Err(self.expected(what)) }
    }

    /// Passes a number that must be the current token.
    pub fn take_number(&mut self, what: &str) -> Result<u32> {
        let value = self.number(what)?;
        self.advance().map(|()| value)
    }

    /// Passes the current token if it is a string, and gives it without its escapes.
    #[inline]
    pub fn take_string(&mut self) -> Result<Option<String>> {
        let (Token::String, [_, inside @ .., _]) = (self.token, self.text()) else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        let mut inside = inside.iter().copied();
        while let Some(byte) = inside.next() {
            bytes.extend(if byte == b'\\' { inside.next() } else { Some(byte) });
        }
        let string = String::from_utf8(bytes).map_err(|_| self.error(NOT_UNICODE))?;
        self.advance().map(|()| Some(string))
    }

    /// The text after the current `[` up to its `]`, if that is at hand and holds no comment.
    pub fn label_text(&self) -> Option<&[u8]> {
        let rest = &self.stream.buffer[self.end..];
        memchr::memchr2(b']', b'/', rest).filter(|&at| rest[at] == b']').map(|at| &rest[..at])
    }

    /// Whether the current `[` is followed by this text and `]`.
    pub fn has_label(&self, text: &[u8]) -> bool {
        let rest = &self.stream.buffer[self.end..];
        rest.get(text.len()) == Some(&b']') && rest.starts_with(text)
    }

    /// Passes a label of which [`Self::label_text`] gave so many bytes.
    pub fn skip_label(&mut self, length: usize) -> Result<()> {
        self.end += length + 1;
        self.advance()
    }

    /// The byte after the current token, unless the stream ends there.
    #[inline]
    fn peek(&mut self) -> Result<Option<u8>> {
        match self.stream.buffer.get(self.end) {
            Some(&byte) => Ok(Some(byte)),
            None => self.refill(),
        }
    }

    /// Drops what has been passed, but for the context of an error, and reads the next piece.
    #[cold]
    fn refill(&mut self) -> Result<Option<u8>> {
        let passed = self.start.saturating_sub(Place::CONTEXT);
        self.origin = Place::advance(self.origin, &self.stream.buffer[..passed]);
        self.stream.buffer.drain(..passed);
        self.start -= passed;
        self.end -= passed;
        self.stream.read_more()?;
        Ok(self.stream.buffer.get(self.end).copied())
    }

    /// Adds the next byte to the current token.
    fn next_byte(&mut self) -> Result<Option<u8>> {
        let byte = self.peek()?;
        self.end += usize::from(byte.is_some());
        Ok(byte)
    }

    /// Adds the next byte to the current token if it is this one.
    fn eat_byte(&mut self, wanted: u8) -> Result<bool> {
        let found = self.peek()? == Some(wanted);
        self.end += usize::from(found);
        Ok(found)
    }

    /// Adds bytes to the current token as long as they are wanted.
    fn pass_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result<()> {
        while self.peek()?.is_some_and(&wanted) {
            self.end += 1;
        }
        Ok(())
    }

    /// Moves on to the next token, past white space and comments.
    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        if self.advance_to_common_token() { Ok(()) } else { self.advance_to_any_token() }
    }

    /// Most tokens are a symbol or a short number after at most one blank, and are at hand whole.
    /// Moves on if the next one is, and says whether it was.
    fn advance_to_common_token(&mut self) -> bool {
        let Some(ahead) = self.stream.buffer[self.end..].first_chunk::<LOOK_AHEAD>() else {
            return false;
        };
        let start = usize::from(matches!(ahead[0], b' ' | b'\n'));
        let mut end = start;
        let mut value = 0;
        while end < start + SAFE_DIGITS && ahead[end].is_ascii_digit() {
            value = 10 * value + u32::from(ahead[end] - b'0');
            end += 1;
        }
        if end > start && !ahead[end].is_ascii_digit() {
            self.token = Token::Number(value);
        } else if end == start && is_symbol(ahead[start]) {
            self.token = Token::Symbol(ahead[start]);
            end += 1;
        } else {
            return false;
        }
        (self.start, self.end) = (self.end + start, self.end + end);
        true
    }

    fn advance_to_any_token(&mut self) -> Result<()> {
        let is_name_part =
            |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        self.token = loop {
            self.start = self.end;
            let Some(byte) = self.next_byte()? else { break Token::EndOfFile };
            break match byte {
                b' ' | b'\n' | b'\r' | b'\t' | b'\x0C' => continue,
                b'0'..=b'9' => self.integer()?,
                _ if is_symbol(byte) => Token::Symbol(byte),
                b'/' if self.eat_byte(b'*')? => {
                    self.comment()?;
                    continue;
                }
                // Files that were joined may each bring a byte-order mark.
                0xEF if self.eat_byte(0xBB)? && self.eat_byte(0xBF)? => continue,
                b'"' => self.string()?,
                b'-' => self.separator()?,
                b'@' => self.pass_while(is_name_part).map(|()| Token::Alias)?,
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    self.pass_while(is_name_part)?;
                    if self.eat_byte(b':')? { Token::Header } else { Token::Identifier }
                }
                _ => {
                    self.pass_while(|byte| byte & 0xC0 == 0x80)?;
                    return Err(self.error(format!("`{}` has no meaning in HOA", self.shown())));
                }
            };
        };
        Ok(())
    }

    /// Reads on after the first digit.
    fn integer(&mut self) -> Result<Token> {
        self.pass_while(|byte| byte.is_ascii_digit())?;
        let value = self.text().iter().try_fold(0u32, |value, digit| {
            value.checked_mul(10)?.checked_add(u32::from(digit - b'0'))
        });
        value.filter(|&value| value < 1 << 31).map(Token::Number).ok_or_else(|| {
            self.error(format!("{} is too large: numbers must be below 2^31", self.shown()))
        })
    }

    /// Reads on after the first dash.
    fn separator(&mut self) -> Result<Token> {
        self.eat_byte(b'-')?;
        self.pass_while(|byte| byte.is_ascii_uppercase())?;
        _ = self.eat_byte(b'-')? && self.eat_byte(b'-')?;
        match self.text() {
            b"--BODY--" => Ok(Token::Body),
            b"--END--" => Ok(Token::End),
            b"--ABORT--" => Ok(Token::Abort),
            _ => Err(self.error(format!(
                "expected `--BODY--`, `--END--` or `--ABORT--`, but found `{}`",
                self.shown()
            ))),
        }
    }

    /// Reads on after the opening quote.
    fn string(&mut self) -> Result<Token> {
        loop {
            match self.next_byte()? {
                Some(b'"') => return Ok(Token::String),
                Some(b'\\') => _ = self.next_byte()?,
                Some(_) => {}
                None => return Err(self.error("this string has no closing quote")),
            }
        }
    }

    /// Reads on after `/*`. Comments nest, and may be in any code page.
    fn comment(&mut self) -> Result<()> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.next_byte()? {
                Some(b'/') if self.eat_byte(b'*')? => depth += 1,
                Some(b'*') if self.eat_byte(b'/')? => depth -= 1,
                Some(_) => {}
                None => return Err(self.error("this comment is never closed")),
            }
        }
        Ok(())
    }
}
