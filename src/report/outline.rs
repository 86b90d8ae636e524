//! Which steps of a witness get a row, and how the rows repeat.

use std::borrow::Cow;
use std::ops::Range;

use super::answer::{Answer, Lengths};
use super::naming;
use super::step::Step;
use crate::base::bits::Letter;
use crate::model::description::{Description, Item};

/// Rows that stand for several rounds of their letters. They show the first.
pub struct Repeat {
    pub rows: Range<usize>,
    pub count: u64,
    /// How many repeats are around this one.
    pub depth: usize,
}

/// The rows of a table: one for each step, or for each written letter of a compressed lasso.
pub struct Outline {
    /// The step of each row, in rising order.
    pub numbers: Vec<u64>,
    /// How many rows come before the cycle; all, in a prefix.
    pub stem_rows: usize,
    pub lengths: Lengths,
    /// Outer repeats come before the inner ones.
    pub repeats: Vec<Repeat>,
    /// The row from which the violation is certain, if that is in the first lap.
    pub certain_row: Option<usize>,
}

impl Outline {
    /// The rows of an answer with their steps. `expand` asks for a row for every step, if they are
    /// not too many to write out.
    pub fn new(answer: &Answer, expand: bool) -> Option<(Self, Cow<'_, [Step]>)> {
        let lengths = answer.lengths()?;
        let mut outline = Self {
            numbers: Vec::new(),
            stem_rows: 0,
            lengths,
            repeats: Vec::new(),
            certain_row: None,
        };
        let steps = match (answer.description(), answer.steps()) {
            (Some(lasso), all) if all.is_none() || !expand => {
                let mut letters = Vec::new();
                outline.add(&lasso.stem, 0, 0, &mut letters);
                outline.add(&lasso.cycle, lengths.stem, 0, &mut letters);
                let step = |(&number, letter)| match all {
                    Some(all) => all[number as usize].clone(),
                    None => naming::letter_step(&answer.query.problem, letter),
                };
                outline.numbers.iter().zip(letters).map(step).collect()
            }
            (_, all) => {
                outline.numbers.extend(0..lengths.total());
                Cow::Borrowed(all?)
            }
        };
        outline.stem_rows = outline.numbers.partition_point(|&number| number < lengths.stem);
        let certain = answer.certain_from.map(|moment| moment as u64);
        outline.certain_row = certain.and_then(|step| outline.numbers.binary_search(&step).ok());
        Some((outline, steps))
    }

    /// Adds the rows of a description that begins at step `first`, and their letters.
    fn add<'a>(
        &mut self,
        description: &'a Description<Letter>,
        first: u64,
        depth: usize,
        letters: &mut Vec<&'a Letter>,
    ) {
        let mut step = first;
        for item in &description.0 {
            match item {
                Item::Letter(letter) => {
                    self.numbers.push(step);
                    letters.push(letter);
                    step = step.saturating_add(1);
                }
                Item::Power(base, count) => {
                    let place = self.repeats.len();
                    let start = self.len();
                    self.add(base, step, depth + 1, letters);
                    let repeat = Repeat { rows: start..self.len(), count: *count, depth };
                    self.repeats.insert(place, repeat);
                    step = step.saturating_add(base.expanded_len().saturating_mul(*count));
                }
            }
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Whether this is a lasso.
    pub fn has_cycle(&self) -> bool {
        self.lengths.cycle > 0
    }

    /// Whether the row belongs to the cycle.
    pub fn in_cycle(&self, row: usize) -> bool {
        row >= self.stem_rows
    }

    /// How deeply the repeats nest.
    pub fn depth(&self) -> usize {
        self.repeats.iter().map(|repeat| repeat.depth + 1).max().unwrap_or(0)
    }

    /// The repeat at this depth that the row is in.
    pub fn repeat_at(&self, row: usize, depth: usize) -> Option<&Repeat> {
        self.repeats.iter().find(|repeat| repeat.depth == depth && repeat.rows.contains(&row))
    }

    /// The step of a row, or its steps if it is one letter raised to a power.
    pub fn label(&self, row: usize) -> String {
        let first = self.numbers[row];
        let own = self.repeats.iter().filter(|repeat| repeat.rows == (row..row + 1));
        match own.map(|repeat| repeat.count).reduce(u64::saturating_mul) {
            Some(count) => format!("{first}-{}", first.saturating_add(count - 1)),
            None => first.to_string(),
        }
    }
}
