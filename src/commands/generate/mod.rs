//! The hardness reductions of the papers, as instances whose answer is known.

mod blocks;
mod explain;
mod hamiltonian;
mod manifest;
mod primes;
mod random;
mod sat_lasso;
mod sat_witness;
mod succinct;
mod tsp_muller;
mod vertex_cover;
mod witness;

pub use explain::{Explanation, explain};

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::base::folder::NewFolder;
use crate::formats::automata::hoa;
use crate::formats::circuits::aiger;
use crate::formats::input::Input;
use crate::formats::{dimacs, json};
use crate::model::Named;
use crate::model::automaton::Automaton;
use crate::model::concurrent::Concurrent;
use manifest::{Guarantee, MANIFEST, Manifest, Source};
use random::Random;

/// The most edges of a generated instance.
const MOST_EDGES: u128 = 20_000_000;

/// The most acceptance sets of a default build of Spot.
const SPOT_MARKS: u32 = 32;

/// A reduction from a hard problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// Satisfiability, as a system and a deterministic Büchi automaton.
    SatLasso,
    /// Satisfiability, as a safety automaton. Its variant has two letters.
    SatWitness,
    /// Hamiltonian cycles, as a Büchi automaton. Its variant is a looping automaton.
    Hamiltonian,
    /// Vertex cover, as a generalized Büchi automaton. Its variant is a Streett automaton.
    VertexCover,
    /// Tours with distances 1 and 2, as a Muller automaton.
    TspMuller,
    /// Small automata whose intersection has an exponentially long witness.
    Primes,
    /// Hamiltonian cycles of a graph given by a circuit, as a concurrent automaton.
    SuccinctHamiltonian,
}

/// Writes an instance of a [`Family`], from a source problem or from a seed.
///
/// ```
/// use minlasso::{Family, Generator, Input, Options, Request};
///
/// let folder = tempfile::tempdir()?;
/// Generator::seeded(Family::Hamiltonian, 7, 5).plant(true).write(folder.path())?;
/// let query = Request::new().part(Input::path(folder.path().join("automaton.hoa"))).query()?;
/// assert_eq!(query.solve(&Options::new())?.length(), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    family: Family,
    input: Option<Input>,
    seed: u64,
    size: usize,
    plant: Option<bool>,
    gap: Option<usize>,
    variant: bool,
}

enum File {
    Automaton(Named<Automaton>),
    Concurrent(Named<Concurrent>),
}

/// What a reduction gives.
struct Instance {
    files: Vec<(String, File)>,
    /// What follows `solve`.
    arguments: Vec<String>,
    guarantee: Guarantee,
}

impl Instance {
    fn of_automaton(automaton: Named<Automaton>, options: &[&str], guarantee: Guarantee) -> Self {
        let name = "automaton.hoa";
        Self {
            files: vec![(name.into(), File::Automaton(automaton))],
            arguments: [name].iter().chain(options).map(|&word| word.into()).collect(),
            guarantee,
        }
    }
}

/// Refuses an instance whose number of edges, the product of `factors`, is absurd.
fn check_size(factors: &[usize]) -> Result<()> {
    match factors.iter().fold(1u128, |edges, &factor| edges.saturating_mul(factor.max(1) as u128)) {
        edges if edges <= MOST_EDGES => Ok(()),
        edges => Err(Error::TooLarge(format!(
            "this instance would have about {edges} edges, and the limit is {MOST_EDGES}"
        ))),
    }
}

impl Generator {
    /// Reduces the source problem in `input`.
    pub fn from_input(family: Family, input: Input) -> Self {
        Self { input: Some(input), ..Self::seeded(family, 0, 0) }
    }

    /// Makes a source problem with `size` variables, vertices, primes or bits. The same arguments
    /// give the same bytes.
    pub fn seeded(family: Family, seed: u64, size: usize) -> Self {
        Self { family, input: None, seed, size, plant: None, gap: None, variant: false }
    }

    /// Makes the seeded source problem solvable, or unsolvable, by construction.
    pub fn plant(self, solvable: bool) -> Self {
        Self { plant: Some(solvable), ..self }
    }

    /// Sets the value of the polynomial p in the two reductions from satisfiability.
    pub fn gap(self, gap: usize) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// Chooses the family's variant.
    pub fn variant(self) -> Self {
        Self { variant: true, ..self }
    }

