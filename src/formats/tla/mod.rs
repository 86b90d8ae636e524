//! TLA+ specifications.

use std::sync::RwLock;

use crate::base::error::{Error, Result};
use crate::formats::input::{Input, Stream};
use crate::formats::{Item, Reading};

static RUNS: RwLock<()> = RwLock::new(());

/// Returns once no thread is running TLC, and its temporary folders are gone.
pub fn wait_for_tlc() {
    drop(RUNS.write());
}

/// Whether a file that starts so is a specification, or the stored graph of one.
pub fn is_one(head: &str) -> bool {
    let opens_module = |line: &str| {
        let rest = line.trim_start().strip_prefix("----");
        rest.is_some_and(|rest| rest.trim_start_matches('-').trim_start().starts_with("MODULE"))
    };
    head.starts_with("minlasso TLA+ graph ") || head.lines().any(opens_module)
}

/// Reads the input, whose bytes are in `stream`.
pub fn read(input: &Input, _stream: Stream, _reading: &Reading) -> Result<Item> {
    Err(Error::in_file(input.name(), "TLA+ specifications cannot be read"))
}
