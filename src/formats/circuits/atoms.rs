//! What atoms such as `cnt == 0`, `!cnt[1]` and `a + 1 < b` mean on a circuit.
//!
//! A bus is an unsigned number, and a single bit is 0 or 1. Arithmetic is that of the integers and
//! never wraps. Where a truth value is needed, a number is true unless it is zero.

use super::operations;
use crate::base::error::{Error, Result};
use crate::base::text::{abridged, suggestion};
use crate::formats::expressions::parser;
use crate::formats::expressions::tree::{Expression, Infix, Prefix, Relation};
use crate::model::sorts::{MOST_WIDTH, Sort};
use crate::model::terms::{Operator, Term};
use crate::model::word_model::{Condition, WordModel};
use crate::words::builder::Built;

/// Messages show no more of an atom.
const MOST_SHOWN: usize = 200;

/// The named values of a circuit.
pub trait Signals {
    /// The name of its file.
    fn file(&self) -> &str;

    /// All names, for suggestions.
    fn names(&self) -> impl Iterator<Item = &str>;

    /// Whether this is one of the names.
    fn has_name(&self, name: &str) -> bool;

    /// The term in `model` of a name, or `None` if the circuit lacks it. Fails if it is unclear.
    fn term(&mut self, model: &mut WordModel, name: &str) -> Result<Option<Term>>;
}

/// What the user should hear about the atoms.
#[derive(Default)]
pub struct Notes {
    pub warnings: Vec<String>,
    /// Why some atoms mean nothing here. Another system may still have them.
    pub refused: Vec<(String, Error)>,
}

impl Notes {
    /// Notes why an atom means nothing here. For one of the circuit's own names that is an error
    /// at once, since the binder would take it for a proposition that the circuit leaves free.
    fn refuse(&mut self, atom: &str, error: Error, signals: &impl Signals) -> Result<()> {
        if signals.has_name(atom) {
            return Err(error);
        }
        self.refused.push((atom.into(), error));
        Ok(())
    }
}

/// The error for a name that several different signals have.
pub fn ambiguous(name: &str, file: &str) -> Error {
    Error::Query(format!("`{name}` is ambiguous: different signals of {file} have that name"))
}

/// Adds to the model each atom that speaks of the circuit.
pub fn define<'a>(
    atoms: impl Iterator<Item = &'a String>,
    model: &mut WordModel,
    signals: &mut impl Signals,
) -> Result<Notes> {
    let mut notes = Notes::default();
    for atom in atoms {
        let named = match signals.term(model, atom) {
            Ok(named) => named,
            Err(error) => {
                notes.refuse(atom, error, signals)?;
                continue;
            }
        };
        let expression = match (named, parser::parse(atom)) {
            (Some(_), _) => Expression::Name(atom.clone()),
            // The binder explains unknown names and actions, with all systems in view.
            (None, Ok(Expression::Name(name))) if name == *atom => continue,
            (None, _) if atom.starts_with('@') => continue,
            (None, Ok(expression)) => expression,
            (None, Err(error)) => {
                notes.refuse(atom, error, signals)?;
                continue;
            }
        };
        let mut reader = Reader { model, signals, warnings: Vec::new() };
        let about = |text: &str| format!("the atom \"{}\": {text}", abridged(atom, MOST_SHOWN));
        match reader.truth(&expression) {
            Ok(term) => {
                notes.warnings.extend(reader.warnings.iter().map(|warning| about(warning)));
                model.atoms.push(Condition { name: atom.clone(), term });
            }
            Err(cause) => notes.refuse(atom, Error::Query(about(&cause)), signals)?,
        }
    }
    Ok(notes)
}

/// Turns the tree of one atom into terms.
struct Reader<'a, S> {
    model: &'a mut WordModel,
    signals: &'a mut S,
    warnings: Vec<String>,
}

