//! A circuit as inputs, latches and cells, each of which is one variable of a solver.

use smallvec::SmallVec;

use super::mapping::best_cuts;
use super::truth::{Cover, Covers, Term, Truth, WIDTH};
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::{Gate, Guard};
use crate::sat::focused::{Literal, SolverVariable};
use crate::symbolic::circuit::{Circuit, StateCube, conjuncts};

/// A function of up to four earlier nodes.
#[derive(Clone, Copy)]
pub struct Cell {
    inputs: [SolverVariable; WIDTH],
    len: u8,
    pub function: Truth,
    /// Where it is false, and where it is true.
    covers: [Cover; 2],
}

impl Cell {
    /// The nodes that it reads, all different.
    pub fn inputs(&self) -> &[SolverVariable] {
        &self.inputs[..usize::from(self.len)]
    }

    /// The terms, each of which gives the cell this value.
    pub fn terms(&self, value: bool) -> &[Term] {
        self.covers[usize::from(value)].terms()
    }
}

/// What a variable of the solver stands for. Inputs and latches have a variable in the circuit.
#[derive(Clone, Copy)]
pub enum Node {
    Reserved,
    Input { variable: Variable },
    Latch { variable: Variable, next: Literal, reset: Option<bool> },
    Cell(Cell),
}

/// The same paths as those of a [`Circuit`].
#[derive(Clone)]
pub struct Netlist {
    nodes: Vec<Node>,
    /// Those of the circuit, in its order.
    pub latches: Vec<SolverVariable>,
    pub constraints: Vec<Literal>,
    /// Those of the circuit, in its order.
    pub targets: Vec<Literal>,
    covers: Covers,
}

impl Netlist {
    /// Covers the circuit with cells.
    pub fn new(circuit: &Circuit, meter: &Meter) -> Metered<Self> {
        let logic = &circuit.logic;
        let constraints = conjuncts(logic, circuit.constraints.iter().copied());
        let nexts = circuit.latches.iter().map(|latch| latch.next);
        let roots: Vec<_> =
            constraints.iter().chain(&circuit.targets).copied().chain(nexts).collect();
        let mut netlist = Self {
            nodes: vec![Node::Reserved; SolverVariable::RESERVED],
            latches: Vec::new(),
            constraints: Vec::new(),
            targets: Vec::new(),
            covers: Covers::default(),
        };
        let cuts = best_cuts(logic, &roots, &mut netlist.covers, meter)?;
        let mut is_needed = vec![false; logic.len()];
        for root in &roots {
            is_needed[root.gate()] = true;
        }
        for gate in (0..logic.len()).rev() {
            if is_needed[gate] {
                for leaf in cuts[gate].leaves() {
                    is_needed[leaf] = true;
                }
            }
        }

        let mut latch_literals = vec![None; circuit.variable_count as usize];
        for latch in &circuit.latches {
            latch_literals[latch.variable.index()] =
                Some(netlist.add_latch(latch.variable, latch.reset));
        }
        let mut literals = vec![Literal::FALSE; logic.len()];
        for (index, gate) in logic.gates().enumerate().filter(|&(index, _)| is_needed[index]) {
            literals[index] = match gate {
                Gate::False => Literal::FALSE,
                Gate::Variable(variable) => latch_literals[variable.index()]
                    .unwrap_or_else(|| netlist.push(Node::Input { variable })),
                Gate::And(..) => {
                    let inputs: SmallVec<[_; WIDTH]> =
                        cuts[index].leaves().map(|leaf| literals[leaf]).collect();
                    netlist.add_cell(cuts[index].function, &inputs)
                }
            };
        }
        let literal = |guard: &Guard| literals[guard.gate()].negated_if(guard.is_negated());
        for (index, latch) in circuit.latches.iter().enumerate() {
            netlist.set_next(netlist.latches[index], literal(&latch.next));
        }
        netlist.constraints = constraints.iter().map(literal).collect();
        netlist.targets = circuit.targets.iter().map(literal).collect();
        meter.hold(2 * size_of::<Node>() * netlist.len())?;
        Ok(netlist)
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// What the variable stands for.
    #[inline]
    pub fn node(&self, variable: SolverVariable) -> &Node {
        &self.nodes[variable.index()]
    }

    /// The literal that says now what a latch's literal will say at the next step.
    pub fn next(&self, latch: Literal) -> Literal {
        match self.node(latch.variable()) {
            Node::Latch { next, .. } => next.negated_if(latch.is_negated()),
            _ => latch,
        }
    }

    /// The number that an input or latch has in the circuit.
    pub fn circuit_variable(&self, node: SolverVariable) -> Option<Variable> {
        match *self.node(node) {
            Node::Input { variable } | Node::Latch { variable, .. } => Some(variable),
            _ => None,
        }
    }

    /// Literals of latches in the terms of the circuit.
    pub fn state_cube(&self, literals: &[Literal]) -> StateCube {
        let fact = |it: &Literal| Some((self.circuit_variable(it.variable())?, !it.is_negated()));
        literals.iter().filter_map(fact).collect()
    }

    /// A new latch, whose next value is false until [`Self::set_next`] gives it another.
    pub fn add_latch(&mut self, variable: Variable, reset: Option<bool>) -> Literal {
        let latch = self.push(Node::Latch { variable, next: Literal::FALSE, reset });
        self.latches.push(latch.variable());
        latch
    }

    /// Gives a latch its next value.
    pub fn set_next(&mut self, latch: SolverVariable, value: Literal) {
        if let Node::Latch { next, .. } = &mut self.nodes[latch.index()] {
            *next = value;
        }
    }

    /// A literal that equals the conjunction.
    pub fn all(&mut self, literals: impl IntoIterator<Item = Literal>) -> Literal {
        let mut layer: Vec<_> = literals.into_iter().collect();
        while layer.len() > 1 {
            let conjoin = |inputs: &[Literal]| {
                let function =
                    Truth::INPUTS[..inputs.len()].iter().fold(Truth::TRUE, |all, &it| all & it);
                self.add_cell(function, inputs)
            };
            layer = layer.chunks(WIDTH).map(conjoin).collect();
        }
        layer.pop().unwrap_or(Literal::TRUE)
    }

    /// A literal that equals the function of these literals.
    fn add_cell(&mut self, function: Truth, literals: &[Literal]) -> Literal {
        let mut inputs = [SolverVariable::CONSTANT; WIDTH];
        let mut len = 0;
        let mut meanings = [Truth::FALSE; WIDTH];
        for (meaning, literal) in meanings.iter_mut().zip(literals) {
            if literal.variable() != SolverVariable::CONSTANT {
                let place =
                    inputs[..len].iter().position(|&it| it == literal.variable()).unwrap_or(len);
                inputs[place] = literal.variable();
                len = len.max(place + 1);
                *meaning = Truth::INPUTS[place];
            }
            *meaning = meaning.negated_if(literal.is_negated());
        }
        let function = function.compose(meanings);
        let is_negated = function.at_zero();
        let plain = function.negated_if(is_negated);
        if plain == Truth::FALSE {
            return Literal::FALSE.negated_if(is_negated);
        } else if let Some(place) = Truth::INPUTS.iter().position(|&input| input == plain) {
            return inputs[place].is(!is_negated);
        }
        let covers = self.covers.of(function);
        self.push(Node::Cell(Cell { inputs, len: len as u8, function, covers }))
    }

    fn push(&mut self, node: Node) -> Literal {
        self.nodes.push(node);
        SolverVariable::new(self.nodes.len() - 1).is(true)
    }
}
