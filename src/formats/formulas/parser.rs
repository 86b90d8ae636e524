//! The operators of formulas: which one comes next in the text, and what it means.

use super::builder::{Builder, Subformula};
use super::foreign;
use super::infix::{self, Binding, Grammar};
use super::operands::Operands;
use super::precedence::{Infix, Prefix};
use super::quantifiers::{self, Bindings};
use super::remarks::Remarks;
use super::spellings::{self, Connective};
use super::syntax::{LtlSyntax, Scope};
use super::windows::Windows;
use crate::base::error::{Error, Result};
use crate::formats::brackets::Brackets;
use crate::formats::cursor::Cursor;
use crate::formats::expressions::parser::continues_value;
use crate::formats::expressions::tree::Quantifier;
use crate::model::Named;
use crate::model::formula::{Binary, Formula, Unary};

/// Quantifiers are written out, up to so many bytes of their bodies in one formula.
const MOST_UNFOLDED_BYTES: usize = 10_000_000;
/// What each reading of a body counts as, beside its length.
const BYTES_PER_INSTANCE: usize = 100;
/// The parser recurses once for each name that a quantifier binds.
const MOST_BOUND_NAMES: usize = 32;

/// Reads the formula that is all that the cursor has left.
pub fn parse(
    mut cursor: Cursor,
    syntax: LtlSyntax,
    scope: Scope,
    warnings: &mut Vec<String>,
) -> Result<Named<Formula>> {
    let text = cursor.rest();
    let operands = Operands {
        scope,
        syntax,
        brackets: Brackets::of(text),
        bindings: Bindings::default(),
        free_comparison: None,
    };
    let mut parser = Parser {
        remarks: Remarks::new(cursor.clone()),
        cursor,
        operands,
        builder: Builder::default(),
        last_atom: text,
        windows: Windows::default(),
        unfolded_bytes: 0,
    };
    let root = parser.whole()?;
    let formula = parser.builder.finish(root);
    parser.remarks.on_atoms(&formula.names, scope, parser.operands.free_comparison);
    warnings.extend(parser.remarks.finish());
    Ok(formula)
}

struct Parser<'a, 'text> {
    cursor: Cursor<'text>,
    operands: Operands<'a, 'text>,
    builder: Builder,
    remarks: Remarks<'text>,
    /// The text from the latest atom on.
    last_atom: &'text str,
    windows: Windows,
    unfolded_bytes: usize,
}

