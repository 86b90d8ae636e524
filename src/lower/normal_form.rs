//! Negation normal form, with equal subformulas shared and the plainest laws applied.
//!
//! A formula is first rewritten into a few operators and a negation bit, where equal subformulas
//! and their negations are easy to spot. Then the negations are pushed down to the guards.

use rustc_hash::FxHashMap;

use crate::base::ids::Id;
use crate::base::{Numbering, number};
use crate::model::formula::{self, Binary, Formula, Unary};
use crate::model::logic::Guard;

/// Operands are indices of earlier nodes.
#[derive(Clone, Debug)]
pub enum Node {
    Now(Guard),
    All(Vec<u32>),
    Any(Vec<u32>),
    Next(u32),
    /// `a U b` if strong, else its dual `a R b`.
    Future {
        strong: bool,
        left: u32,
        right: u32,
    },
    /// `Y a` if strong, else `Z a`.
    Yesterday {
        strong: bool,
        operand: u32,
    },
    /// `a S b` if strong, else its dual `a T b`.
    Past {
        strong: bool,
        left: u32,
        right: u32,
    },
}

impl Node {
    /// The nodes that it is made of.
    pub fn operands(&self) -> Vec<u32> {
        match *self {
            Self::Now(_) => Vec::new(),
            Self::All(ref members) | Self::Any(ref members) => members.clone(),
            Self::Next(operand) | Self::Yesterday { operand, .. } => vec![operand],
            Self::Future { left, right, .. } | Self::Past { left, right, .. } => vec![left, right],
        }
    }
}

/// The last node is the whole formula, and needs all others.
pub struct NormalForm {
    pub nodes: Vec<Node>,
    /// The node that is the negation of each, where there is one.
    pub negations: Vec<Option<u32>>,
}

impl NormalForm {
    /// Takes linear time, and does not recurse on the nesting.
    pub fn new(formula: &Formula) -> Self {
        let mut core = Core(Numbering::from_iter([Operator::Now(Guard::FALSE)]));
        let mut rewritten: Vec<Signed> = Vec::with_capacity(formula.nodes.len());
        for node in &formula.nodes {
            let of = |operand: u32| rewritten[operand.index()];
            rewritten.push(match *node {
                formula::Node::Now(guard) => core.now(guard),
                formula::Node::Unary(operator, operand) => core.unary(operator, of(operand)),
                formula::Node::Binary(operator, left, right) => {
                    core.binary(operator, of(left), of(right))
                }
            });
        }
        core.spread_negations(rewritten[formula.root.index()])
    }

    /// The node of the whole formula.
    pub fn root(&self) -> u32 {
        u32::at(self.nodes.len() - 1)
    }

    /// How deeply past operators nest in each node. Its values repeat from that lap on.
    pub fn past_depths(&self) -> Vec<usize> {
        let mut depths: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let below = node.operands().iter().map(|&operand| depths[operand.index()]).max();
            depths.push(
                below.unwrap_or(0)
                    + usize::from(matches!(node, Node::Yesterday { .. } | Node::Past { .. })),
            );
        }
        depths
    }
}

/// Twice the index of an operator, plus one if it is negated.
type Signed = u32;
const FALSE: Signed = 0;
const TRUE: Signed = 1;

/// With negation, these express all other operators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operator {
    Now(Guard),
    And(Signed, Signed),
    Next(Signed),
    Until(Signed, Signed),
    Yesterday(Signed),
    Since(Signed, Signed),
}

/// The operators of a formula, each after its operands. The first is the constant false.
struct Core(Numbering<Operator>);

impl Core {
    /// The operator, shared with any that is equal.
    fn add(&mut self, operator: Operator) -> Signed {
        2 * number(&mut self.0, operator)
    }

    /// A guard, which shares its operator with its negation.
    fn now(&mut self, guard: Guard) -> Signed {
        self.add(Operator::Now(Guard::of_gate(guard.gate()))) + u32::from(guard.is_negated())
    }

    fn and(&mut self, a: Signed, b: Signed) -> Signed {
        match (a.min(b), a.max(b)) {
            (FALSE, _) => FALSE,
            (TRUE, b) => b,
            (a, b) if a == b => a,
            (a, b) if a == b ^ 1 => FALSE,
            (a, b) => self.add(Operator::And(a, b)),
        }
    }

    fn or(&mut self, a: Signed, b: Signed) -> Signed {
        self.and(a ^ 1, b ^ 1) ^ 1
    }

    /// Until or since, which obey the same laws.
    fn waiting(
        &mut self,
        operator: fn(Signed, Signed) -> Operator,
        a: Signed,
        b: Signed,
    ) -> Signed {
        // a U (a U c) is a U c.
        let repeats = match self.0[b.index() / 2] {
            inner @ (Operator::Until(_, goal) | Operator::Since(_, goal)) => {
                b & 1 == 0 && inner == operator(a, goal)
            }
            _ => false,
        };
        if b <= TRUE || a == FALSE || a == b || repeats { b } else { self.add(operator(a, b)) }
    }

