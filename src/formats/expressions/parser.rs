//! Parses an atom into its tree, by precedence climbing.

use super::numbers;
use super::operators::{self, Level, Operator, starts_with_token};
use super::tree::{Expression, HIGHEST_TREE, Infix, Prefix, Quantifier, Relation};
use crate::base::error::{Error, Result};
use crate::base::text::abridged;
use crate::formats::cursor::{Cursor, is_word_part};

const PREFIXES: &[(&[&str], Prefix)] = &[
    (&["!", "¬", "\\lnot", "\\neg"], Prefix::Not),
    (&["~"], Prefix::Complement),
    (&["-"], Prefix::Minus),
];

const QUANTIFIERS: &[(&[&str], Quantifier)] =
    &[(&["\\A", "\\forall", "∀"], Quantifier::All), (&["\\E", "\\exists", "∃"], Quantifier::Some)];

/// Parses the whole name of an atom.
pub fn parse(atom: &str) -> Result<Expression> {
    let name = format!("the atom \"{}\"", abridged(atom, 200));
    let mut cursor = Cursor::new(&name, atom);
    let expression = Parser::new(&mut cursor).expression()?;
    cursor.expect_end("an operator or the end of the atom")?;
    Ok(expression)
}

/// Reads an atom inside a formula: it ends before the first connective outside brackets.
pub fn embedded(cursor: &mut Cursor) -> Result<Expression> {
    Parser::new(cursor).above(Level::BitAnd)
}

/// Whether the text starts with an operator that joins values, and is no connective of formulas.
pub fn continues_value(text: &str) -> bool {
    operators::leading(text).is_some_and(|(operator, _)| operator.level() >= Level::Comparison)
}

/// Reads `\A` or `\E` if one comes next.
pub fn quantifier(cursor: &mut Cursor) -> Option<Quantifier> {
    let mut parser = Parser::new(cursor);
    QUANTIFIERS.iter().find(|(all, _)| parser.eat_any(all)).map(|&(_, quantifier)| quantifier)
}

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    /// How many operands are being read, one inside the other.
    depth: usize,
    /// Whether the innermost bracket is `<<`, so that `>>` is no shift.
    in_tuple: bool,
}

impl<'a, 'text> Parser<'a, 'text> {
    fn new(cursor: &'a mut Cursor<'text>) -> Self {
        Self { cursor, depth: 0, in_tuple: false }
    }

    /// Takes one of the tokens if it comes next.
    fn eat_any(&mut self, tokens: &[&str]) -> bool {
        let rest = self.cursor.rest();
        tokens.iter().any(|token| starts_with_token(rest, token) && self.cursor.eat(token))
    }

    fn too_deep(&mut self) -> Error {
        self.cursor.error(format!("this atom nests more than {HIGHEST_TREE} deep, the limit"))
    }

    /// Passes on a tree that is not too high.
    fn bounded(&mut self, tree: Expression) -> Result<Expression> {
        if tree.height() > HIGHEST_TREE { Err(self.too_deep()) } else { Ok(tree) }
    }

    /// Reads as far as any operator leads.
    fn expression(&mut self) -> Result<Expression> {
        let condition = self.above(Level::Conditional)?;
        if !self.cursor.eat("?") {
            return Ok(condition);
        }
        self.depth += 1;
        let then = self.expression()?;
        self.cursor.expect(":")?;
        let otherwise = self.expression()?;
        self.depth -= 1;
        self.bounded(Expression::Conditional(condition.into(), then.into(), otherwise.into()))
    }

