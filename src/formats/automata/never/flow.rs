//! The control flow of a claim, and the automaton that it stands for.
//!
//! As in Spin, each statement takes one step, but a jump takes none unless an option starts with it.

use rustc_hash::FxHashMap;

use crate::base::Numbering;
use crate::base::bits::Marks;
use crate::base::error::Result;
use crate::base::ids::{Id, Interner, Mark, State};
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::{Automaton, AutomatonBuilder};
use crate::model::logic::Guard;

/// A place before a statement, or at the end of a sequence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Point(usize);

/// What a claim does at a point.
#[derive(Clone)]
pub enum Action<'text> {
    /// Waits for the guard. Where the assertion then fails, the claim has matched.
    Step {
        guard: Guard,
        assertion: Option<Guard>,
        next: Point,
    },
    /// Takes a step if no other option can.
    Else(Point),
    /// Goes on as one of these points does.
    Choice(Vec<Point>),
    Jump(Point),
    Goto(&'text str),
    /// The closing brace: the claim has matched, whatever follows.
    End,
}

/// A claim whose statements have been read.
#[derive(Default)]
pub struct Flow<'text> {
    pub atoms: Atoms,
    actions: Vec<Action<'text>>,
    /// The points of the outermost sequence in order, with its end last.
    pub outermost: Vec<Point>,
    /// The labels in order, each with its point.
    pub labels: indexmap::IndexMap<&'text str, Point>,
    /// The final `accept_all: skip`, which stands for the end.
    pub accept_all: Option<Point>,
}

/// An edge, whose target may still be a jump.
type Move = (Guard, Point);

impl<'text> Flow<'text> {
    /// A new point. It is the end until it is given an action.
    pub fn point(&mut self) -> Point {
        self.actions.push(Action::End);
        Point(self.actions.len() - 1)
    }

    /// Says what happens at a point.
    pub fn set(&mut self, point: Point, action: Action<'text>) {
        self.actions[point.0] = action;
    }

    /// Where the jumps from a point end. The way there is shortened for the next time.
    fn resting(&mut self, mut point: Point, file: &Cursor) -> Result<Point> {
        let mut passed = Vec::new();
        loop {
            let next = match self.actions[point.0] {
                Action::Jump(next) => next,
                Action::Goto(label) if passed.len() > self.actions.len() => {
                    return Err(file.error_at(label, "these jumps go round in a circle"));
                }
                Action::Goto(label) => *self
                    .labels
                    .get(label)
                    .ok_or_else(|| file.error_at(label, format!("there is no label `{label}`")))?,
                _ => break,
            };
            passed.push(point);
            point = next;
        }
        for earlier in passed {
            self.set(earlier, Action::Jump(point));
        }
        Ok(point)
    }

    /// The edges from a point. Options that start with `if` or `do` lend theirs, so an `else` has
    /// all of these as its rivals.
    fn moves(&mut self, point: Point, matched: Point) -> Vec<Move> {
        let mut moves = Vec::new();
        let mut otherwise = None;
        let mut pending = vec![point];
        while let Some(option) = pending.pop() {
            match self.actions[option.0] {
                Action::Step { guard, assertion: None, next } => moves.push((guard, next)),
                Action::Step { guard, assertion: Some(assertion), next } => {
                    moves.push((self.atoms.logic.and(guard, !assertion), matched));
                    moves.push((self.atoms.logic.and(guard, assertion), next));
                }
                Action::Else(next) => _ = otherwise.get_or_insert(next),
                Action::Choice(ref options) => pending.extend(options.iter().rev()),
                Action::Jump(_) | Action::Goto(_) => moves.push((Guard::TRUE, option)),
                Action::End => moves.push((Guard::TRUE, matched)),
            }
        }
        if let Some(next) = otherwise {
            let others = self.atoms.logic.any(moves.iter().map(|&(guard, _)| guard));
            moves.push((!others, next));
        }
        moves
    }

    /// The automaton. Its first states are the outermost statements, in order.
    pub fn into_automaton(mut self, file: &Cursor) -> Result<Named<Automaton>> {
        let mut states = Interner::<State, Point>::default();
        let mut end = Point(0);
        for point in std::mem::take(&mut self.outermost) {
            end = self.resting(point, file)?;
            if end == point {
                states.intern(point);
            }
        }
        let mut builder = AutomatonBuilder::default();
        builder.start(states.intern(self.resting(Point(0), file)?));
        let accepting = self.labels.iter().filter(|(label, _)| label.starts_with("accept"));
        let accepting: Numbering<Point> = accepting.map(|(_, &point)| point).chain([end]).collect();
        let matched = self.accept_all.unwrap_or(end);
        let mut source = State::FIRST;
        while let Some(&point) = states.get(source) {
            let marks = Marks::from_iter(accepting.contains(&point).then_some(Mark::FIRST));
            for (guard, target) in self.moves(point, matched) {
                let target = states.intern(self.resting(target, file)?);
                builder.edge(source, guard, target, &marks);
            }
            source = source.following();
        }

        let mut names = FxHashMap::default();
        for (label, point) in self.labels.iter().chain([(&"matched", &end)]) {
            if let Some(state) = states.find(point) {
                names.entry(state).or_insert_with(|| (*label).to_owned());
            }
        }
        let mut automaton = builder.finish(Acceptance::Inf(Mark::FIRST));
        automaton.labels.states = names;
        Ok(self.atoms.named(automaton))
    }
}
