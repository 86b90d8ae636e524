//! Writes an instance and its manifest.

use std::path::Path;

use super::family::Family;
use super::instance::{File, Instance};
use super::manifest::{self, MANIFEST, Manifest, Source};
use super::random::{self, Random};
use super::{hamiltonian, primes, sat_lasso, sat_witness, succinct, tsp_muller, vertex_cover};
use crate::base::error::{Error, Result};
use crate::base::folder::NewFolder;
use crate::formats::circuits::aiger;
use crate::formats::input::Input;
use crate::formats::{dimacs, json};

/// The most acceptance sets of a default build of Spot.
const SPOT_MARKS: usize = 32;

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
        let Instance { files, arguments, mut guarantee } =
            self.reduce(&source, gap.unwrap_or(0))?;
        guarantee.settle(self.plant);
        for (name, file) in &files {
            folder.write(name, file.text(name))?;
        }
        let mut statement = guarantee.in_words();
        let seed = self.input.is_none().then_some(self.seed);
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

    /// Applies the reduction of the family.
    fn reduce(&self, source: &Source, gap: usize) -> Result<Instance> {
        Ok(match (source, self.family) {
            (Source::Formula(formula), Family::SatLasso) => sat_lasso::reduce(formula, gap)?,
            (Source::Formula(formula), _) => sat_witness::reduce(formula, gap, self.variant)?,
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
        })
    }

    /// Refuses the options that the family does not have.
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

    /// Reads the source problem, or makes it from the seed.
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
