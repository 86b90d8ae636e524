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
///
/// It gets a variable only once a clause or an assumption has it. Most inputs of a large circuit
/// are in no clause at most steps, and CaDiCaL would store and decide each of them.
pub struct Cadical {
    solver: CaDiCal,
    polled: Polled,
    /// For each of our variables the solver's, or 0.
    numbers: Vec<i32>,
    variable_count: i32,
    clause: Vec<i32>,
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
        Self { solver, polled, numbers: Vec::new(), variable_count: 0, clause: Vec::new() }
    }

    /// The solver's literal, if it has the variable.
    fn known(&self, literal: i32) -> Option<i32> {
        let number = *self.numbers.get(literal.unsigned_abs() as usize)?;
        (number != 0).then(|| number * literal.signum())
    }

    /// The solver's literal, of a new variable if need be.
    fn introduce(&mut self, literal: i32) -> i32 {
        self.known(literal).unwrap_or_else(|| {
            let variable = literal.unsigned_abs() as usize;
            self.numbers.resize(self.numbers.len().max(variable + 1), 0);
            self.variable_count += 1;
            self.numbers[variable] = self.variable_count;
            self.variable_count * literal.signum()
        })
    }
}

impl Backend for Cadical {
    fn add(&mut self, clause: &[i32]) {
        self.polled.clauses.update(|count| count + 1);
        self.clause.clear();
        for &literal in clause {
            let literal = self.introduce(literal);
            self.clause.push(literal);
        }
        self.solver.clause6(&self.clause);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        self.polled.tick()?;
        for literal in assumptions {
            let literal = self.introduce(literal.0);
            self.solver.assume(literal);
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
        let variable = self.known(literal.0.abs());
        variable.is_some_and(|variable| self.solver.val(variable) > 0) == (literal.0 > 0)
    }

    fn needed(&mut self, assumption: Lit) -> bool {
        self.known(assumption.0).is_some_and(|literal| self.solver.failed(literal))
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
