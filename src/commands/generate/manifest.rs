//! The file that says how to solve an instance, and what the answer must be.

use serde::{Deserialize, Serialize};

use super::family::Family;
use crate::model::source::{Clauses, Hypergraph, SuccinctGraph};

pub const MANIFEST: &str = "manifest.json";
pub const VERSION: u64 = 1;

/// The file as it is stored.
#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub version: u64,
    pub family: Family,
    pub variant: bool,
    pub seed: Option<u64>,
    pub gap: Option<usize>,
    pub args: Vec<String>,
    pub guarantee: Guarantee,
    pub source: Source,
}

/// The problem that was reduced.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    Formula(Clauses),
    Graph(Hypergraph),
    Primes(usize),
    Circuit(SuccinctGraph),
}

/// What the reduction proves about the least length.
#[derive(Default, Serialize, Deserialize)]
pub struct Guarantee {
    pub statement: String,
    /// The least length if the source problem is solvable.
    pub length_if_solvable: Option<u64>,
    /// If it is not, nothing this short exists.
    pub threshold: Option<u64>,
    /// Known only where it was planted.
    pub solvable: Option<bool>,
    /// The exact answer, where it is known.
    pub length: Option<u64>,
}

impl Guarantee {
    /// The length is `length` if the answer to the question is yes, and else above `threshold`.
    pub fn between(question: &str, length: usize, threshold: usize) -> Self {
        let statement = format!(
            "If {question}, the least length is {length}. If not, nothing is as short as {threshold}."
        );
        Self {
            statement,
            length_if_solvable: Some(length as u64),
            threshold: Some(threshold as u64),
            ..Self::default()
        }
    }

    /// Adds what planting has made known.
    pub fn settle(&mut self, planted: Option<bool>) {
        self.solvable = self.solvable.or(planted);
        self.length = self.length_if_solvable.filter(|_| self.solvable == Some(true));
    }

    /// The statement, with what is known of the source problem.
    pub fn in_words(&self) -> String {
        let known = self.solvable.map_or("", |solvable| {
            if solvable {
                " The source problem is solvable."
            } else {
                " The source problem is unsolvable."
            }
        });
        format!("{}{known}", self.statement)
    }
}
