//! Evaluates types, and gives each element of an array a node.

use itertools::Itertools;

use super::evaluator::Evaluator;
use super::limits::MOST_ELEMENTS;
use super::names::{Entity, Key, Meaning, NodeId};
use super::paths::dotted;
use super::values::{Scalar, Value};
use crate::formats::smv::syntax::source::{Checked, Span};
use crate::formats::smv::syntax::tree::{Expression, Form, Section, Type};
use crate::model::sorts::{self, MOST_ARRAY_BITS, Sort};

/// The symbolic constants that a type declares.
pub fn constants(mut declared: &Type) -> Vec<String> {
    loop {
        match declared {
            Type::Array { element, .. } | Type::WordArray { element, .. } => declared = element,
            Type::Enumeration(values) => {
                let name = |value: &Expression| match &value.form {
                    Form::Path(path) => dotted(path),
                    _ => None,
                };
                return values.iter().filter_map(name).collect();
            }
            _ => return Vec::new(),
        }
    }
}

impl Evaluator<'_> {
    /// Evaluates the type of a variable that has none yet. `needed_at` is what asks for it.
    pub fn give_type(&mut self, node: NodeId, needed_at: Span) -> Checked<()> {
        let Some((section, mut declared, scope, span)) = self.untyped.remove(&node) else {
            let name = self.flat.names.quoted(node);
            return Err(
                needed_at.flaw(format!("circular definition: the type of {name} needs itself"))
            );
        };
        let mut dimensions = Vec::new();
        let mut size: u64 = 1;
        while let Type::Array { bounds, element } = declared {
            let first: i64 = self.small_constant(&bounds[0], scope)?;
            let last: i64 = self.small_constant(&bounds[1], scope)?;
            bounds[0].span.locate(Sort::range(first, last).check())?;
            size = size.saturating_mul(last.abs_diff(first).saturating_add(1));
            dimensions.push((first, last));
            declared = element;
        }
        if size > MOST_ELEMENTS as u64 {
            return Err(
                span.flaw(format!("an array has more than {MOST_ELEMENTS} elements, the limit"))
            );
        }
        let sort = self.scalar_sort(declared, scope, span)?;
        if size * sort.code_width() as u64 > MOST_ARRAY_BITS as u64 {
            let cause = format!("an array has more than {MOST_ARRAY_BITS} bits, the limit");
            return Err(span.flaw(cause));
        }
        self.expand(node, &dimensions, (section, &sort), span)
    }

    /// Makes the node a variable, or an array with these first and last indices.
    fn expand(
        &mut self,
        node: NodeId,
        dimensions: &[(i64, i64)],
        (section, sort): (Section, &Sort),
        span: Span,
    ) -> Checked<()> {
        self.spend(1, span)?;
        let Some((&(first, last), inner)) = dimensions.split_first() else {
            self.flat.names.nodes[node].entity = Entity::Variable(section, sort.clone());
            return Ok(());
        };
        self.flat.names.nodes[node].entity = Entity::Array(first, last);
        for index in first..=last {
            let element =
                self.flat.names.declare(node, Key::Index(index), Entity::Untyped, span)?;
            self.expand(element, inner, (section, sort), span)?;
        }
        Ok(())
    }

    /// The sort of a type that is one term.
    fn scalar_sort(&mut self, declared: &Type, scope: NodeId, span: Span) -> Checked<Sort> {
        let sort = match declared {
            Type::Boolean => Sort::Boolean,
            Type::Word { width, signed } => {
                Sort::Word { width: self.small_constant(width, scope)?, signed: *signed }
            }
            Type::Range([least, greatest]) => {
                Sort::range(self.constant(least, scope)?, self.constant(greatest, scope)?)
            }
            Type::Enumeration(values) => self.enumeration(values, scope, span)?,
            Type::WordArray { index_width, element } => Sort::Array {
                index_width: self.small_constant(index_width, scope)?,
                element: self.scalar_sort(element, scope, span)?.into(),
            },
            Type::Of(path) => match self.designate(path, scope)? {
                Meaning::Node(node)
                    if let Entity::Variable(_, sort) = &self.flat.names.nodes[node].entity =>
                {
                    sort.clone()
                }
                _ => return Err(path.span.flaw("expected an array that words index")),
            },
            Type::Array { .. } => return Err(span.flaw("expected an array that words index")),
        };
        span.locate(sort.check()).map(|()| sort)
    }

    /// The sort that has these values.
    fn enumeration(&mut self, values: &[Expression], scope: NodeId, span: Span) -> Checked<Sort> {
        let value = |value: &Expression| match &value.form {
            Form::Boolean(value) => Ok(sorts::Value::Boolean(*value)),
            Form::Path(path) if let Some(name) = dotted(path) => {
                Ok(sorts::Value::Name(name.into()))
            }
            Form::Integer(_) | Form::Minus(_) => {
                self.constant(value, scope).map(sorts::Value::Number)
            }
            _ => Err(value.span.flaw("an enumeration lists symbolic constants and integers")),
        };
        let values: Vec<_> = values.iter().map(value).try_collect()?;
        let is_boolean = |value: &sorts::Value| matches!(value, sorts::Value::Boolean(_));
        if !values.iter().any(is_boolean) {
            Ok(Sort::enumeration(values))
        } else if values.iter().all(is_boolean) && !values.iter().all_equal() {
            Ok(Sort::Boolean)
        } else {
            Err(span.flaw("an enumeration cannot hold TRUE or FALSE; use the type boolean"))
        }
    }

    /// `CONSTARRAY`.
    pub fn filled(
        &mut self,
        array: &Type,
        element: &Expression,
        scope: NodeId,
        span: Span,
    ) -> Checked<Value> {
        let sort = self.scalar_sort(array, scope, span)?;
        let element = self.scalar(element, scope)?;
        match &sort {
            Sort::Array { index_width, element: expected }
                if **expected == *self.sort(element.term) =>
            {
                let term = span.locate(self.terms().fill(*index_width, element.term))?;
                Ok(Scalar { term, ..element }.into())
            }
            _ => {
                Err(span.flaw(format!("{sort} cannot be filled with {}", self.sort(element.term))))
            }
        }
    }
}
