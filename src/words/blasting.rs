//! Turns terms into gates, each term once.
//!
//! Invariant: if the variables' bits are codes of values, then each term's row (see `rows`) holds
//! the value that `evaluation` gives it. Sums and products of integers are computed modulo the
//! width of the result, which is exact since the result's range fits that width.

use super::gates;
use super::rows::{self, Row};
use crate::base::bits::width_of;
use crate::base::error::{Error, Result};
use crate::base::watch::Watch;
use crate::model::logic::{Guard, Logic};
use crate::model::origin::VariableBits;
use crate::model::sorts::{Sort, Value, binary};
use crate::model::terms::{Operator, Term, Terms, VariableId};
use crate::model::word_model::WordModel;

/// The most gates that a model may need by [`estimate`]. They would take about 2 GB.
pub const MOST_GATES: usize = 60_000_000;
/// What a gate takes in a [`Logic`], with the slack of its table.
const BYTES_PER_GATE: usize = 32;
/// How much is blasted, in gates and terms, between two looks at the clock.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// How far a term has come.
#[derive(Clone)]
enum Progress {
    Unseen,
    /// What it reads is being blasted.
    Waiting,
    Done(Box<[Guard]>),
}

/// Blasts the terms of one model on demand.
pub struct Blaster<'a> {
    pub logic: Logic,
    model: &'a WordModel,
    /// `next` is read only of the state variables that have no next term.
    variables: &'a [VariableBits],
    progress: Vec<Progress>,
    watch: &'a Watch,
    work: usize,
}

impl<'a> Blaster<'a> {
    /// Fails at once if these terms and the next values could need more than [`MOST_GATES`].
    pub fn new(
        logic: Logic,
        model: &'a WordModel,
        variables: &'a [VariableBits],
        roots: impl IntoIterator<Item = Term>,
        watch: &'a Watch,
    ) -> Result<Self> {
        let nexts = model.variables.iter().filter_map(|variable| variable.next);
        let roots: Vec<_> = roots.into_iter().chain(nexts).collect();
        let cone = model.terms.cone(roots.iter().copied());
        // Each root gets a copy of its bits, however many have the same term.
        let copies = roots.iter().map(|&root| model.terms.sort(root).code_width());
        let costs = cone.iter().map(|&term| estimate(&model.terms, term)).chain(copies);
        if costs.fold(0, usize::saturating_add) > MOST_GATES {
            return Err(Error::TooLarge(format!(
                "the model's operators could need more than {MOST_GATES} gates, the limit"
            )));
        }
        let progress = vec![Progress::Unseen; model.terms.len()];
        Ok(Self { logic, model, variables, progress, watch, work: 0 })
    }

    /// The guard of a Boolean term.
    pub fn guard(&mut self, term: Term) -> Result<Guard> {
        Ok(self.code(term, &Sort::Boolean)?[0])
    }

    /// The code that the term's value has in `sort`, if it is of that sort.
    pub fn code(&mut self, term: Term, sort: &Sort) -> Result<Vec<Guard>> {
        self.blast(term)?;
        let row = row(&self.model.terms, &self.progress, term);
        let mut bits = row.converted(&mut self.logic, sort, None);
        bits.truncate(sort.code_width());
        Ok(bits)
    }