    /// A unary operator in terms of the core. Next commutes with negation, and yesterday does not.
    fn unary(&mut self, operator: Unary, a: Signed) -> Signed {
        match operator {
            Unary::Not => a ^ 1,
            Unary::Next if a <= TRUE => a,
            Unary::Next => self.add(Operator::Next(a & !1)) + (a & 1),
            Unary::Finally => self.binary(Binary::Until, TRUE, a),
            Unary::Globally => self.binary(Binary::Release, FALSE, a),
            Unary::Yesterday if a == FALSE => FALSE,
            Unary::Yesterday => self.add(Operator::Yesterday(a)),
            Unary::WeakYesterday => self.unary(Unary::Yesterday, a ^ 1) ^ 1,
            Unary::Once => self.binary(Binary::Since, TRUE, a),
            Unary::Historically => self.binary(Binary::Triggered, FALSE, a),
        }
    }

    /// A binary operator in terms of the core.
    fn binary(&mut self, operator: Binary, a: Signed, b: Signed) -> Signed {
        match operator {
            Binary::And => self.and(a, b),
            Binary::Or => self.or(a, b),
            Binary::Implies => self.or(a ^ 1, b),
            Binary::Xor => self.binary(Binary::Equivalent, a, b) ^ 1,
            Binary::Equivalent => {
                let forth = self.or(a ^ 1, b);
                let back = self.or(a, b ^ 1);
                self.and(forth, back)
            }
            Binary::Until => self.waiting(Operator::Until, a, b),
            Binary::Release => self.waiting(Operator::Until, a ^ 1, b ^ 1) ^ 1,
            Binary::WeakUntil => {
                let either = self.or(a, b);
                self.binary(Binary::Release, b, either)
            }
            Binary::StrongRelease => {
                let both = self.and(a, b);
                self.binary(Binary::Until, b, both)
            }
            Binary::Since => self.waiting(Operator::Since, a, b),
            Binary::Triggered => self.waiting(Operator::Since, a ^ 1, b ^ 1) ^ 1,
        }
    }

    /// The operands of a signed operator, each with the sign that it inherits.
    fn operands(&self, signed: Signed) -> Vec<Signed> {
        let sign = signed & 1;
        match self.0[signed.index() / 2] {
            Operator::Now(_) => Vec::new(),
            Operator::Next(a) | Operator::Yesterday(a) => vec![a ^ sign],
            Operator::And(a, b) | Operator::Until(a, b) | Operator::Since(a, b) => {
                vec![a ^ sign, b ^ sign]
            }
        }
    }

    /// Keeps what `root` needs, and merges each junction into its only user, if that is its like.
    fn spread_negations(&self, root: Signed) -> NormalForm {
        let is_junction = |signed: Signed| matches!(self.0[signed.index() / 2], Operator::And(..));
        let mut users = vec![0u32; root.index() + 1];
        let mut merges = vec![false; users.len()];
        users[root.index()] = 1;
        for signed in (0..=root).rev() {
            if users[signed.index()] == 0 {
                continue;
            }
            for operand in self.operands(signed) {
                users[operand.index()] += 1;
                let alike =
                    is_junction(signed) && is_junction(operand) && (signed ^ operand) & 1 == 0;
                merges[operand.index()] = alike && users[operand.index()] == 1;
            }
        }
        let kept =
            (0..=root).filter(|&signed| users[signed.index()] > 0 && !merges[signed.index()]);
        let index: FxHashMap<Signed, u32> = kept.clone().zip(0..).collect();
        let node = |signed: Signed| {
            let mut operands = Vec::new();
            let mut pending = self.operands(signed);
            while let Some(operand) = pending.pop() {
                match index.get(&operand) {
                    Some(&index) => operands.push(index),
                    None => pending.extend(self.operands(operand)),
                }
            }
            operands.reverse();
            let strong = signed & 1 == 0;
            match self.0[signed.index() / 2] {
                Operator::Now(guard) => Node::Now(guard.negated_if(!strong)),
                Operator::And(..) if strong => Node::All(operands),
                Operator::And(..) => Node::Any(operands),
                Operator::Next(_) => Node::Next(operands[0]),
                Operator::Until(..) => {
                    Node::Future { strong, left: operands[0], right: operands[1] }
                }
                Operator::Yesterday(_) => Node::Yesterday { strong, operand: operands[0] },
                Operator::Since(..) => Node::Past { strong, left: operands[0], right: operands[1] },
            }
        };
        NormalForm {
            nodes: kept.clone().map(node).collect(),
            negations: kept.map(|signed| index.get(&(signed ^ 1)).copied()).collect(),
        }
    }
}
