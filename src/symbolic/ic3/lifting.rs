//! Widens the state of a model to a cube of states that all take the same kind of step.
//!
//! Going backwards from what must hold, each cell keeps only the inputs of one term that gives it
//! its value. The latches and inputs that are reached imply the roots, whatever the others are.

use crate::sat::focused::{FocusedSolver, Literal, SolverVariable};
use crate::symbolic::cells::{Netlist, Node, Term};

/// Values that suffice for a step.
pub struct Cause {
    /// Sorted.
    pub latches: Vec<Literal>,
    /// The inputs that are true. The others may as well be false.
    pub inputs: Vec<SolverVariable>,
}

/// Scratch space, by node.
#[derive(Default)]
pub struct Lifter {
    /// An estimate of how many latches it takes to imply the node's value.
    costs: Vec<u32>,
    is_needed: Vec<bool>,
}

impl Lifter {
    /// Values from the model that imply the roots and the constraints.
    pub fn cause(&mut self, netlist: &Netlist, model: &FocusedSolver, roots: &[Literal]) -> Cause {
        self.costs.resize(netlist.len(), 0);
        self.is_needed.resize(netlist.len(), false);
        for &node in model.focus() {
            self.costs[node.index()] = match netlist.node(node) {
                Node::Latch { .. } => 1,
                _ => self.cheapest_term(netlist, model, node).map_or(0, |(cost, _)| cost),
            };
        }
        for root in roots.iter().chain(&netlist.constraints) {
            self.need(root.variable());
        }
        let mut cause = Cause { latches: Vec::new(), inputs: Vec::new() };
        for &node in model.focus().iter().rev() {
            if !std::mem::take(&mut self.is_needed[node.index()]) {
                continue;
            }
            let value = model.holds(node.is(true));
            match netlist.node(node) {
                Node::Latch { .. } => cause.latches.push(node.is(value)),
                Node::Input { .. } if value => cause.inputs.push(node),
                Node::Cell(cell) => {
                    let term = self.cheapest_term(netlist, model, node).map(|(_, term)| term);
                    for (input, _) in term.into_iter().flat_map(Term::inputs) {
                        self.need(cell.inputs()[input]);
                    }
                }
                _ => {}
            }
        }
        cause.latches.sort_unstable();
        cause
    }

    /// A node that is needed anyway costs nothing more.
    fn need(&mut self, node: SolverVariable) {
        self.is_needed[node.index()] = true;
        self.costs[node.index()] = 0;
    }

    /// Of the terms that give a cell its value in the model, the one whose inputs cost least.
    fn cheapest_term(
        &self,
        netlist: &Netlist,
        model: &FocusedSolver,
        node: SolverVariable,
    ) -> Option<(u32, Term)> {
        let Node::Cell(cell) = netlist.node(node) else { return None };
        let mut row = 0;
        for (place, input) in cell.inputs().iter().enumerate() {
            row |= u8::from(model.holds(input.is(true))) << place;
        }
        let cost = |term: Term| {
            let costs = term.inputs().map(|(input, _)| self.costs[cell.inputs()[input].index()]);
            costs.fold(0, u32::saturating_add)
        };
        let terms = cell.terms(model.holds(node.is(true))).iter().filter(|term| term.holds(row));
        terms.map(|&term| (cost(term), term)).min_by_key(|&(cost, _)| cost)
    }
}
