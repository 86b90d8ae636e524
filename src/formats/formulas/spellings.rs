//! The ways in which Spot, Spin, BLACK, TLA+ and SystemVerilog spell operators and constants.

use crate::formats::cursor::is_word_part;
use crate::model::formula::{Binary, Unary};

/// No operator is this long, and an identifier is looked at again for each `G` that it starts with.
const LONGEST_PEEK: usize = 256;

/// Spot's combining macron and overline, which negate the name before them.
pub const OVERBARS: [char; 2] = ['\u{304}', '\u{305}'];

/// What may stand between two formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    Plain(Binary),
    /// TLA+'s `a ~> b`, which is `G (a -> F b)`.
    LeadsTo,
    /// SystemVerilog's `|->`: an implication from a condition on one step.
    Triggers,
    /// Its `|=>`: the same, with the consequence a step later.
    TriggersNext,
}

const NEGATIONS: &[&str] = &["!", "~", "¬", "\\lnot", "\\neg"];

const PREFIX_SYMBOLS: &[(&[&str], Unary)] = &[
    (NEGATIONS, Unary::Not),
    (&["[]", "□", "◻", "⬜"], Unary::Globally),
    (&["<>", "◇", "⋄", "♢", "◊"], Unary::Finally),
    (&["○", "◯", "Ⓧ"], Unary::Next),
];

/// These are operators wherever a formula starts.
const PREFIX_LETTERS: &[(&[&str], Unary)] = &[
    (&["X"], Unary::Next),
    (&["F"], Unary::Finally),
    (&["G"], Unary::Globally),
    (&["Y"], Unary::Yesterday),
    (&["Z"], Unary::WeakYesterday),
    (&["O"], Unary::Once),
    (&["H"], Unary::Historically),
];

/// These are operators only before an operand, and elsewhere atoms.
const PREFIX_WORDS: &[(&[&str], Unary)] = &[
    (&["not", "NOT"], Unary::Not),
    (&["next", "wX", "nexttime", "s_nexttime"], Unary::Next),
    (&["eventually", "s_eventually"], Unary::Finally),
    (&["always"], Unary::Globally),
];

/// Longer spellings come before their beginnings.
const INFIX_SYMBOLS: &[(&[&str], Connective)] = &[
    (&["~>", "↝"], Connective::LeadsTo),
    (&["|->"], Connective::Triggers),
    (&["|=>"], Connective::TriggersNext),
    (&["<-->", "<->", "<=>", "↔", "⇔", "≡", "\\equiv"], Connective::Plain(Binary::Equivalent)),
    (&["-->", "->", "=>", "→", "⇒", "⟶", "⟹"], Connective::Plain(Binary::Implies)),
    (&["^", "⊕"], Connective::Plain(Binary::Xor)),
    (&["||", "|", "\\/", "∨", "∪", "\\lor"], Connective::Plain(Binary::Or)),
    (&["&&", "&", "/\\", "∧", "∩", "\\land"], Connective::Plain(Binary::And)),
];

/// The single letters and `xor` are reserved. The others are atoms where an operand is due.
const INFIX_WORDS: &[(&[&str], Binary)] = &[
    (&["U", "until", "stronguntil", "s_until"], Binary::Until),
    (&["W", "weakuntil"], Binary::WeakUntil),
    (&["R", "V", "release"], Binary::Release),
    (&["M"], Binary::StrongRelease),
    (&["S"], Binary::Since),
    (&["T"], Binary::Triggered),
    (&["xor"], Binary::Xor),
    (&["and", "AND"], Binary::And),
    (&["or", "OR"], Binary::Or),
    (&["implies", "THEN"], Binary::Implies),
    (&["equivalent", "iff", "IFF", "xnor"], Binary::Equivalent),
];

/// The entry that is spelt as the whole word.
fn whole<T: Copy>(table: &[(&[&str], T)], word: &str) -> Option<T> {
    table.iter().find(|(spellings, _)| spellings.contains(&word)).map(|&(_, meaning)| meaning)
}

/// The first entry that the text starts with, and the length of its spelling.
fn leading<T: Copy>(table: &[(&[&str], T)], text: &str) -> Option<(T, usize)> {
    table.iter().find_map(|&(spellings, meaning)| {
        let spelling = spellings.iter().find(|spelling| text.starts_with(**spelling))?;
        Some((meaning, spelling.len()))
    })
}

/// The symbol of a prefix operator that the text starts with, and its length.
pub fn prefix_symbol(text: &str) -> Option<(Unary, usize)> {
    leading(PREFIX_SYMBOLS, text).filter(|_| !text.starts_with("!=") && !text.starts_with("~>"))
}

/// The operator that the first letter of the word would be.
pub fn prefix_letter(word: &str) -> Option<Unary> {
    leading(PREFIX_LETTERS, word).map(|(operator, _)| operator)
}

/// The prefix operator that is spelt out as this word.
pub fn prefix_word(word: &str) -> Option<Unary> {
    whole(PREFIX_WORDS, word)
}

/// The symbol of a connective that the text starts with, and its length.
pub fn infix_symbol(text: &str) -> Option<(Connective, usize)> {
    leading(INFIX_SYMBOLS, text)
}

/// The infix operator that is spelt as this word.
pub fn infix_word(word: &str) -> Option<Binary> {
    whole(INFIX_WORDS, word)
}

/// The truth value that is spelt as this word or symbol.
pub fn constant(word: &str) -> Option<bool> {
    let is_among = |all: [&str; 3]| all.iter().any(|spelling| word.eq_ignore_ascii_case(spelling));
    if is_among(["true", "1", "⊤"]) {
        Some(true)
    } else {
        is_among(["false", "0", "⊥"]).then_some(false)
    }
}

/// Whether an identifier may hold the character.
pub fn is_identifier_part(character: char) -> bool {
    is_word_part(character) || character == '.'
}

/// Whether an identifier may start with the character.
pub fn is_identifier_start(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '_' | '.')
}

/// The identifier, number or constant symbol that the text starts with, cut off if it is long.
pub fn leading_word(text: &str) -> &str {
    if text.starts_with(['⊤', '⊥']) {
        return &text[..'⊤'.len_utf8()];
    }
    let mut characters = text.char_indices();
    let end = characters.find(|&(at, next)| at > LONGEST_PEEK || !is_identifier_part(next));
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

/// Whether the text starts like a formula, and not like something that continues one.
pub fn starts_operand(text: &str) -> bool {
    let word = leading_word(text);
    if !word.is_empty() {
        return infix_word(word).is_none() && !["in", "inside", "mod"].contains(&word);
    }
    let is_negative = text.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_numeric));
    is_negative
        || prefix_symbol(text).is_some()
        || text.starts_with(['(', '"', '{', '@', '$', '`', '∀', '∃'])
        || ["\\A", "\\E", "\\forall", "\\exists", "##"].iter().any(|start| text.starts_with(start))
}
