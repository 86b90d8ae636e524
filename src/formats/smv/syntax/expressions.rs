//! The grammar of expressions and formulas, read by precedence climbing.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::source::{Checked, Span};
use super::tree::{Expression, Form, Infix, Link, Modality, Quantifier, Temporal, Window};
use crate::model::formula::{Binary, Unary};

/// How tightly operators bind, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Any,
    Implies,
    Equivalent,
    Choice,
    Or,
    And,
    Until,
    Relation,
    In,
    Union,
    Range,
    Shift,
    Sum,
    Product,
    Concatenation,
}

/// What may follow an operand.
#[derive(Clone, Copy)]
enum Operator {
    Plain(Infix),
    Choice,
    Temporal(Binary),
    LeadsTo,
}

/// The operator that a token is, with its level.
fn operator(token: Token) -> Option<(Level, Operator)> {
    if token.kind != Kind::Fixed {
        return None;
    }
    let temporal = |binary| Some((Level::Until, Operator::Temporal(binary)));
    let (level, infix) = match token.text {
        "&" => (Level::And, Infix::And),
        "|" => (Level::Or, Infix::Or),
        "xor" => (Level::Or, Infix::Xor),
        "xnor" => (Level::Or, Infix::Equivalent),
        "->" => (Level::Implies, Infix::Implies),
        "<->" => (Level::Equivalent, Infix::Equivalent),
        "=" => (Level::Relation, Infix::Equal),
        "!=" => (Level::Relation, Infix::Unequal),
        "<" => (Level::Relation, Infix::Less),
        "<=" => (Level::Relation, Infix::AtMost),
        ">" => (Level::Relation, Infix::Greater),
        ">=" => (Level::Relation, Infix::AtLeast),
        "in" => (Level::In, Infix::In),
        "∉" => (Level::In, Infix::NotIn),
        "union" => (Level::Union, Infix::Union),
        ".." => (Level::Range, Infix::Range),
        "<<" => (Level::Shift, Infix::ShiftLeft),
        ">>" => (Level::Shift, Infix::ShiftRight),
        "+" => (Level::Sum, Infix::Add),
        "-" => (Level::Sum, Infix::Subtract),
        "*" => (Level::Product, Infix::Multiply),
        "/" => (Level::Product, Infix::Divide),
        "mod" => (Level::Product, Infix::Remainder),
        "::" => (Level::Concatenation, Infix::Concatenate),
        "?" => return Some((Level::Choice, Operator::Choice)),
        "~>" => return Some((Level::Implies, Operator::LeadsTo)),
        "U" => return temporal(Binary::Until),
        "V" => return temporal(Binary::Release),
        "W" => return temporal(Binary::WeakUntil),
        "M" => return temporal(Binary::StrongRelease),
        "S" => return temporal(Binary::Since),
        "T" => return temporal(Binary::Triggered),
        _ => return None,
    };
    Some((level, Operator::Plain(infix)))
}

/// The temporal operator of one operand that a token is.
fn temporal_prefix(token: Token) -> Option<(Option<Quantifier>, Unary)> {
    if token.kind != Kind::Fixed {
        return None;
    }
    let (quantifier, rest) = match token.text.split_at_checked(1)? {
        ("A", rest) => (Some(Quantifier::All), rest),
        ("E", rest) => (Some(Quantifier::Some), rest),
        _ => (None, token.text),
    };
    let unary = match rest {
        "X" => Unary::Next,
        "F" | "BF" => Unary::Finally,
        "G" | "BG" => Unary::Globally,
        "Y" => Unary::Yesterday,
        "Z" => Unary::WeakYesterday,
        "O" => Unary::Once,
        "H" => Unary::Historically,
        _ => return None,
    };
    Some((quantifier, unary))
}

