//! Evaluates a formula on a word, one subformula after the other.

use super::word::Word;
use crate::model::formula::{Binary, Formula, Node, Unary};

/// The truth of a subformula at every moment: the last `period` values repeat for ever.
#[derive(Clone)]
struct Timeline {
    values: Vec<bool>,
    period: usize,
}

/// Whether the formula holds at the first moment of the word.
pub fn satisfies(word: &Word, formula: &Formula) -> bool {
    let period = word.len() - word.loop_start;
    let always = Timeline::new(vec![true; period], period);
    let mut letters: Vec<_> = (0..word.len()).map(|position| word.at(position)).collect();
    let mut truth: Vec<Timeline> = Vec::with_capacity(formula.nodes.len());
    for node in &formula.nodes {
        let of = |operand: u32| &truth[operand as usize];
        let timeline = match *node {
            Node::Now(guard) => Timeline::new(
                letters.iter_mut().map(|letter| letter.holds(guard)).collect(),
                period,
            ),
            Node::Unary(operator, operand) => unary(operator, of(operand), &always),
            Node::Binary(operator, left, right) => binary(operator, of(left), of(right)),
        };
        truth.push(timeline);
    }
    truth[formula.root as usize].at(0)
}

fn unary(operator: Unary, a: &Timeline, always: &Timeline) -> Timeline {
    let shifted = |first: bool| Timeline::new([&[first], &a.values[..]].concat(), a.period);
    match operator {
        Unary::Not => a.not(),
        Unary::Next => {
            Timeline::new((1..=a.values.len()).map(|moment| a.at(moment)).collect(), a.period)
        }
        Unary::Finally => always.until(a, false),
        Unary::Globally => a.until(&always.not(), true),
        Unary::Yesterday => shifted(false),
        Unary::WeakYesterday => shifted(true),
        Unary::Once => always.since(a),
        Unary::Historically => always.since(&a.not()).not(),
    }
}

fn binary(operator: Binary, a: &Timeline, b: &Timeline) -> Timeline {
    let each = |combine: fn(bool, bool) -> bool| {
        let moments = 0..a.values.len().max(b.values.len());
        Timeline::new(moments.map(|moment| combine(a.at(moment), b.at(moment))).collect(), a.period)
    };
    match operator {
        Binary::And => each(|a, b| a && b),
        Binary::Or => each(|a, b| a || b),
        Binary::Xor => each(|a, b| a != b),
        Binary::Implies => each(|a, b| !a || b),
        Binary::Equivalent => each(|a, b| a == b),
        Binary::Until => a.until(b, false),
        Binary::WeakUntil => a.until(b, true),
        Binary::Release => b.until(&each(|a, b| a && b), true),
        Binary::StrongRelease => b.until(&each(|a, b| a && b), false),
        Binary::Since => a.since(b),
        Binary::Triggered => a.not().since(&b.not()).not(),
    }
}

impl Timeline {
    /// Drops the laps at the end that only repeat the one before.
    fn new(mut values: Vec<bool>, period: usize) -> Self {
        while values.len() > period && values[values.len() - 1] == values[values.len() - 1 - period]
        {
            values.pop();
        }
        Self { values, period }
    }

    /// The truth at any moment.
    fn at(&self, moment: usize) -> bool {
        let start = self.values.len() - self.period;
        self.values[if moment < start { moment } else { start + (moment - start) % self.period }]
    }

    fn not(&self) -> Self {
        Self::new(self.values.iter().map(|value| !value).collect(), self.period)
    }

    /// Looks one lap further than needed: what is still open then stays open, and is `weak`.
    fn until(&self, goal: &Self, weak: bool) -> Self {
        let length = self.values.len().max(goal.values.len());
        let mut values = vec![weak; length + self.period + 1];
        for moment in (0..length + self.period).rev() {
            values[moment] = goal.at(moment) || self.at(moment) && values[moment + 1];
        }
        values.truncate(length);
        Self::new(values, self.period)
    }

    /// A lap either fixes the value or passes it on, so the values repeat after one more lap.
    fn since(&self, origin: &Self) -> Self {
        let length = self.values.len().max(origin.values.len()) + self.period;
        let values = (0..length).scan(false, |value, moment| {
            *value = origin.at(moment) || self.at(moment) && *value;
            Some(*value)
        });
        Self::new(values.collect(), self.period)
    }
}
