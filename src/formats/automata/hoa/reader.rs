//! Reads a stream of automata, one at a time.

use rustc_hash::FxHashMap;

use super::expressions::{Labels, Range, Sets};
use super::lexer::{Lexer, Token};
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::index::Index;
use crate::formats::formulas::infix;
use crate::formats::input::Stream;
use crate::formats::{Content, Item, MOST_ITEMS, MOST_PROPOSITIONS};
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{AutomatonBuilder, Target};
use crate::model::logic::Guard;

/// Labels repeat, so their texts are remembered, up to so many.
const MOST_REMEMBERED_LABELS: usize = 1 << 18;

const ALPHABET: &str = "`Alphabet:` is a proposal for HOA 1.1 that is not supported; use `AP:`, or the BA format for letters that are symbols";

pub struct Reader {
    lexer: Lexer,
    failed: bool,
}

impl Reader {
    pub fn new(name: &str, stream: Stream) -> Self {
        Self { lexer: Lexer::new(name, stream), failed: false }
    }

    fn read(&mut self) -> Result<Option<Item>> {
        loop {
            // The last `--END--` is passed only now, so that its answer did not wait for more input.
            self.lexer.advance()?;
            if self.lexer.token == Token::EndOfFile {
                return Ok(None);
            }
            match Draft::default().read(&mut self.lexer) {
                Err(_) if self.lexer.token == Token::Abort => {}
                result => {
                    self.lexer.finish_item();
                    return result.map(Some);
                }
            }
        }
    }
}

impl Iterator for Reader {
    type Item = Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.failed { None } else { self.read().transpose() };
        self.failed = !matches!(item, Some(Ok(_)));
        item
    }
}

#[derive(Default)]
struct Draft {
    labels: Labels,
    known_labels: FxHashMap<Box<[u8]>, Guard>,
    sets: Sets,
    /// The marks of an edge that is in no set.
    complements: Bits,
    state_range: Range,
    states: Index,
    defined: Bits,
    state_names: FxHashMap<u32, String>,
    builder: AutomatonBuilder,
    names: Vec<String>,
    acceptance: Option<Acceptance>,
    title: Option<String>,
    warnings: Vec<String>,
}

impl Draft {
    fn read(mut self, lexer: &mut Lexer) -> Result<Item> {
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
        self.complements = (0..)
            .zip(&self.sets.marks)
            .filter(|(_, (_, complemented))| *complemented)
            .map(|(mark, _)| mark)
            .collect();
        lexer.advance()?;
        while lexer.text() == b"State:" {
            self.state(lexer)?;
        }
        if lexer.token != Token::End {
            return Err(lexer.expected("an edge, `State:` or `--END--`"));
        }
        let mut automaton = self.builder.finish(acceptance);
        automaton.labels.numbers = self.states.keys().iter().map(|&number| number as u32).collect();
        automaton.labels.states = self.state_names;
        automaton.labels.marks = self
            .sets
            .marks
            .iter()
            .map(|&(set, complemented)| format!("{}{set}", if complemented { "!" } else { "" }))
            .collect();
        let content = Content::Automaton(Named {
            logic: self.labels.logic,
            names: self.names,
            content: automaton,
        });
        Ok(Item { content, title: self.title, warnings: self.warnings })
    }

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
                let start = self.target(lexer)?;
                self.builder.start(start);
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