    /// Writes the instance and `manifest.json` into `folder`, which must be new or empty, and
    /// gives the guarantee in words.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<String> {
        self.check_options()?;
        let folder = NewFolder::new(folder.as_ref())?;
        let source = self.source()?;
        let gap = self.gap.or(match (&source, self.family) {
            (Source::Formula(formula), Family::SatLasso) => Some(formula.variables + 1),
            (Source::Formula(_), _) => Some(sat_witness::LEAST_GAP),
            _ => None,
        });
        let Instance { files, arguments, mut guarantee } = match (&source, self.family) {
            (Source::Formula(formula), Family::SatLasso) => {
                sat_lasso::reduce(formula, gap.unwrap_or(0))?
            }
            (Source::Formula(formula), _) => {
                sat_witness::reduce(formula, gap.unwrap_or(0), self.variant)?
            }
            (Source::Graph(graph), Family::Hamiltonian) => {
                hamiltonian::reduce(graph, self.variant)?
            }
            (Source::Graph(graph), Family::TspMuller) => tsp_muller::reduce(graph)?,
            (Source::Graph(graph), _) => vertex_cover::reduce(
                graph,
                self.variant,
                self.plant.map(|_| random::cover_size(self.size)),
            )?,
            (Source::Primes(count), _) => primes::reduce(*count)?,
            (Source::Circuit(graph), _) => succinct::reduce(graph)?,
        };
        guarantee.settle(self.plant);
        for (name, file) in &files {
            folder.write(
                name,
                match file {
                    File::Automaton(automaton) => {
                        hoa::write(automaton, name.trim_end_matches(".hoa"))
                    }
                    File::Concurrent(automaton) => json::concurrent::write(automaton),
                },
            )?;
        }
        let (mut statement, seed) =
            (guarantee.in_words(), self.input.is_none().then_some(self.seed));
        let is_beyond_spot = |file: &File| match file {
            File::Automaton(named) => named.content.acceptance.mark_count() > SPOT_MARKS,
            _ => false,
        };
        if files.iter().any(|(_, file)| is_beyond_spot(file)) {
            statement += &format!(
                " It has more than {SPOT_MARKS} acceptance sets, which Spot reads only if it was built for that."
            );
        }
        let args = ["solve".into()].into_iter().chain(arguments).collect();
        folder.write(
            MANIFEST,
            json::pretty(&Manifest {
                version: manifest::VERSION,
                family: self.family,
                variant: self.variant,
                seed,
                gap,
                args,
                guarantee,
                source,
            }),
        )?;
        folder.finish().map(|()| statement)
    }

    fn check_options(&self) -> Result<()> {
        let cause = match self.family {
            _ if self.plant.is_some() && self.input.is_some() => {
                "only a seeded source problem can be planted"
            }
            Family::Primes if self.plant == Some(false) => {
                "the family primes has no unsolvable instances"
            }
            Family::SatLasso | Family::TspMuller | Family::Primes | Family::SuccinctHamiltonian
                if self.variant =>
            {
                "this family has no variant"
            }
            Family::SatLasso | Family::SatWitness => return Ok(()),
            _ if self.gap.is_some() => "only sat-lasso and sat-witness have a gap",
            _ => return Ok(()),
        };
        Err(Error::Query(cause.into()))
    }

    fn source(&self) -> Result<Source> {
        let Some(input) = &self.input else {
            return Random::new(self.seed, self.size, self.plant).source(self.family);
        };
        let name = input.name();
        Ok(match self.family {
            Family::SatLasso | Family::SatWitness => {
                Source::Formula(dimacs::clauses(name, &input.text()?)?)
            }
            Family::Hamiltonian | Family::TspMuller => {
                Source::Graph(dimacs::graph(name, &input.text()?, true)?)
            }
            Family::VertexCover => Source::Graph(dimacs::graph(name, &input.text()?, false)?),
            Family::Primes => Source::Primes(
                input
                    .text()?
                    .trim()
                    .parse()
                    .map_err(|_| Error::in_file(name, "expected a count of primes"))?,
            ),
            Family::SuccinctHamiltonian => Source::Circuit(succinct::of_design(
                name,
                &aiger::read(name, &input.open()?.into_bytes()?)?,
            )?),
        })
    }
}
