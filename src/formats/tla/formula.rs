//! Turns terms into a formula for the engines.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::shape::{Shapes, Term};
use crate::base::bits::Bits;
use crate::base::{Numbering, number};
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::Guard;

/// A proposition that holds in every state.
///
/// A step that violates `[][A]_v` is one letter, but TLA+ counts states, and the trace must show
/// where the step leads. So where prefixes are sought, an action `a` is read as `a & X ANY_STATE`.
/// On behaviours that is `a`, but a prefix makes it certain only one letter later.
pub const ANY_STATE: &str = "any state";

/// How the atoms of a formula become propositions.
#[derive(Clone, Copy)]
pub enum Naming<'a> {
    /// For lassos alone. Atoms with the same number here agree on all behaviours, so they share a
    /// proposition. Quantifiers repeat their leaves many times, and each proposition less makes
    /// the formula's automaton smaller.
    Merged(&'a [u32]),
    /// For prefixes too. Which of them are bad depends on the atoms being independent.
    Separate,
}

/// Builds one formula, and folds constants and repetitions as it goes.
struct Builder<'a> {
    shapes: &'a Shapes,
    naming: Naming<'a>,
    /// The first atom that was met of each class.
    firsts: FxHashMap<u32, u32>,
    atoms: Atoms,
    nodes: Numbering<Node>,
}

/// The conjunction of these terms.
pub fn conjunction(shapes: &Shapes, roots: &[u32], naming: Naming) -> Named<Formula> {
    let mut needed: Bits = roots.iter().copied().collect();
    for (index, term) in shapes.terms.iter().enumerate().rev() {
        if needed.contains(index as u32) {
            for &operand in term.operands() {
                needed.insert(operand);
            }
        }
    }
    let mut builder = Builder {
        shapes,
        naming,
        firsts: FxHashMap::default(),
        atoms: Atoms::default(),
        nodes: Numbering::default(),
    };
    let mut built = FxHashMap::default();
    for index in needed.iter() {
        let term = &shapes.terms[index as usize];
        let operands = term.operands().iter().map(|operand| built[operand]).collect_vec();
        built.insert(index, builder.term(term, &operands));
    }
    let root = builder.junction(true, &roots.iter().map(|root| built[root]).collect_vec());
    builder.atoms.named(Formula { nodes: builder.nodes.into_iter().collect(), root })
}

impl Builder<'_> {
    /// The node for a term, given those for its operands.
    fn term(&mut self, term: &Term, operands: &[u32]) -> u32 {
        match *term {
            Term::Atom(atom)
                if matches!(self.naming, Naming::Separate)
                    && self.shapes.atoms[atom as usize].is_action =>
            {
                let any_state = self.atoms.atom(ANY_STATE);
                let any_state = self.now(any_state);
                let both = [self.atom(atom), self.unary(Unary::Next, any_state)];
                self.junction(true, &both)
            }
            Term::Atom(atom) => self.atom(atom),
            Term::Not(_) => self.unary(Unary::Not, operands[0]),
            Term::Always(_) => self.unary(Unary::Globally, operands[0]),
            Term::Eventually(_) => self.unary(Unary::Finally, operands[0]),
            Term::And(_) => self.junction(true, operands),
            Term::Or(_) => self.junction(false, operands),
            Term::Equivalent(_) => {
                let negated = self.unary(Unary::Not, operands[1]);
                self.choice(operands[0], operands[1], negated)
            }
            Term::If(_) => self.choice(operands[0], operands[1], operands[2]),
            Term::Fair { strong, enabled, taken } => self.fairness(strong, enabled, taken),
        }
    }

    /// The node for a Boolean formula.
    fn now(&mut self, guard: Guard) -> u32 {
        number(&mut self.nodes, Node::Now(guard))
    }

    /// The guard of a node without temporal operators.
    fn guard_of(&self, node: u32) -> Option<Guard> {
        if let Node::Now(guard) = self.nodes[node as usize] { Some(guard) } else { None }
    }

    /// The node for an atom's proposition.
    fn atom(&mut self, atom: u32) -> u32 {
        let named = match self.naming {
            Naming::Merged(classes) => *self.firsts.entry(classes[atom as usize]).or_insert(atom),
            Naming::Separate => atom,
        };
        let guard = self.atoms.atom(&self.shapes.atoms[named as usize].name);
        self.now(guard)
    }

    /// The operator over a node. Over a constant, a temporal operator is that constant.
    fn unary(&mut self, operator: Unary, operand: u32) -> u32 {
        match self.guard_of(operand) {
            Some(guard) if operator == Unary::Not => self.now(!guard),
            Some(guard) if guard == Guard::TRUE || guard == Guard::FALSE => operand,
            _ => number(&mut self.nodes, Node::Unary(operator, operand)),
        }
    }

    /// The conjunction of the members, or else their disjunction.
    fn junction(&mut self, is_conjunction: bool, members: &[u32]) -> u32 {
        let guards = members.iter().filter_map(|&member| self.guard_of(member)).collect_vec();
        let logic = &mut self.atoms.logic;
        let guard = if is_conjunction { logic.all(guards) } else { logic.any(guards) };
        if guard == Guard::constant(!is_conjunction) {
            return self.now(guard);
        }
        let operator = if is_conjunction { Binary::And } else { Binary::Or };
        let mut joined = (guard != Guard::constant(is_conjunction)).then(|| self.now(guard));
        for &member in members.iter().unique() {
            if self.guard_of(member).is_none() {
                let node = joined.map(|others| Node::Binary(operator, others, member));
                joined = Some(node.map_or(member, |node| number(&mut self.nodes, node)));
            }
        }
        joined.unwrap_or_else(|| self.now(guard))
    }

    /// `then` where the condition holds, and `otherwise` where it does not.
    fn choice(&mut self, condition: u32, then: u32, otherwise: u32) -> u32 {
        let opposite = self.unary(Unary::Not, condition);
        let cases =
            [self.junction(true, &[condition, then]), self.junction(true, &[opposite, otherwise])];
        self.junction(false, &cases)
    }

    /// `WF` is `GF(!enabled | taken)`, and `SF` is `FG !enabled | GF taken`.
    fn fairness(&mut self, strong: bool, enabled: u32, taken: u32) -> u32 {
        let enabled = self.atom(enabled);
        let taken = self.atom(taken);
        if strong {
            let often_enabled = self.infinitely_often(enabled);
            let cases = [self.unary(Unary::Not, often_enabled), self.infinitely_often(taken)];
            self.junction(false, &cases)
        } else {
            let disabled = self.unary(Unary::Not, enabled);
            let either = self.junction(false, &[disabled, taken]);
            self.infinitely_often(either)
        }
    }

    /// `GF` over a node.
    fn infinitely_often(&mut self, operand: u32) -> u32 {
        let eventually = self.unary(Unary::Finally, operand);
        self.unary(Unary::Globally, eventually)
    }
}
