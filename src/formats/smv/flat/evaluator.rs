//! The state of flattening, and the evaluation of expressions by their form.

use itertools::Itertools;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::faults::{Fault, FaultId, Faults};
use super::limits::{MOST_DEPTH, MOST_STEPS, MOST_TERMS};
pub use super::names::{Names, NodeId};
use super::values::{Scalar, Shape, Value};
use crate::base::watch::Watch;
use crate::formats::smv::syntax::source::{Checked, Flaw, Span, on_new_stack};
use crate::formats::smv::syntax::tree::{Expression, Form, Moment, Section, Type};
use crate::model::sorts;
use crate::model::terms::{Term, Terms};
use crate::model::word_model::WordModel;

/// One large stack holds so many levels of evaluation, also in an unoptimised build.
const LEVELS_PER_STACK: usize = 10_000;
/// The clock is read once in so many steps.
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

/// A flattened model. It no longer needs the text or its tree, and can give atoms a meaning.
#[derive(Clone, Debug, Default)]
pub struct Flat {
    pub model: WordModel,
    pub names: Names,
    pub faults: Faults,
    /// Whether it writes `0` or `1` for a Boolean, as was usual while Booleans were numbers.
    pub is_old: bool,
}

/// An expression, with the instance whose names it uses.
#[derive(Clone, Copy)]
pub struct Scoped<'t> {
    pub expression: &'t Expression<'t>,
    pub scope: NodeId,
}

/// One assignment to a scalar variable.
#[derive(Clone)]
pub struct Assignment<'t> {
    pub moment: Moment,
    pub right: Right<'t>,
    /// The instance of the process that it belongs to.
    pub process: NodeId,
    pub span: Span,
}

/// The right side of an assignment.
#[derive(Clone)]
pub enum Right<'t> {
    Whole(Scoped<'t>),
    /// The array that a node has for its value, and the position in each of its dimensions,
    /// together with the length that this dimension must have.
    Element(NodeId, Vec<(usize, usize)>),
}

/// Builds the terms of a model, and then those of its atoms.
pub struct Evaluator<'t> {
    pub flat: Flat,
    /// What the definitions and parameters that are not evaluated yet stand for.
    pub bodies: FxHashMap<NodeId, Scoped<'t>>,
    /// The declaration of each variable that has no type yet, with its scope and place.
    pub untyped: FxHashMap<NodeId, (Section, &'t Type<'t>, NodeId, Span)>,
    pub assignments: FxHashMap<NodeId, Vec<Assignment<'t>>>,
    /// While types and the left sides of assignments are evaluated, variables have no values.
    pub is_static: bool,
    /// The faults that must be shown never to occur.
    pub obligations: Vec<FaultId>,
    /// The first Boolean that was used as a number, which only an old model may do.
    pub boolean_as_number: Option<Flaw>,
    /// The comparisons of the query that their types decide.
    pub warnings: Vec<String>,
    watch: &'t Watch,
    steps: usize,
    depth: usize,
}

impl<'t> Evaluator<'t> {
    /// An evaluator that adds to this model.
    pub fn new(flat: Flat, watch: &'t Watch) -> Self {
        Self {
            flat,
            bodies: FxHashMap::default(),
            untyped: FxHashMap::default(),
            assignments: FxHashMap::default(),
            is_static: false,
            obligations: Vec::new(),
            boolean_as_number: None,
            warnings: Vec::new(),
            watch,
            steps: 0,
            depth: 0,
        }
    }

    /// The terms so far.
    pub fn terms(&mut self) -> &mut Terms {
        &mut self.flat.model.terms
    }

    /// The values that a term can take.
    pub fn sort(&self, term: Term) -> &sorts::Sort {
        self.flat.model.terms.sort(term)
    }

    /// The number that a term is, if it is a constant one.
    pub fn number_of(&self, term: Term) -> Option<&BigInt> {
        self.flat.model.terms.value(term)?.as_number()
    }

    /// The fault that occurs when one of these does.
    pub fn either(&mut self, first: Fault, second: Fault) -> Fault {
        self.flat.faults.either(&mut self.flat.model.terms, first, second)
    }

    /// The fault, as far as it occurs where the condition holds.
    pub fn within(&mut self, fault: Fault, condition: Term) -> Fault {
        self.flat.faults.within(&mut self.flat.model.terms, fault, condition)
    }

    /// Counts steps of work, and fails at a limit.
    pub fn spend(&mut self, steps: usize, span: Span) -> Checked<()> {
        let before = self.steps;
        self.steps += steps;
        if self.steps / STEPS_BETWEEN_CHECKS == before / STEPS_BETWEEN_CHECKS {
            Ok(())
        } else if self.steps > MOST_STEPS || self.terms().len() > MOST_TERMS {
            Err(span.flaw(format!(
                "flattening takes more than {MOST_TERMS} terms or {MOST_STEPS} steps, the limit"
            )))
        } else {
            self.watch.check().map_err(|_| Flaw::Stopped)
        }
    }

