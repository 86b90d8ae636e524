//! JSON text to and from the types that describe a file.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Place, Result};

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

/// The text of a file, indented and with a final line break.
pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}
