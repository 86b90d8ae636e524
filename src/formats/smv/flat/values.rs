//! What expressions evaluate to. Sets and arrays exist only here: the terms are all scalars.

use std::sync::Arc;

use super::faults::Fault;
use crate::model::terms::Term;

/// The value of an expression.
#[derive(Clone, Debug)]
pub struct Value {
    pub shape: Shape,
    pub fault: Fault,
    /// Whether its type has both names and integers. A term's sort may be narrower than that.
    pub is_mixed: bool,
}

/// Whether a value is one, a choice among several, or a row of them.
#[derive(Clone, Debug)]
pub enum Shape {
    Scalar(Term),
    Set(Arc<Set>),
    Array(Arc<Array>),
}

impl From<Shape> for Value {
    fn from(shape: Shape) -> Self {
        Self { shape, fault: None, is_mixed: false }
    }
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        Shape::Scalar(term).into()
    }
}

/// A value that is no set and no array.
#[derive(Clone, Copy, Debug)]
pub struct Scalar {
    pub term: Term,
    pub fault: Fault,
    pub is_mixed: bool,
}

impl From<Scalar> for Value {
    fn from(Scalar { term, fault, is_mixed }: Scalar) -> Self {
        Self { shape: Shape::Scalar(term), fault, is_mixed }
    }
}

/// The elements of an array, which all have the same shape.
#[derive(Debug)]
pub struct Array {
    /// The index of the first element.
    pub first: i64,
    pub elements: Vec<Value>,
    /// How many scalars it holds in all.
    pub size: usize,
    pub dimensions: usize,
}

/// A set whose members may depend on the state.
///
/// Ranks make choosing a function: members that are present together have different ranks, and
/// one of rank 0 is always present. The first member has rank 0.
#[derive(Clone, Debug, Default)]
pub struct Set {
    pub members: Vec<Member>,
}

/// An element, which is in its set where `when` holds.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub when: Term,
    pub rank: usize,
    pub element: Element,
}

/// One value, or many in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    One(Term),
    /// The integers from one constant to another.
    Range(Term, Term),
}

impl Set {
    /// The set that always has just this element.
    pub fn of(element: Element) -> Self {
        Self { members: vec![Member { when: Term::TRUE, rank: 0, element }] }
    }
}
