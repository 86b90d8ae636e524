//! Typed terms over the variables of one step, as a shared graph.
//!
//! This file only stores them. `words::builder` makes them, and checks their sorts.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::sorts::{Sort, Value};
use crate::base::{Numbering, number};

/// A term in some [`Terms`]. It is greater than its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// Its position among all terms, for tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable, by its position among those of its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub usize);

/// What a term computes from its operands. Arithmetic wraps on words, and never on integers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Constant(Value),
    /// A state variable in this step.
    State(VariableId),
    /// A state variable in the next step.
    Next(VariableId),
    /// An input or a choice.
    Free(VariableId),
    /// On Booleans, and bit by bit on words; so are the next three.
    Not,
    And,
    Or,
    Xor,
    Equal,
    Less,
    Add,
    Subtract,
    Multiply,
    /// Rounds towards zero. By zero, an integer gives 0, a negative word 1, other words all ones.
    Divide,
    /// Has the sign of the dividend. By zero, an integer gives 0 and a word itself.
    Remainder,
    /// An amount that is negative or not below the width shifts all bits out.
    ShiftLeft,
    /// Likewise. A signed word is filled with its sign.
    ShiftRight,
    /// The first operand gives the high bits.
    Concatenate,
    /// As many bits as the sort has, from this one up.
    Extract(usize),
    /// The operand's number in the sort of the term, which is a word or a range that has it. False
    /// and true are 0 and 1, and a name is the least number of the range.
    Cast,
    /// Conditions and values in turn, and at the end the value for when no condition holds.
    Case,
    /// The element of an array at an index.
    Read,
    /// An array, an index, and the element to put there.
    Write,
    /// The array that has the operand at every index.
    Fill,
}

/// What a term reads beside constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reads {
    pub state: bool,
    pub next: bool,
    /// An input or a choice.
    pub free: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    operator: Operator,
    operands: SmallVec<[Term; 3]>,
    /// A position among the sorts.
    sort: u32,
}

/// Equal terms are shared, and each comes after its operands, so nothing needs to recurse.
#[derive(Clone, Debug)]
pub struct Terms {
    nodes: Numbering<Node>,
    sorts: Numbering<Sort>,
    reads: Vec<Reads>,
    /// What [`Self::in_next_step`] has given so far.
    successors: FxHashMap<Term, Term>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            nodes: Numbering::default(),
            sorts: Numbering::default(),
            reads: Vec::new(),
            successors: FxHashMap::default(),
        };
        for value in [false, true] {
            terms.insert(Operator::Constant(Value::Boolean(value)), &[], Sort::Boolean);
        }
        terms
    }
}

impl Terms {
    /// How many terms there are.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// What the term computes.
    pub fn operator(&self, term: Term) -> &Operator {
        &self.nodes[term.index()].operator
    }

    /// What it computes that from.
    pub fn operands(&self, term: Term) -> &[Term] {
        &self.nodes[term.index()].operands
    }

    /// The values that the term can take, as far as its form shows.
    pub fn sort(&self, term: Term) -> &Sort {
        &self.sorts[self.nodes[term.index()].sort as usize]
    }

    /// Whether both have the same sort. This is quick also for long enumerations.
    pub fn have_same_sort(&self, first: Term, second: Term) -> bool {
        self.nodes[first.index()].sort == self.nodes[second.index()].sort
    }

    /// The value of a constant.
    pub fn value(&self, term: Term) -> Option<&Value> {
        if let Operator::Constant(value) = self.operator(term) { Some(value) } else { None }
    }

    /// The kinds of variables that the term reads.
    pub fn reads(&self, term: Term) -> Reads {
        self.reads[term.index()]
    }

    /// Stores a term as it is. The caller answers for the sort.
    pub fn insert(&mut self, operator: Operator, operands: &[Term], sort: Sort) -> Term {
        let sort = number(&mut self.sorts, sort);
        self.insert_node(Node { operator, operands: operands.into(), sort })
    }

    fn insert_node(&mut self, node: Node) -> Term {
        let mut reads = Reads {
            state: matches!(node.operator, Operator::State(_)),
            next: matches!(node.operator, Operator::Next(_)),
            free: matches!(node.operator, Operator::Free(_)),
        };
        for &operand in &node.operands {
            let more = self.reads(operand);
            reads.state |= more.state;
            reads.next |= more.next;
            reads.free |= more.free;
        }
        let term = Term(number(&mut self.nodes, node));
        if term.index() == self.reads.len() {
            self.reads.push(reads);
        }
        term
    }

    /// The term one step later. `None` if it reads an input, a choice or the next step already.
    pub fn in_next_step(&mut self, term: Term) -> Option<Term> {
        if self.reads(term).next || self.reads(term).free {
            return None;
        }
        let mut pending = vec![term];
        while let Some(&top) = pending.last() {
            if self.successors.contains_key(&top) {
                pending.pop();
                continue;
            }
            let before = pending.len();
            let operands = self.operands(top).iter();
            pending.extend(operands.filter(|operand| !self.successors.contains_key(operand)));
            if pending.len() == before {
                let mut node = self.nodes[top.index()].clone();
                if let Operator::State(variable) = node.operator {
                    node.operator = Operator::Next(variable);
                }
                for operand in &mut node.operands {
                    *operand = self.successors[&*operand];
                }
                let successor = self.insert_node(node);
                self.successors.insert(top, successor);
            }
        }
        Some(self.successors[&term])
    }

    /// The terms that the roots read, their own included, operands first.
    pub fn cone(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut is_needed = vec![false; self.len()];
        for root in roots {
            is_needed[root.index()] = true;
        }
        let mut cone = Vec::new();
        for term in (0..self.len() as u32).rev().map(Term) {
            if is_needed[term.index()] {
                cone.push(term);
                for operand in self.operands(term) {
                    is_needed[operand.index()] = true;
                }
            }
        }
        cone.reverse();
        cone
    }
}
