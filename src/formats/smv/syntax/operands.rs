//! The grammar of operands: constants, paths, calls, and all that stands in brackets.

use super::lexer::Kind;
use super::literals;
use super::parser::Parser;
use super::source::{Checked, Span};
use super::tree::{Expression, Form, Function, Path, Step, Type};
use crate::base::text::{abridged, counted};

impl<'t> Parser<'t> {
    /// An operand with the fields, indices and bit selections after it.
    pub fn operand(&mut self) -> Checked<Expression<'t>> {
        let start = self.token.span;
        let depth = self.depth;
        let mut operand = self.primary()?;
        loop {
            let form = if self.eat("[") {
                self.selection(start, operand)?
            } else if self.token.is(".") {
                let Form::Path(mut path) = operand.form else {
                    return Err(start.flaw(match operand.form {
                        Form::Integer(_) => "real numbers are not finite-state, and are not read",
                        _ => "only a module instance can stand before `.`",
                    }));
                };
                path.steps.push(self.field()?);
                Form::Path(Path { span: self.since(start), ..path })
            } else {
                self.depth = depth;
                return Ok(operand);
            };
            operand = self.finish(start, form);
        }
    }

    /// A name that is declared or assigned.
    pub fn path(&mut self, what: &str) -> Checked<Path<'t>> {
        let start = self.token.span;
        let mut steps = Vec::with_capacity(1);
        if !self.eat("self") {
            steps.push(Step::Field(self.name(what)?.text));
        }
        loop {
            if self.token.is(".") {
                steps.push(self.field()?);
            } else if self.eat("[") {
                steps.push(Step::Index(self.expression()?.into()));
                self.expect("]")?;
            } else {
                return Ok(Path { steps, span: self.since(start) });
            }
        }
    }

    /// `.name`, where the name may be a number.
    fn field(&mut self) -> Checked<Step<'t>> {
        self.expect(".")?;
        let field = match self.token.kind {
            Kind::Number => self.advance(),
            _ => self.name("a name")?,
        };
        Ok(Step::Field(field.text))
    }

    /// What follows `base[`.
    fn selection(&mut self, start: Span, base: Expression<'t>) -> Checked<Form<'t>> {
        let index = self.expression()?;
        let lowest = if self.eat(":") { Some(self.expression()?) } else { None };
        self.expect("]")?;
        match (base, lowest) {
            (Expression { form: Form::Path(mut path), .. }, None) => {
                path.steps.push(Step::Index(index.into()));
                Ok(Form::Path(Path { span: self.since(start), ..path }))
            }
            (base, None) => self.descend().map(|()| Form::Index([base, index].into())),
            (base, Some(lowest)) => {
                self.descend().map(|()| Form::Bits([base, index, lowest].into()))
            }
        }
    }

    /// An operand without what may follow it.
    fn primary(&mut self) -> Checked<Expression<'t>> {
        if self.token.is("+") && self.second().kind == Kind::Number {
            self.advance();
        }
        let token = self.token;
        let span = token.span;
        let form = match (token.kind, token.text) {
            (Kind::Number, _) => {
                span.locate(literals::constant(self.advance().text, span.origin))?
            }
            (Kind::Name, _) | (Kind::Fixed, "next") => self.name_or_call()?,
            (Kind::Quoted, _) => return self.quoted(),
            (Kind::Fixed, "(") => {
                self.advance();
                let inside = self.expression()?;
                return self.expect(")").map(|()| inside);
            }
            (Kind::Fixed, "TRUE" | "FALSE") => Form::Boolean(self.advance().is("TRUE")),
            (Kind::Fixed, "self") => Form::Path(Path { steps: vec![], span: self.advance().span }),
            (Kind::Fixed, "case") => self.case()?,
            (Kind::Fixed, "{") => Form::Set(self.bracketed_list("{", "}")?),
            (Kind::Fixed, "[") => Form::Array(self.bracketed_list("[", "]")?),
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.finish(span, form))
    }

    /// Expressions with commas between them, in these brackets.
    fn bracketed_list(&mut self, opening: &str, closing: &str) -> Checked<Vec<Expression<'t>>> {
        self.expect(opening)?;
        let items = self.list(Self::expression)?;
        self.expect(closing)?;
        Ok(items)
    }

    /// The expression inside the quotes of an atom.
    fn quoted(&mut self) -> Checked<Expression<'t>> {
        let span = self.advance().span;
        self.fork(self.lexer.up_to(span.end - 1), span.start + 1).whole_expression()
    }

    /// From `case` to `esac`.
    fn case(&mut self) -> Checked<Form<'t>> {
        self.expect("case")?;
        let mut arms = Vec::with_capacity(2);
        while arms.is_empty() || !self.eat("esac") {
            let condition = self.expression()?;
            self.expect(":")?;
            arms.push([condition, self.expression()?]);
            if !self.token.is("esac") {
                self.expect(";")?;
            }
        }
        Ok(Form::Case(arms))
    }

    /// An identifier, or a function with its arguments.
    fn name_or_call(&mut self) -> Checked<Form<'t>> {
        let name = self.advance();
        if name.kind == Kind::Name && !self.token.is("(") {
            return Ok(Form::Path(Path { steps: vec![Step::Field(name.text)], span: name.span }));
        } else if name.text == "CONSTARRAY" {
            return self.filled_array();
        }
        let Some((function, arity)) = Function::named(name.text) else {
            return Err(name.span.flaw(format!("`{}` is no function", abridged(name.text, 40))));
        };
        let arguments = self.bracketed_list("(", ")")?;
        match arity {
            Some(arity) if arity != arguments.len() => Err(name.span.flaw(format!(
                "`{}` takes {}, not {}",
                name.text,
                counted(arity, "argument"),
                arguments.len()
            ))),
            _ => Ok(Form::Call(function, arguments)),
        }
    }

    /// The arguments of `CONSTARRAY`.
    fn filled_array(&mut self) -> Checked<Form<'t>> {
        self.expect("(")?;
        let array = if self.token.text == "typeof" {
            self.advance();
            self.expect("(")?;
            let path = self.path("a variable")?;
            self.expect(")")?;
            Type::Of(path)
        } else {
            self.nested(Self::variable_type)?
        };
        self.expect(",")?;
        let element = self.expression()?;
        self.expect(")")?;
        Ok(Form::Filled(array.into(), element.into()))
    }
}