impl<'text> Parser<'_, 'text> {
    /// Reads to the end. The formula may stand as in its model: in `ltl name { }`, or after `LTLSPEC`.
    fn whole(&mut self) -> Result<Subformula> {
        let mut ahead = self.cursor.clone();
        let keyword = ahead.word();
        let is_block = keyword == "ltl" && {
            ahead.word();
            ahead.eat("{")
        };
        if is_block || keyword == "LTLSPEC" && spellings::starts_operand(ahead.rest()) {
            self.cursor = ahead;
        }
        let root = infix::parse(self)?;
        if self.cursor.rest().strip_prefix(';').is_some_and(|rest| ["", "}"].contains(&rest.trim()))
        {
            self.cursor.take(1);
        }
        if is_block && !self.cursor.eat("}") {
            return Err(self.expected("an operator or `}`"));
        }
        if self.cursor.is_done() { Ok(root) } else { Err(self.expected("an operator")) }
    }

    /// The prefix operator that the text starts with, and the length of its spelling.
    fn leading_prefix(&self, text: &str) -> Option<(Unary, usize)> {
        if let Some(symbol) = spellings::prefix_symbol(text) {
            return Some(symbol);
        }
        let word = spellings::leading_word(text);
        let after = text[word.len()..].trim_start();
        if let Some(operator) = spellings::prefix_word(word) {
            return spellings::starts_operand(after).then_some((operator, word.len()));
        }
        let operator = spellings::prefix_letter(word)?;
        let is_operator = if word.len() == 1 {
            !self.is_letter_a_name(word, after, is_future(operator))
        } else {
            self.operands.syntax == LtlSyntax::Spot
                && is_future(operator)
                && !word[1..].starts_with(|next: char| next.is_ascii_digit())
                && spellings::constant(word).is_none()
                && !self.operands.scope.knows(word)
        };
        is_operator.then_some((operator, 1))
    }

    /// Whether the letter of an operator names a variable, as in `X = 1` and `Y[2] & a`.
    fn is_letter_a_name(&self, letter: &str, after: &str, takes_window: bool) -> bool {
        let index = after.strip_prefix('[').filter(|inside| !inside.starts_with(']'));
        let past_index = index.and_then(|inside| inside.split_once(']'));
        if past_index.is_some_and(|(_, rest)| rest.starts_with('_')) {
            return false;
        }
        let next = past_index.map_or(after, |(_, rest)| rest.trim_start());
        let is_compared = continues_value(next)
            && next.starts_with(['=', '!', '<', '>'])
            && !next.starts_with("<<");
        !spellings::starts_operand(next)
            && (is_compared
                || self.operands.scope.knows(letter)
                || past_index.is_some() && !takes_window)
    }

    /// Reads the body of a quantifier once for each choice of values for the names.
    fn quantified(
        &mut self,
        junction: Binary,
        names: &[(&'text str, Vec<String>)],
    ) -> Result<Subformula> {
        let Some(((name, values), inner_names)) = names.split_first() else {
            let start = self.cursor.rest();
            let body = infix::parse(self)?;
            self.unfolded_bytes += BYTES_PER_INSTANCE + self.cursor.since(start).len();
            return Ok(body);
        };
        let body_start = self.cursor.clone();
        let mut whole = None;
        for value in values {
            self.cursor = body_start.clone();
            if self.unfolded_bytes > MOST_UNFOLDED_BYTES
                || self.operands.bindings.0.len() >= MOST_BOUND_NAMES
            {
                return Err(self.cursor.error("the quantifiers nest too deep or range too far"));
            }
            self.operands.bindings.0.push((name, self.operands.bindings.applied_to(value)));
            let instance = self.quantified(junction, inner_names)?;
            self.operands.bindings.0.pop();
            whole = Some(match whole {
                Some(earlier) => self.builder.binary(junction, earlier, instance),
                None => instance,
            });
        }
        whole.ok_or_else(|| self.cursor.error("this quantifier has an empty set"))
    }

    /// The connective that the text starts with, and the length of its spelling.
    fn leading_infix(&self, text: &str) -> Option<(Connective, usize)> {
        let word = spellings::leading_word(text);
        if let Some(operator) = spellings::infix_word(word) {
            return Some((Connective::Plain(operator), word.len()));
        }
        // No atom can follow another, so Spot reads `a Ub` as `a U b`.
        let is_glued = self.operands.syntax == LtlSyntax::Spot
            && word.starts_with(['U', 'W', 'R', 'V', 'M'])
            && !self.operands.scope.knows(word);
        if is_glued {
            return spellings::infix_word(&word[..1]).map(|letter| (Connective::Plain(letter), 1));
        }
        spellings::infix_symbol(text)
    }
}

/// Whether the operator speaks of later steps.
fn is_future(operator: Unary) -> bool {
    matches!(operator, Unary::Next | Unary::Finally | Unary::Globally)
}

impl<'text> Grammar for Parser<'_, 'text> {
    type Value = Subformula;
    type Prefix = Prefix<'text>;
    type Infix = Infix<'text>;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        let rest = self.cursor.rest();
        Ok(match bracket {
            b'(' => !self.operands.is_bracketed_value(rest) && self.cursor.eat("("),
            _ => self.cursor.eat(")"),
        })
    }

    fn prefix(&mut self) -> Result<Option<Prefix<'text>>> {
        let rest = self.cursor.rest();
        if rest.starts_with("##") {
            let spelling = self.cursor.take("##".len());
            let window = Some(self.windows.delay(&mut self.cursor)?);
            return Ok(Some(Prefix { operator: Unary::Finally, window, spelling }));
        }
        let Some((operator, length)) = self.leading_prefix(rest) else { return Ok(None) };
        let spelling = self.cursor.take(length);
        if spelling == "next" && self.operands.is_bracketed_value(self.cursor.rest()) {
            let cause = "a comparison speaks of one step, so `next` cannot be used in it";
            return Err(self.cursor.error_at(spelling, cause));
        }
        let takes_window = ["X", "F", "G"].contains(&spelling);
        let window =
            if takes_window { self.windows.read(&mut self.cursor, operator)? } else { None };
        self.remarks.on_operator(spelling);
        Ok(Some(Prefix { operator, window, spelling }))
    }

    fn operand(&mut self) -> Result<Subformula> {
        self.last_atom = self.cursor.rest();
        if let Some(head) = quantifiers::head(&mut self.cursor)? {
            let is_universal = head.quantifier == Quantifier::All;
            return self
                .quantified(if is_universal { Binary::And } else { Binary::Or }, &head.names);
        }
        let guard = self.operands.read(&mut self.cursor, &mut self.builder.atoms)?;
        self.remarks.on_operand(self.cursor.since(self.last_atom));
        Ok(self.builder.now(guard))
    }

    fn infix(&mut self) -> Result<Option<(Infix<'text>, Binding)>> {
        let rest = self.cursor.rest();
        let Some((connective, length)) = self.leading_infix(rest) else { return Ok(None) };
        let infix = Infix { connective, spelling: self.cursor.take(length) };
        self.remarks.on_operator(infix.spelling);
        Ok(Some((infix, infix.binding(self.operands.syntax))))
    }

    fn apply_prefix(&mut self, prefix: Prefix<'text>, operand: Subformula) -> Result<Subformula> {
        Ok(match prefix.window {
            Some(window) => self.builder.within(prefix.operator, window, operand),
            None => self.builder.unary(prefix.operator, operand),
        })
    }

    fn apply_infix(
        &mut self,
        infix: Infix<'text>,
        left: Subformula,
        right: Subformula,
    ) -> Result<Subformula> {
        let builder = &mut self.builder;
        Ok(match infix.connective {
            Connective::Plain(operator) => builder.binary(operator, left, right),
            Connective::LeadsTo => {
                let later = builder.unary(Unary::Finally, right);
                let response = builder.binary(Binary::Implies, left, later);
                builder.unary(Unary::Globally, response)
            }
            _ if builder.guard_of(left).is_none() => {
                let cause = "before this must stand a condition on one step; `always` needs brackets, as in `always (a |-> b)`";
                return Err(self.cursor.error_at(infix.spelling, cause));
            }
            Connective::Triggers => builder.binary(Binary::Implies, left, right),
            Connective::TriggersNext => {
                let later = builder.unary(Unary::Next, right);
                builder.binary(Binary::Implies, left, later)
            }
        })
    }

    fn expected(&mut self, what: &str) -> Error {
        foreign::expected(&mut self.cursor, what, self.last_atom)
    }

    fn strength(prefix: &Prefix<'text>) -> u8 {
        prefix.strength()
    }

    fn prefix_meets(&mut self, earlier: &Prefix<'text>, later: &Infix<'text>) {
        self.remarks.on_prefix_meeting(earlier, later, self.operands.syntax);
    }

    fn infix_meets(&mut self, earlier: &Infix<'text>, later: &Infix<'text>, is_adjacent: bool) {
        self.remarks.on_infix_meeting(earlier, later, is_adjacent, self.operands.syntax);
    }
}
