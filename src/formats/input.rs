//! The one place that opens inputs.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::comments::Comments;
pub use super::stream::{NOT_UNICODE, Stream};
use crate::base::error::{Error, Result};

/// The formats that can be read. They are told by content unless one is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum InputFormat {
    /// The Hanoi Omega-Automata format.
    Hoa,
    /// The automata of RABIT, GOAL and FORKLIFT.
    Ba,
    /// Spin's never claims.
    Never,
    /// The automata of LBT and LBTT.
    Lbtt,
    /// Formulas.
    Ltl,
    /// AIGER 1.9, ASCII or binary.
    Aiger,
    /// TLC's state graph in DOT.
    Tlc,
    /// The transition systems of CADP and mCRL2.
    Aldebaran,
    /// A JSON machine or concurrent automaton.
    Json,
    /// The finite-state language of NuSMV.
    Smv,
    /// Word-level circuits.
    Btor2,
    /// A TLA+ specification, which TLC must run, or the graph that a certificate holds of one.
    Tla,
}

impl InputFormat {
    /// How the format writes comments. The readers of HOA and AIGER take bytes, and know their own.
    pub(crate) fn comments(self) -> &'static Comments {
        match self {
            Self::Never | Self::Tlc => &Comments::C,
            Self::Ltl => &Comments::FORMULA_FILE,
            Self::Smv => &Comments::SMV,
            Self::Btor2 => &Comments::BTOR2,
            Self::Tla => &Comments::TLA,
            Self::Hoa | Self::Aiger | Self::Ba | Self::Lbtt | Self::Aldebaran | Self::Json => {
                &Comments::NONE
            }
        }
    }

    /// About how many bytes of memory reading takes for each byte of a typical file.
    pub(crate) fn expansion(self) -> usize {
        match self {
            Self::Hoa | Self::Tla => 2,
            Self::Tlc | Self::Aldebaran | Self::Ba | Self::Lbtt | Self::Never => 3,
            Self::Json | Self::Ltl | Self::Aiger | Self::Smv | Self::Btor2 => 8,
        }
    }
}

/// Where the bytes of an input come from.
#[derive(Clone, Debug)]
enum Origin {
    Path(PathBuf),
    StandardInput,
    Memory(Arc<[u8]>),
}

/// A file, standard input, or bytes in memory. Nothing is read until it is needed.
#[derive(Clone, Debug)]
pub struct Input {
    name: String,
    origin: Origin,
    location: Option<PathBuf>,
    pub(crate) format: Option<InputFormat>,
    pub(crate) is_runnable: bool,
}

impl Input {
    /// The file at `path`.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self {
            name: path.display().to_string(),
            origin: Origin::Path(path.into()),
            location: Some(path.into()),
            format: None,
            is_runnable: false,
        }
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self {
            name: "standard input".into(),
            origin: Origin::StandardInput,
            location: None,
            format: None,
            is_runnable: false,
        }
    }

    /// Text or bytes, under a name that messages and answers use.
    pub fn bytes(name: impl Into<String>, content: impl AsRef<[u8]>) -> Self {
        Self {
            name: name.into(),
            origin: Origin::Memory(content.as_ref().into()),
            location: None,
            format: None,
            is_runnable: false,
        }
    }

    /// Reads the input as this format, whatever it looks like.
    pub fn format(self, format: InputFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Allows this file to be run by TLC, if it is a TLA+ specification. A specification is a
    /// program that can read and write files, so allow it only for one that you would run yourself.
    pub fn runnable(self) -> Self {
        Self { is_runnable: true, ..self }
    }

    /// The same input, read into memory now. A pipe needs this to be read more than once, as a
    /// certificate does.
    pub fn buffered(self) -> Result<Self> {
        Ok(Self { origin: Origin::Memory(self.raw_bytes()?), ..self })
    }

    /// The content as text, decompressed and decoded.
    pub fn text(&self) -> Result<String> {
        self.open()?.into_text()
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Where the file is, or was before it was read into memory.
    pub(crate) fn location(&self) -> Option<&Path> {
        self.location.as_deref()
    }

    /// Whether this is standard input, which can be read only once.
    pub(crate) fn is_stdin(&self) -> bool {
        matches!(self.origin, Origin::StandardInput)
    }

    /// The bytes as they are stored, perhaps still packed.
    pub(crate) fn raw_bytes(&self) -> Result<Arc<[u8]>> {
        match &self.origin {
            Origin::Memory(bytes) => Ok(Arc::clone(bytes)),
            _ => Ok(self.raw()?.into_bytes()?.into()),
        }
    }

    /// A stream of the bytes as they are stored.
    fn raw(&self) -> Result<Stream> {
        let reader: Box<dyn Read + Send> = match &self.origin {
            Origin::Path(path) => Box::new(File::open(path).map_err(Error::io(path))?),
            Origin::StandardInput => Box::new(io::stdin()),
            Origin::Memory(bytes) => Box::new(io::Cursor::new(Arc::clone(bytes))),
        };
        Ok(Stream::raw(&self.name, reader))
    }

    /// The content, unpacked and decoded as it is read.
    pub(crate) fn open(&self) -> Result<Stream> {
        let mut stream = self.raw()?.decoded()?;
        stream.comments = match self.format {
            Some(format) => format.comments(),
            None if extension(&self.name) == "tla" => &Comments::TLA,
            None => &Comments::AUXILIARY,
        };
        Ok(stream)
    }
}

/// The extension of a file's name in lower case, with a `.gz` passed over.
pub fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension).into()
}
