//! Varisat. It has no interrupt, but it stops when writing its proof fails, so it always writes
//! one, to a writer that ticks the meter.

use std::io::{self, Write};

use varisat::{ExtendFormula, ProofFormat};

use super::backend::Backend;
use super::cnf::Lit;
use super::dimacs::Model;
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;

/// A writer that fails once the meter says stop.
struct Polled<W>(Meter, W);

impl<W: Write> Write for Polled<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.tick(100 * bytes.len()).map_err(|_| io::Error::other("stopped"))?;
        self.1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.1.flush()
    }
}

/// The solver and its last model.
pub struct Varisat {
    solver: varisat::Solver<'static>,
    meter: Meter,
    model: Model,
}

/// The literal with this DIMACS number.
fn literal(number: i32) -> varisat::Lit {
    varisat::Lit::from_dimacs(number as isize)
}

/// Why the solver failed: the meter, or else its own error.
fn failure(meter: &Meter, error: impl std::fmt::Display) -> Error {
    meter.check().map_or_else(Error::from, |()| Error::Solver(format!("varisat failed: {error}")))
}

impl Varisat {
    /// A solver with no clauses.
    pub fn new(meter: &Meter) -> Self {
        let mut solver = varisat::Solver::new();
        solver.write_proof(Polled(meter.clone(), io::sink()), ProofFormat::Varisat);
        Self { solver, meter: meter.clone(), model: Model::default() }
    }
}

impl Backend for Varisat {
    fn add(&mut self, clause: &[i32]) {
        self.solver.add_clause(&clause.iter().copied().map(literal).collect::<Vec<_>>());
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        self.meter.tick(3000)?;
        self.solver.assume(
            &assumptions.iter().map(|assumption| literal(assumption.0)).collect::<Vec<_>>(),
        );
        let satisfiable = self.solver.solve().map_err(|error| failure(&self.meter, error))?;
        let model = self.solver.model().unwrap_or_default();
        self.model = Model::of_literals(model.iter().map(|literal| literal.to_dimacs() as i32));
        Ok(satisfiable)
    }

    fn holds(&mut self, literal: Lit) -> bool {
        self.model.holds(literal)
    }

    fn needed(&mut self, assumption: Lit) -> bool {
        self.solver.failed_core().is_none_or(|core| core.contains(&literal(assumption.0)))
    }
}

/// Solves a DIMACS file. If it is unsatisfiable, writes an LRAT proof and says true.
#[cfg(not(feature = "cadical"))]
pub fn refute(formula: &std::path::Path, proof: &std::path::Path, meter: &Meter) -> Result<bool> {
    let file = std::fs::File::create(proof).map_err(Error::io(proof))?;
    let mut lrat = varisat_lrat::WriteLrat::new(Polled(meter.clone(), file), false);
    let mut solver = varisat::Solver::new();
    solver.add_proof_processor(&mut lrat);
    let clauses = std::fs::File::open(formula).map_err(Error::io(formula))?;
    solver.add_dimacs_cnf(clauses).map_err(|error| failure(meter, error))?;
    let satisfiable = solver.solve().map_err(|error| failure(meter, error))?;
    drop(solver);
    lrat.flush().map_err(|error| failure(meter, error))?;
    Ok(!satisfiable)
}
