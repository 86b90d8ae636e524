//! The spellings of infix operators, and how tightly each binds.

use super::tree::{Infix, Relation};
use crate::formats::cursor::is_word_part;

/// How tightly an operator binds, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Conditional,
    Implication,
    Equivalence,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Comparison,
    Sets,
    Interval,
    Shift,
    Sum,
    Product,
    Concatenation,
    Prefix,
}

/// What may stand between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Binary(Infix),
    Comparison(Relation),
}

const RELATIONS: &[(&[&str], Relation)] = &[
    (&["=", "==", "==="], Relation::Equal),
    (&["#", "/=", "!=", "!==", "≠"], Relation::Unequal),
    (&["<"], Relation::Less),
    (&["<=", "=<", "\\leq", "≤"], Relation::AtMost),
    (&[">"], Relation::Greater),
    (&[">=", "\\geq", "≥"], Relation::AtLeast),
    (&["\\in", "∈", "in", "inside"], Relation::In),
    (&["\\notin", "∉"], Relation::NotIn),
    (&["\\subseteq", "⊆"], Relation::Within),
];

const INFIXES: &[(&[&str], Infix)] = &[
    (&["<->", "<=>", "<-->", "\\equiv", "↔", "⇔", "≡"], Infix::Equivalent),
    (&["->", "=>", "-->", "→", "⇒"], Infix::Implies),
    (&["||", "\\/", "\\lor", "∨"], Infix::Or),
    (&["&&", "/\\", "\\land", "∧"], Infix::And),
    (&["|"], Infix::BitOr),
    (&["^", "xor"], Infix::BitXor),
    (&["&"], Infix::BitAnd),
    (&["\\cup", "\\union", "union"], Infix::Union),
    (&["\\cap", "\\intersect"], Infix::Intersection),
    (&["\\"], Infix::Without),
    (&[".."], Infix::Interval),
    (&["<<", "<<<"], Infix::ShiftLeft),
    (&[">>"], Infix::ShiftRight),
    (&[">>>"], Infix::ShiftRightSigned),
    (&["+"], Infix::Add),
    (&["-"], Infix::Subtract),
    (&["*"], Infix::Multiply),
    (&["/"], Infix::Divide),
    (&["\\div", "÷"], Infix::FloorDivide),
    (&["mod"], Infix::Remainder),
    (&["%"], Infix::Modulo),
    (&["::", "\\o", "\\circ"], Infix::Concatenate),
];

/// Other tokens that begin like an operator.
const LOOKALIKES: [&str; 7] = ["##", "<>", "|->", "|=>", "//", "/*", "-+->"];

/// The longest operator that the text starts with, and its spelling.
pub fn leading(text: &str) -> Option<(Operator, &'static str)> {
    // This is asked after every atom of a formula, and mostly one of these follows.
    if text.is_empty()
        || text.starts_with([')', ',', 'U', 'R'])
        || LOOKALIKES.iter().any(|token| text.starts_with(token))
    {
        return None;
    }
    // In `queue=<<>>` the `<` belongs to the tuple.
    if text.starts_with("=<<") {
        return Some((Operator::Comparison(Relation::Equal), "="));
    }
    let relations = RELATIONS.iter().map(|&(all, relation)| (all, Operator::Comparison(relation)));
    let infixes = INFIXES.iter().map(|&(all, infix)| (all, Operator::Binary(infix)));
    relations
        .chain(infixes)
        .flat_map(|(all, operator)| all.iter().map(move |&spelling| (operator, spelling)))
        .filter(|(_, spelling)| starts_with_token(text, spelling))
        .max_by_key(|(_, spelling)| spelling.len())
}

/// Whether the text starts with the token, and not with a longer word.
pub fn starts_with_token(text: &str, token: &str) -> bool {
    if text.as_bytes().first() != token.as_bytes().first() {
        return false;
    }
    let Some(after) = text.strip_prefix(token) else { return false };
    if token.starts_with('\\') && token != "\\/" {
        return !after.starts_with(|next: char| next.is_ascii_lowercase());
    }
    !(token.ends_with(is_word_part) && after.starts_with(is_word_part))
}

impl Operator {
    /// The levels are those of C and SMV, with TLA+'s operators on sets in between.
    pub fn level(self) -> Level {
        let Self::Binary(infix) = self else { return Level::Comparison };
        match infix {
            Infix::Implies => Level::Implication,
            Infix::Equivalent => Level::Equivalence,
            Infix::Or => Level::Or,
            Infix::And => Level::And,
            Infix::BitOr => Level::BitOr,
            Infix::BitXor => Level::BitXor,
            Infix::BitAnd => Level::BitAnd,
            Infix::Union | Infix::Intersection | Infix::Without => Level::Sets,
            Infix::Interval => Level::Interval,
            Infix::ShiftLeft | Infix::ShiftRight | Infix::ShiftRightSigned => Level::Shift,
            Infix::Add | Infix::Subtract => Level::Sum,
            Infix::Multiply
            | Infix::Divide
            | Infix::FloorDivide
            | Infix::Remainder
            | Infix::Modulo => Level::Product,
            Infix::Concatenate => Level::Concatenation,
        }
    }
}
