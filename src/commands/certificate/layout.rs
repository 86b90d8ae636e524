//! The files of a certificate.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::base::error::{Error, Result};
use crate::base::folder::NewFolder;
use crate::formats::input::{Input, InputFormat};
use crate::model::witness::{Run, Trace};
use crate::query::{Query, Request, Role, Settings};
use crate::report::lasso::Lasso;

/// Stands for the layout, and also for the clauses that the encoder writes for a query.
pub const VERSION: u64 = 1;

pub const MANIFEST: &str = "certificate.json";
pub const LASSO: &str = "lasso.json";
pub const FORMULA: &str = "shorter.cnf";
pub const PROOF: &str = "shorter.lrat";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    version: u64,
    pub length: usize,
    inputs: Vec<StoredInput>,
    settings: Settings,
    /// Which query of the inputs it is, from 0.
    index: usize,
    runs: Vec<StoredRun>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredInput {
    role: Role,
    name: String,
    format: Option<InputFormat>,
    sha256: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredRun {
    Open,
    Edges(Vec<u32>),
    Latches(Vec<u32>),
}

/// Stored names never become paths, so a certificate cannot make `verify` read other files.
fn input_file(index: usize) -> String {
    format!("input-{}", index + 1)
}

fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub fn lasso_json(lasso: Option<&Lasso>) -> Value {
    Value::Object(
        Lasso::fields(lasso).into_iter().map(|(key, value)| (key.to_owned(), value)).collect(),
    )
}

pub fn ends_in_empty_clause(proof: &Path) -> Result<bool> {
    let mut lines = BufReader::new(File::open(proof).map_err(Error::io(proof))?)
        .lines()
        .map_while(std::io::Result::ok);
    Ok(lines.any(|line| {
        line.split_ascii_whitespace().nth(1) == Some("0") && line.trim_end().ends_with(" 0")
    }))
}

impl Manifest {
    /// Copies the inputs into the folder, byte for byte.
    pub fn store(query: &Query, trace: &Trace, folder: &NewFolder) -> Result<Self> {
        let mut inputs = Vec::new();
        for (index, (role, input)) in query.request.inputs.iter().enumerate() {
            if input.is_stdin() {
                return Err(Error::Query(
                    "a certificate needs standard input buffered, to store it".into(),
                ));
            }
            let bytes = input.raw_bytes()?;
            folder.write(&input_file(index), &bytes)?;
            inputs.push(StoredInput {
                role: *role,
                name: input.name().into(),
                format: input.format,
                sha256: digest(&bytes),
            });
        }
        let runs = trace.path.runs.iter().map(|run| match run {
            Run::Free => StoredRun::Open,
            Run::Edges(edges) => StoredRun::Edges(edges.clone()),
            Run::Latches { start: latches, .. } => StoredRun::Latches(latches.iter().collect()),
        });
        let settings = Settings { measure: Some(query.measure), ..query.request.settings.clone() };
        Ok(Self {
            version: VERSION,
            length: trace.len(),
            inputs,
            settings,
            index: query.index,
            runs: runs.collect(),
        })
    }

    /// Reads the query afresh from the stored inputs.
    pub fn query(&self, folder: &Path) -> std::result::Result<Query, String> {
        let mut request = Request { settings: self.settings.clone(), ..Request::new() };
        for (index, stored) in self.inputs.iter().enumerate() {
            let bytes = Input::path(folder.join(input_file(index)))
                .raw_bytes()
                .map_err(|error| error.to_string())?;
            if digest(&bytes) != stored.sha256 {
                return Err(format!(
                    "{} ({}) was changed: its SHA-256 differs",
                    input_file(index),
                    stored.name
                ));
            }
            let input = Input::bytes(&stored.name, bytes);
            request
                .inputs
                .push((stored.role, stored.format.into_iter().fold(input, Input::format)));
        }
        let query = request
            .queries()
            .and_then(|mut queries| queries.nth(self.index).transpose())
            .map_err(|error| error.to_string())?;
        query.ok_or_else(|| format!("the inputs have no query number {}", self.index))
    }

    /// `None` if a latch is beyond what any circuit of the query has.
    pub fn runs(&self, variable_count: u32) -> Option<Vec<Run>> {
        let run = |run: &StoredRun| match run {
            StoredRun::Open => Some(Run::Free),
            StoredRun::Edges(edges) => Some(Run::Edges(edges.clone())),
            StoredRun::Latches(latches) => {
                latches.iter().all(|&latch| latch < variable_count).then(|| Run::Latches {
                    start: latches.iter().copied().collect(),
                    choices: Vec::new(),
                })
            }
        };
        self.runs.iter().map(run).collect()
    }
}