impl<'t> Parser<'t> {
    /// An expression or a formula of any logic. What it may be is checked when it is used.
    pub fn expression(&mut self) -> Checked<Expression<'t>> {
        self.nested(|parser| parser.tighter_than(Level::Any))
    }

    /// An expression that makes up the rest of the text.
    pub fn whole_expression(&mut self) -> Checked<Expression<'t>> {
        let expression = self.expression()?;
        self.eat(";");
        if self.token.kind == Kind::End {
            Ok(expression)
        } else {
            Err(self.expected("an operator"))
        }
    }

    /// `least .. greatest`, in a type.
    pub fn bounds(&mut self) -> Checked<[Expression<'t>; 2]> {
        let least = self.tighter_than(Level::Range)?;
        self.expect("..")?;
        Ok([least, self.tighter_than(Level::Range)?])
    }

    /// An expression whose operators outside brackets all bind tighter than `floor`.
    fn tighter_than(&mut self, floor: Level) -> Checked<Expression<'t>> {
        let start = self.token.span;
        let depth = self.depth;
        let mut left = self.prefixed()?;
        while let Some((level, operator)) = operator(self.token)
            && level > floor
            && !(self.is_in_ctl_until && self.token.is("U"))
        {
            let form = match operator {
                Operator::Plain(_) => self.chain(start, left, level)?,
                Operator::Choice => self.choice(left)?,
                Operator::Temporal(binary) => self.until(left, binary)?,
                Operator::LeadsTo => {
                    self.advance();
                    temporal(None, Modality::LeadsTo(left), None, self.expression()?)
                }
            };
            left = self.finish(start, form);
        }
        self.depth = depth;
        Ok(left)
    }

    /// The operators of one level that follow `first`. Operands before the first temporal one
    /// become a chain of their own, since in `y != 0 & x / y > 1 & F p` they make one condition.
    fn chain(&mut self, start: Span, mut first: Expression<'t>, level: Level) -> Checked<Form<'t>> {
        let mut links: Vec<Link> = Vec::with_capacity(1);
        let mut is_temporal = first.is_temporal;
        while let Some((next_level, Operator::Plain(infix))) = operator(self.token)
            && next_level == level
        {
            let so_far = self.since(start);
            let span = self.advance().span;
            let operand = if infix == Infix::Implies {
                self.expression()?
            } else {
                self.tighter_than(level)?
            };
            if operand.is_temporal && !is_temporal && !links.is_empty() {
                let form = Form::Chain(first.into(), std::mem::take(&mut links));
                first = Expression { form, span: so_far, is_temporal };
            }
            is_temporal |= operand.is_temporal;
            links.push(Link { infix, span, operand });
        }
        Ok(Form::Chain(first.into(), links))
    }

    /// `? a : b`, and the further choices that `b` starts with.
    fn choice(&mut self, mut condition: Expression<'t>) -> Checked<Form<'t>> {
        let mut arms = Vec::with_capacity(2);
        while self.eat("?") {
            arms.push([condition, self.expression()?]);
            self.expect(":")?;
            condition = self.tighter_than(Level::Choice)?;
        }
        let otherwise = self.finish(condition.span, Form::Boolean(true));
        arms.push([otherwise, condition]);
        Ok(Form::Case(arms))
    }

    /// A temporal operator after its left operand. These group to the left.
    fn until(&mut self, left: Expression<'t>, binary: Binary) -> Checked<Form<'t>> {
        self.descend()?;
        self.advance();
        let may_be_bounded = matches!(binary, Binary::Until | Binary::Since);
        let window = if may_be_bounded { self.window()? } else { None };
        let operand = self.tighter_than(Level::Until)?;
        Ok(temporal(None, Modality::Binary(binary, left), window, operand))
    }

    /// An operand with the operators before it. A temporal one takes a whole comparison.
    fn prefixed(&mut self) -> Checked<Expression<'t>> {
        let token = self.token;
        let form = if self.eat("!") {
            Form::Not(self.nested(Self::prefixed)?.into())
        } else if self.eat("-") {
            Form::Minus(self.nested(Self::prefixed)?.into())
        } else if self.eat("A") {
            self.ctl_until(Quantifier::All)?
        } else if self.eat("E") {
            self.ctl_until(Quantifier::Some)?
        } else if let Some((quantifier, unary)) = temporal_prefix(token) {
            self.advance();
            let window = match token.text {
                "F" | "G" | "O" | "H" => self.window()?,
                "ABF" | "ABG" | "EBF" | "EBG" => Some(self.ctl_window()?),
                _ => None,
            };
            let operand = self.nested(|parser| parser.tighter_than(Level::Until))?;
            temporal(quantifier, Modality::Unary(unary), window, operand)
        } else {
            return self.operand();
        };
        Ok(self.finish(token.span, form))
    }

    /// `[p U q]` or `[p BU 1..3 q]`. Older models write round brackets.
    fn ctl_until(&mut self, quantifier: Quantifier) -> Checked<Form<'t>> {
        let closing = if self.eat("(") { ")" } else { self.expect("[").map(|()| "]")? };
        let outside = std::mem::replace(&mut self.is_in_ctl_until, true);
        let left = self.expression()?;
        let window = if self.eat("BU") {
            Some(self.ctl_window()?)
        } else {
            self.expect("U")?;
            None
        };
        let operand = self.expression()?;
        self.is_in_ctl_until = outside;
        self.expect(closing)?;
        Ok(temporal(Some(quantifier), Modality::Binary(Binary::Until, left), window, operand))
    }

    /// `[1, 3]` or `[1, +oo)`, if one comes next.
    fn window(&mut self) -> Checked<Option<Window>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let first = self.distance(0)?;
        self.expect(",")?;
        if self.token.is("+") && self.second().text == "oo" {
            self.advance();
            self.advance();
            self.expect(")")?;
            return Ok(Some(Window { first, last: None }));
        }
        let last = self.distance(first)?;
        self.expect("]")?;
        Ok(Some(Window { first, last: Some(last) }))
    }

    /// `1..3`.
    fn ctl_window(&mut self) -> Checked<Window> {
        let first = self.distance(0)?;
        self.expect("..")?;
        Ok(Window { first, last: Some(self.distance(first)?) })
    }

    /// A number of steps that is at least `least`.
    fn distance(&mut self, least: u32) -> Checked<u32> {
        let distance = self.token.text.parse().ok().filter(|&distance| distance >= least);
        let distance =
            distance.ok_or_else(|| self.expected(&format!("a number of steps from {least} up")))?;
        self.advance();
        Ok(distance)
    }
}

/// The form of a temporal operator.
fn temporal<'t>(
    quantifier: Option<Quantifier>,
    operator: Modality<'t>,
    window: Option<Window>,
    operand: Expression<'t>,
) -> Form<'t> {
    Form::Temporal(Temporal { quantifier, operator, window, operand }.into())
}
