//! SMV models.

use crate::base::error::{Error, Result};
use crate::formats::input::{Input, Stream};
use crate::formats::{Item, Reading};

/// Reads the input, whose bytes are in `stream`.
pub fn read(input: &Input, _stream: Stream, _reading: &Reading) -> Result<Item> {
    Err(Error::in_file(input.name(), "SMV models cannot be read"))
}
