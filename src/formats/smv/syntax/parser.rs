//! The parser's position among the tokens. Its grammar is in `expressions` and `declarations`.

use super::lexer::{Kind, Lexer, Token};
use super::source::{Checked, Flaw, Span, on_new_stack};
use super::tree::{Expression, Form};
use crate::base::text::abridged;

/// How deep brackets, `case`, prefix operators and `->` may nest. Generated models stay below a few
/// thousand.
const MOST_NESTING: usize = 10_000;
/// One large stack holds so many levels, also if each has all operators and nothing is optimised.
const LEVELS_PER_STACK: usize = 1000;

/// A recursive descent parser with one token of lookahead. It needs the large stack.
pub struct Parser<'t> {
    pub lexer: Lexer<'t>,
    /// The token that comes next.
    pub token: Token<'t>,
    /// Where the token before it ended.
    pub end: usize,
    pub depth: usize,
    /// The depth at which the stack at hand was started.
    stack_start: usize,
    /// Whether `U` ends an expression, as it does in `A [p U q]`.
    pub is_in_ctl_until: bool,
}

impl<'t> Parser<'t> {
    /// A parser that starts at this offset.
    pub fn new(lexer: Lexer<'t>, offset: usize) -> Self {
        Self {
            lexer,
            token: lexer.token_at(offset),
            end: offset,
            depth: 0,
            stack_start: 0,
            is_in_ctl_until: false,
        }
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Token<'t> {
        let taken = self.token;
        self.end = taken.span.end;
        self.token = self.lexer.token_at(self.end);
        taken
    }

    /// The token after the next one.
    pub fn second(&self) -> Token<'t> {
        self.lexer.token_at(self.token.span.end)
    }

    /// Takes the next token if it is this one.
    pub fn eat(&mut self, fixed: &str) -> bool {
        let is_next = self.token.is(fixed);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Takes the next token, which must be this one.
    pub fn expect(&mut self, fixed: &str) -> Checked<()> {
        if self.eat(fixed) { Ok(()) } else { Err(self.expected(&format!("`{fixed}`"))) }
    }

    /// Takes an identifier.
    pub fn name(&mut self, what: &str) -> Checked<Token<'t>> {
        if self.token.kind == Kind::Name { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Says what should have come next, and what did.
    pub fn expected(&self, what: &str) -> Flaw {
        let Token { kind, text, span } = self.token;
        span.flaw(match (kind, text) {
            (Kind::Stray, "/--") => "this comment has no closing `--/`".into(),
            (Kind::Stray, "\"") => "this name has no closing quote".into(),
            (Kind::Stray, "#") => {
                "no preprocessor is run; pass the model through `cpp -P` first".into()
            }
            (Kind::End, _) => format!("expected {what}, but found the end"),
            (Kind::Fixed, _) if text.starts_with(char::is_alphabetic) => {
                format!("expected {what}, but found the reserved word `{text}`")
            }
            _ => format!("expected {what}, but found `{}`", abridged(text, 30)),
        })
    }

    /// Counts one more level of nesting. The caller puts `depth` back.
    pub fn descend(&mut self) -> Checked<()> {
        self.depth += 1;
        if self.depth > MOST_NESTING {
            let cause = format!("this nests more than {MOST_NESTING} deep, the limit");
            return Err(self.token.span.flaw(cause));
        }
        Ok(())
    }

    /// Reads something one level deeper, on a new stack if this one may be used up.
    pub fn nested<T: Send>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Checked<T> + Send,
    ) -> Checked<T> {
        let depth = self.depth;
        self.descend()?;
        let item = if self.depth < self.stack_start + LEVELS_PER_STACK {
            read(self)?
        } else {
            let outer = std::mem::replace(&mut self.stack_start, self.depth);
            let item = on_new_stack(self.token.span, || read(self))?;
            self.stack_start = outer;
            item
        };
        self.depth = depth;
        Ok(item)
    }

    /// A parser for another stretch of the text, which is as deep as this one.
    pub fn fork(&self, lexer: Lexer<'t>, offset: usize) -> Self {
        Self { depth: self.depth, stack_start: self.stack_start, ..Self::new(lexer, offset) }
    }

    /// From the start of a span to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        Span { end: self.end, ..start }
    }

    /// The expression that began at `start` and has just ended.
    pub fn finish(&self, start: Span, form: Form<'t>) -> Expression<'t> {
        let is_temporal = match &form {
            Form::Temporal(_) => true,
            Form::Not(operand) => operand.is_temporal,
            Form::Chain(first, links) => {
                links.iter().all(|link| link.infix.connective().is_some())
                    && (first.is_temporal || links.iter().any(|link| link.operand.is_temporal))
            }
            _ => false,
        };
        Expression { form, span: self.since(start), is_temporal }
    }
}
