//! Never claims as Spin, ltl2ba and Spot write them.

use rustc_hash::FxHashMap;

use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::formats::cursor::{Cursor, is_word_part};
use crate::formats::formulas::infix::{self, Binding, Grammar};
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Guard;

pub fn read(name: &str, text: &str) -> Result<Vec<Named<Automaton>>> {
    let text = without_comments(name, text)?;
    let (mut closers, mut open) = (FxHashMap::default(), Vec::new());
    for (at, bracket) in text.match_indices(['(', ')']) {
        match bracket {
            "(" => open.push(at),
            _ => closers.extend(open.pop().map(|opener| (opener, at))),
        }
    }
    let (mut cursor, mut claims) = (Cursor::new(name, &text), Vec::new());
    while !cursor.is_done() {
        claims.push(
            Claim {
                cursor: &mut cursor,
                closers: &closers,
                atoms: Atoms::default(),
                edges: Vec::new(),
            }
            .read()?,
        );
    }
    Ok(claims)
}

/// Blanks comments and preprocessor lines, so that everything else keeps its place.
fn without_comments(name: &str, text: &str) -> Result<String> {
    let (mut clean, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find(['/', '#']) {
        clean.push_str(&rest[..start]);
        rest = &rest[start..];
        let length = match rest.as_bytes() {
            [b'/', b'*', ..] => {
                4 + rest[2..].find("*/").ok_or_else(|| {
                    Cursor::new(name, text).error_at(rest, "this comment is never closed")
                })?
            }
            [b'/', b'/', ..] | [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
            _ => {
                clean.push('/');
                rest = &rest[1..];
                continue;
            }
        };
        clean.extend(
            rest[..length].chars().map(|character| if character == '\n' { '\n' } else { ' ' }),
        );
        rest = &rest[length..];
    }
    Ok(clean + rest)
}

enum Goal<'a> {
    Label(&'a str),
    State(u32),
    /// The claim has matched, whatever follows.
    Matched,
}

struct Claim<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    /// For the offset of each `(`, that of its `)`.
    closers: &'a FxHashMap<usize, usize>,
    atoms: Atoms,
    edges: Vec<(u32, Guard, Goal<'text>)>,
}

/// Whether the text starts with something that ends an operand of `&&` or `||`.
fn ends_operand(text: &str) -> bool {
    let is_keyword = |keyword| {
        text.strip_prefix(keyword).is_some_and(|rest: &str| !rest.starts_with(is_word_part))
    };
    text.is_empty()
        || ["&&", "||", "->", "::", ")", ";", "}"].iter().any(|symbol| text.starts_with(symbol))
        || ["od", "fi"].into_iter().any(is_keyword)
}

impl<'text> Claim<'_, 'text> {
    fn read(mut self) -> Result<Named<Automaton>> {
        if !self.cursor.eat_word("never") {
            return Err(self.cursor.expected("`never`"));
        }
        self.cursor.word();
        self.cursor.expect("{")?;
        let (mut labels, mut names, mut accepting, mut end) =
            (FxHashMap::default(), FxHashMap::default(), Bits::default(), 0);
        while !self.cursor.eat("}") {
            while let Some(label) = self.label() {
                if labels.insert(label, end).is_some() {
                    return Err(self
                        .cursor
                        .error_at(label, format!("the label `{label}` is defined twice")));
                } else if label.starts_with("accept") {
                    accepting.insert(end);
                }
                names.entry(end).or_insert_with(|| label.to_owned());
            }
            self.statement(end)?;
            while self.cursor.eat(";") {}
            end += 1;
        }
        // A claim that reaches its closing brace has matched.
        accepting.insert(end);
        names.insert(end, "matched".into());
        self.edges.push((end, Guard::TRUE, Goal::Matched));
        let mut builder = AutomatonBuilder::default();
        builder.start(0);
        let accept_all = self.edges.iter().find_map(|(state, _, goal)| {
            (matches!(goal, Goal::Matched)
                && *state + 1 == end
                && labels.get("accept_all") == Some(state))
            .then_some(*state)
        });
        for (source, guard, goal) in self.edges {
            let target = match goal {
                Goal::Label(label) => *labels.get(label).ok_or_else(|| {
                    self.cursor.error_at(label, format!("there is no label `{label}`"))
                })?,
                Goal::State(state) => state,
                Goal::Matched => accept_all.unwrap_or(end),
            };
            builder.edge(
                source,
                guard,
                target,
                &Bits::from_iter(accepting.contains(source).then_some(0)),
            );
        }
        let mut automaton = builder.finish(Acceptance::Inf(0));
        automaton.labels.states = names;
        Ok(self.atoms.named(automaton))
    }

    fn label(&mut self) -> Option<&'text str> {
        let mut ahead = self.cursor.clone();
        let label = ahead.word();
        (!label.is_empty() && !ahead.rest().starts_with("::") && ahead.eat(":")).then(|| {
            *self.cursor = ahead;
            label
        })
    }

    fn statement(&mut self, state: u32) -> Result<()> {
        let (closing, default) = match self.cursor.clone().word() {
            "do" => ("od", state),
            "if" => ("fi", state + 1),
            _ => {
                let is_skip = self.cursor.eat_word("skip");
                let is_last = is_skip
                    && self
                        .cursor
                        .rest()
                        .trim_start_matches(|next: char| next == ';' || next.is_whitespace())
                        .starts_with('}');
                let guard = if is_skip { Guard::TRUE } else { infix::parse(self)? };
                let goal = if is_last { Goal::Matched } else { self.goal(state, state + 1)? };
                self.edges.push((state, guard, goal));
                return Ok(());
            }
        };
        self.cursor.word();
        let (first, mut otherwise) = (self.edges.len(), None);
        while !self.cursor.eat_word(closing) {
            if !self.cursor.eat("::") {
                return Err(self.cursor.expected(&format!("`::` or `{closing}`")));
            } else if self.cursor.eat_word("else") {
                otherwise = Some(self.goal(state, default)?);
            } else if self.cursor.eat_word("atomic") {
                self.assertion(state, default)?;
            } else {
                let edge = (state, infix::parse(self)?, self.goal(state, default)?);
                self.edges.push(edge);
            }
            while self.cursor.eat(";") {}
        }
        if let Some(goal) = otherwise {
            let others =
                self.atoms.logic.any(self.edges[first..].iter().map(|&(_, guard, _)| guard));
            self.edges.push((state, !others, goal));
        }
        Ok(())
    }

    fn goal(&mut self, state: u32, default: u32) -> Result<Goal<'text>> {
        let needs_jump = self.cursor.eat("->");
        self.cursor.eat(";");
        if self.cursor.eat_word("goto") {
            Ok(Goal::Label(self.cursor.word()))
        } else if self.cursor.eat_word("break") {
            Ok(Goal::State(state + 1))
        } else if needs_jump {
            Err(self.cursor.expected("`goto` or `break`"))
        } else {
            Ok(Goal::State(default))
        }
    }

    /// `{ guard -> assert(condition) }`: the claim matches where the assertion fails.
    fn assertion(&mut self, state: u32, default: u32) -> Result<()> {
        self.cursor.expect("{")?;
        let guard = infix::parse(self)?;
        ["->", "assert"].into_iter().try_for_each(|symbol| self.cursor.expect(symbol))?;
        let condition = infix::parse(self)?;
        self.cursor.eat(";");
        for (condition, goal) in [(!condition, Goal::Matched), (condition, Goal::State(default))] {
            self.edges.push((state, self.atoms.logic.and(guard, condition), goal));
        }
        self.cursor.expect("}")
    }

    /// The length of the bracketed text at the start of `text`.
    fn bracketed(&self, text: &str) -> Option<usize> {
        let start = self.cursor.offset_of(text);
        self.closers.get(&start).map(|closer| closer + 1 - start)
    }
}

