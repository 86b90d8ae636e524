//! Messages for what is not a formula here: features of other logics, and names without quotes.

use super::spellings::{self, leading_word};
use crate::base::error::Error;
use crate::base::text::{abridged, quoted};
use crate::formats::cursor::Cursor;

const REGULAR_EXPRESSIONS: &str = "regular expressions and sequences, as in PSL and SystemVerilog, are not supported; Spot's `ltl2tgba` turns PSL into an automaton that can be given as a file";
const CTL: &str = "this is CTL, and formulas are LTL: without the path quantifier, `AG AF p` is `G F p`; `E` has no counterpart";
const ACTIONS: &str = "TLA+'s actions cannot be used in a formula; give the specification itself (Spec.tla) with --property, or name a step as \"@Action\"";
const FAIRNESS: &str =
    "fairness is no part of a formula here; give it with --weak-fair or --strong-fair";
const ASSERTION: &str = "give only the property of a SystemVerilog assertion, without `assert property`, its clock and `disable iff`";
const BULLETS: &str =
    "TLA+'s bulleted lists are not supported; put the connective between bracketed items";
const FIRST_ORDER: &str = "BLACK's first-order quantifiers are not supported";
const UNSUPPORTED_TLA: &str = "TLA+'s `-+->`, `\\AA` and `\\EE` are not supported";

/// What another logic has at the start of the text, where an operand is due.
pub fn operand(text: &str) -> Option<&'static str> {
    let word = leading_word(text);
    let after = text[word.len()..].trim_start();
    let has_operand = || spellings::starts_operand(after);
    let is_subscripted =
        |opening, closing| text.starts_with(opening) && abridged(text, 200).contains(closing);
    Some(match word {
        "AG" | "AF" | "AX" | "EG" | "EF" | "EX" if has_operand() => CTL,
        "A" | "E" if after.starts_with("[]") || after.starts_with("<>") => CTL,
        "ENABLED" | "UNCHANGED" if has_operand() || after.starts_with("<<") => ACTIONS,
        "assert" | "assume" | "cover" if after.starts_with("property") => ASSERTION,
        "disable" if leading_word(after) == "iff" => ASSERTION,
        "exists" | "forall" if has_operand() => FIRST_ORDER,
        "first_match" if after.starts_with('(') => REGULAR_EXPRESSIONS,
        _ if (word.starts_with("WF_") || word.starts_with("SF_"))
            && (after.starts_with('(') || after.starts_with("<<")) =>
        {
            FAIRNESS
        }
        _ if !word.is_empty() => return repetition(after),
        _ if text.starts_with("/\\") || text.starts_with("\\/") => BULLETS,
        _ if text.starts_with("@(") => ASSERTION,
        _ if is_subscripted("[", "]_") || is_subscripted("<<", ">>_") => ACTIONS,
        _ if text.starts_with("\\AA") || text.starts_with("\\EE") => UNSUPPORTED_TLA,
        _ => return None,
    })
}

/// PSL's `[*2]`, `[+]`, `[=2]` or `[->]`, at the start of the text.
fn repetition(text: &str) -> Option<&'static str> {
    let is_one = ["[*", "[+]", "[=", "[->"].iter().any(|start| text.starts_with(start));
    is_one.then_some(REGULAR_EXPRESSIONS)
}

/// What another logic has at the start of the text, where the formula cannot go on.
fn continuation(text: &str) -> Option<&'static str> {
    if text.starts_with("-+->") {
        Some(UNSUPPORTED_TLA)
    } else if ["##", "<>->", "<>=>", "[]->", "[]=>"].iter().any(|start| text.starts_with(start))
        || ["throughout", "within", "intersect"].contains(&leading_word(text))
    {
        Some(REGULAR_EXPRESSIONS)
    } else {
        repetition(text)
    }
}

/// The error for braces that are no set.
pub fn braces(cursor: &mut Cursor) -> Error {
    cursor.error(format!("{REGULAR_EXPRESSIONS}. A name goes in double quotes, not in braces"))
}

/// The error where `what` is expected and missing. `atom` is the text from the last atom on.
pub fn expected(cursor: &mut Cursor, what: &str, atom: &str) -> Error {
    let rest = cursor.rest();
    if let Some(cause) = continuation(rest) {
        return cursor.error(cause);
    }
    let error = cursor.expected(what);
    if rest.is_empty() || rest.starts_with(')') { error } else { with_quotes(error, atom) }
}

/// Adds to an error that the text up to the next connective could be one atom in quotes.
pub fn with_quotes(error: Error, text: &str) -> Error {
    let name = up_to_connective(&abridged(text, 60)).trim().to_owned();
    if name.is_empty() || name.starts_with('"') {
        return error
            .with_advice("a whole atom goes in double quotes, with `\\\"` for those in it");
    }
    error.with_advice(&format!("if `{name}` is one atom, write it in quotes: {}", quoted(&name)))
}

/// The text before the first connective or closing bracket that is outside its own brackets.
pub fn up_to_connective(text: &str) -> &str {
    let mut depth = 0usize;
    for (at, character) in text.char_indices() {
        let is_word = character.is_whitespace()
            && spellings::infix_word(leading_word(text[at..].trim_start())).is_some();
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth > 0 => depth -= 1,
            ')' => return &text[..at],
            _ if depth == 0 && (is_word || spellings::infix_symbol(&text[at..]).is_some()) => {
                return &text[..at];
            }
            _ => {}
        }
    }
    text
}
