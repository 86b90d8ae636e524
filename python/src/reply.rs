//! An answer or an audit, for `minlasso.answers` to wrap.

use clap::ValueEnum;
use minlasso::{Answer, Audit, Step, Style, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyInt, PyList, PyTuple};

use crate::cli::values::Format;
use crate::errors::{QueryError, exception};

/// What a search or an audit has given.
pub enum Outcome {
    Answer(Box<Answer>),
    Audit(Box<Audit>),
}

/// An outcome with all warnings on the way to it.
#[pyclass(frozen, module = "minlasso._native")]
pub struct Reply {
    pub outcome: Outcome,
    #[pyo3(get)]
    pub warnings: Vec<String>,
}

#[pymethods]
impl Reply {
    /// The outcome in one of the command's formats.
    fn render(&self, format: &str, full: bool, verbose: bool) -> PyResult<String> {
        let format = Format::from_str(format, false).map_err(|_| {
            let known = Format::value_variants().iter().filter_map(Format::to_possible_value);
            let names: Vec<_> = known.map(|value| value.get_name().to_owned()).collect();
            QueryError::new_err(format!("the format must be one of {}", names.join(", ")))
        })?;
        let style = Style::from(minlasso::Format::from(format)).full(full).verbose(verbose);
        match &self.outcome {
            Outcome::Answer(answer) => answer.render(style),
            Outcome::Audit(audit) => audit.render(style),
        }
        .map_err(exception)
    }

    /// How many times longer a valid claim is than the best witness.
    fn ratio(&self) -> Option<f64> {
        match &self.outcome {
            Outcome::Answer(_) => None,
            Outcome::Audit(audit) => audit.ratio(),
        }
    }

    /// The typed values of each closed part at each step.
    fn data<'py>(&self, python: Python<'py>) -> PyResult<Vec<Vec<Bound<'py, PyDict>>>> {
        let answer = match &self.outcome {
            Outcome::Answer(answer) => answer,
            Outcome::Audit(audit) => audit.answer(),
        };
        let of_lasso = answer.lasso().into_iter().flat_map(|lasso| [lasso.stem(), lasso.cycle()]);
        let steps = of_lasso.chain(answer.prefix().map(|prefix| prefix.steps())).flatten();
        steps.map(|step| step_data(python, step)).collect()
    }
}

/// A dictionary of the variables of each part.
fn step_data<'py>(python: Python<'py>, step: &Step) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let mut parts = Vec::new();
    for part in step.parts() {
        let variables = PyDict::new(python);
        for (name, value) in part.data() {
            variables.set_item(name, object(python, value, false)?)?;
        }
        parts.push(variables);
    }
    Ok(parts)
}

/// The value as Python's own. A key or a member of a set must be hashable, so there a list becomes
/// a tuple, and a dictionary a tuple of its items.
fn object<'py>(python: Python<'py>, value: &Value, is_key: bool) -> PyResult<Bound<'py, PyAny>> {
    let all = |members: &[Value], is_key| -> PyResult<Vec<_>> {
        members.iter().map(|member| object(python, member, is_key)).collect()
    };
    let mapping = |items: Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>| {
        if is_key {
            PyTuple::new(python, items).map(Bound::into_any)
        } else {
            PyDict::from_sequence(PyList::new(python, items)?.as_any()).map(Bound::into_any)
        }
    };
    match value {
        Value::Boolean(holds) => holds.into_bound_py_any(python),
        Value::Integer(number) => number.into_bound_py_any(python),
        // `int` refuses a string of more than some thousand digits, but not a `Decimal`.
        Value::BigInteger(digits) => {
            let decimal = python.import("decimal")?.call_method1("Decimal", (digits,))?;
            python.get_type::<PyInt>().call1((decimal,))
        }
        Value::String(text) | Value::Name(text) => text.into_bound_py_any(python),
        Value::Interval(first, last) => {
            python.import("builtins")?.call_method1("range", (first, i128::from(*last) + 1))
        }
        Value::Set(members) => PyFrozenSet::new(python, all(members, true)?).map(Bound::into_any),
        Value::Sequence(members) if is_key => {
            PyTuple::new(python, all(members, true)?).map(Bound::into_any)
        }
        Value::Sequence(members) => all(members, false)?.into_bound_py_any(python),
        Value::Record(fields) => {
            let item = |(name, value): &(String, Value)| {
                Ok((name.into_bound_py_any(python)?, object(python, value, is_key)?))
            };
            mapping(fields.iter().map(item).collect::<PyResult<_>>()?)
        }
        Value::Function(pairs) => {
            let item = |(argument, value): &(Value, Value)| {
                Ok((object(python, argument, true)?, object(python, value, is_key)?))
            };
            mapping(pairs.iter().map(item).collect::<PyResult<_>>()?)
        }
        other => format!("{other:?}").into_bound_py_any(python),
    }
}
