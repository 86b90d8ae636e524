//! The files of a certificate, and the manifest that lists them.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::folder::NewFolder;
use crate::base::ids::{EdgeId, Id};
use crate::base::watch::Watch;
use crate::formats::input::{Input, InputFormat};
use crate::model::witness::{self, Run};
use crate::query::{Query, Request, Role, Settings};
use crate::symbolic::unroll::REVISION;

/// The layout that is written. All from 1 on are read, as each only adds fields.
pub const VERSION: u64 = 2;

/// The revision of the clauses in layout 1, which does not name one.
const FIRST_REVISION: u64 = 1;

// The names of the files, beside those of the inputs.
pub const MANIFEST: &str = "certificate.json";
pub const LASSO: &str = "lasso.json";
pub const FORMULA: &str = "shorter.cnf";
pub const PROOF: &str = "shorter.lrat";
const MAP: &str = "map";

/// A value, or why the certificate is refused.
pub type Checked<T> = std::result::Result<T, String>;

/// What `certificate.json` holds.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    version: u64,
    /// The revision of the encoder that wrote the clauses.
    #[serde(default = "first_revision")]
    revision: u64,
    pub length: usize,
    inputs: Vec<StoredInput>,
    /// Yosys's names for the circuit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    map: Option<StoredMap>,
    /// For people. `verify` takes what it says about trust from the inputs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    trusted: Vec<String>,
    settings: Settings,
    /// Which query of the inputs it is, from 0.
    index: usize,
    runs: Vec<StoredRun>,
}

/// What is noted of one input, whose bytes are in a file of their own.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredInput {
    role: Role,
    name: String,
    format: Option<InputFormat>,
    sha256: String,
}

/// The same for a map. Its name tells its format.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredMap {
    name: String,
    sha256: String,
}

/// A [`Run`], with each set of bits as the list of its members.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredRun {
    Open,
    Edges(Vec<u32>),
    /// The latches that are set at the start, where no hidden choice is ever set.
    Latches(Vec<u32>),
    Choices {
        latches: Vec<u32>,
        steps: Vec<Vec<u32>>,
    },
}

/// What serde takes where a manifest names no revision.
fn first_revision() -> u64 {
    FIRST_REVISION
}

/// Stored names never become paths, so a certificate cannot make `verify` read other files.
fn input_file(index: usize) -> String {
    format!("input-{}", index + 1)
}

/// The SHA-256 of the bytes, in hexadecimal.
fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Opens a file of a certificate. A link could lead out of the folder, and a pipe may never end.
pub fn open(folder: &Path, file: &str) -> Result<BufReader<File>> {
    let path = folder.join(file);
    if !path.symlink_metadata().map_err(Error::io(&path))?.is_file() {
        return Err(Error::in_file(&path.display().to_string(), "this is not a plain file"));
    }
    File::open(&path).map(BufReader::new).map_err(Error::io(&path))
}

/// All bytes of a file of a certificate.
fn bytes(folder: &Path, file: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(folder, file)?.read_to_end(&mut bytes).map_err(Error::io(folder.join(file)))?;
    Ok(bytes)
}

/// The text of a file of a certificate.
pub fn text(folder: &Path, file: &str) -> Result<String> {
    Input::bytes(file, bytes(folder, file)?).text()
}

/// Copies an input into the folder, byte for byte, and gives its digest.
fn store_input(input: &Input, file: &str, folder: &NewFolder) -> Result<String> {
    if input.is_stdin() {
        return Err(Error::Query(
            "a certificate needs standard input buffered, to store it".into(),
        ));
    }
    let bytes = input.raw_bytes()?;
    folder.write(file, &bytes)?;
    Ok(digest(&bytes))
}

/// A stored input under the name that it had. It has no place on disk and may not be run, so no
/// reader looks beside it or starts a program for it.
fn load_input(folder: &Path, file: &str, name: &str, sha256: &str) -> Result<Input> {
    let bytes = bytes(folder, file)?;
    if digest(&bytes) != sha256 {
        return Err(Error::Query(format!("{file} ({name}) was changed: its SHA-256 differs")));
    }
    Ok(Input::bytes(name, bytes))
}

