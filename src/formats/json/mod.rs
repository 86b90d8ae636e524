//! The JSON formats for machines and concurrent automata.

pub mod concurrent;
mod machine;

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Content;
use crate::base::Numbering;
use crate::base::error::{Error, Place, Result};
use crate::base::text::suggestion;

const VERSION: u64 = 1;

/// Parses JSON, with errors in this library's form.
pub fn parse<T: DeserializeOwned>(name: &str, text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let line_start: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let place =
            Place::new(text.as_bytes(), line_start + error.column().saturating_sub(1), (1, 1));
        let cause = error.to_string();
        Error::at(name, place, cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause))
    })
}

/// Like [`parse`], but refuses another version before anything else is looked at.
pub fn parse_versioned<T: DeserializeOwned>(name: &str, text: &str, known: u64) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    match parse::<Versioned>(name, text)?.version {
        version if version == known => parse(name, text),
        version => Err(Error::in_file(
            name,
            format!(
                "this is version {version} of the format, and this minlasso reads version {known}"
            ),
        )),
    }
}

pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    #[default]
    Machine,
    Concurrent,
}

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

/// Names that are declared once and then referred to.
struct Declared<'a> {
    file: &'a str,
    what: &'a str,
    names: Numbering<String>,
}

impl<'a> Declared<'a> {
    fn new(file: &'a str, what: &'a str, names: impl IntoIterator<Item = String>) -> Result<Self> {
        let mut declared = Self { file, what, names: Numbering::default() };
        for name in names {
            if let Some(twice) = declared.names.replace(name) {
                return Err(Error::in_file(
                    file,
                    format!("the {what} `{twice}` is declared twice"),
                ));
            }
        }
        Ok(declared)
    }

    fn find(&self, name: &str, path: impl Fn() -> String) -> Result<u32> {
        self.names.get_index_of(name).map(|index| index as u32).ok_or_else(|| {
            let nearest = suggestion(name, self.names.iter().map(String::as_str));
            Error::in_file(
                self.file,
                format!("{}: there is no {} `{name}`{nearest}", path(), self.what),
            )
        })
    }
}
