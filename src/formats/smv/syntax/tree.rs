//! A model as it is written. Names are slices of its text.

use num_bigint::BigInt;

use super::source::Span;
use crate::model::formula::{Binary, Unary};

/// How deep arrays may nest.
pub const MOST_DIMENSIONS: usize = 64;

/// An expression or a formula.
#[derive(Debug)]
pub struct Expression<'t> {
    pub form: Form<'t>,
    pub span: Span,
    /// Whether this is a temporal operator, or joins one to others with Boolean connectives.
    pub is_temporal: bool,
}

/// The kinds of expressions.
#[derive(Debug)]
pub enum Form<'t> {
    Boolean(bool),
    Integer(BigInt),
    Word {
        value: BigInt,
        width: usize,
        signed: bool,
    },
    Path(Path<'t>),
    Not(Box<Expression<'t>>),
    Minus(Box<Expression<'t>>),
    /// Operators of one precedence, applied from left to right. As a list, a long sum or
    /// conjunction adds nothing to the depth of the tree.
    Chain(Box<Expression<'t>>, Vec<Link<'t>>),
    /// Conditions with their values. `c ? a : b` is one of these too.
    Case(Vec<[Expression<'t>; 2]>),
    Set(Vec<Expression<'t>>),
    Array(Vec<Expression<'t>>),
    /// An array that is no path, and an index.
    Index(Box<[Expression<'t>; 2]>),
    /// A word, its highest bit and its lowest.
    Bits(Box<[Expression<'t>; 3]>),
    Call(Function, Vec<Expression<'t>>),
    /// `CONSTARRAY`.
    Filled(Box<Type<'t>>, Box<Expression<'t>>),
    Temporal(Box<Temporal<'t>>),
}

/// An operator of a chain, with its right operand.
#[derive(Debug)]
pub struct Link<'t> {
    pub infix: Infix,
    /// That of the operator.
    pub span: Span,
    pub operand: Expression<'t>,
}

/// A name such as `ring.cell[i].out`. `self` has no steps.
#[derive(Debug)]
pub struct Path<'t> {
    pub steps: Vec<Step<'t>>,
    pub span: Span,
}

/// One part of a path.
#[derive(Debug)]
pub enum Step<'t> {
    Field(&'t str),
    Index(Box<Expression<'t>>),
}

/// The operators between two operands, temporal ones aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Implies,
    Equivalent,
    Or,
    Xor,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    /// In a query.
    NotIn,
    Union,
    Range,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Concatenate,
}

impl Infix {
    /// The operator of formulas that this is, if it is a Boolean connective.
    pub fn connective(self) -> Option<Binary> {
        match self {
            Self::Implies => Some(Binary::Implies),
            Self::Equivalent => Some(Binary::Equivalent),
            Self::Or => Some(Binary::Or),
            Self::Xor => Some(Binary::Xor),
            Self::And => Some(Binary::And),
            _ => None,
        }
    }
}

/// The built-in functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Next,
    Abs,
    Min,
    Max,
    Count,
    Bool,
    ToInt,
    Word1,
    Signed,
    Unsigned,
    SignedConstant,
    UnsignedConstant,
    Extend,
    Resize,
    SizeOf,
    Read,
    Write,
}

impl Function {
    /// The function of this name, and how many arguments it takes unless any number will do.
    pub fn named(name: &str) -> Option<(Self, Option<usize>)> {
        let (function, arity) = match name {
            "count" => return Some((Self::Count, None)),
            "next" => (Self::Next, 1),
            "abs" => (Self::Abs, 1),
            "min" => (Self::Min, 2),
            "max" => (Self::Max, 2),
            "bool" => (Self::Bool, 1),
            "toint" => (Self::ToInt, 1),
            "word1" => (Self::Word1, 1),
            "signed" => (Self::Signed, 1),
            "unsigned" => (Self::Unsigned, 1),
            "swconst" => (Self::SignedConstant, 2),
            "uwconst" => (Self::UnsignedConstant, 2),
            "extend" => (Self::Extend, 2),
            "resize" => (Self::Resize, 2),
            "sizeof" => (Self::SizeOf, 1),
            "READ" => (Self::Read, 2),
            "WRITE" => (Self::Write, 3),
            _ => return None,
        };
        Some((function, Some(arity)))
    }
}

/// A temporal operator with its operands.
#[derive(Debug)]
pub struct Temporal<'t> {
    /// Only CTL has one.
    pub quantifier: Option<Quantifier>,
    pub operator: Modality<'t>,
    pub window: Option<Window>,
    /// The only operand, or the right one.
    pub operand: Expression<'t>,
}

/// A temporal operator, with its left operand if it has one.
#[derive(Debug)]
pub enum Modality<'t> {
    Unary(Unary),
    Binary(Binary, Expression<'t>),
    /// `~>`, in a query.
    LeadsTo(Expression<'t>),
}

/// The paths that a CTL operator speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    All,
    Some,
}

/// The distances in steps that a bounded operator speaks of. Both ends are included.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub first: u32,
    /// `None` is `+oo`.
    pub last: Option<u32>,
}

/// The type of a variable.
#[derive(Debug)]
pub enum Type<'t> {
    Boolean,
    Word {
        width: Expression<'t>,
        signed: bool,
    },
    Range([Expression<'t>; 2]),
    /// Constants: integers, and paths that stand for their own text.
    Enumeration(Vec<Expression<'t>>),
    Array {
        bounds: [Expression<'t>; 2],
        element: Box<Type<'t>>,
    },
    WordArray {
        index_width: Expression<'t>,
        element: Box<Type<'t>>,
    },
    /// `typeof(x)`, in `CONSTARRAY`.
    Of(Path<'t>),
}

/// The section that declares a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    State,
    Input,
    Frozen,
}

/// Which value of a variable an assignment gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Init,
    Next,
    Always,
}

/// The sections that hold one condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    Init,
    Invar,
    Trans,
    Justice,
}

/// The logics of the properties that have a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    Ctl,
    Ltl,
    Invariant,
}

/// `name : process module(arguments)`.
#[derive(Debug)]
pub struct Instantiation<'t> {
    pub name: Path<'t>,
    pub module: &'t str,
    /// That of the module's name.
    pub span: Span,
    pub arguments: Vec<Expression<'t>>,
    pub is_process: bool,
}

/// `LTLSPEC NAME name := body IN context`.
#[derive(Debug)]
pub struct Specification<'t> {
    pub logic: Logic,
    pub name: Option<String>,
    pub body: Expression<'t>,
    pub context: Option<Path<'t>>,
}

/// One item of a module.
#[derive(Debug)]
pub enum Declaration<'t> {
    Variable(Section, Path<'t>, Box<Type<'t>>),
    Instance(Instantiation<'t>),
    Define(Path<'t>, Expression<'t>),
    Constants(Vec<Path<'t>>),
    Assignment(Moment, Path<'t>, Expression<'t>),
    Constraint(Constraint, Expression<'t>),
    Compassion(Box<[Expression<'t>; 2]>),
    Specification(Box<Specification<'t>>),
    /// `PSLSPEC` or `COMPUTE`.
    Unchecked {
        keyword: &'t str,
        name: Option<String>,
        span: Span,
    },
    /// `ISA`.
    Inclusion(&'t str, Span),
}

/// A module, of which a model may have any number of instances.
#[derive(Debug)]
pub struct Module<'t> {
    pub name: &'t str,
    /// From its name to its end.
    pub span: Span,
    pub parameters: Vec<(&'t str, Span)>,
    pub declarations: Vec<Declaration<'t>>,
}