impl Grammar for Claim<'_, '_> {
    type Value = Guard;
    type Prefix = ();
    type Infix = bool;

    fn bracket(&mut self, bracket: u8) -> Result<bool> {
        let rest = self.cursor.rest();
        // In `(x + 1) > y` the bracket belongs to the atom.
        let is_arithmetic = |length: usize| {
            !ends_operand(rest[length..].trim_start())
                && rest[length..].trim_start().starts_with(|next: char| next.is_ascii_punctuation())
        };
        Ok(if bracket == b'(' {
            !self.bracketed(rest).is_some_and(is_arithmetic) && self.cursor.eat("(")
        } else {
            self.cursor.eat(")")
        })
    }

    fn prefix(&mut self) -> Result<Option<()>> {
        Ok(self.cursor.eat("!").then_some(()))
    }

    fn operand(&mut self) -> Result<Guard> {
        let (rest, mut length) = (self.cursor.rest(), 0);
        while !ends_operand(&rest[length..]) {
            let tail = &rest[length..];
            let word = tail.len() - tail.trim_start_matches(is_word_part).len();
            length += self.bracketed(tail).unwrap_or_else(|| word.max(tail.ceil_char_boundary(1)));
        }
        let atom = rest[..length].trim_end();
        // An atom that swallowed a line break or a jump means that a separator is missing.
        if atom.is_empty()
            || atom.contains('\n')
            || atom.contains('{')
            || atom.split_whitespace().any(|word| word == "goto")
        {
            return Err(self.cursor.expected("a condition, followed by `->` or `;`"));
        }
        self.cursor.take(length);
        Ok(match atom {
            "1" | "true" | "skip" => Guard::TRUE,
            "0" | "false" => Guard::FALSE,
            _ => self.atoms.atom(atom),
        })
    }

    fn infix(&mut self) -> Result<Option<(bool, Binding)>> {
        Ok(if self.cursor.eat("&&") {
            Some((true, Binding::left(2)))
        } else {
            self.cursor.eat("||").then_some((false, Binding::left(1)))
        })
    }

    fn apply_prefix(&mut self, (): (), operand: Guard) -> Result<Guard> {
        Ok(!operand)
    }

    fn apply_infix(&mut self, conjunction: bool, left: Guard, right: Guard) -> Result<Guard> {
        Ok(if conjunction {
            self.atoms.logic.and(left, right)
        } else {
            self.atoms.logic.or(left, right)
        })
    }

    fn expected(&mut self, what: &str) -> Error {
        self.cursor.expected(what)
    }
}
