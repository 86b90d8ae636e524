//! The JSON formats for machines and concurrent automata.

pub mod concurrent;
mod machine;
mod schema;
mod text;

use std::sync::Arc;

use serde::Deserialize;

use super::Content;
use crate::base::error::Result;
use schema::{Kind, VERSION};
pub use text::{parse, parse_versioned, pretty};

/// Reads a machine or a concurrent automaton, as the file's `kind` says.
pub fn read(name: &str, text: &str) -> Result<Content> {
    #[derive(Deserialize)]
    struct Head {
        #[serde(default)]
        kind: Kind,
    }
    Ok(match parse_versioned::<Head>(name, text, VERSION)?.kind {
        Kind::Machine => Content::Machine(Arc::new(machine::read(name, text)?)),
        Kind::Concurrent => Content::Concurrent(concurrent::read(name, text)?),
    })
}
