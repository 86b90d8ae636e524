//! Reads a stream of automata, one at a time.

use super::automaton;
use super::lexer::{Lexer, Token};
use crate::base::error::Result;
use crate::formats::Item;
use crate::formats::input::Stream;

/// The automata of a stream. It ends after the first error.
pub struct Reader {
    lexer: Lexer,
    failed: bool,
}

impl Reader {
    /// A reader whose errors call the stream `name`.
    pub fn new(name: &str, stream: Stream) -> Self {
        Self { lexer: Lexer::new(name, stream), failed: false }
    }

    /// The next automaton that is not aborted.
    fn read(&mut self) -> Result<Option<Item>> {
        loop {
            // The last `--END--` is passed only now, so that its answer did not wait for more input.
            self.lexer.advance()?;
            if self.lexer.token == Token::EndOfFile {
                return Ok(None);
            }
            match automaton::read(&mut self.lexer) {
                Err(_) if self.lexer.token == Token::Abort => {}
                result => {
                    self.lexer.finish_item();
                    return result.map(Some);
                }
            }
        }
    }
}

impl Iterator for Reader {
    type Item = Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.failed { None } else { self.read().transpose() };
        self.failed = !matches!(item, Some(Ok(_)));
        item
    }
}
