//! The bytes of an input as they arrive, with gzip, byte-order marks and UTF-16 undone.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::comments::Comments;
use crate::base::error::{Error, Place, Result};
use crate::base::watch::Watch;

pub const NOT_UNICODE: &str = "this is not UTF-8; save the file as UTF-8 or UTF-16";

/// The most bytes held of one input, after decompression.
const MOST_BYTES: u64 = 4 << 30;
const CHUNK: usize = 1 << 16;
/// No format has a use for a name or a number of more bytes.
const LONGEST_WORD: usize = 16 << 20;
/// Real inputs pack to a fiftieth at best, and a run of one character to a thousandth. A file that
/// does better than this is refused, once it has unpacked to [`HARMLESS_BYTES`].
const HIGHEST_PACKING: usize = 250;
const HARMLESS_BYTES: usize = 64 << 20;

/// Bytes that arrive in pieces, and can be looked at before they are taken.
pub struct Stream {
    name: String,
    pub buffer: Vec<u8>,
    reader: Box<dyn Read + Send>,
    ended: bool,
    /// Where another code page does no harm.
    pub comments: &'static Comments,
    /// The user's limits.
    pub watch: Watch,
    /// About how many bytes of memory the reader needs for each byte of text.
    pub expansion: usize,
    /// The bytes that have arrived for the current item of the file.
    arrived: usize,
    /// The bytes of a gzip file that have been unpacked, and how many they have become.
    packing: Option<(Arc<AtomicUsize>, usize)>,
    /// The length of the latest pieces that hold nothing but letters and digits.
    word_length: usize,
}

/// Counts the bytes that are read through it.
struct Counted<R>(R, Arc<AtomicUsize>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count, Relaxed))
    }
}

impl Stream {
    /// The bytes of the reader as they are.
    pub fn raw(name: &str, reader: Box<dyn Read + Send>) -> Self {
        Self {
            name: name.into(),
            buffer: Vec::new(),
            reader,
            ended: false,
            comments: &Comments::NONE,
            watch: Watch::default(),
            expansion: 1,
            arrived: 0,
            packing: None,
            word_length: 0,
        }
    }

    /// The same content unpacked, and as UTF-8 if its first bytes show it to be Unicode.
    pub fn decoded(mut self) -> Result<Self> {
        if self.head(2)?.starts_with(&[0x1F, 0x8B]) {
            let packed = Arc::new(AtomicUsize::new(0));
            self.packing = Some((Arc::clone(&packed), 0));
            self = self.through(|bytes| MultiGzDecoder::new(Counted(bytes, packed)));
        }
        let missing_mark: &[u8] = match *self.head(3)? {
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xEF, 0xBB, 0xBF, ..] => &[],
            [1..=255, 0, ..] => &[0xFF, 0xFE],
            [0, 1..=255, ..] => &[0xFE, 0xFF],
            _ => return Ok(self),
        };
        self.buffer.splice(..0, missing_mark.iter().copied());
        Ok(self.through(|bytes| {
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes)
        }))
    }

    /// Starts again, with all bytes passed through a filter.
    fn through<R: Read + Send + 'static>(
        self,
        filter: impl FnOnce(Box<dyn Read + Send>) -> R,
    ) -> Self {
        let reader = Box::new(filter(Box::new(io::Cursor::new(self.buffer).chain(self.reader))));
        Self { buffer: Vec::new(), reader, ended: false, arrived: 0, word_length: 0, ..self }
    }

    /// Says that an item of the file has been handed on. The next has the whole memory limit again.
    /// It has no deadline, since the time until it is asked for belongs to other queries.
    pub fn finish_item(&mut self) {
        self.arrived = 0;
        self.watch.is_over = None;
    }

    /// Appends what is there to the buffer. False at the end.
    pub fn read_more(&mut self) -> Result<bool> {
        let held = self.buffer.len();
        while !self.ended && self.buffer.len() == held {
            self.check_limits()?;
            // Near the end of the memory, doubling fails where growing by an eighth does not.
            if self.buffer.try_reserve(CHUNK).is_err()
                && self.buffer.try_reserve_exact(CHUNK + held / 8).is_err()
            {
                return Err(Error::in_file(&self.name, "the input does not fit into memory"));
            }
            self.buffer.resize(held + CHUNK, 0);
            let read = self.reader.read(&mut self.buffer[held..]);
            self.buffer.truncate(held + read.as_ref().map_or(0, |&count| count));
            match read {
                Ok(count) => self.note_arrival(count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(&self.name)(error)),
            }
        }
        Ok(!self.ended)
    }

    /// Counts the last bytes of the buffer.
    fn note_arrival(&mut self, count: usize) {
        self.ended = count == 0;
        self.arrived += count;
        if let Some((_, unpacked)) = &mut self.packing {
            *unpacked += count;
        }
        let is_word =
            self.buffer[self.buffer.len() - count..].iter().all(u8::is_ascii_alphanumeric);
        self.word_length = if is_word { self.word_length + count } else { 0 };
    }

    /// Fails if the input has turned out too large. Its first piece is always read, so that the
    /// answer to a small query under a tight limit is `undecided`.
    fn check_limits(&self) -> Result<()> {
        if self.arrived <= CHUNK {
            return Ok(());
        }
        self.watch.check()?;
        let needed = self.arrived.saturating_mul(self.expansion);
        if self.watch.memory_limit.is_some_and(|limit| needed > limit) {
            let cause = format!("{}: reading it needs more than the memory limit", self.name);
            return Err(Error::TooLarge(cause));
        }
        let is_too_packed = self
            .packing
            .as_ref()
            .is_some_and(|(packed, unpacked)| unpacked / HIGHEST_PACKING > packed.load(Relaxed));
        let cause = if self.buffer.len() as u64 > MOST_BYTES {
            "the input is larger than 4 GiB, the limit".into()
        } else if self.word_length > LONGEST_WORD {
            format!("a word in it is longer than {} MiB, the limit", LONGEST_WORD >> 20)
        } else if is_too_packed && self.arrived > HARMLESS_BYTES {
            format!(
                "it unpacks to over {HIGHEST_PACKING} times its size, the limit; if that is right, unpack it first"
            )
        } else {
            return Ok(());
        };
        Err(Error::in_file(&self.name, cause))
    }

    /// At least so many bytes, unless there are fewer.
    pub fn head(&mut self, length: usize) -> Result<&[u8]> {
        while self.buffer.len() < length && self.read_more()? {}
        Ok(&self.buffer)
    }

    /// All the bytes.
    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.head(usize::MAX)?;
        self.check_limits()?;
        Ok(self.buffer)
    }

    /// The whole text, with `\n` for every kind of line break.
    ///
    /// Bytes of another code page become U+FFFD inside comments. Elsewhere they are an error, since
    /// a guess could turn two names into one, or one into two.
    pub fn into_text(self) -> Result<String> {
        let name = self.name.clone();
        let comments = self.comments;
        let text = match String::from_utf8(self.into_bytes()?) {
            Ok(text) => text,
            Err(error) => match comments.first_foreign_byte_outside(error.as_bytes()) {
                None => String::from_utf8_lossy(error.as_bytes()).into_owned(),
                Some(offset) => {
                    let place = Place::new(error.as_bytes(), offset, (1, 1));
                    return Err(Error::at(&name, place, NOT_UNICODE));
                }
            },
        };
        Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
    }
}
