//! What all parts share: the letter at each position, and where the loop starts.

use crate::base::bits::Letter;
use crate::base::ids::{Id, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::logic::Guard;
use crate::model::problem::Problem;
use crate::sat::cnf::{Cnf, Lit, Values};
use crate::symbolic::gates::Gates;

/// One step of the lasso.
pub struct Position {
    letter: Vec<Lit>,
    /// False in the stem, true from the loop start on.
    pub in_loop: Lit,
    /// True at the loop start only.
    pub starts_loop: Lit,
}

impl Position {
    /// The letter in a model.
    pub fn letter(&self, values: Values) -> Letter {
        Variable::first(self.letter.len())
            .zip(&self.letter)
            .filter(|(_, literal)| values(**literal))
            .map(|(variable, _)| variable)
            .collect()
    }
}

/// The clauses, and the positions that they have so far.
pub struct Frame {
    pub cnf: Cnf,
    pub gates: Gates,
    pub positions: Vec<Position>,
    /// Whether the newest position is in the loop.
    pub in_loop: Lit,
    /// Whether the loop starts at the newest position.
    pub starts_loop: Lit,
    letter_width: u32,
    meter: Meter,
}

impl Frame {
    /// No positions yet.
    pub fn new(problem: &Problem, meter: &Meter) -> Self {
        Self {
            cnf: Cnf::default(),
            gates: Gates::new(&problem.logic),
            positions: Vec::new(),
            in_loop: Lit::FALSE,
            starts_loop: Lit::FALSE,
            letter_width: problem.alphabet.width(),
            meter: meter.clone(),
        }
    }

    /// The number of positions.
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Where the loop starts in a model of this bound.
    pub fn loop_start(&self, bound: usize, values: Values) -> usize {
        self.positions[..bound].iter().take_while(|position| !values(position.in_loop)).count()
    }

    /// Adds a position, with its letter and its place in the lasso.
    pub fn advance(&mut self) -> Metered<()> {
        self.gates.reset();
        let letter = Variable::first(self.letter_width.index())
            .map(|variable| self.gates.variable(&mut self.cnf, variable))
            .collect();
        let (before, in_loop) = (self.in_loop, self.cnf.fresh());
        self.cnf.implies(&[before], [in_loop]);
        (self.in_loop, self.starts_loop) = (in_loop, self.cnf.and([in_loop, !before]));
        self.positions.push(Position { letter, in_loop, starts_loop: self.starts_loop });
        self.account()
    }

    /// The literal of a guard at the newest position.
    pub fn guard(&mut self, guard: Guard) -> Lit {
        self.gates.literal(&mut self.cnf, guard)
    }

    /// A literal for "seen in the loop so far": seen `before`, or `now` at the newest position.
    pub fn seen(&mut self, before: Lit, now: impl IntoIterator<Item = Lit>) -> Lit {
        let seen = self.cnf.fresh();
        self.cnf.implies(&[seen], [self.in_loop]);
        self.cnf.implies(&[seen], now.into_iter().chain([before]));
        seen
    }

    /// Books the clauses added since the last call.
    pub fn account(&mut self) -> Metered<()> {
        self.cnf.account(&self.meter)
    }
}