    /// Blasts a term after all that it reads, depth first.
    fn blast(&mut self, root: Term) -> Result<()> {
        let model = self.model;
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            match self.progress[term.index()] {
                Progress::Done(_) => _ = pending.pop(),
                Progress::Waiting => {
                    let before = self.logic.len();
                    let bits = self.bits(term);
                    self.count_work(self.logic.len() - before + bits.len() + 1)?;
                    self.progress[term.index()] = Progress::Done(bits.into());
                }
                Progress::Unseen => {
                    self.progress[term.index()] = Progress::Waiting;
                    let read = match *model.terms.operator(term) {
                        Operator::Next(VariableId(id)) => model.variables[id].next.as_slice(),
                        _ => model.terms.operands(term),
                    };
                    if read
                        .iter()
                        .any(|one| matches!(self.progress[one.index()], Progress::Waiting))
                    {
                        return Err(Error::Query("a next value depends on itself".into()));
                    }
                    pending.extend(read.iter().rev());
                }
            }
        }
        Ok(())
    }

    /// Looks at the user's limits now and then.
    fn count_work(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < WORK_BETWEEN_CHECKS {
            return Ok(());
        }
        self.work = 0;
        if self.watch.memory_limit.is_some_and(|limit| self.logic.len() * BYTES_PER_GATE > limit) {
            return Err(Error::TooLarge("the model's gates do not fit the memory limit".into()));
        }
        self.watch.check()
    }

    /// The row of a term, once all that it reads is done.
    fn bits(&mut self, term: Term) -> Vec<Guard> {
        let terms = &self.model.terms;
        let logic = &mut self.logic;
        let sort = terms.sort(term);
        let operands = terms.operands(term);
        let row = |term| row(terms, &self.progress, term);
        match *terms.operator(term) {
            Operator::State(VariableId(id)) | Operator::Free(VariableId(id)) => {
                rows::from_code(logic, sort, &self.variables[id].now)
            }
            Operator::Next(VariableId(id)) => match self.model.variables[id].next {
                Some(next) => row(next).converted(logic, sort, None),
                None => rows::from_code(logic, sort, &self.variables[id].next),
            },
            Operator::Equal => match (terms.value(operands[0]), terms.value(operands[1])) {
                (Some(value), _) => vec![row(operands[1]).is(logic, value)],
                (_, Some(value)) => vec![row(operands[0]).is(logic, value)],
                _ => vec![row(operands[0]).equals(logic, row(operands[1]))],
            },
            ref operator => {
                let rows: Vec<_> = operands.iter().map(|&operand| row(operand)).collect();
                apply(logic, operator, &rows, sort)
            }
        }
    }
}

/// The row of a term that is done.
fn row<'a>(terms: &'a Terms, progress: &'a [Progress], term: Term) -> Row<'a> {
    let Progress::Done(bits) = &progress[term.index()] else {
        unreachable!("a term is blasted before those that read it")
    };
    Row { bits, sort: terms.sort(term) }
}

/// About how many gates a term takes, if no bit of its operands but a constant's is known.
fn estimate(terms: &Terms, term: Term) -> usize {
    let operands = terms.operands(term);
    let widths = operands.iter().map(|&operand| terms.sort(operand).number_width());
    let own = terms.sort(term).number_width();
    let widest = widths.max().unwrap_or(0).max(own);
    let factor = match terms.operator(term) {
        Operator::Multiply => 4 * widest,
        Operator::Divide | Operator::Remainder => 10 * terms.sort(operands[1]).number_width(),
        Operator::ShiftLeft | Operator::ShiftRight => 3 * width_of(widest) as usize,
        Operator::Add | Operator::Subtract => 7,
        Operator::Equal | Operator::Less | Operator::Xor | Operator::Read | Operator::Write => 4,
        Operator::Case => 3 * (operands.len() / 2),
        Operator::Extract(_) => return own,
        _ => 1,
    };
    widest.saturating_mul(factor)
}

