//! What the two kinds of files have in common.

use serde::{Deserialize, Serialize};

use crate::base::Numbering;
use crate::base::error::{Error, Result};
use crate::base::text::suggestion;

/// The version of the schema that is read and written.
pub const VERSION: u64 = 1;

/// What a file holds.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    #[default]
    Machine,
    Concurrent,
}

/// Names that are declared once and then referred to.
pub struct Declared<'a> {
    file: &'a str,
    what: &'a str,
    pub names: Numbering<String>,
}

impl<'a> Declared<'a> {
    /// Numbers the names, each of which is a `what` of the file. None may come twice.
    pub fn new(
        file: &'a str,
        what: &'a str,
        names: impl IntoIterator<Item = String>,
    ) -> Result<Self> {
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

    /// The number of a name that is used at `path` in the file.
    pub fn find(&self, name: &str, path: impl Fn() -> String) -> Result<u32> {
        self.names.get_index_of(name).map(|index| index as u32).ok_or_else(|| {
            let nearest = suggestion(name, self.names.iter().map(String::as_str));
            Error::in_file(
                self.file,
                format!("{}: there is no {} `{name}`{nearest}", path(), self.what),
            )
        })
    }
}
