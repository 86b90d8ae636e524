//! CaDiCaL.

use std::path::Path;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::Backend;
use super::cnf::{Cnf, Lit};
use crate::base::error::{Error, Result};
use crate::base::meter::Meter;

/// Roughly what the solver does between two questions to its terminator.
const TICKS_PER_POLL: usize = 3000;

struct Polled(Meter);

impl Terminator for Polled {
    fn terminated(&mut self) -> bool {
        self.0.tick(TICKS_PER_POLL).is_err()
    }
}

pub struct Cadical {
    solver: CaDiCal,
    meter: Meter,
}

impl Cadical {
    pub fn new(meter: &Meter) -> Self {
        let mut solver = CaDiCal::new();
        // Obligations, and letters that nothing asks for, are best left false.
        solver.set("phase", 0);
        // Lucky phases cost a pass over all clauses on every call, and unrollings have none.
        solver.set("lucky", 0);
        solver.connect_terminator(Polled(meter.clone()));
        Self { solver, meter: meter.clone() }
    }
}

impl Backend for Cadical {
    fn add(&mut self, clause: &[i32]) {
        self.solver.clause6(clause);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        self.meter.tick(TICKS_PER_POLL)?;
        assumptions.iter().for_each(|literal| self.solver.assume(literal.0));
        match self.solver.solve() {
            Status::SATISFIABLE => Ok(true),
            Status::UNSATISFIABLE => Ok(false),
            Status::UNKNOWN => {
                Err(self.meter.check().map_or_else(Error::from, |()| Error::Stopped))
            }
        }
    }

    fn solve_with_clause(
        &mut self,
        assumptions: &[Lit],
        clause: &[Lit],
        _: &mut Cnf,
    ) -> Result<bool> {
        clause.iter().for_each(|literal| self.solver.constrain(literal.0));
        self.solver.constrain(0);
        self.solve(assumptions)
    }

    fn holds(&mut self, literal: Lit) -> bool {
        let variable = literal.0.abs();
        (variable <= self.solver.vars() && self.solver.val(variable) > 0) == (literal.0 > 0)
    }

    fn needed(&mut self, assumption: Lit) -> bool {
        self.solver.failed(assumption.0)
    }
}

/// The formula is loaded from its file, since only then do clause numbers follow the file.
pub fn refute(formula: &Path, proof: &Path, meter: &Meter) -> Result<bool> {
    let text = |path: &Path| {
        path.to_str()
            .map(str::to_owned)
            .ok_or_else(|| Error::Query(format!("the path {} is not Unicode", path.display())))
    };
    let mut cadical = Cadical::new(meter);
    cadical.solver.set("lrat", 1);
    cadical.solver.set("binary", 0);
    if !cadical.solver.trace_proof2(&text(proof)?) {
        return Err(Error::Solver(format!("CaDiCaL cannot write {}", proof.display())));
    }
    cadical.solver.read_dimacs2(&text(formula)?, &mut 0, 1).map_err(Error::Solver)?;
    let satisfiable = cadical.solve(&[]);
    cadical.solver.close_proof_trace(false);
    Ok(!satisfiable?)
}
