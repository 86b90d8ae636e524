//! Random terms, each with the values that it should have, computed in machine integers.

use fastrand::Rng;

use crate::model::sorts::{Sort, Value};
use crate::model::terms::{Operator, Term};
use crate::model::word_model::{Role, WordModel};

/// How many assignments of the variables are tried.
pub const ASSIGNMENTS: usize = 24;
const NAMES: [&str; 4] = ["idle", "want", "work", "done"];
/// No term is wider, so that products fit a machine integer.
const WIDEST: usize = 12;

/// A term with its value under each assignment.
#[derive(Clone)]
pub struct Sample {
    pub term: Term,
    pub values: Vec<Value>,
}

/// A growing set of terms. The first ones are the model's variables.
pub struct Samples {
    random: Rng,
    pub model: WordModel,
    pub list: Vec<Sample>,
}

fn int(value: &Value) -> i64 {
    match value {
        Value::Boolean(value) => (*value).into(),
        _ => value.as_number().unwrap().try_into().unwrap(),
    }
}

/// What a register of this sort holds after the number is written to it.
fn wrap(number: i64, sort: &Sort) -> Value {
    let Sort::Word { width, signed } = *sort else { return Value::number(number) };
    let high = number << (64 - width);
    Value::number(if signed {
        high >> (64 - width)
    } else {
        (high.cast_unsigned() >> (64 - width)).cast_signed()
    })
}

/// A range, an enumeration, a word or the Booleans.
pub fn random_sort(random: &mut Rng) -> Sort {
    match random.usize(..5) {
        0 => Sort::Boolean,
        1 => {
            let least = random.i64(-9..9);
            Sort::range(least, least + random.i64(0..12))
        }
        2 => {
            let mut member = |_| match random.usize(..8) {
                at @ ..4 => Value::Name(NAMES[at].into()),
                _ => Value::number(random.i64(-3..6)),
            };
            let members: Vec<_> = (0..5).map(&mut member).collect();
            Sort::enumeration(members[..random.usize(1..=5)].to_vec())
        }
        _ => Sort::Word { width: random.usize(1..=5), signed: random.bool() },
    }
}

/// Any value of the sort, found without its codes.
pub fn random_value(random: &mut Rng, sort: &Sort) -> Value {
    match sort {
        Sort::Boolean => Value::Boolean(random.bool()),
        Sort::Enumeration(values) => values[random.usize(..values.len())].clone(),
        Sort::Integer { least, greatest } => {
            Value::number(random.i64(i64::try_from(least).unwrap()..=greatest.try_into().unwrap()))
        }
        Sort::Word { .. } => wrap(random.i64(..), sort),
        Sort::Array { index_width, element } => {
            Value::Array((0..1 << index_width).map(|_| random_value(random, element)).collect())
        }
    }
}

