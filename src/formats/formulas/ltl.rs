//! Formulas, and the Boolean expressions that letters and guards are written in.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::base::{Numbering, number, number_name};
use crate::formats::cursor::{Cursor, is_word_part};
use crate::formats::formulas::infix::{self, Binding, Grammar};
use crate::formats::input::extension;
use crate::model::Named;
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::{Guard, Logic};

/// `X[n]`, `F[n:m]` and `G[n:m]` are written out, up to so many steps in one formula.
const MOST_UNFOLDED_STEPS: u32 = 1_000_000;

/// How identifiers in formulas are split.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LtlSyntax {
    /// `GFa` is `G F a`, unless a system has that very proposition. A file has one formula a line.
    Spot,
    /// Identifiers are whole words, and a file is one formula. The default for `.pltl` files.
    Words,
}

#[derive(Clone, Debug)]
pub struct FormulaText {
    name: Arc<str>,
    text: Arc<str>,
    span: Range<usize>,
    syntax: LtlSyntax,
}

impl FormulaText {
    pub fn new(name: &str, text: &str, syntax: LtlSyntax) -> Self {
        Self { name: name.into(), text: text.into(), span: 0..text.len(), syntax }
    }

    pub fn of_file(name: &str, text: String, syntax: Option<LtlSyntax>) -> Vec<Self> {
        let usual = if extension(name) == "pltl" { LtlSyntax::Words } else { LtlSyntax::Spot };
        let whole = Self::new(name, &text, syntax.unwrap_or(usual));
        if whole.syntax == LtlSyntax::Words {
            return vec![whole];
        }
        let file = Cursor::new(name, &text);
        let lines =
            text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        lines
            .map(|line| Self {
                span: file.offset_of(line)..file.offset_of(line) + line.len(),
                ..whole.clone()
            })
            .collect()
    }

    pub fn source(&self) -> &str {
        &self.text[self.span.clone()]
    }

    /// A cursor over the formula, whose errors name its file or option and its place there.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::new(&self.name, &self.text).over(self.source())
    }

    /// The name of the file or option, its whole text, and where in that the formula stands.
    pub fn origin(&self) -> (&str, &str, Range<usize>) {
        (&self.name, &self.text, self.span.clone())
    }

    /// `is_known` says whether a system has a proposition of that name.
    pub fn parse(&self, is_known: &dyn Fn(&str) -> bool) -> Result<Named<Formula>> {
        let mut cursor = self.cursor();
        let mut atoms = Atoms::default();
        let mut parser = Parser {
            cursor: &mut cursor,
            atoms: &mut atoms,
            syntax: Some(self.syntax),
            is_known,
            nodes: Numbering::default(),
            unfolded: 0,
        };
        let root = infix::parse(&mut parser)?;
        let content = Formula { nodes: parser.nodes.into_iter().collect(), root };
        cursor.expect_end("an operator")?;
        Ok(atoms.named(content))
    }
}

/// Names, and guards over them.
#[derive(Default)]
pub struct Atoms {
    pub logic: Logic,
    pub names: Numbering<String>,
    /// Names that abbreviate guards.
    pub definitions: rustc_hash::FxHashMap<String, Guard>,
}

impl Atoms {
    pub fn atom(&mut self, name: &str) -> Guard {
        self.definitions
            .get(name)
            .copied()
            .unwrap_or_else(|| self.logic.variable(number_name(&mut self.names, name)))
    }

    /// Reads a Boolean expression, in which no letter is a temporal operator.
    pub fn expression(&mut self, cursor: &mut Cursor) -> Result<Guard> {
        let mut parser = Parser {
            cursor,
            atoms: self,
            syntax: None,
            is_known: &|_| false,
            nodes: Numbering::default(),
            unfolded: 0,
        };
        let root = infix::parse(&mut parser)?;
        parser
            .guard_of(root)
            .ok_or_else(|| parser.cursor.error("temporal operators cannot be used here"))
    }

    pub fn named<T>(self, content: T) -> Named<T> {
        Named { logic: self.logic, names: self.names.into_iter().collect(), content }
    }
}

const PREFIX_SYMBOLS: &[(&str, Unary)] = &[
    ("!", Unary::Not),
    ("~", Unary::Not),
    ("¬", Unary::Not),
    ("[]", Unary::Globally),
    ("□", Unary::Globally),
    ("◻", Unary::Globally),
    ("⬜", Unary::Globally),
    ("<>", Unary::Finally),
    ("◇", Unary::Finally),
    ("⋄", Unary::Finally),
    ("♢", Unary::Finally),
    ("◊", Unary::Finally),
    ("○", Unary::Next),
    ("◯", Unary::Next),
];

