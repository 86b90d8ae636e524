//! The one place that opens inputs: it undoes gzip, byte-order marks and UTF-16.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Place, Result};

/// The most bytes held of one input, after decompression.
const MOST_BYTES: u64 = 4 << 30;
const CHUNK: usize = 1 << 16;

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

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Where the file is, or was before it was read into memory.
    pub(crate) fn location(&self) -> Option<&Path> {
        self.location.as_deref()
    }

    pub(crate) fn is_stdin(&self) -> bool {
        matches!(self.origin, Origin::StandardInput)
    }

    pub(crate) fn raw_bytes(&self) -> Result<Arc<[u8]>> {
        match &self.origin {
            Origin::Memory(bytes) => Ok(Arc::clone(bytes)),
            _ => Ok(self.raw()?.into_bytes()?.into()),
        }
    }

    fn raw(&self) -> Result<Stream> {
        let reader: Box<dyn Read + Send> = match &self.origin {
            Origin::Path(path) => Box::new(File::open(path).map_err(Error::io(path))?),
            Origin::StandardInput => Box::new(io::stdin()),
            Origin::Memory(bytes) => Box::new(io::Cursor::new(Arc::clone(bytes))),
        };
        Ok(Stream { name: self.name.clone(), buffer: Vec::new(), reader, ended: false })
    }

    pub(crate) fn open(&self) -> Result<Stream> {
        let mut stream = self.raw()?;
        if stream.head(2)?.starts_with(&[0x1F, 0x8B]) {
            stream = stream.through(MultiGzDecoder::new);
        }
        let byte_order_mark: &[u8] = match *stream.head(3)? {
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xEF, 0xBB, 0xBF, ..] => &[],
            [1..=255, 0, ..] => &[0xFF, 0xFE],
            [0, 1..=255, ..] => &[0xFE, 0xFF],
            _ => return Ok(stream),
        };
        stream.buffer.splice(..0, byte_order_mark.iter().copied());
        Ok(stream.through(|bytes| {
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes)
        }))
    }
}

/// The extension of a file's name in lower case, with a `.gz` passed over.
pub fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension).into()
}

/// Bytes that arrive in pieces, and can be looked at before they are taken.
pub struct Stream {
    name: String,
    pub buffer: Vec<u8>,
    reader: Box<dyn Read + Send>,
    ended: bool,
}

impl Stream {
    fn through<R: Read + Send + 'static>(
        self,
        filter: impl FnOnce(Box<dyn Read + Send>) -> R,
    ) -> Self {
        let reader = Box::new(filter(Box::new(io::Cursor::new(self.buffer).chain(self.reader))));
        Self { name: self.name, buffer: Vec::new(), reader, ended: false }
    }

    /// Appends what is there to the buffer. False at the end.
    pub fn read_more(&mut self) -> Result<bool> {
        let held = self.buffer.len();
        if held as u64 > MOST_BYTES {
            return Err(Error::in_file(&self.name, "the input is larger than 4 GiB, the limit"));
        }
        while !self.ended && self.buffer.len() == held {
            self.buffer.resize(held + CHUNK, 0);
            let read = self.reader.read(&mut self.buffer[held..]);
            self.buffer.truncate(held + read.as_ref().map_or(0, |&count| count));
            match read {
                Ok(count) => self.ended = count == 0,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(&self.name)(error)),
            }
        }
        Ok(!self.ended)
    }

    /// At least so many bytes, unless there are fewer.
    pub fn head(&mut self, length: usize) -> Result<&[u8]> {
        while self.buffer.len() < length && self.read_more()? {}
        Ok(&self.buffer)
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.head(usize::MAX)?;
        Ok(self.buffer)
    }

    /// The whole text, with `\n` for every kind of line break.
    pub fn into_text(self) -> Result<String> {
        let name = self.name.clone();
        let text = String::from_utf8(self.into_bytes()?).map_err(|error| {
            Error::at(
                &name,
                Place::new(error.as_bytes(), error.utf8_error().valid_up_to(), (1, 1)),
                NOT_UNICODE,
            )
        })?;
        Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
    }
}

pub const NOT_UNICODE: &str = "this is not UTF-8; save the file as UTF-8 or UTF-16";