impl<S: Signals> Reader<'_, S> {
    /// Whether the value is other than zero.
    fn truth(&mut self, expression: &Expression) -> Built {
        let value = self.number(expression)?;
        self.model.terms.as_boolean(value)
    }

    /// A value that is no array.
    fn number(&mut self, expression: &Expression) -> Built {
        let value = self.value(expression)?;
        if matches!(self.model.terms.sort(value), Sort::Array { .. }) {
            return Err("an array needs an index here".into());
        }
        Ok(value)
    }

    /// The signal of this name, if there is one.
    fn signal(&mut self, name: &str) -> std::result::Result<Option<Term>, String> {
        self.signals.term(self.model, name).map_err(|error| error.to_string())
    }

    /// Says that there is no such signal.
    fn unknown(&self, name: &str) -> String {
        let nearest = suggestion(name, self.signals.names());
        format!("{} has no signal `{name}`{nearest}", self.signals.file())
    }

    /// A Boolean, a word, an integer or an array.
    fn value(&mut self, expression: &Expression) -> Built {
        let flat_name = expression.flat_name();
        if let Some(name) = &flat_name
            && let Some(signal) = self.signal(name)?
        {
            return Ok(signal);
        }
        match expression {
            Expression::Boolean(value) => Ok(self.model.terms.boolean(*value)),
            Expression::Name(name) if name == "true" => Ok(Term::TRUE),
            Expression::Name(name) if name == "false" => Ok(Term::FALSE),
            Expression::Name(_) | Expression::Field(..) => match flat_name {
                Some(name) => Err(self.unknown(&name)),
                None => Err("the values of a circuit have no fields".into()),
            },
            Expression::Number(number, None) => Ok(self.model.terms.integer(number.clone())),
            Expression::Number(number, Some(width)) => {
                self.model.terms.word(number.clone(), width.bits as usize, width.signed)
            }
            Expression::Index(whole, index) => {
                let whole = self.value(whole)?;
                let index = self.number(index)?;
                operations::index(&mut self.model.terms, whole, index)
            }
            Expression::Slice(whole, highest, lowest) => self.slice(whole, highest, lowest),
            Expression::Unary(prefix, operand) => self.unary(*prefix, operand),
            Expression::Binary(infix, left, right) => {
                let left = self.number(left)?;
                let right = self.number(right)?;
                operations::binary(&mut self.model.terms, *infix, left, right)
            }
            Expression::Comparison(relation, left, right) => {
                self.comparison(*relation, left, right)
            }
            Expression::Conditional(condition, then, otherwise) => {
                let condition = self.truth(condition)?;
                let branches = [self.number(then)?, self.number(otherwise)?];
                let [then, otherwise] = operations::alike(&mut self.model.terms, branches)?;
                self.model.terms.choose(condition, then, otherwise)
            }
            Expression::Set(parts) => {
                let parts: std::result::Result<Vec<_>, _> =
                    parts.iter().map(|part| self.number(part)).collect();
                operations::concatenation(&mut self.model.terms, &parts?)
            }
            Expression::Call(function, arguments) => self.call(function, arguments),
            Expression::Text(_) => {
                Err("a circuit has no strings; write a name that needs quoting in backquotes"
                    .into())
            }
            Expression::Tuple(_) | Expression::Function(_) | Expression::Quantified(..) => {
                Err("tuples, records and quantifiers have no meaning on a circuit".into())
            }
        }
    }

    /// Some bits of a number. Bits with names of their own need not belong to a whole bus.
    fn slice(&mut self, whole: &Expression, highest: &Expression, lowest: &Expression) -> Built {
        let position = |bound: &Expression| match bound {
            Expression::Number(number, _) => {
                usize::try_from(number).ok().filter(|&bit| bit < MOST_WIDTH)
            }
            _ => None,
        };
        let (Some(highest), Some(lowest)) = (position(highest), position(lowest)) else {
            return Err(format!("the ends of a slice must be numbers below {MOST_WIDTH}"));
        };
        if highest < lowest {
            return Err(format!("a slice names its highest bit first, as in [{lowest}:{highest}]"));
        }
        if let Some(name) = whole.flat_name() {
            let mut bits = Vec::new();
            for bit in (lowest..=highest).rev() {
                let Some(signal) = self.signal(&format!("{name}[{bit}]"))? else { break };
                bits.push(signal);
            }
            let are_bits = bits.iter().all(|&bit| *self.model.terms.sort(bit) == Sort::Boolean);
            if are_bits && bits.len() > highest - lowest {
                return operations::concatenation(&mut self.model.terms, &bits);
            }
        }
        let whole = self.number(whole)?;
        operations::slice(&mut self.model.terms, whole, highest, lowest)
    }

    /// An operator before its operand.
    fn unary(&mut self, prefix: Prefix, operand: &Expression) -> Built {
        let value = self.number(operand)?;
        let terms = &mut self.model.terms;
        match prefix {
            Prefix::Not => terms.as_boolean(value).map(|truth| terms.not(truth)),
            Prefix::Complement if terms.sort(value).is_scalar() => {
                let minus_one = terms.integer(-1);
                terms.arithmetic(Operator::Subtract, minus_one, value)
            }
            Prefix::Complement => Ok(terms.not(value)),
            Prefix::Minus => terms.as_integer(value).and_then(|number| terms.negate(number)),
            Prefix::Subsets | Prefix::Domain => Err("sets have no meaning on a circuit".into()),
        }
    }

    /// `$signed(x)` and `$unsigned(x)`, with or without the dollar.
    fn call(&mut self, function: &str, arguments: &[Expression]) -> Built {
        let (name @ ("signed" | "unsigned"), [argument]) =
            (function.trim_start_matches('$'), arguments)
        else {
            return Err(format!(
                "there is no such function `{function}`; circuits have `$signed(x)` and `$unsigned(x)`"
            ));
        };
        let value = self.number(argument)?;
        let width = operations::width(&self.model.terms, value)?;
        self.model.terms.as_word(value, width, name == "signed")
    }

    /// Two numbers compared, or a number looked for in a set.
    fn comparison(&mut self, relation: Relation, left: &Expression, right: &Expression) -> Built {
        if !matches!(relation, Relation::In | Relation::NotIn) {
            return self.compared(relation, left, right);
        }
        let members = match right {
            Expression::Set(members) => &members[..],
            Expression::Binary(Infix::Interval, ..) => std::slice::from_ref(right),
            _ => return Err("expected a set such as {1, 2} or 1..4".into()),
        };
        let sought = self.number(left)?;
        let mut is_in = Term::FALSE;
        for member in members {
            let is_this = match member {
                Expression::Binary(Infix::Interval, low, high) => {
                    let sides = [self.number(low)?, sought, self.number(high)?];
                    let terms = &mut self.model.terms;
                    let above = operations::compare(terms, Relation::AtMost, sides[0], sides[1])?;
                    let below = operations::compare(terms, Relation::AtMost, sides[1], sides[2])?;
                    let is_within = terms.and(above, below);
                    self.warn_if_settled(is_within, &sides);
                    is_within
                }
                _ => {
                    let member = self.number(member)?;
                    let is_same = operations::compare(
                        &mut self.model.terms,
                        Relation::Equal,
                        sought,
                        member,
                    )?;
                    self.warn_if_settled(is_same, &[sought, member]);
                    is_same
                }
            };
            is_in = self.model.terms.or(is_in, is_this);
        }
        Ok(if relation == Relation::In { is_in } else { self.model.terms.not(is_in) })
    }

    /// Two values compared, with a warning where the user is likely to mean something else.
    fn compared(&mut self, relation: Relation, left: &Expression, right: &Expression) -> Built {
        let sides = [self.value(left)?, self.value(right)?];
        let result = operations::compare(&mut self.model.terms, relation, sides[0], sides[1])?;
        self.warn_if_settled(result, &sides);
        if let (Some(left), Some(right)) = (self.widest(left), self.widest(right)) {
            let width = left.max(right);
            let leaves_width = |&side: &Term| {
                let sort = self.model.terms.sort(side);
                sort.is_scalar() && (sort.number_width() > width || sort.is_signed())
            };
            if sides.iter().any(leaves_width) {
                self.warnings.push(format!(
                    "arithmetic does not wrap here, though Verilog's would; to wrap it, write (…)[{}:0]",
                    width - 1
                ));
            }
        }
        Ok(result)
    }

    /// Warns if the ranges of its operands alone decide a comparison.
    fn warn_if_settled(&mut self, result: Term, operands: &[Term]) {
        let terms = &self.model.terms;
        let Some(outcome) = terms.value(result) else { return };
        let varying = operands.iter().find(|&&operand| terms.value(operand).is_none());
        if let Some(&varying) = varying {
            let (least, greatest) = terms.sort(varying).bounds().unwrap_or((0.into(), 1.into()));
            let verdict = if outcome.is_true() { "always holds" } else { "can never hold" };
            self.warnings.push(format!(
                "a comparison {verdict}, since it is about a number from {least} to {greatest}"
            ));
        }
    }

    /// The width in which Verilog would compute this; `None` if a literal has no width.
    fn widest(&mut self, expression: &Expression) -> Option<usize> {
        match expression {
            Expression::Binary(Infix::ShiftLeft, only, _)
            | Expression::Unary(Prefix::Minus, only) => self.widest(only),
            Expression::Binary(Infix::Add | Infix::Subtract | Infix::Multiply, left, right) => {
                Some(self.widest(left)?.max(self.widest(right)?))
            }
            // Reading a comparison again would double the work at each level of nesting.
            _ if has_comparison(expression) => None,
            _ => {
                let value = self.value(expression).ok()?;
                operations::width(&self.model.terms, value).ok()
            }
        }
    }
}

/// Whether a comparison occurs anywhere in the expression.
fn has_comparison(expression: &Expression) -> bool {
    matches!(expression, Expression::Comparison(..))
        || expression.operands().into_iter().any(has_comparison)
}
