//! Reads the header and the body of one automaton.

use rustc_hash::FxHashMap;

use super::expressions::{Labels, Range, Sets};
use super::lexer::{Lexer, Token};
use super::states::States;
use crate::base::bits::Marks;
use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Mark, State, Variable};
use crate::formats::formulas::infix;
use crate::formats::{Content, Item, MOST_ITEMS, MOST_PROPOSITIONS};
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::logic::Guard;

/// Labels repeat, so their texts are remembered, up to so many.
const MOST_REMEMBERED_LABELS: usize = 1 << 18;

const ALPHABET: &str = "`Alphabet:` is a proposal for HOA 1.1 that is not supported; use `AP:`, or the BA format for letters that are symbols";

/// Reads from `HOA:` up to `--END--`, which stays the current token.
pub fn read(lexer: &mut Lexer) -> Result<Item> {
    let mut parser = Parser::default();
    let acceptance = parser.headers(lexer)?;
    lexer.advance()?;
    while lexer.text() == b"State:" {
        parser.state(lexer)?;
    }
    if lexer.token != Token::End {
        return Err(lexer.expected("an edge, `State:` or `--END--`"));
    }
    Ok(parser.into_item(acceptance))
}

#[cold]
fn too_many(lexer: &Lexer) -> Error {
    lexer.error(format!("there are more than {MOST_ITEMS} states or edges, the limit"))
}

/// What has been read of an automaton.
#[derive(Default)]
struct Parser {
    labels: Labels,
    known_labels: FxHashMap<Box<[u8]>, Guard>,
    /// The text of the latest label. The edges of a system's state mostly have the same.
    last_label: Vec<u8>,
    last_guard: Option<Guard>,
    sets: Sets,
    /// The marks of an edge that is in no set.
    complements: Marks,
    state_range: Range,
    states: States,
    state_names: FxHashMap<State, String>,
    names: Vec<String>,
    acceptance: Option<Acceptance>,
    title: Option<String>,
    warnings: Vec<String>,
}

/// What a `State:` line says, and hands on to the edges.
struct Source {
    /// Its number in the file.
    written: u32,
    label: Option<Guard>,
    marks: Marks,
}

impl Parser {
    /// Reads up to `--BODY--`, and gives the acceptance condition.
    fn headers(&mut self, lexer: &mut Lexer) -> Result<Acceptance> {
        if lexer.text() != b"HOA:" {
            return Err(lexer.error(format!(
                "expected `HOA:`, the start of that format, but found `{}`",
                lexer.shown()
            )));
        }
        lexer.advance()?;
        if lexer.text() != b"v1" && !lexer.text().starts_with(b"v1.") {
            return Err(lexer.expected("the version `v1`"));
        }
        lexer.advance()?;
        while lexer.token == Token::Header {
            self.header(lexer)?;
        }
        if lexer.token != Token::Body {
            return Err(lexer.expected("a header or `--BODY--`"));
        }
        let acceptance =
            self.acceptance.take().ok_or_else(|| lexer.error("the header has no `Acceptance:`"))?;
        self.labels.propositions.settle(0, lexer, "a proposition")?;
        self.state_range.settle(u32::MAX, lexer, "a state")?;
        for (mark, &(_, is_complement)) in
            Mark::first(self.sets.marks.len()).zip(self.sets.marks.values())
        {
            if is_complement {
                self.complements.insert(mark);
            }
        }
        Ok(acceptance)
    }

    /// The automaton, with the numbers and names that the file gives its states and sets.
    fn into_item(self, acceptance: Acceptance) -> Item {
        let mut automaton = self.states.finish(acceptance);
        automaton.labels.states = self.state_names;
        let set_name = |&(set, is_complement): &(u32, bool)| {
            format!("{}{set}", if is_complement { "!" } else { "" })
        };
        automaton.labels.marks = self.sets.marks.values().map(set_name).collect();
        let named = Named { logic: self.labels.logic, names: self.names, content: automaton };
        Item { content: Content::Automaton(named), title: self.title, warnings: self.warnings }
    }