    /// Reads operands that are joined by operators which bind tighter than `floor`.
    fn above(&mut self, floor: Level) -> Result<Expression> {
        self.depth += 1;
        if self.depth > HIGHEST_TREE {
            return Err(self.too_deep());
        }
        let start = self.cursor.rest();
        let mut left = self.prefixed()?;
        let mut has_compared = false;
        while let Some((operator, spelling)) = operators::leading(self.cursor.rest()) {
            if operator.level() <= floor || self.in_tuple && spelling.starts_with(">>") {
                break;
            }
            let place = self.cursor.take(spelling.len());
            let groups_right = operator == Operator::Binary(Infix::Implies);
            let right =
                self.above(if groups_right { Level::Conditional } else { operator.level() })?;
            let joined = match operator {
                Operator::Binary(infix) => Expression::Binary(infix, left.into(), right.into()),
                Operator::Comparison(_) if has_compared => {
                    let cause = "comparisons do not chain; join them with `&`, or use brackets";
                    return Err(self.cursor.error_at(place, cause));
                }
                Operator::Comparison(relation) => {
                    has_compared = true;
                    self.compared(start, left, (relation, place), right)?
                }
            };
            left = self.bounded(joined)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    /// A comparison whose text begins at `start`. A negation in front covers all of it, as in
    /// formulas and TLA+; but Verilog's `~` would not, so that needs brackets where it could be meant.
    fn compared(
        &self,
        start: &str,
        left: Expression,
        (relation, spelling): (Relation, &str),
        right: Expression,
    ) -> Result<Expression> {
        if start.starts_with('~') && ["==", "!=", "<", "<=", ">", ">="].contains(&spelling) {
            let cause = format!("write `~(a {spelling} b)` or `(~a) {spelling} b`: tools differ");
            return Err(self.cursor.error_at(start, cause));
        }
        let is_negated = start.starts_with(['!', '~', '¬'])
            || start.starts_with("\\lnot")
            || start.starts_with("\\neg");
        let left = if is_negated { without_leading_negation(left) } else { left };
        let comparison = Expression::Comparison(relation, left.into(), right.into());
        Ok(if is_negated { Expression::Unary(Prefix::Not, comparison.into()) } else { comparison })
    }

    /// An operand with the operators before it, and the fields and indices after it.
    fn prefixed(&mut self) -> Result<Expression> {
        if let Some(&(_, prefix)) = PREFIXES.iter().find(|(all, _)| self.eat_any(all)) {
            return Ok(Expression::Unary(prefix, self.above(Level::Prefix)?.into()));
        }
        if let Some(quantifier) = quantifier(self.cursor) {
            return self.quantified(quantifier);
        }
        let mut operand = self.operand()?;
        loop {
            let rest = self.cursor.rest();
            let selected = if rest.starts_with('.') && !rest.starts_with("..") {
                self.cursor.take(1);
                Expression::Field(operand.into(), self.name("the name of a field")?)
            } else if rest.starts_with('[') && !rest.starts_with("[]") {
                self.cursor.take(1);
                self.indexed(operand)?
            } else if rest.starts_with('\'') {
                return Err(self.cursor.error("an atom speaks of one state, so it has no primes"));
            } else {
                return Ok(operand);
            };
            operand = self.bounded(selected)?;
        }
    }

    /// What follows `\A` or `\E`.
    fn quantified(&mut self, quantifier: Quantifier) -> Result<Expression> {
        let mut names = vec![self.name("a name")?];
        while self.cursor.eat(",") {
            names.push(self.name("a name")?);
        }
        if !self.eat_any(&["\\in", "∈"]) {
            return Err(self.cursor.expected("`\\in`"));
        }
        let set = self.above(Level::Comparison)?;
        self.cursor.expect(":")?;
        let mut body = self.expression()?;
        for name in names.into_iter().rev() {
            let outer = Expression::Quantified(quantifier, name, set.clone().into(), body.into());
            body = self.bounded(outer)?;
        }
        Ok(body)
    }

    /// What follows the `[` after an operand.
    fn indexed(&mut self, operand: Expression) -> Result<Expression> {
        let first = self.enclosed()?;
        if self.cursor.eat(":") {
            let low = self.enclosed()?;
            self.cursor.expect("]")?;
            return Ok(Expression::Slice(operand.into(), first.into(), low.into()));
        }
        if !self.cursor.eat(",") {
            self.cursor.expect("]")?;
            return Ok(Expression::Index(operand.into(), first.into()));
        }
        let mut indices = self.list("]", Self::enclosed)?;
        indices.insert(0, first);
        Ok(Expression::Index(operand.into(), Expression::Tuple(indices).into()))
    }

    fn operand(&mut self) -> Result<Expression> {
        if let Some(text) = self.cursor.string()? {
            Ok(Expression::Text(text))
        } else if let Some(number) = numbers::literal(self.cursor)? {
            Ok(number)
        } else if self.cursor.eat("<<") {
            Ok(Expression::Tuple(self.list(">>", |parser| parser.inside_bracket(true))?))
        } else if self.cursor.eat("{") {
            Ok(Expression::Set(self.list("}", Self::enclosed)?))
        } else if self.cursor.eat("[") {
            Ok(Expression::Function(self.list("]", Self::field)?))
        } else if self.cursor.eat("(") {
            self.bracketed()
        } else {
            self.named()
        }
    }

    /// An operand that starts with a word. A keyword is a name where no operand follows it.
    fn named(&mut self) -> Result<Expression> {
        let name = self.name("a value")?;
        let has_operand =
            self.cursor.rest().starts_with(|next| is_word_part(next) || "({!~".contains(next));
        Ok(match name.as_str() {
            "TRUE" => Expression::Boolean(true),
            "FALSE" => Expression::Boolean(false),
            "SUBSET" if has_operand => {
                Expression::Unary(Prefix::Subsets, self.above(Level::Sets)?.into())
            }
            "DOMAIN" if has_operand => {
                Expression::Unary(Prefix::Domain, self.above(Level::Sets)?.into())
            }
            "IF" if has_operand => {
                let condition = self.expression()?;
                self.cursor.expect("THEN")?;
                let then = self.expression()?;
                self.cursor.expect("ELSE")?;
                Expression::Conditional(condition.into(), then.into(), self.expression()?.into())
            }
            _ if self.cursor.eat("(") => Expression::Call(name, self.list(")", Self::enclosed)?),
            _ => Expression::Name(name),
        })
    }

    /// A word, or any text between backquotes.
    fn name(&mut self, what: &str) -> Result<String> {
        let rest = self.cursor.rest();
        if let Some((name, _)) = rest.strip_prefix('`').and_then(|inside| inside.split_once('`')) {
            self.cursor.take(name.len() + 2);
            return Ok(name.into());
        }
        match self.cursor.take_while(|next| is_word_part(next) || next == '$') {
            "" => Err(self.cursor.expected(what)),
            name => Ok(name.into()),
        }
    }

    /// What follows `(`: an expression, or a function as TLC prints it.
    fn bracketed(&mut self) -> Result<Expression> {
        if self.cursor.eat(")") {
            return Ok(Expression::Function(Vec::new()));
        }
        let first = self.enclosed()?;
        if !self.cursor.eat(":>") {
            return self.cursor.expect(")").map(|()| first);
        }
        let mut entries = vec![(first, self.enclosed()?)];
        while self.cursor.eat("@@") {
            let key = self.enclosed()?;
            self.cursor.expect(":>")?;
            entries.push((key, self.enclosed()?));
        }
        self.cursor.expect(")").map(|()| Expression::Function(entries))
    }

    /// `name |-> value`
    fn field(&mut self) -> Result<(Expression, Expression)> {
        let key = match self.above(Level::Prefix)? {
            Expression::Name(name) => Expression::Text(name),
            other => other,
        };
        self.cursor.expect("|->")?;
        Ok((key, self.enclosed()?))
    }

    /// An expression in brackets other than those of a tuple.
    fn enclosed(&mut self) -> Result<Expression> {
        self.inside_bracket(false)
    }

    fn inside_bracket(&mut self, is_tuple: bool) -> Result<Expression> {
        let outer = std::mem::replace(&mut self.in_tuple, is_tuple);
        let expression = self.expression();
        self.in_tuple = outer;
        expression
    }

    /// Members between commas, up to and including the closing bracket.
    fn list<T>(&mut self, closing: &str, member: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut members = Vec::new();
        while !self.cursor.eat(closing) {
            if !members.is_empty() && !self.cursor.eat(",") {
                return Err(self.cursor.expected(&format!("`,` or `{closing}`")));
            }
            members.push(member(self)?);
        }
        Ok(members)
    }
}

/// Takes the negation off the leftmost operand.
fn without_leading_negation(expression: Expression) -> Expression {
    match expression {
        Expression::Binary(infix, left, right) => {
            Expression::Binary(infix, without_leading_negation(*left).into(), right)
        }
        Expression::Unary(_, operand) => *operand,
        other => other,
    }
}