/// What an answer to the query trusts beside this library, in words.
pub fn trusted(query: &Query) -> Vec<String> {
    query.models.iter().filter_map(|(_, model)| model.trusted()).collect()
}

impl Manifest {
    /// Copies the inputs into the folder. Where reading one runs a program, it stores the result.
    pub fn store(query: &Query, path: &witness::Path, folder: &NewFolder) -> Result<Self> {
        let mut inputs = Vec::new();
        for (index, (role, input)) in query.request.inputs.iter().enumerate() {
            let model = query.models.iter().find(|(name, _)| name == input.name());
            let stand_in = model.and_then(|(_, model)| model.stand_in()).transpose()?;
            let stored = stand_in.as_ref().unwrap_or(input);
            inputs.push(StoredInput {
                role: *role,
                name: input.name().into(),
                format: stored.format,
                sha256: store_input(stored, &input_file(index), folder)?,
            });
        }
        let map = match &query.request.reading.map {
            Some(map) => {
                Some(StoredMap { name: map.name().into(), sha256: store_input(map, MAP, folder)? })
            }
            None => None,
        };
        Ok(Self {
            version: VERSION,
            revision: REVISION,
            length: path.len(),
            inputs,
            map,
            trusted: trusted(query),
            settings: Settings { measure: Some(query.measure), ..query.request.settings.clone() },
            index: query.index,
            runs: path.runs.iter().map(StoredRun::new).collect(),
        })
    }

    /// Whether the clauses were written by today's encoder.
    pub fn is_current(&self) -> bool {
        self.revision == REVISION
    }

    /// Reads the query afresh from the stored inputs.
    pub fn query(&self, folder: &Path, watch: Watch) -> Result<Query> {
        let mut request = Request { settings: self.settings.clone(), ..Request::new() };
        request.reading.watch = watch;
        for (index, stored) in self.inputs.iter().enumerate() {
            let mut input = load_input(folder, &input_file(index), &stored.name, &stored.sha256)?;
            input.format = stored.format;
            request.inputs.push((stored.role, input));
        }
        if let Some(map) = &self.map {
            request.reading.map = Some(load_input(folder, MAP, &map.name, &map.sha256)?);
        }
        request.queries()?.nth(self.index).unwrap_or_else(|| {
            Err(Error::Query(format!("the inputs have no query number {}", self.index)))
        })
    }

    /// The stored runs, for a problem with so many variables.
    pub fn runs(&self, variable_count: u32) -> Checked<Vec<Run>> {
        self.runs.iter().map(|run| run.restored(variable_count)).collect()
    }
}

impl StoredRun {
    /// The stored form of a run.
    fn new(run: &Run) -> Self {
        let members = |bits: &Bits| bits.iter().collect();
        match run {
            Run::Free => Self::Open,
            Run::Edges(edges) => Self::Edges(edges.iter().map(|edge| edge.raw()).collect()),
            Run::Latches { start, choices } if choices.iter().all(Bits::is_empty) => {
                Self::Latches(members(start))
            }
            Run::Latches { start, choices } => Self::Choices {
                latches: members(start),
                steps: choices.iter().map(members).collect(),
            },
        }
    }

    /// The run again. A set takes memory by its highest member, so those are checked first.
    fn restored(&self, variable_count: u32) -> Checked<Run> {
        let set = |members: &Vec<u32>| {
            if members.iter().any(|&member| member >= variable_count) {
                return Err("its run sets a latch or a choice that does not exist".to_owned());
            }
            Ok(members.iter().copied().collect::<Bits>())
        };
        Ok(match self {
            Self::Open => Run::Free,
            Self::Edges(edges) => Run::Edges(edges.iter().copied().map(EdgeId::from_raw).collect()),
            Self::Latches(latches) => Run::Latches { start: set(latches)?, choices: Vec::new() },
            Self::Choices { latches, steps } => Run::Latches {
                start: set(latches)?,
                choices: steps.iter().map(set).collect::<Checked<_>>()?,
            },
        })
    }
}