    /// Reads one header. One that is unknown is passed over.
    fn header(&mut self, lexer: &mut Lexer) -> Result<()> {
        let header = lexer.shown();
        let repeats = match &*header {
            "States:" => self.state_range.count.is_some(),
            "AP:" => self.labels.propositions.count.is_some(),
            "Acceptance:" => self.acceptance.is_some(),
            "HOA:" | "State:" => return Err(lexer.expected("a header or `--BODY--`")),
            "Alphabet:" => return Err(lexer.error(ALPHABET)),
            _ => false,
        };
        if repeats {
            return Err(lexer.error(format!("`{header}` comes twice")));
        }
        lexer.advance()?;
        match &*header {
            "States:" => self.state_range.count = Some(lexer.take_number("the number of states")?),
            "Start:" => {
                let first = self.take_state(lexer)?;
                let members = self.members(first, lexer)?;
                self.states.start(&members);
            }
            "AP:" => self.propositions(lexer)?,
            "Alias:" => self.alias(lexer)?,
            "Acceptance:" => {
                self.sets.numbers.count = Some(lexer.take_number("the number of acceptance sets")?);
                self.acceptance = Some(infix::parse(&mut (lexer, &mut self.sets))?.0);
            }
            "name:" => self.title = lexer.take_string()?,
            _ => {
                if header.starts_with(|first: char| first.is_ascii_uppercase()) {
                    self.warnings.push(format!("{}: the header `{header}` is unknown and ignored, though it may change the meaning", lexer.name));
                }
                while !matches!(
                    lexer.token,
                    Token::Header | Token::Body | Token::End | Token::Abort | Token::EndOfFile
                ) {
                    lexer.advance()?;
                }
            }
        }
        Ok(())
    }

    /// Reads what follows `AP:`.
    fn propositions(&mut self, lexer: &mut Lexer) -> Result<()> {
        let count = lexer.number("the number of propositions")?;
        let place = lexer.place();
        if count as usize > MOST_PROPOSITIONS {
            return Err(lexer.error(format!(
                "{count} propositions are more than {MOST_PROPOSITIONS}, the limit"
            )));
        }
        lexer.advance()?;
        while let Some(name) = lexer.take_string()? {
            self.names.push(name);
        }
        if self.names.len() != count as usize {
            return Err(Error::at(
                &lexer.name,
                place,
                format!("`AP:` declares {count} propositions, but names {}", self.names.len()),
            ));
        }
        self.labels.propositions.count = Some(count);
        Ok(())
    }

    /// Reads what follows `Alias:`.
    fn alias(&mut self, lexer: &mut Lexer) -> Result<()> {
        if lexer.token != Token::Alias {
            return Err(lexer.expected("the name of an alias, such as `@a`"));
        } else if self.labels.aliases.contains_key(lexer.text()) {
            return Err(lexer.error(format!("the alias {} is defined twice", lexer.shown())));
        }
        let name = lexer.text().to_vec();
        lexer.advance()?;
        let guard = infix::parse(&mut (lexer, &mut self.labels))?;
        self.labels.aliases.insert(name, guard);
        Ok(())
    }

    /// Reads the number of a state.
    #[inline]
    fn take_state(&mut self, lexer: &mut Lexer) -> Result<u32> {
        if self.states.size() >= MOST_ITEMS {
            return Err(too_many(lexer));
        }
        self.state_range.take(lexer, "a state")
    }

    /// The first state, and those that follow it with `&` between them.
    fn members(&mut self, first: u32, lexer: &mut Lexer) -> Result<Vec<u32>> {
        let mut members = vec![first];
        while lexer.eat(Token::Symbol(b'&'))? {
            if members.len() >= MOST_ITEMS {
                return Err(too_many(lexer));
            }
            members.push(self.take_state(lexer)?);
        }
        Ok(members)
    }