/// The row of an operator's result.
fn apply(logic: &mut Logic, operator: &Operator, operands: &[Row], sort: &Sort) -> Vec<Guard> {
    let width = sort.number_width();
    let mut bitwise = |a: Row, b: Row, gate: fn(&mut Logic, Guard, Guard) -> Guard| {
        a.bits.iter().zip(b.bits).map(|(&a, &b)| gate(logic, a, b)).collect()
    };
    match (operator, operands) {
        (Operator::Constant(value), []) => rows::constant(sort, value).unwrap_or_default(),
        (Operator::Not, [a]) => a.bits.iter().map(|&bit| !bit).collect(),
        (Operator::And, &[a, b]) => bitwise(a, b, Logic::and),
        (Operator::Or, &[a, b]) => bitwise(a, b, Logic::or),
        (Operator::Xor, &[a, b]) => bitwise(a, b, gates::xor),
        (Operator::Less, &[a, b]) => vec![a.is_less(logic, b)],
        (Operator::Add, [a, b]) => gates::add(logic, &a.resized(width), &b.resized(width)),
        (Operator::Subtract, [a, b]) => {
            gates::subtract(logic, &a.resized(width), &b.resized(width)).0
        }
        (Operator::Multiply, [a, b]) => {
            gates::multiply(logic, &a.resized(width), &b.resized(width))
        }
        (Operator::Divide | Operator::Remainder, &[a, b]) => divide(logic, operator, a, b, sort),
        (Operator::ShiftLeft | Operator::ShiftRight, &[a, b]) => shift(logic, operator, a, b),
        (Operator::Concatenate, [high, low]) => [low.bits, high.bits].concat(),
        (Operator::Extract(lowest), [a]) => a.bits[*lowest..][..width].to_vec(),
        (Operator::Cast, [a]) => {
            let least = sort.bounds().map(|(least, _)| Value::Number(least));
            a.converted(logic, sort, least.as_ref())
        }
        (Operator::Case, [arms @ .., otherwise]) => {
            let mut result = otherwise.converted(logic, sort, None);
            for arm in arms.chunks_exact(2).rev() {
                let value = arm[1].converted(logic, sort, None);
                result = gates::choose_row(logic, arm[0].bits[0], &value, &result);
            }
            result
        }
        (Operator::Read, [array, index]) => {
            let elements = array.bits.chunks(sort.code_width().max(1));
            let table = elements.map(|element| Some(element.to_vec())).collect();
            let code = gates::select(logic, index.bits, table).unwrap_or_default();
            rows::from_code(logic, sort, &code)
        }
        (Operator::Write, [array, index, element]) => {
            let mut written = Vec::with_capacity(width);
            for (position, old) in array.bits.chunks(element.code().len().max(1)).enumerate() {
                let place = gates::constant(&binary(&position.into(), index.bits.len()));
                let is_here = gates::equal(logic, index.bits, &place);
                written.extend(gates::choose_row(logic, is_here, element.code(), old));
            }
            written
        }
        (Operator::Fill, [element]) => element.code().iter().copied().cycle().take(width).collect(),
        _ => unreachable!("the builder gives each operator its operands"),
    }
}

/// The quotient or the remainder: that of the magnitudes, with the sign that it should have.
fn divide(logic: &mut Logic, operator: &Operator, a: Row, b: Row, sort: &Sort) -> Vec<Guard> {
    let [dividend, divisor] = [a, b].map(|row| gates::negated_if(logic, row.sign(), row.bits));
    let [quotient, remainder] = gates::divide(logic, &dividend, &divisor);
    let (magnitude, is_negative) = match operator {
        Operator::Divide => (quotient, gates::xor(logic, a.sign(), b.sign())),
        _ => (remainder, a.sign()),
    };
    let magnitude = gates::resized(&magnitude, false, sort.number_width());
    let result = gates::negated_if(logic, is_negative, &magnitude);
    if matches!(sort, Sort::Word { .. }) {
        return result;
    }
    let is_zero = b.is(logic, &Value::number(0));
    result.into_iter().map(|bit| logic.and(!is_zero, bit)).collect()
}

/// A shift. A negative amount is extended with its sign until it is larger than any width.
fn shift(logic: &mut Logic, operator: &Operator, word: Row, amount: Row) -> Vec<Guard> {
    let amount = amount.resized(amount.bits.len().max(width_of(word.bits.len()) as usize + 1));
    if *operator == Operator::ShiftRight {
        return gates::shift_down(logic, word.bits, &amount, word.sign());
    }
    let reversed: Vec<_> = word.bits.iter().rev().copied().collect();
    let mut shifted = gates::shift_down(logic, &reversed, &amount, Guard::FALSE);
    shifted.reverse();
    shifted
}
