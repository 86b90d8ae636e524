//! The grammar of modules, their sections and types.

use super::lexer::{Kind, starts_section};
use super::parser::Parser;
use super::source::Checked;
use super::tree::{
    Constraint, Declaration, Expression, Function, Instantiation, Logic, MOST_DIMENSIONS, Module,
    Moment, Path, Section, Specification, Type,
};

impl<'t> Parser<'t> {
    /// All modules of a file.
    pub fn modules(&mut self) -> Checked<Vec<Module<'t>>> {
        let mut modules = vec![self.module()?];
        while self.token.kind != Kind::End {
            modules.push(self.module()?);
        }
        Ok(modules)
    }

    /// From `MODULE` up to the next one.
    fn module(&mut self) -> Checked<Module<'t>> {
        self.expect("MODULE")?;
        let name = self.name("the name of a module")?;
        let parameters = self.optional_list(|parser| parser.name("the name of a parameter"))?;
        let mut declarations = Vec::new();
        while self.token.kind != Kind::End && !self.token.is("MODULE") {
            self.section(&mut declarations)?;
        }
        declarations.shrink_to_fit();
        Ok(Module {
            name: name.text,
            span: self.since(name.span),
            parameters: parameters.iter().map(|token| (token.text, token.span)).collect(),
            declarations,
        })
    }

    /// Items in round brackets. Without any, the brackets may be left out.
    fn optional_list<T>(&mut self, item: impl Fn(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        if !self.eat("(") || self.eat(")") {
            return Ok(Vec::new());
        }
        let items = self.list(item)?;
        self.expect(")")?;
        Ok(items)
    }

    /// Whether nothing more belongs to the section at hand.
    fn is_after_section(&self) -> bool {
        self.token.kind == Kind::End || starts_section(self.token.text)
    }

    /// Adds the items of one section.
    fn section(&mut self, declarations: &mut Vec<Declaration<'t>>) -> Checked<()> {
        let item: fn(&mut Self) -> Checked<Declaration<'t>> = match self.token.text {
            "VAR" => |parser| parser.variable(Section::State),
            "IVAR" => |parser| parser.variable(Section::Input),
            "FROZENVAR" => |parser| parser.variable(Section::Frozen),
            "DEFINE" | "MDEFINE" => Self::define,
            "ASSIGN" => Self::assignment,
            _ => {
                declarations.push(self.single_item_section()?);
                self.eat(";");
                return Ok(());
            }
        };
        self.advance();
        while !self.is_after_section() {
            declarations.push(item(self)?);
            self.expect(";")?;
        }
        Ok(())
    }

    /// A section that is no list.
    fn single_item_section(&mut self) -> Checked<Declaration<'t>> {
        if !starts_section(self.token.text) {
            return Err(self.expected("an operator, or a section such as VAR or ASSIGN"));
        }
        let keyword = self.advance();
        Ok(match keyword.text {
            "INIT" => Declaration::Constraint(Constraint::Init, self.expression()?),
            "INVAR" => Declaration::Constraint(Constraint::Invar, self.expression()?),
            "TRANS" => Declaration::Constraint(Constraint::Trans, self.expression()?),
            "FAIRNESS" | "JUSTICE" => {
                Declaration::Constraint(Constraint::Justice, self.expression()?)
            }
            "COMPASSION" => self.compassion()?,
            "SPEC" | "CTLSPEC" => self.specification(Logic::Ctl)?,
            "LTLSPEC" => self.specification(Logic::Ltl)?,
            "INVARSPEC" => self.specification(Logic::Invariant)?,
            "CONSTANTS" if self.token.is(";") => Declaration::Constants(Vec::new()),
            "CONSTANTS" => Declaration::Constants(self.list(|parser| parser.path("a constant"))?),
            "ISA" => {
                let module = self.name("the name of a module")?;
                Declaration::Inclusion(module.text, module.span)
            }
            "PSLSPEC" | "COMPUTE" => {
                let name = self.property_name()?;
                while !self.is_after_section() {
                    if self.token.text == "/--" {
                        return Err(self.expected("a property"));
                    }
                    self.advance();
                }
                Declaration::Unchecked { keyword: keyword.text, name, span: keyword.span }
            }
            _ => return Err(keyword.span.flaw("uninterpreted functions are not read")),
        })
    }

    /// `(enabled, taken)`.
    fn compassion(&mut self) -> Checked<Declaration<'t>> {
        self.expect("(")?;
        let enabled = self.expression()?;
        self.expect(",")?;
        let taken = self.expression()?;
        self.expect(")")?;
        Ok(Declaration::Compassion([enabled, taken].into()))
    }

    /// `NAME name :=`, if that comes next.
    fn property_name(&mut self) -> Checked<Option<String>> {
        if !self.eat("NAME") {
            return Ok(None);
        }
        let path = self.path("the name of the property")?;
        self.expect(":=")?;
        Ok(Some(self.lexer.one_line(path.span)))
    }

    /// A property after its keyword.
    fn specification(&mut self, logic: Logic) -> Checked<Declaration<'t>> {
        let name = self.property_name()?;
        let body = self.expression()?;
        let context = if self.eat("IN") { Some(self.path("a module instance")?) } else { None };
        Ok(Declaration::Specification(Specification { logic, name, body, context }.into()))
    }

    /// `name := value`.
    fn define(&mut self) -> Checked<Declaration<'t>> {
        let name = self.path("a name to define")?;
        self.expect(":=")?;
        Ok(Declaration::Define(name, self.expression()?))
    }

    /// `init(x) := value`, `next(x) := value` or `x := value`.
    fn assignment(&mut self) -> Checked<Declaration<'t>> {
        let moment = match self.token.text {
            "init" => Moment::Init,
            "next" => Moment::Next,
            _ => Moment::Always,
        };
        let target = if moment == Moment::Always {
            self.path("an assignment")?
        } else {
            self.advance();
            self.expect("(")?;
            let target = self.path("a variable")?;
            self.expect(")")?;
            target
        };
        self.expect(":=")?;
        Ok(Declaration::Assignment(moment, target, self.expression()?))
    }

    /// A variable or an instance.
    fn variable(&mut self, section: Section) -> Checked<Declaration<'t>> {
        let name = self.path("the name of a variable")?;
        self.expect(":")?;
        let is_process = self.eat("process");
        if !is_process && !self.is_at_module_name() {
            return Ok(Declaration::Variable(section, name, self.variable_type()?.into()));
        } else if section != Section::State {
            return Err(self.expected("a finite type such as boolean or 0..7"));
        }
        self.instantiation(name, is_process).map(Declaration::Instance)
    }

    /// Whether the type that comes next is a module, and no range that starts with a name.
    fn is_at_module_name(&self) -> bool {
        self.token.kind == Kind::Name
            && match self.second().text {
                ";" => true,
                "(" => Function::named(self.token.text).is_none() || self.is_call_last(),
                _ => false,
            }
    }

    /// Whether the declaration ends with the brackets after the next token. That tells an instance
    /// of a module named `max` from a range that starts with a call.
    fn is_call_last(&self) -> bool {
        let mut ahead = self.fork(self.lexer, self.token.span.end);
        ahead.optional_list(Self::expression).is_ok() && ahead.token.is(";")
    }

    /// `module(arguments)`.
    fn instantiation(&mut self, name: Path<'t>, is_process: bool) -> Checked<Instantiation<'t>> {
        let module = self.name("the name of a module")?;
        let arguments = self.optional_list(Self::expression)?;
        Ok(Instantiation { name, module: module.text, span: module.span, arguments, is_process })
    }

    /// A type that is no module.
    pub fn variable_type(&mut self) -> Checked<Type<'t>> {
        self.element_type(0)
    }

    /// A type inside so many array types.
    fn element_type(&mut self, dimensions: usize) -> Checked<Type<'t>> {
        if dimensions > MOST_DIMENSIONS {
            let cause = format!("an array has more than {MOST_DIMENSIONS} dimensions, the limit");
            return Err(self.token.span.flaw(cause));
        } else if self.eat("boolean") {
            return Ok(Type::Boolean);
        } else if self.eat("{") {
            let values = self.list(Self::expression)?;
            return self.expect("}").map(|()| Type::Enumeration(values));
        } else if self.eat("array") {
            return self.array_type(dimensions);
        } else if self.token.is("process") || self.is_at_module_name() {
            return Err(self.expected("a finite type, since an array cannot hold instances"));
        }
        let signed = self.token.text == "signed";
        if matches!(self.token.text, "signed" | "unsigned") && self.second().kind == Kind::Name {
            self.advance();
        }
        Ok(match self.word_width()? {
            Some(width) => Type::Word { width, signed },
            None => Type::Range(self.bounds()?),
        })
    }

    /// What follows `array`.
    fn array_type(&mut self, dimensions: usize) -> Checked<Type<'t>> {
        let element = |parser: &mut Self| {
            parser.expect("of")?;
            parser.element_type(dimensions + 1).map(Box::new)
        };
        Ok(match self.word_width()? {
            Some(index_width) => Type::WordArray { index_width, element: element(self)? },
            None => Type::Array { bounds: self.bounds()?, element: element(self)? },
        })
    }

    /// The width of `word[8]`, if such a type comes next.
    fn word_width(&mut self) -> Checked<Option<Expression<'t>>> {
        if !matches!(self.token.text, "word" | "Word") || !self.second().is("[") {
            return Ok(None);
        }
        self.advance();
        self.advance();
        let width = self.expression()?;
        self.expect("]")?;
        Ok(Some(width))
    }
}