const PREFIX_WORDS: &[(&str, Unary)] = &[
    ("X", Unary::Next),
    ("F", Unary::Finally),
    ("G", Unary::Globally),
    ("Y", Unary::Yesterday),
    ("Z", Unary::WeakYesterday),
    ("O", Unary::Once),
    ("H", Unary::Historically),
];

/// Longer spellings come before their beginnings.
const INFIX_SYMBOLS: &[(&[&str], Binary)] = &[
    (&["<-->", "<->", "<=>", "↔", "⇔"], Binary::Equivalent),
    (&["-->", "->", "=>", "→", "⇒", "⟶", "⟹"], Binary::Implies),
    (&["^", "⊕"], Binary::Xor),
    (&["||", "|", "\\/", "∨", "∪"], Binary::Or),
    (&["&&", "&", "/\\", "∧", "∩"], Binary::And),
];

const INFIX_WORDS: &[(&str, Binary)] = &[
    ("U", Binary::Until),
    ("W", Binary::WeakUntil),
    ("R", Binary::Release),
    ("V", Binary::Release),
    ("M", Binary::StrongRelease),
    ("S", Binary::Since),
    ("T", Binary::Triggered),
];

/// The first and last step of `X[n]`, `F[n:m]` or `G[n:m]`; no last step means for ever.
type Window = (u32, Option<u32>);

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    atoms: &'a mut Atoms,
    /// `None` if there are no temporal operators.
    syntax: Option<LtlSyntax>,
    is_known: &'a dyn Fn(&str) -> bool,
    nodes: Numbering<Node>,
    unfolded: u32,
}

fn is_identifier_part(character: char) -> bool {
    is_word_part(character) || character == '.'
}

fn constant(word: &str) -> Option<bool> {
    let spelt =
        |spellings: [&str; 2]| spellings.iter().any(|spelling| word.eq_ignore_ascii_case(spelling));
    if spelt(["true", "1"]) { Some(true) } else { spelt(["false", "0"]).then_some(false) }
}

impl<'text> Parser<'_, 'text> {
    /// The next identifier, cut off where no operator or known name can be that long.
    fn peek_word(&mut self) -> &'text str {
        let rest = self.cursor.rest();
        let end =
            rest.char_indices().find(|&(at, character)| at > 256 || !is_identifier_part(character));
        &rest[..end.map_or(rest.len(), |(at, _)| at)]
    }

    fn guard_of(&self, node: u32) -> Option<Guard> {
        if let Node::Now(guard) = self.nodes[node as usize] { Some(guard) } else { None }
    }

    fn window(&mut self, operator: Unary) -> Result<Option<Window>> {
        let mut ahead = self.cursor.clone();
        if !(ahead.eat("[")
            && ahead.rest().starts_with(|character: char| character.is_ascii_digit()))
        {
            return Ok(None);
        }
        let opening = self.cursor.take(1);
        let first = self.cursor.number("a number of steps")?;
        let mut last = Some(first);
        if operator != Unary::Next
            && [":", "..", ","].iter().any(|separator| self.cursor.eat(separator))
        {
            let is_open = self.cursor.eat("$") || self.cursor.rest().starts_with(']');
            last = if is_open { None } else { Some(self.cursor.number("a number of steps")?) };
        }
        self.cursor.expect("]")?;
        self.unfolded = self.unfolded.saturating_add(last.unwrap_or(first));
        if last.is_some_and(|last| last < first) {
            return Err(self.cursor.error_at(opening, "this range ends before it starts"));
        } else if self.unfolded > MOST_UNFOLDED_STEPS {
            return Err(self.cursor.error_at(
                opening,
                format!("the ranges add up to more than {MOST_UNFOLDED_STEPS} steps, the limit"),
            ));
        }
        Ok(Some((first, last)))
    }

    fn unary(&mut self, operator: Unary, operand: u32) -> u32 {
        let node = match (operator, self.guard_of(operand)) {
            (Unary::Not, Some(guard)) => Node::Now(!guard),
            _ => Node::Unary(operator, operand),
        };
        number(&mut self.nodes, node)
    }
}