    /// Reads a label if one comes next. A text that was seen before is not parsed again.
    fn label(&mut self, lexer: &mut Lexer) -> Result<Option<Guard>> {
        if lexer.token != Token::Symbol(b'[') {
            return Ok(None);
        } else if self.last_guard.is_some() && lexer.has_label(&self.last_label) {
            return lexer.skip_label(self.last_label.len()).map(|()| self.last_guard);
        }
        let text = lexer.label_text();
        let is_whole = text.is_some();
        self.last_label.clear();
        self.last_label.extend_from_slice(text.unwrap_or_default());
        if let Some(&guard) = text.and_then(|text| self.known_labels.get(text)) {
            self.last_guard = Some(guard);
            return lexer.skip_label(self.last_label.len()).map(|()| Some(guard));
        }
        lexer.advance()?;
        let guard = infix::parse(&mut (&mut *lexer, &mut self.labels))?;
        self.last_guard = is_whole.then_some(guard);
        if is_whole && self.known_labels.len() < MOST_REMEMBERED_LABELS {
            self.known_labels.insert(self.last_label.as_slice().into(), guard);
        }
        lexer.expect(b']').map(|()| Some(guard))
    }

    /// Puts the marks of something into the sets that follow in braces, if any do.
    #[inline]
    fn add_sets(&mut self, lexer: &mut Lexer, marks: &mut Marks) -> Result<()> {
        if !lexer.eat(Token::Symbol(b'{'))? {
            return Ok(());
        }
        while !lexer.eat(Token::Symbol(b'}'))? {
            let set = self.sets.numbers.take(lexer, "an acceptance set")?;
            let mark = |complemented| self.sets.marks.find(&(set, complemented));
            if let Some(own) = mark(false) {
                marks.insert(own);
            }
            if let Some(complement) = mark(true) {
                marks.remove(complement);
            }
        }
        Ok(())
    }

    /// Reads a `State:` line and the edges after it.
    fn state(&mut self, lexer: &mut Lexer) -> Result<()> {
        lexer.advance()?;
        let state_label = self.label(lexer)?;
        let written = lexer.number("a state")?;
        if !self.states.define(written) {
            return Err(lexer.error(format!("state {written} is defined twice")));
        }
        self.take_state(lexer)?;
        if let Some(name) = lexer.take_string()? {
            self.state_names.insert(self.states.state(written), name);
        }
        let mut state_marks = self.complements.clone();
        self.add_sets(lexer, &mut state_marks)?;
        self.edges(lexer, &Source { written, label: state_label, marks: state_marks })
    }

    /// Reads the edges of a state. Their labels are all their own, or that of the state, or else
    /// implicit: then the nth edge reads the letter whose bits spell n.
    fn edges(&mut self, lexer: &mut Lexer, source: &Source) -> Result<()> {
        let written = source.written;
        let width = self.names.len() as u32;
        let letters = 1usize.checked_shl(width).filter(|&letters| letters <= MOST_ITEMS);
        let mut has_own_labels = false;
        let mut implicit = 0;
        while matches!(lexer.token, Token::Symbol(b'[') | Token::Number(_)) {
            let has_label = lexer.token == Token::Symbol(b'[');
            let is_mixed =
                if has_label { source.label.is_some() || implicit > 0 } else { has_own_labels };
            if is_mixed {
                return Err(lexer.error(format!(
                    "state {written} mixes labels on edges with a label on the state or with implicit ones"
                )));
            }
            has_own_labels = has_label;
            let guard = match self.label(lexer)?.or(source.label) {
                Some(guard) => guard,
                None if letters.is_some_and(|letters| implicit < letters) => {
                    implicit += 1;
                    self.labels.logic.code(Variable::FIRST, width, implicit - 1)
                }
                None => {
                    return Err(lexer.error(format!(
                        "state {written} has edges without labels, so it needs exactly 2^{width} of them"
                    )));
                }
            };
            let target = self.take_state(lexer)?;
            let is_group = lexer.token == Token::Symbol(b'&');
            let members = if is_group { Some(self.members(target, lexer)?) } else { None };
            let mut marks = source.marks.clone();
            self.add_sets(lexer, &mut marks)?;
            match members {
                Some(members) => self.states.edge_to_all(guard, &members, &marks),
                None => self.states.edge(guard, target, marks),
            }
        }
        if implicit > 0 && Some(implicit) != letters {
            return Err(lexer.expected(&format!(
                "2^{width} edges without labels for state {written}, which has {implicit}"
            )));
        }
        Ok(())
    }
}
