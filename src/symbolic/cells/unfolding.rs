//! Copies of a netlist's nodes for step after step, each made only when a clause needs it.
//!
//! Constants run through the copies, and an input that they make irrelevant is never copied. So
//! only the cone of influence of what is asked for gets clauses.

use rustc_hash::FxHashMap;

use super::netlist::{Cell, Netlist, Node};
use super::truth::{Covers, Truth, WIDTH};
use crate::base::bits::IdSet;
use crate::base::meter::{Meter, Metered};
use crate::sat::cnf::{Cnf, Lit};
use crate::sat::focused::{Literal, SolverVariable};
use crate::symbolic::circuit::Drive;

/// A cell's copy in normal form: rising positive inputs, and false when they all are.
type Shape = (Truth, [Lit; WIDTH]);

/// The paths of a netlist from its initial states. The constraints are left to the caller.
pub struct Unfolding {
    pub netlist: Netlist,
    /// For each step and each node, its copy.
    steps: Vec<Vec<Option<Lit>>>,
    shapes: FxHashMap<Shape, Lit>,
    covers: Covers,
    meter: Meter,
}

impl Unfolding {
    /// No copies yet.
    pub fn new(netlist: Netlist, meter: &Meter) -> Self {
        Self {
            netlist,
            steps: Vec::new(),
            shapes: FxHashMap::default(),
            covers: Covers::default(),
            meter: meter.clone(),
        }
    }

    /// Makes `copy` the copy of an input that has none yet at this step.
    pub fn assign(&mut self, input: SolverVariable, step: usize, copy: Lit) -> Metered<()> {
        self.reach(step)?;
        self.steps[step][input.index()] = Some(copy);
        Ok(())
    }

    /// A literal that equals `literal` at this step.
    pub fn at(&mut self, literal: Literal, step: usize, cnf: &mut Cnf) -> Metered<Lit> {
        self.reach(step)?;
        let mut pending = Vec::new();
        loop {
            if let Some(copy) = self.copy(literal, step) {
                return Ok(copy);
            }
            self.meter.tick(5)?;
            let (node, node_step) = pending.last().copied().unwrap_or((literal.variable(), step));
            match self.define(node, node_step, cnf) {
                Ok(copy) => {
                    self.steps[node_step][node.index()] = Some(copy);
                    pending.pop();
                }
                Err(missing) => pending.push(missing),
            }
        }
    }

    /// The first `length` steps of a model. What has no copy does not matter, and is false.
    pub fn drive(&self, length: usize, values: &mut dyn FnMut(Lit) -> bool) -> Drive {
        let mut drive = Drive { start: IdSet::default(), inputs: vec![IdSet::default(); length] };
        for (step, copies) in self.steps.iter().enumerate().take(length) {
            for (index, copy) in copies.iter().enumerate() {
                let Some(copy) = *copy else { continue };
                match *self.netlist.node(SolverVariable::new(index)) {
                    Node::Input { variable } if values(copy) => drive.inputs[step].insert(variable),
                    Node::Latch { variable, .. } if step == 0 && values(copy) => {
                        drive.start.insert(variable);
                    }
                    _ => {}
                }
            }
        }
        drive
    }

    /// Makes room for the copies up to this step.
    fn reach(&mut self, step: usize) -> Metered<()> {
        while self.steps.len() <= step {
            self.meter.hold(size_of::<Option<Lit>>() * self.netlist.len())?;
            self.steps.push(vec![None; self.netlist.len()]);
        }
        Ok(())
    }

    fn copy(&self, literal: Literal, step: usize) -> Option<Lit> {
        let copy = self.steps[step][literal.variable().index()]?;
        Some(copy.negated_if(literal.is_negated()))
    }

    /// A new copy of the node, or the node and step whose copy must come first.
    fn define(
        &mut self,
        node: SolverVariable,
        step: usize,
        cnf: &mut Cnf,
    ) -> Result<Lit, (SolverVariable, usize)> {
        match *self.netlist.node(node) {
            Node::Reserved => Ok(Lit::FALSE),
            Node::Latch { next, .. } if step > 0 => {
                self.copy(next, step - 1).ok_or((next.variable(), step - 1))
            }
            Node::Latch { reset: Some(value), .. } => Ok(Lit::FALSE.negated_if(value)),
            Node::Latch { .. } | Node::Input { .. } => Ok(cnf.fresh()),
            Node::Cell(cell) => self.define_cell(&cell, step, cnf),
        }
    }

    fn define_cell(
        &mut self,
        cell: &Cell,
        step: usize,
        cnf: &mut Cnf,
    ) -> Result<Lit, (SolverVariable, usize)> {
        let mut function = cell.function;
        let mut copies = [None; WIDTH];
        for (input, node) in cell.inputs().iter().enumerate() {
            copies[input] = self.steps[step][node.index()];
            if let Some(constant) = copies[input].filter(|copy| copy.is_constant()) {
                function = function.cofactor(input, constant == Lit::TRUE);
            }
        }
        for (input, &node) in cell.inputs().iter().enumerate() {
            if !function.reads(input) {
                copies[input] = None;
            } else if copies[input].is_none() {
                return Err((node, step));
            }
        }
        Ok(self.literal_for(function, copies, cnf))
    }

    /// A literal that equals the function of these copies, none of which is a constant.
    fn literal_for(&mut self, function: Truth, copies: [Option<Lit>; WIDTH], cnf: &mut Cnf) -> Lit {
        let mut inputs = copies.map(|copy| copy.map_or(Lit::FALSE, Lit::positive));
        inputs.sort_unstable_by_key(|&input| (input == Lit::FALSE, input));
        let meaning = |copy: Option<Lit>| {
            let copy = copy?;
            let place = inputs.iter().position(|&input| input == copy.positive())?;
            Some(Truth::INPUTS[place].negated_if(copy != copy.positive()))
        };
        let function = function.compose(copies.map(|copy| meaning(copy).unwrap_or_default()));
        let is_negated = function.at_zero();
        let plain = function.negated_if(is_negated);
        if plain == Truth::FALSE {
            return Lit::FALSE.negated_if(is_negated);
        } else if let Some(place) = Truth::INPUTS.iter().position(|&input| input == plain) {
            return inputs[place].negated_if(is_negated);
        }
        let output = *self.shapes.entry((plain, inputs)).or_insert_with(|| {
            let output = cnf.fresh();
            for (cover, result) in self.covers.of(plain).iter().zip([!output, output]) {
                for term in cover.terms() {
                    let premises =
                        term.inputs().map(|(input, value)| inputs[input].negated_if(value));
                    cnf.clause(premises.chain([result]));
                }
            }
            output
        });
        output.negated_if(is_negated)
    }
}