impl Grammar for Parser<'_, '_> {
    type Value = u32;
    type Prefix = (Unary, Option<Window>);
    type Infix = Binary;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        Ok(self.cursor.eat(if bracket == b'(' { "(" } else { ")" }))
    }

    fn prefix(&mut self) -> Result<Option<Self::Prefix>> {
        if let Some(&(_, operator)) =
            PREFIX_SYMBOLS.iter().find(|(symbol, _)| self.cursor.eat(symbol))
        {
            return Ok(Some((operator, None)));
        }
        let word = self.peek_word();
        let Some(&(letter, operator)) =
            PREFIX_WORDS.iter().find(|(letter, _)| word.starts_with(letter))
        else {
            return Ok(None);
        };
        let is_future = matches!(operator, Unary::Next | Unary::Finally | Unary::Globally);
        let is_atom = || {
            word[1..].starts_with(|next: char| next.is_ascii_digit())
                || constant(word).is_some()
                || (self.is_known)(word)
        };
        match self.syntax {
            Some(_) if word == letter => {}
            Some(LtlSyntax::Spot) if is_future && !is_atom() => {}
            _ => return Ok(None),
        }
        self.cursor.take(1);
        Ok(Some((operator, if is_future { self.window(operator)? } else { None })))
    }

    fn operand(&mut self) -> Result<u32> {
        let word = self.peek_word();
        let is_operator = word == "xor"
            || self.syntax.is_some() && INFIX_WORDS.iter().any(|(letter, _)| word == *letter);
        let guard = if let Some(name) = self.cursor.string()? {
            self.atoms.atom(&name)
        } else if let Some(value) = constant(word) {
            self.cursor.take(word.len());
            Guard::constant(value)
        } else if let Some(value) = ["⊥", "⊤"].iter().position(|symbol| self.cursor.eat(symbol))
        {
            Guard::constant(value == 1)
        } else if is_operator
            || !word.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '.'))
        {
            return Err(self.cursor.expected("an atom or `(`"));
        } else {
            self.atoms.atom(self.cursor.take_while(is_identifier_part))
        };
        Ok(number(&mut self.nodes, Node::Now(guard)))
    }

    fn infix(&mut self) -> Result<Option<(Binary, Binding)>> {
        let word = self.peek_word();
        let temporal = INFIX_WORDS.iter().filter(|_| self.syntax.is_some());
        let operator =
            match temporal.chain(&[("xor", Binary::Xor)]).find(|(spelling, _)| word == *spelling) {
                Some(&(spelling, operator)) => self.cursor.eat(spelling).then_some(operator),
                None => INFIX_SYMBOLS
                    .iter()
                    .find(|(symbols, _)| symbols.iter().any(|symbol| self.cursor.eat(symbol)))
                    .map(|&(_, operator)| operator),
            };
        Ok(operator.map(|operator| {
            (
                operator,
                match operator {
                    Binary::Implies | Binary::Equivalent => Binding::right(1),
                    Binary::Xor => Binding::left(2),
                    Binary::Or => Binding::left(3),
                    Binary::And => Binding::left(4),
                    _ => Binding::right(5),
                },
            )
        }))
    }

    fn apply_prefix(&mut self, (operator, window): Self::Prefix, operand: u32) -> Result<u32> {
        let Some((first, last)) = window else { return Ok(self.unary(operator, operand)) };
        let mut node = if last.is_some() { operand } else { self.unary(operator, operand) };
        for _ in first..last.unwrap_or(first) {
            let later = self.unary(Unary::Next, node);
            node = self.apply_infix(
                if operator == Unary::Finally { Binary::Or } else { Binary::And },
                operand,
                later,
            )?;
        }
        Ok((0..first).fold(node, |node, _| self.unary(Unary::Next, node)))
    }

    fn apply_infix(&mut self, operator: Binary, left: u32, right: u32) -> Result<u32> {
        let guards = self.guard_of(left).zip(self.guard_of(right));
        let logic = &mut self.atoms.logic;
        let node = match (operator, guards) {
            (Binary::And, Some((a, b))) => Node::Now(logic.and(a, b)),
            (Binary::Or, Some((a, b))) => Node::Now(logic.or(a, b)),
            (Binary::Implies, Some((a, b))) => Node::Now(logic.or(!a, b)),
            (Binary::Equivalent, Some((a, b))) => Node::Now(logic.equal(a, b)),
            (Binary::Xor, Some((a, b))) => Node::Now(!logic.equal(a, b)),
            _ => Node::Binary(operator, left, right),
        };
        Ok(number(&mut self.nodes, node))
    }

    fn expected(&mut self, what: &str) -> Error {
        self.cursor.expected(what)
    }
}
