//! CaDiCaL.

use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::backend::Backend;
use super::cnf::Lit;
use crate::base::error::{Error, Result};
use crate::base::meter::{Meter, Metered};

/// What the solver does between two questions to its terminator grows with its clauses.
const TICKS_PER_POLL: usize = 300;
const CLAUSES_PER_TICK: usize = 16;

/// Where we differ from its defaults.
const OPTIONS: [(&str, i32); 6] = [
    // Obligations, and letters that nothing asks for, are best left false.
    ("phase", 0),
    // These pass over all clauses again and again, and on unrollings they cost more than they find.
    ("lucky", 0),
    ("sweep", 0),
    ("congruence", 0),
    ("backbone", 0),
    ("walk", 0),
];

/// What the solver asks now and then whether to go on.
#[derive(Clone)]
struct Polled {
    meter: Meter,
    clauses: Rc<Cell<usize>>,
}

impl Polled {
    /// Counts the work since the last question.
    fn tick(&self) -> Metered<()> {
        self.meter.tick(TICKS_PER_POLL + self.clauses.get() / CLAUSES_PER_TICK)
    }
}

impl Terminator for Polled {
    fn terminated(&mut self) -> bool {
        self.tick().is_err()
    }
}

/// The solver, which stops when its meter says so.
pub struct Cadical {
    solver: CaDiCal,
    polled: Polled,
}

impl Cadical {
    /// A solver with no clauses.
    pub fn new(meter: &Meter) -> Self {
        let mut solver = CaDiCal::new();
        for (name, value) in OPTIONS {
            solver.set(name, value);
        }
        let polled = Polled { meter: meter.clone(), clauses: Rc::default() };
        solver.connect_terminator(polled.clone());
        Self { solver, polled }
    }
}

impl Backend for Cadical {
    fn add(&mut self, clause: &[i32]) {
        self.polled.clauses.update(|count| count + 1);
        self.solver.clause6(clause);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        self.polled.tick()?;
        for literal in assumptions {
            self.solver.assume(literal.0);
        }
        match self.solver.solve() {
            Status::SATISFIABLE => Ok(true),
            Status::UNSATISFIABLE => Ok(false),
            Status::UNKNOWN => {
                Err(self.polled.meter.check().map_or_else(Error::from, |()| Error::Stopped))
            }
        }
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
