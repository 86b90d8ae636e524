//! A solver for one step of a netlist, which loads cells only when a question reads them.
//!
//! The focus always holds the inputs of each cell in it, and all that an added clause reads. So a
//! model of the focus extends to the whole netlist, by computing the other cells.

use crate::base::meter::{Meter, Metered};
use crate::sat::focused::{FocusedSolver, Literal, SolverVariable};
use crate::symbolic::cells::{Netlist, Node};

/// The steps of a netlist that satisfy its constraints and the clauses that were added.
pub struct StepSolver {
    solver: FocusedSolver,
    /// By node, whether the solver has its clauses.
    is_loaded: Vec<bool>,
    /// How many constraints of the netlist the solver has.
    constraints: usize,
    pending: Vec<SolverVariable>,
}

impl StepSolver {
    /// A solver with no clauses of its own. The netlist may grow between calls.
    pub fn new(meter: &Meter) -> Self {
        Self {
            solver: FocusedSolver::new(meter),
            is_loaded: Vec::new(),
            constraints: 0,
            pending: Vec::new(),
        }
    }

    /// Adds a clause for good. No variable may come twice in it.
    pub fn add_clause(&mut self, netlist: &Netlist, literals: &[Literal]) {
        self.solver.narrow();
        self.include(netlist, literals);
        self.solver.pin();
        self.solver.add_clause(literals.iter().copied());
    }

    /// Fixes the value of a latch or input for good.
    pub fn fix(&mut self, netlist: &Netlist, literal: Literal) {
        self.solver.grow(netlist.len());
        self.solver.add_clause([literal]);
    }

    /// Forgets what earlier questions have read. Until then, the focus only grows.
    pub fn narrow(&mut self) {
        self.solver.narrow();
    }

    /// Whether a step satisfies the assumptions and the passing clause.
    pub fn solve(
        &mut self,
        netlist: &Netlist,
        assumptions: &[Literal],
        passing: Option<&[Literal]>,
    ) -> Metered<bool> {
        while let Some(&constraint) = netlist.constraints.get(self.constraints) {
            self.add_clause(netlist, &[constraint]);
            self.constraints += 1;
        }
        self.include(netlist, assumptions);
        self.include(netlist, passing.unwrap_or_default());
        self.solver.solve(assumptions, passing)
    }

    /// The model or the core of the last call.
    pub fn answer(&self) -> &FocusedSolver {
        &self.solver
    }

    /// Brings the literals into the focus, each node after those that it reads.
    fn include(&mut self, netlist: &Netlist, literals: &[Literal]) {
        self.solver.grow(netlist.len());
        self.is_loaded.resize(netlist.len(), false);
        self.pending.extend(literals.iter().map(|literal| literal.variable()));
        while let Some(&node) = self.pending.last() {
            if self.solver.is_in_focus(node) {
                self.pending.pop();
                continue;
            }
            if let Node::Cell(cell) = netlist.node(node) {
                let before = self.pending.len();
                self.pending
                    .extend(cell.inputs().iter().filter(|&&it| !self.solver.is_in_focus(it)));
                if self.pending.len() > before {
                    continue;
                }
                if !std::mem::replace(&mut self.is_loaded[node.index()], true) {
                    for value in [false, true] {
                        for term in cell.terms(value) {
                            let premises =
                                term.inputs().map(|(at, high)| cell.inputs()[at].is(!high));
                            self.solver.add_clause(premises.chain([node.is(value)]));
                        }
                    }
                }
            }
            self.solver.include(node);
            self.pending.pop();
        }
    }
}
