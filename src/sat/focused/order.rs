//! Which variable to decide next: those of recent conflicts first, then the rest of the focus.
//!
//! Most calls meet a few conflicts only, so a heap of the whole focus would cost more than they do.

use super::assignment::{Assignment, Value};
use super::literal::SolverVariable;

/// Each conflict counts this much more than the one before.
const GROWTH: f32 = 1.05;
/// A variable is recent while its activity is above this share of a new conflict's.
const RECENT: f32 = 1e-3;
/// Activities are scaled down from here, well before they overflow.
const LARGEST_BUMP: f32 = 1e20;
const NOT_QUEUED: u32 = u32::MAX;

/// Every open variable of the focus is in the heap, or at or after the cursor.
pub struct Order {
    activities: Vec<f32>,
    bump: f32,
    /// Recent variables, the most active at the root.
    heap: Vec<SolverVariable>,
    /// By variable, its place in the heap.
    places: Vec<u32>,
    /// A place in the focus.
    cursor: usize,
}

impl Default for Order {
    fn default() -> Self {
        Self { activities: Vec::new(), bump: 1.0, heap: Vec::new(), places: Vec::new(), cursor: 0 }
    }
}

impl Order {
    /// Makes room for this many variables.
    pub fn grow(&mut self, variables: usize) {
        self.activities.resize(variables, 0.0);
        self.places.resize(variables, NOT_QUEUED);
    }

    /// Takes note of a variable that has entered the focus or lost its value.
    #[inline]
    pub fn offer(&mut self, variable: SolverVariable) {
        self.cursor = 0;
        if self.activity(variable) > RECENT * self.bump
            && self.places[variable.index()] == NOT_QUEUED
        {
            self.heap.push(variable);
            self.rise(self.heap.len() - 1);
        }
    }

    /// Takes note of a variable in the current conflict.
    pub fn bump(&mut self, variable: SolverVariable) {
        self.activities[variable.index()] += self.bump;
        if self.places[variable.index()] != NOT_QUEUED {
            self.rise(self.places[variable.index()] as usize);
        }
    }

    /// Ends a conflict.
    pub fn age(&mut self) {
        self.bump *= GROWTH;
        if self.bump > LARGEST_BUMP {
            for activity in &mut self.activities {
                let scaled = *activity / self.bump;
                // Tiny numbers are slow to compute with.
                *activity = if scaled < 1.0 / LARGEST_BUMP { 0.0 } else { scaled };
            }
            self.bump = 1.0;
        }
    }

    /// An open variable of the focus, if there is one. The caller must assign it.
    pub fn next(&mut self, assignment: &Assignment) -> Option<SolverVariable> {
        let is_open = |variable: SolverVariable| assignment.value(variable.is(true)) == Value::Open;
        while let Some(variable) = self.pop() {
            if is_open(variable) {
                return Some(variable);
            }
        }
        self.cursor += assignment.focus.get(self.cursor..)?.iter().position(|&it| is_open(it))?;
        Some(assignment.focus[self.cursor])
    }

    /// Starts over with the focus, for a new call.
    pub fn rewind(&mut self) {
        self.cursor = 0;
    }

    fn activity(&self, variable: SolverVariable) -> f32 {
        self.activities[variable.index()]
    }

    fn put(&mut self, variable: SolverVariable, place: usize) {
        self.heap[place] = variable;
        self.places[variable.index()] = place as u32;
    }

    /// Moves the variable at this place towards the root as far as it belongs.
    fn rise(&mut self, mut place: usize) {
        let variable = self.heap[place];
        while place > 0 && self.activity(self.heap[(place - 1) / 2]) < self.activity(variable) {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }

    /// Takes the most active variable out of the heap.
    fn pop(&mut self) -> Option<SolverVariable> {
        let last = self.heap.pop()?;
        let top = self.heap.first().copied().unwrap_or(last);
        if top != last {
            let mut place = 0;
            while let Some(&left) = self.heap.get(2 * place + 1) {
                let (child, child_place) = match self.heap.get(2 * place + 2) {
                    Some(&right) if self.activity(right) > self.activity(left) => {
                        (right, 2 * place + 2)
                    }
                    _ => (left, 2 * place + 1),
                };
                if self.activity(child) <= self.activity(last) {
                    break;
                }
                self.put(child, place);
                place = child_place;
            }
            self.put(last, place);
        }
        self.places[top.index()] = NOT_QUEUED;
        Some(top)
    }
}
