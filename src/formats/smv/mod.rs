//! SMV models: the finite-state language of NuSMV 2.7.
//!
//! `syntax` parses the text and `flat` turns its modules into one model in typed terms. Each
//! question then adds the atoms of its query to a copy of that model, and has it lowered to bits.

mod ctl;
mod file;
mod flat;
mod properties;
mod query;
mod questions;
mod syntax;
mod system;
mod temporal;

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::stack::on_large_stack;
use crate::formats::input::{Input, Stream};
use crate::formats::{Content, Item, Reading};
use file::File;
use syntax::lexer::{Kind, Lexer, starts_section};

/// Reads the input, whose bytes are in `stream`.
pub fn read(input: &Input, stream: Stream, reading: &Reading) -> Result<Item> {
    let text = stream.into_text()?;
    let file = on_large_stack(|| File::read(input.name(), text, &reading.watch))?;
    Ok(Content::Model(Arc::new(file)).into())
}

/// Whether a file that starts like this is a model: after its comments comes the head of a module.
pub fn looks_like(start: &str) -> bool {
    let lexer = Lexer::of_file(start);
    let keyword = lexer.token_at(0);
    let name = lexer.token_at(keyword.span.end);
    let after = lexer.token_at(name.span.end);
    keyword.is("MODULE")
        && name.kind == Kind::Name
        && (after.is("(") || after.kind == Kind::End || starts_section(after.text))
}
