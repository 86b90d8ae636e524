//! Reads the statements of a claim into its control flow.

use super::conditions;
use super::flow::{Action, Flow, Point};
use crate::base::error::Result;
use crate::formats::brackets::Brackets;
use crate::formats::cursor::Cursor;
use crate::model::logic::Guard;

/// The parser recurses on `if`, `do` and braces.
const DEEPEST_NESTING: usize = 100;

/// Reads `never name { … }`.
pub fn claim<'text>(cursor: &mut Cursor<'text>, brackets: &Brackets) -> Result<Flow<'text>> {
    if !cursor.eat_word("never") {
        return Err(cursor.expected("`never`"));
    }
    cursor.word();
    cursor.expect("{")?;
    let mut flow = Flow::default();
    let start = flow.point();
    let mut parser = Parser { cursor, brackets, flow, depth: 0, loop_exit: None };
    let end = parser.sequence(start, false)?;
    parser.flow.outermost.push(end);
    parser.cursor.expect("}")?;
    Ok(parser.flow)
}

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    brackets: &'a Brackets,
    flow: Flow<'text>,
    depth: usize,
    /// Where `break` leads.
    loop_exit: Option<Point>,
}

impl<'text> Parser<'_, 'text> {
    /// Whether the current sequence has no more statements.
    fn is_at_end(&mut self) -> bool {
        let rest = self.cursor.rest();
        rest.is_empty()
            || rest.starts_with("::")
            || rest.starts_with('}')
            || ["od", "fi"].contains(&self.cursor.clone().word())
    }

    /// Passes over the `;` and `->` that come next.
    fn separators(&mut self) {
        while self.cursor.eat(";") || self.cursor.eat("->") {}
    }

    /// Reads statements, of which the first is at `point`. Gives the point after the last.
    fn sequence(&mut self, mut point: Point, mut starts_option: bool) -> Result<Point> {
        while !self.is_at_end() {
            if self.depth == 0 {
                self.flow.outermost.push(point);
            }
            let must_rest = self.labels(point, starts_option)?;
            let next = self.flow.point();
            // Spin gives such a label a step of its own, so that the claim can be there.
            let action = match self.statement(point, next, starts_option)? {
                jump @ (Action::Jump(_) | Action::Goto(_)) if must_rest => {
                    let after_step = self.flow.point();
                    self.flow.set(after_step, jump);
                    skip_to(after_step)
                }
                action => action,
            };
            self.flow.set(point, action);
            self.separators();
            point = next;
            starts_option = false;
        }
        Ok(point)
    }

    /// Reads the labels of a point. Says whether one of them has a meaning to Spin.
    fn labels(&mut self, point: Point, starts_option: bool) -> Result<bool> {
        let mut has_meaning = false;
        loop {
            let mut ahead = self.cursor.clone();
            let label = ahead.word();
            if label.is_empty() || ahead.rest().starts_with("::") || !ahead.eat(":") {
                return Ok(has_meaning);
            }
            *self.cursor = ahead;
            if self.flow.labels.insert(label, point).is_some() {
                let cause = format!("the label `{label}` is defined twice");
                return Err(self.cursor.error_at(label, cause));
            } else if starts_option && label.starts_with("accept") {
                let cause = "an option cannot start with an accepting label; put it before the `if` or `do`";
                return Err(self.cursor.error_at(label, cause));
            }
            has_meaning |= ["accept", "end", "progress"].iter().any(|kind| label.starts_with(kind));
        }
    }

    /// Reads the statement at `point`, after which the claim goes on at `next`.
    fn statement(
        &mut self,
        point: Point,
        next: Point,
        starts_option: bool,
    ) -> Result<Action<'text>> {
        if self.is_at_end() {
            return Ok(skip_to(next));
        } else if self.cursor.eat_word("do") {
            let outer_exit = self.loop_exit.replace(next);
            let choice = self.options("od", point);
            self.loop_exit = outer_exit;
            return choice;
        } else if self.cursor.eat_word("if") {
            // Outside of loops, `break` leaves the outermost `if`.
            let outer_exit = self.loop_exit;
            self.loop_exit.get_or_insert(next);
            let choice = self.options("fi", next);
            self.loop_exit = outer_exit;
            return choice;
        } else if self.cursor.eat("{") {
            let first = self.nested(next, starts_option)?;
            self.cursor.expect("}")?;
            return Ok(Action::Choice(vec![first]));
        }
        let word = self.cursor.clone().word();
        if word == "else" {
            if !starts_option {
                return Err(self.cursor.error("`else` can only start an option"));
            }
            self.cursor.word();
            Ok(Action::Else(next))
        } else if self.cursor.eat_word("atomic") || self.cursor.eat_word("d_step") {
            self.atomic(next)
        } else if word == "skip" && self.is_accept_all(point) {
            self.cursor.word();
            self.flow.accept_all = Some(point);
            Ok(skip_to(point))
        } else {
            self.simple(next)
        }
    }

    /// Whether the `skip` that comes next is the `accept_all: skip` with which tools end a claim.
    fn is_accept_all(&self, point: Point) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.word();
        while ahead.eat(";") {}
        self.depth == 0 && ahead.eat("}") && self.flow.labels.get("accept_all") == Some(&point)
    }

    /// Reads the options of `if` or `do`, each of which goes on at `exit`.
    fn options(&mut self, closing: &str, exit: Point) -> Result<Action<'text>> {
        let mut options = Vec::new();
        while !self.cursor.eat_word(closing) {
            if !self.cursor.eat("::") {
                return Err(self.cursor.expected(&format!("`::` or `{closing}`")));
            }
            let is_else = self.cursor.clone().word() == "else";
            options.push((is_else, self.nested(exit, true)?));
        }
        // The `else` of an inner choice goes before this one's.
        options.sort_by_key(|&(is_else, _)| is_else);
        Ok(Action::Choice(options.into_iter().map(|(_, first)| first).collect()))
    }

    /// Reads an inner sequence that goes on at `exit`, and gives its first point.
    fn nested(&mut self, exit: Point, starts_option: bool) -> Result<Point> {
        if self.is_at_end() {
            return Err(self.cursor.expected("a statement"));
        } else if self.depth == DEEPEST_NESTING {
            let cause = format!("the claim nests more than {DEEPEST_NESTING} deep, the limit");
            return Err(self.cursor.error(cause));
        }
        self.depth += 1;
        let first = self.flow.point();
        let end = self.sequence(first, starts_option)?;
        self.flow.set(end, Action::Jump(exit));
        self.depth -= 1;
        Ok(first)
    }

    /// Reads the braces after `atomic` as one step: a condition, assertions, and perhaps a jump.
    fn atomic(&mut self, next: Point) -> Result<Action<'text>> {
        self.cursor.expect("{")?;
        let mut first_guard = None;
        let mut assertions = Vec::new();
        let mut target = next;
        while !self.cursor.eat("}") {
            let place = self.cursor.rest();
            let is_compound =
                ["if", "do", "atomic", "d_step", "else"].contains(&self.cursor.clone().word());
            let unsupported = "inside `atomic`, only one condition, then assertions, and then a jump are supported";
            if is_compound || target != next {
                return Err(self.cursor.error(unsupported));
            }
            match self.simple(next)? {
                Action::Step { guard, assertion, .. } => {
                    if first_guard.is_some() && guard != Guard::TRUE {
                        return Err(self.cursor.error_at(place, unsupported));
                    }
                    first_guard.get_or_insert(guard);
                    assertions.extend(assertion);
                }
                jump => {
                    target = self.flow.point();
                    self.flow.set(target, jump);
                }
            }
            self.separators();
        }
        let assertion = (!assertions.is_empty()).then(|| self.flow.atoms.logic.all(assertions));
        Ok(Action::Step { guard: first_guard.unwrap_or(Guard::TRUE), assertion, next: target })
    }

    /// Reads a jump, an assertion, some output or a condition.
    fn simple(&mut self, next: Point) -> Result<Action<'text>> {
        if self.cursor.eat_word("goto") {
            Ok(Action::Goto(self.cursor.word()))
        } else if self.cursor.eat_word("break") {
            Ok(Action::Jump(self.loop_exit.unwrap_or(next)))
        } else if self.cursor.eat_word("assert") {
            let assertion = conditions::read(self.cursor, self.brackets, &mut self.flow.atoms)?;
            Ok(Action::Step { guard: Guard::TRUE, assertion: Some(assertion), next })
        } else if self.cursor.eat_word("printf") || self.cursor.eat_word("printm") {
            let rest = self.cursor.rest();
            let after = self.brackets.after(rest).ok_or_else(|| self.cursor.expected("`(`"))?;
            self.cursor.take(rest.len() - after.len());
            Ok(skip_to(next))
        } else {
            let guard = conditions::read(self.cursor, self.brackets, &mut self.flow.atoms)?;
            Ok(Action::Step { guard, assertion: None, next })
        }
    }
}

/// A step that is always possible.
fn skip_to(next: Point) -> Action<'static> {
    Action::Step { guard: Guard::TRUE, assertion: None, next }
}