impl Samples {
    /// Variables and constants of a few sorts, so that many pairs go together.
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut sorts: Vec<_> = (0..4).map(|_| random_sort(&mut random)).collect();
        let index_width = random.usize(1..=2);
        let array = Sort::Array { index_width, element: sorts[0].clone().into() };
        sorts.extend([Sort::Boolean, Sort::unsigned(index_width), array]);
        let mut model = WordModel::default();
        let mut list = Vec::new();
        for sort in sorts.iter().chain(&sorts) {
            let (_, term) = model.declare("x", Role::Choice, sort.clone()).unwrap();
            let values = (0..ASSIGNMENTS).map(|_| random_value(&mut random, sort)).collect();
            list.push(Sample { term, values });
        }
        for sort in &sorts {
            let value = random_value(&mut random, sort);
            let term = match *sort {
                Sort::Boolean => model.terms.boolean(value.is_true()),
                Sort::Word { width, signed } => {
                    model.terms.word(int(&value), width, signed).unwrap()
                }
                Sort::Array { .. } => continue,
                _ => model.terms.scalar(value.clone()),
            };
            list.push(Sample { term, values: vec![value; ASSIGNMENTS] });
        }
        Self { random, model, list }
    }

    /// A term whose sort is as wanted, if there is one.
    fn pick(&mut self, is_wanted: impl Fn(&Sort) -> bool) -> Option<Sample> {
        let fits = |sample: &&Sample| is_wanted(self.model.terms.sort(sample.term));
        let candidates: Vec<_> = self.list.iter().filter(fits).collect();
        self.random.choice(candidates).cloned()
    }

    /// Adds a term, unless the operands that were drawn do not suit the operator.
    pub fn grow(&mut self) {
        let Some(left) = self.pick(|_| true) else { return };
        let sort = self.model.terms.sort(left.term).clone();
        let Some(right) =
            self.pick(|other| *other == sort || other.is_scalar() && sort.is_scalar())
        else {
            return;
        };
        let sample = match self.random.usize(..5) {
            0 => self.compared(&left, &right, &sort),
            1 => self.computed(&left, &right, &sort),
            2 => self.chosen(&left, &right),
            3 => self.converted(&left, &sort),
            _ if matches!(sort, Sort::Array { .. }) => self.accessed(&left, &sort),
            _ => self.on_bits(&left, &right, &sort),
        };
        let is_small = |sample: &Sample| match self.model.terms.sort(sample.term) {
            Sort::Array { .. } => true,
            other => other.number_width() <= WIDEST,
        };
        self.list.extend(sample.filter(is_small));
    }

    fn compared(&mut self, a: &Sample, b: &Sample, sort: &Sort) -> Option<Sample> {
        let terms = &mut self.model.terms;
        type Comparison<'a> = &'a dyn Fn(&Value, &Value) -> bool;
        let (term, holds): (_, Comparison) = match self.random.usize(..4) {
            0 => (terms.equal(a.term, b.term), &|a, b| a == b),
            1 => (terms.less(a.term, b.term), &|a, b| int(a) < int(b)),
            2 => (terms.at_most(a.term, b.term), &|a, b| int(a) <= int(b)),
            _ => {
                let term = terms.fits(b.term, sort).ok()?;
                return Some(each(term, |at| Value::Boolean(sort.contains(&b.values[at]))));
            }
        };
        Some(each(term.ok()?, |at| Value::Boolean(holds(&a.values[at], &b.values[at]))))
    }

    fn computed(&mut self, a: &Sample, b: &Sample, sort: &Sort) -> Option<Sample> {
        use Operator::{Add, Divide, Multiply, Remainder, Subtract};
        let operator = self.random.choice([Add, Subtract, Multiply, Divide, Remainder])?;
        let term = self.model.terms.arithmetic(operator.clone(), a.term, b.term).ok()?;
        let is_word = matches!(sort, Sort::Word { .. });
        let result = |a: i64, b: i64| match operator {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            _ if b == 0 && !is_word => 0,
            Divide => a.checked_div(b).unwrap_or(if a < 0 { 1 } else { -1 }),
            _ => a.checked_rem(b).unwrap_or(a),
        };
        Some(each(term, |at| wrap(result(int(&a.values[at]), int(&b.values[at])), sort)))
    }

    fn chosen(&mut self, a: &Sample, b: &Sample) -> Option<Sample> {
        let first = self.pick(|sort| *sort == Sort::Boolean)?;
        let second = self.pick(|sort| *sort == Sort::Boolean)?;
        let last = if self.random.bool() { a } else { b };
        let term = self
            .model
            .terms
            .case(&[(first.term, a.term), (second.term, b.term)], last.term)
            .unwrap();
        Some(each(term, |at| match (first.values[at].is_true(), second.values[at].is_true()) {
            (true, _) => a.values[at].clone(),
            (false, true) => b.values[at].clone(),
            (false, false) => last.values[at].clone(),
        }))
    }

    fn converted(&mut self, a: &Sample, sort: &Sort) -> Option<Sample> {
        let terms = &mut self.model.terms;
        let number = |at: usize| match &a.values[at] {
            Value::Name(_) => sort.bounds().unwrap().0.try_into().unwrap(),
            other => int(other),
        };
        let width = self.random.usize(1..7);
        let signed = self.random.bool();
        Some(match self.random.usize(..4) {
            0 => each(terms.as_integer(a.term).ok()?, |at| Value::number(number(at))),
            1 => each(terms.as_boolean(a.term).ok()?, |at| Value::Boolean(number(at) != 0)),
            2 => each(terms.negate(a.term).ok()?, |at| wrap(-number(at), sort)),
            _ => {
                let term = terms.as_word(a.term, width, signed).ok()?;
                each(term, |at| wrap(number(at), &Sort::Word { width, signed }))
            }
        })
    }

    fn on_bits(&mut self, a: &Sample, b: &Sample, sort: &Sort) -> Option<Sample> {
        if sort.is_scalar() {
            return None;
        }
        let amount = self.pick(|sort| sort.bounds().is_some() && !sort.has_names())?;
        let width = sort.code_width();
        let lowest = self.random.usize(..width);
        let highest = self.random.usize(lowest..width);
        let low_bits = |number: i64| number & ((1 << width) - 1);
        let terms = &mut self.model.terms;
        let (term, result): (_, &dyn Fn(i64, i64, u32) -> i64) = match self.random.usize(..8) {
            0 => (terms.not(a.term), &|a, _, _| !a),
            1 => (terms.and(a.term, b.term), &|a, b, _| a & b),
            2 => (terms.or(a.term, b.term), &|a, b, _| a | b),
            3 => (terms.xor(a.term, b.term), &|a, b, _| a ^ b),
            4 => (terms.shift(Operator::ShiftLeft, a.term, amount.term).ok()?, &|a, _, by| a << by),
            5 => {
                (terms.shift(Operator::ShiftRight, a.term, amount.term).ok()?, &|a, _, by| a >> by)
            }
            6 => (terms.extract(a.term, highest, lowest).ok()?, &|a, _, _| a >> lowest),
            _ => (terms.concatenate(a.term, b.term).ok()?, &|a, b, _| a << width | low_bits(b)),
        };
        Some(each(term, |at| {
            let by = u32::try_from(int(&amount.values[at])).unwrap_or(u32::MAX).min(40);
            let number = result(int(&a.values[at]), int(&b.values[at]), by);
            match terms.sort(term) {
                Sort::Boolean => Value::Boolean(number & 1 == 1),
                word => wrap(number, word),
            }
        }))
    }

    fn accessed(&mut self, array: &Sample, sort: &Sort) -> Option<Sample> {
        let Sort::Array { index_width, element } = sort else { return None };
        let index = self.pick(|sort| *sort == Sort::unsigned(*index_width))?;
        let new = self.pick(|sort| sort == &**element)?;
        let place = |at: usize| usize::try_from(int(&index.values[at])).unwrap();
        let elements = |at: usize| match &array.values[at] {
            Value::Array(elements) => elements.to_vec(),
            other => panic!("{other} is no array"),
        };
        let terms = &mut self.model.terms;
        Some(match self.random.usize(..3) {
            0 => each(terms.read(array.term, index.term).unwrap(), |at| {
                elements(at)[place(at)].clone()
            }),
            1 => each(terms.fill(*index_width, new.term).unwrap(), |at| {
                Value::Array(vec![new.values[at].clone(); 1 << index_width].into())
            }),
            _ => each(terms.write(array.term, index.term, new.term).unwrap(), |at| {
                let mut written = elements(at);
                written[place(at)] = new.values[at].clone();
                Value::Array(written.into())
            }),
        })
    }
}

/// The sample of a term that should have these values.
fn each(term: Term, value: impl Fn(usize) -> Value) -> Sample {
    Sample { term, values: (0..ASSIGNMENTS).map(value).collect() }
}
