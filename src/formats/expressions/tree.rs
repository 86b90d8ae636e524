//! The syntax tree of an atom.

use std::cmp::Ordering;

use num_bigint::BigInt;

/// No tree is higher than this, so whatever walks one may recurse.
pub const HIGHEST_TREE: usize = 128;

/// An expression over the values of one state. Brackets leave no trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// `TRUE` or `FALSE`. In lower case they are names, since a system may use those as strings.
    Boolean(bool),
    /// A literal, with its width if it states one, as `4'b1010` and `0ub4_1010` do.
    Number(BigInt, Option<Width>),
    /// A string in double quotes.
    Text(String),
    /// A variable, or else a constant such as a model value or a string without its quotes.
    Name(String),
    /// `record.field`
    Field(Box<Self>, String),
    /// `function[index]`. Several indices are one tuple.
    Index(Box<Self>, Box<Self>),
    /// `word[high:low]`
    Slice(Box<Self>, Box<Self>, Box<Self>),
    Unary(Prefix, Box<Self>),
    Binary(Infix, Box<Self>, Box<Self>),
    Comparison(Relation, Box<Self>, Box<Self>),
    /// `c ? a : b` and `IF c THEN a ELSE b`
    Conditional(Box<Self>, Box<Self>, Box<Self>),
    /// `{a, b}`
    Set(Vec<Self>),
    /// `<<a, b>>`
    Tuple(Vec<Self>),
    /// `[field |-> a]`, whose keys are strings, and `(key :> a @@ other :> b)`.
    Function(Vec<(Self, Self)>),
    /// `Len(queue)`, `$signed(x)`
    Call(String, Vec<Self>),
    /// `\A name \in set : body` and `\E name \in set : body`
    Quantified(Quantifier, String, Box<Self>, Box<Self>),
}

/// The type that a sized literal states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub bits: u32,
    pub signed: bool,
}

/// Whether all members of a set must fit, or some.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    All,
    Some,
}

/// An operator before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// `!` and `¬`
    Not,
    /// `~`: negation of a Boolean, and of each bit of a word.
    Complement,
    /// `-`
    Minus,
    /// `SUBSET`
    Subsets,
    /// `DOMAIN`
    Domain,
}

/// An operator between its operands, other than a [`Relation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Equivalent,
    Implies,
    /// `||` and `\/`
    Or,
    /// `&&` and `/\`
    And,
    /// `|`, on Booleans or on each bit.
    BitOr,
    /// `^` and `xor`, likewise.
    BitXor,
    /// `&`, likewise.
    BitAnd,
    Union,
    Intersection,
    /// `\`
    Without,
    /// `low..high`, with both ends.
    Interval,
    ShiftLeft,
    /// `>>`
    ShiftRight,
    /// `>>>`, which keeps the sign.
    ShiftRightSigned,
    Add,
    Subtract,
    Multiply,
    /// `/`, which rounds towards zero.
    Divide,
    /// `\div`, which rounds down.
    FloorDivide,
    /// `mod`, which goes with `/`.
    Remainder,
    /// `%`, which goes with `\div` in TLA+ and with `/` in Verilog.
    Modulo,
    /// `::` on words and `\o` on sequences.
    Concatenate,
}

/// What a comparison asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// `\in`, `in` and `inside`
    In,
    NotIn,
    /// `\subseteq`
    Within,
}

impl Relation {
    /// Whether two numbers in this order are so related. `None` for a relation to a set.
    pub fn holds_for(self, order: Ordering) -> Option<bool> {
        match self {
            Self::Equal => Some(order.is_eq()),
            Self::Unequal => Some(order.is_ne()),
            Self::Less => Some(order.is_lt()),
            Self::AtMost => Some(order.is_le()),
            Self::Greater => Some(order.is_gt()),
            Self::AtLeast => Some(order.is_ge()),
            Self::In | Self::NotIn | Self::Within => None,
        }
    }
}

impl Expression {
    /// The direct subexpressions, from left to right.
    pub fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Boolean(_) | Self::Number(..) | Self::Text(_) | Self::Name(_) => Vec::new(),
            Self::Field(only, _) | Self::Unary(_, only) => vec![only],
            Self::Index(left, right)
            | Self::Binary(_, left, right)
            | Self::Comparison(_, left, right)
            | Self::Quantified(_, _, left, right) => vec![left, right],
            Self::Slice(first, second, third) | Self::Conditional(first, second, third) => {
                vec![first, second, third]
            }
            Self::Set(members) | Self::Tuple(members) | Self::Call(_, members) => {
                members.iter().collect()
            }
            Self::Function(entries) => {
                entries.iter().flat_map(|(key, value)| [key, value]).collect()
            }
        }
    }

    /// The number of nodes on the longest path to a leaf.
    pub fn height(&self) -> usize {
        1 + self.operands().into_iter().map(Self::height).max().unwrap_or(0)
    }

    /// A name with fields and literal indices as one name, as in `top.mem[3].valid`.
    ///
    /// Systems may have variables that are called so, and these go before a part of `top`.
    pub fn flat_name(&self) -> Option<String> {
        match self {
            Self::Name(name) => Some(name.clone()),
            Self::Field(record, field) => Some(format!("{}.{field}", record.flat_name()?)),
            Self::Index(array, index) => match &**index {
                Self::Number(index, _) => Some(format!("{}[{index}]", array.flat_name()?)),
                _ => None,
            },
            _ => None,
        }
    }
}