    fn propositions(&mut self, lexer: &mut Lexer) -> Result<()> {
        let (count, place) = (lexer.number("the number of propositions")?, lexer.place());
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

    /// States are numbered as they appear, so that no number in the file sizes anything.
    fn take_state(&mut self, lexer: &mut Lexer) -> Result<u32> {
        if self.states.len().max(self.builder.edge_count()) >= MOST_ITEMS {
            return Err(
                lexer.error(format!("there are more than {MOST_ITEMS} states or edges, the limit"))
            );
        }
        Ok(self.states.number(self.state_range.take(lexer, "a state")?.into()))
    }

    fn target(&mut self, lexer: &mut Lexer) -> Result<Target> {
        let first = self.take_state(lexer)?;
        if lexer.token != Token::Symbol(b'&') {
            return Ok(first.into());
        }
        let mut members = vec![first];
        while lexer.eat(Token::Symbol(b'&'))? {
            members.push(self.take_state(lexer)?);
        }
        Ok(self.builder.group(members))
    }

    fn label(&mut self, lexer: &mut Lexer) -> Result<Option<Guard>> {
        if lexer.token != Token::Symbol(b'[') {
            return Ok(None);
        }
        let text = lexer.label_text();
        if let Some((length, &guard)) =
            text.and_then(|text| Some((text.len(), self.known_labels.get(text)?)))
        {
            return lexer.skip_label(length).map(|()| Some(guard));
        }
        let text = text.filter(|_| self.known_labels.len() < MOST_REMEMBERED_LABELS).map(Box::from);
        lexer.advance()?;
        let guard = infix::parse(&mut (&mut *lexer, &mut self.labels))?;
        self.known_labels.extend(text.map(|text| (text, guard)));
        lexer.expect(b']').map(|()| Some(guard))
    }

    /// Puts the marks of something into the sets that follow in braces, if any do.
    fn add_sets(&mut self, lexer: &mut Lexer, marks: &mut Bits) -> Result<()> {
        if !lexer.eat(Token::Symbol(b'{'))? {
            return Ok(());
        }
        while !lexer.eat(Token::Symbol(b'}'))? {
            let set = self.sets.numbers.take(lexer, "an acceptance set")?;
            let mark = |complemented| {
                self.sets.marks.get_index_of(&(set, complemented)).map(|mark| mark as u32)
            };
            mark(false).into_iter().for_each(|mark| marks.insert(mark));
            mark(true).into_iter().for_each(|mark| marks.remove(mark));
        }
        Ok(())
    }

    fn state(&mut self, lexer: &mut Lexer) -> Result<()> {
        lexer.advance()?;
        let state_label = self.label(lexer)?;
        let written = lexer.number("a state")?;
        if self.defined.contains(self.states.number(written.into())) {
            return Err(lexer.error(format!("state {written} is defined twice")));
        }
        let state = self.take_state(lexer)?;
        self.defined.insert(state);
        self.builder.state(state);
        self.state_names.extend(lexer.take_string()?.map(|name| (state, name)));
        let mut state_marks = self.complements.clone();
        self.add_sets(lexer, &mut state_marks)?;
        let (width, mut explicit, mut implicit) = (self.names.len() as u32, false, 0);
        let letters = 1usize.checked_shl(width).filter(|&letters| letters <= MOST_ITEMS);
        while matches!(lexer.token, Token::Symbol(b'[') | Token::Number(_)) {
            let has_label = lexer.token == Token::Symbol(b'[');
            if has_label && (state_label.is_some() || implicit > 0) || !has_label && explicit {
                return Err(lexer.error(format!("state {written} mixes labels on edges with a label on the state or with implicit ones")));
            }
            explicit = has_label;
            let guard = match self.label(lexer)?.or(state_label) {
                Some(guard) => guard,
                None if letters.is_some_and(|letters| implicit < letters) => {
                    implicit += 1;
                    self.labels.logic.code(0, width, implicit - 1)
                }
                None => return Err(lexer.error(format!("state {written} has edges without labels, so it needs exactly 2^{width} of them"))),
            };
            let (target, mut marks) = (self.target(lexer)?, state_marks.clone());
            self.add_sets(lexer, &mut marks)?;
            self.builder.edge(state, guard, target, &marks);
        }
        if implicit > 0 && Some(implicit) != letters {
            return Err(lexer.expected(&format!(
                "2^{width} edges without labels for state {written}, which has {implicit}"
            )));
        }
        Ok(())
    }
}
