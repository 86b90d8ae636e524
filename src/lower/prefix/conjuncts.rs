//! Splits a formula into conjuncts that share no proposition.
//!
//! Continuations for such conjuncts can be laid side by side. So a prefix can be continued to meet
//! the formula exactly if that holds for each conjunct, and each gets an automaton of its own in
//! place of one as large as their product.

use rustc_hash::FxHashSet;

use crate::base::bits::IdSet;
use crate::base::ids::Variable;
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::Logic;

/// A subformula, with what stands in front of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Conjunct {
    node: u32,
    is_negated: bool,
    /// Whether it is to hold at every step, and not just at the first.
    is_global: bool,
}

/// Formulas over disjoint propositions, whose conjunction is this formula.
pub fn independent_conjuncts(formula: &Formula, logic: &Logic) -> Vec<Formula> {
    let conjuncts = conjuncts(formula);
    if conjuncts.len() == 1 {
        return vec![formula.clone()];
    }
    let supports = supports(formula, logic);
    let mut groups: Vec<(IdSet<Variable>, Vec<Conjunct>)> = Vec::new();
    for conjunct in conjuncts {
        let own = &supports[conjunct.node as usize];
        let mut support = own.clone();
        let mut members = vec![conjunct];
        for (theirs, others) in groups.extract_if(.., |(theirs, _)| theirs.meets(own)) {
            support.add_all(&theirs);
            members.extend(others);
        }
        groups.push((support, members));
    }
    groups.iter().map(|(_, members)| conjunction(formula, members)).collect()
}

/// Takes apart the conjunctions at the top, also those under "always".
fn conjuncts(formula: &Formula) -> Vec<Conjunct> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![Conjunct { node: formula.root, is_negated: false, is_global: false }];
    while let Some(whole) = pending.pop() {
        if !seen.insert(whole) {
            continue;
        }
        let part = |node, is_negated| Conjunct { node, is_negated, ..whole };
        match (formula.nodes[whole.node as usize], whole.is_negated) {
            (Node::Unary(Unary::Not, operand), negated) => pending.push(part(operand, !negated)),
            (Node::Unary(Unary::Globally, node), false)
            | (Node::Unary(Unary::Finally, node), true) => {
                pending.push(Conjunct { node, is_global: true, ..whole })
            }
            (Node::Binary(Binary::And, a, b), negated @ false)
            | (Node::Binary(Binary::Or, a, b), negated @ true) => {
                pending.extend([part(a, negated), part(b, negated)])
            }
            (Node::Binary(Binary::Implies, a, b), true) => {
                pending.extend([part(a, false), part(b, true)])
            }
            _ => found.push(whole),
        }
    }
    found
}

/// The variables that each subformula reads.
fn supports(formula: &Formula, logic: &Logic) -> Vec<IdSet<Variable>> {
    let mut supports: Vec<IdSet<Variable>> = Vec::new();
    for node in &formula.nodes {
        supports.push(match *node {
            Node::Now(guard) => logic.support([guard]),
            Node::Unary(_, operand) => supports[operand as usize].clone(),
            Node::Binary(_, a, b) => supports[a as usize].union(&supports[b as usize]),
        });
    }
    supports
}

/// The conjunction of some subformulas of a formula.
fn conjunction(formula: &Formula, members: &[Conjunct]) -> Formula {
    let mut nodes = formula.nodes.clone();
    let mut add = |node| {
        nodes.push(node);
        nodes.len() as u32 - 1
    };
    let mut root = None;
    for &Conjunct { mut node, is_negated, is_global } in members {
        if is_negated {
            node = add(Node::Unary(Unary::Not, node));
        }
        if is_global {
            node = add(Node::Unary(Unary::Globally, node));
        }
        root = Some(root.map_or(node, |others| add(Node::Binary(Binary::And, others, node))));
    }
    Formula { root: root.unwrap_or(formula.root), nodes }
}