    /// Evaluates something one level deeper. A chain of definitions may be as long as the file,
    /// so it goes on with a new stack whenever one is used up.
    pub fn deeper<T: Send>(
        &mut self,
        span: Span,
        job: impl FnOnce(&mut Self) -> Checked<T> + Send,
    ) -> Checked<T> {
        self.spend(1, span)?;
        if self.depth == MOST_DEPTH {
            let cause = format!("definitions nest more than {MOST_DEPTH} deep, the limit");
            return Err(span.flaw(cause));
        }
        self.depth += 1;
        let result = if self.depth.is_multiple_of(LEVELS_PER_STACK) {
            on_new_stack(span, || job(self))
        } else {
            job(self)
        };
        self.depth -= 1;
        result
    }

    /// The value of an expression among the names of an instance.
    pub fn evaluate(&mut self, expression: &Expression, scope: NodeId) -> Checked<Value> {
        self.deeper(expression.span, |this| this.by_form(expression, scope))
    }

    /// Hands each form of expression to the code for it.
    fn by_form(&mut self, expression: &Expression, scope: NodeId) -> Checked<Value> {
        let span = expression.span;
        match &expression.form {
            Form::Boolean(value) => Ok(self.terms().boolean(*value).into()),
            Form::Integer(number) => Ok(self.terms().integer(number.clone()).into()),
            Form::Word { value, width, signed } => {
                Ok(span.locate(self.terms().word(value.clone(), *width, *signed))?.into())
            }
            Form::Path(path) => {
                let meaning = self.designate(path, scope)?;
                self.value_of(meaning, span)
            }
            Form::Not(operand) => self.not(operand, scope),
            Form::Minus(operand) => self.minus(operand, scope),
            Form::Chain(first, links) => self.chain(first, links, scope),
            Form::Case(arms) => self.case(arms, scope, span),
            Form::Set(members) => self.union(members.iter(), scope),
            Form::Array(elements) => {
                let elements = elements.iter().map(|element| self.evaluate(element, scope));
                let elements = elements.try_collect()?;
                self.array(0, elements, span)
            }
            Form::Index(operands) => self.index(operands, scope, span),
            Form::Bits(operands) => self.bits(operands, scope, span),
            Form::Call(function, arguments) => self.call(*function, arguments, scope, span),
            Form::Filled(array, element) => self.filled(array, element, scope, span),
            Form::Temporal(_) => Err(span.flaw(
                "a temporal operator can only stand in a temporal property, below Boolean \
                 connectives and other temporal operators",
            )),
        }
    }

    /// The value of an expression that must be no set and no array.
    pub fn scalar(&mut self, expression: &Expression, scope: NodeId) -> Checked<Scalar> {
        let value = self.evaluate(expression, scope)?;
        self.as_scalar(&value, expression.span)
    }

    /// Fails if the value is a set or an array.
    pub fn as_scalar(&self, value: &Value, span: Span) -> Checked<Scalar> {
        match value.shape {
            Shape::Scalar(term) => {
                Ok(Scalar { term, fault: value.fault, is_mixed: value.is_mixed })
            }
            Shape::Set(_) => Err(span.flaw("expected one value, but found a set")),
            Shape::Array(_) => Err(span.flaw("expected one value, but found an array")),
        }
    }

    /// The value of an expression that must be Boolean.
    pub fn condition(&mut self, expression: &Expression, scope: NodeId) -> Checked<Scalar> {
        let scalar = self.scalar(expression, scope)?;
        Ok(Scalar { term: self.boolean(scalar.term, expression.span)?, ..scalar })
    }

    /// The value of an expression that must be a constant number.
    pub fn constant(&mut self, expression: &Expression, scope: NodeId) -> Checked<BigInt> {
        let Scalar { term, fault, .. } = self.scalar(expression, scope)?;
        match self.number_of(term) {
            Some(number) if fault.is_none() => Ok(number.clone()),
            Some(_) => Err(expression.span.flaw("this constant has no value")),
            None => Err(expression.span.flaw(format!(
                "expected a constant integer, but found an expression of type {}",
                self.sort(term)
            ))),
        }
    }

    /// A constant that counts bits or is an index.
    pub fn small_constant<T: TryFrom<BigInt>>(
        &mut self,
        expression: &Expression,
        scope: NodeId,
    ) -> Checked<T> {
        let number = self.constant(expression, scope)?;
        T::try_from(number).map_err(|_| expression.span.flaw("this number is out of range here"))
    }
}
