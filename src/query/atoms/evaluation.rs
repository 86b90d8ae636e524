//! Evaluates an atom in one state after another, and notes what looks like a mistake in it.
//!
//! A comparison is false in a state where it is undefined, inside an atom just as in a formula.
//! Whether it is a mistake shows only once all states have been seen.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::operations::{self, Fault, Outcome};
use super::types::{self, Fit};
use crate::base::text::quoted;
use crate::formats::expressions::tree::{Expression, Infix, Prefix, Quantifier, Relation};
use crate::model::value::Value;

/// Nested quantifiers multiply, and no clock is watched here. This holds for each state.
const MOST_INSTANCES: usize = 1_000_000;

/// What the states so far have shown about one comparison or Boolean operand.
#[derive(Default)]
pub struct Finding {
    pub is_defined: bool,
    pub fit: Fit,
}

/// An atom, the state that it is evaluated in, and the findings so far.
pub struct Evaluator<'a> {
    atom: &'a str,
    /// The variables that the atom reads, each with its value if the state has one.
    pub variables: Vec<(&'a str, Option<&'a Value>)>,
    /// The bare words that are truth values, since no variable holds them as strings.
    truth_words: Vec<(&'a str, bool)>,
    /// The names that quantifiers bind, innermost last.
    bound: Vec<(&'a str, Value)>,
    instances: usize,
    /// By the address of the subexpression.
    findings: BTreeMap<usize, Finding>,
}

impl<'a> Evaluator<'a> {
    /// An evaluator for the atom with this text, which reads these variables.
    pub fn new(atom: &'a str, variables: &[&'a str], truth_words: Vec<(&'a str, bool)>) -> Self {
        Self {
            atom,
            variables: variables.iter().map(|&name| (name, None)).collect(),
            truth_words,
            bound: Vec::new(),
            instances: 0,
            findings: BTreeMap::new(),
        }
    }

    /// Whether the whole atom holds in the current state, or why that cannot be told.
    pub fn holds(&mut self, atom: &'a Expression) -> Result<bool, String> {
        self.instances = 0;
        match self.truth(atom) {
            Ok(value) => Ok(value),
            Err(Fault::Undefined) => Ok(false),
            Err(Fault::Refused(cause)) => Err(cause),
        }
    }

    /// The findings for the conditions in the tree that have been evaluated, from left to right.
    pub fn findings(&self, tree: &Expression) -> Vec<&Finding> {
        let own = self.findings.get(&std::ptr::from_ref(tree).addr());
        let inner = tree.operands().into_iter().flat_map(|operand| self.findings(operand));
        own.into_iter().chain(inner).collect()
    }

    fn finding(&mut self, expression: &Expression) -> &mut Finding {
        self.findings.entry(std::ptr::from_ref(expression).addr()).or_default()
    }

    /// Evaluates a condition. One that is undefined or no Boolean is false.
    fn truth(&mut self, condition: &'a Expression) -> Outcome<bool> {
        let value = match self.value(condition).as_deref() {
            Ok(Value::Boolean(value)) => Some(*value),
            Err(Fault::Refused(cause)) => return Err(Fault::Refused(cause.clone())),
            _ => None,
        };
        self.finding(condition).is_defined |= value.is_some();
        Ok(value == Some(true))
    }

    /// The value of a bound name or a variable. `None` if the name is neither.
    fn lookup(&self, name: &str) -> Option<Outcome<Cow<'a, Value>>> {
        if let Some((_, value)) = self.bound.iter().rev().find(|(bound, _)| *bound == name) {
            return Some(Ok(Cow::Owned(value.clone())));
        }
        let (_, value) = self.variables.iter().find(|(variable, _)| *variable == name)?;
        Some(value.map(Cow::Borrowed).ok_or(Fault::Undefined))
    }

    /// Evaluates an expression. The value of a variable or of a part of it is not copied.
    fn value(&mut self, expression: &'a Expression) -> Outcome<Cow<'a, Value>> {
        if let Some(value) = expression.flat_name().and_then(|name| self.lookup(&name)) {
            return value;
        }
        Ok(Cow::Owned(match expression {
            Expression::Boolean(value) => Value::Boolean(*value),
            Expression::Number(value, _) => operations::integer(value.try_into().ok())?,
            Expression::Text(text) => Value::Name(text.clone()),
            Expression::Name(word) => match self.truth_words.iter().find(|(own, _)| own == word) {
                Some(&(_, value)) => Value::Boolean(value),
                None => Value::Name(word.clone()),
            },
            Expression::Field(record, field) => {
                return entry(self.value(record)?, &Value::Name(field.clone()));
            }
            Expression::Index(function, index) => return self.indexed(function, index),
            Expression::Slice(..) => {
                return Err(Fault::Refused("takes a range of bits, which only words have".into()));
            }
            Expression::Unary(Prefix::Not | Prefix::Complement, operand) => {
                Value::Boolean(!self.truth(operand)?)
            }
            Expression::Unary(operator, operand) => {
                operations::unary(*operator, &*self.value(operand)?)?
            }
            Expression::Binary(operator, left, right) => self.binary(*operator, left, right)?,
            Expression::Comparison(relation, left, right) => {
                Value::Boolean(self.compare(expression, *relation, left, right)?)
            }
            Expression::Conditional(condition, then, otherwise) => {
                let chosen = if self.truth(condition)? { then } else { otherwise };
                return self.value(chosen);
            }
            Expression::Set(members) => Value::Set(self.values(members)?.into_iter().collect()),
            Expression::Tuple(members) => Value::tuple(self.values(members)?),
            Expression::Function(entries) => {
                let mut function = BTreeMap::new();
                for (key, value) in entries {
                    function.insert(self.value(key)?.into_owned(), self.value(value)?.into_owned());
                }
                Value::Function(function)
            }
            Expression::Call(function, arguments) => {
                operations::call(function, &self.values(arguments)?)?
            }
            Expression::Quantified(quantifier, name, set, body) => {
                Value::Boolean(self.quantified(*quantifier, name, set, body)?)
            }
        }))
    }

    fn values(&mut self, expressions: &'a [Expression]) -> Outcome<Vec<Value>> {
        expressions.iter().map(|expression| Ok(self.value(expression)?.into_owned())).collect()
    }

    /// `function[index]`
    fn indexed(
        &mut self,
        function: &'a Expression,
        index: &'a Expression,
    ) -> Outcome<Cow<'a, Value>> {
        let function = self.value(function)?;
        if let (Value::Function(entries), Expression::Name(word)) = (&*function, index)
            && entries.contains_key(&Value::Name(word.clone()))
        {
            self.refuse_ambiguous(&[word])?;
        }
        entry(function, &*self.value(index)?)
    }

    /// The right side of a connective is evaluated only where the left leaves the result open.
    fn binary(
        &mut self,
        operator: Infix,
        left: &'a Expression,
        right: &'a Expression,
    ) -> Outcome<Value> {
        Ok(Value::Boolean(match operator {
            Infix::And => self.truth(left)? && self.truth(right)?,
            Infix::Or => self.truth(left)? || self.truth(right)?,
            Infix::Implies => !self.truth(left)? || self.truth(right)?,
            Infix::Equivalent => self.truth(left)? == self.truth(right)?,
            _ => {
                let left = self.operand(left)?;
                return operations::binary(operator, &left, &*self.operand(right)?);
            }
        }))
    }

    /// An operand of `&`, `|` or the like, which may be a number or a condition.
    fn operand(&mut self, operand: &'a Expression) -> Outcome<Cow<'a, Value>> {
        match operand {
            Expression::Comparison(..) => Ok(Cow::Owned(Value::Boolean(self.truth(operand)?))),
            _ => self.value(operand),
        }
    }

    /// Evaluates the comparison `whole`, and notes how its sides fit.
    fn compare(
        &mut self,
        whole: &Expression,
        relation: Relation,
        left: &'a Expression,
        right: &'a Expression,
    ) -> Outcome<bool> {
        let left_value = self.value(left)?;
        let is_membership = matches!(relation, Relation::In | Relation::NotIn);
        if let Expression::Name(set) = right
            && is_membership
            && self.lookup(set).is_none()
            && let Some(is_in) = operations::is_in_standard_set(set, &left_value)
        {
            return Ok(is_in == (relation == Relation::In));
        }
        let right_value = self.value(right)?;
        let mut words = Vec::new();
        if self.reads_state(right) && self.reads_state(left) {
            types::words_taken_in(relation, (left, &left_value), (right, &right_value), &mut words);
        }
        self.refuse_ambiguous(&words)?;
        let finding = self.finding(whole);
        if finding.fit != Fit::Same {
            finding.fit = types::fit(relation, &left_value, &right_value).max(finding.fit.clone());
        }
        operations::related(relation, &left_value, &right_value)
    }

    /// Whether a variable or a bound name occurs in the expression.
    fn reads_state(&self, expression: &Expression) -> bool {
        expression.flat_name().is_some_and(|name| self.lookup(&name).is_some())
            || expression.operands().into_iter().any(|operand| self.reads_state(operand))
    }

    /// Fails if one of the words, which could be strings where they stand, is also a variable.
    /// Brackets or backquotes around it say that the variable is meant.
    fn refuse_ambiguous(&self, words: &[&str]) -> Outcome<()> {
        for word in words {
            let is_marked = || {
                [format!("({word})"), format!("`{word}`")]
                    .iter()
                    .any(|marked| self.atom.contains(marked))
            };
            if self.variables.iter().any(|(variable, _)| variable == word) && !is_marked() {
                return Err(Fault::Refused(format!(
                    "is ambiguous: `{word}` is a variable, and also a string that occurs there; write {} for the string, or ({word}) for the variable",
                    quoted(word)
                )));
            }
        }
        Ok(())
    }

    /// `\A name \in set : body`, or `\E`.
    fn quantified(
        &mut self,
        quantifier: Quantifier,
        name: &'a str,
        set: &'a Expression,
        body: &'a Expression,
    ) -> Outcome<bool> {
        let Value::Set(set) = &*self.value(set)? else { return Err(Fault::Undefined) };
        let neutral = quantifier == Quantifier::All;
        let members = operations::members(set)?;
        self.instances += members.len();
        if self.instances > MOST_INSTANCES {
            return Err(Fault::Refused(format!(
                "quantifies over more than {MOST_INSTANCES} values"
            )));
        }
        for member in members {
            self.bound.push((name, member));
            let holds = self.truth(body);
            self.bound.pop();
            if holds? != neutral {
                return Ok(!neutral);
            }
        }
        Ok(neutral)
    }
}

/// The value of a function at a key.
fn entry<'a>(function: Cow<'a, Value>, key: &Value) -> Outcome<Cow<'a, Value>> {
    let found = match function {
        Cow::Borrowed(Value::Function(entries)) => entries.get(key).map(Cow::Borrowed),
        Cow::Owned(Value::Function(mut entries)) => entries.remove(key).map(Cow::Owned),
        _ => None,
    };
    found.ok_or(Fault::Undefined)
}
