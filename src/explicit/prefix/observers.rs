//! The observers of all open parts, moved together.

use std::ops::Range;

use itertools::Itertools;

use super::construction::Construction;
use super::observer::{Observer, Progress};
use crate::base::bits::Letter;
use crate::base::ids::{Interner, id};
use crate::base::meter::{Meter, Metered};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::letters::classes;
use crate::lower::prefix::Monitor;
use crate::model::logic::{Guard, Logic};
use crate::model::problem::Problem;
use crate::model::witness::Trace;

id! {
    /// Where all observers are, after a prefix that leaves every assumption possible.
    pub struct Situation;
}

/// The observers of one part.
struct Watched {
    observers: Range<usize>,
    is_assumption: bool,
}

/// One deterministic automaton for all open parts, whose states are made on demand.
pub struct Observers {
    pub diagrams: Diagrams,
    is_letter: Guard,
    observers: Vec<Observer>,
    parts: Vec<Watched>,
    situations: Interner<Situation, Vec<Progress>>,
}

impl Observers {
    /// Concurrent automata must have been expanded.
    pub fn new(problem: &Problem, meter: &Meter) -> Metered<Self> {
        let mut construction = Construction::new(problem, meter);
        let mut observers = Vec::new();
        let mut parts = Vec::new();
        for part in problem.parts.iter().filter(|part| !part.closed) {
            let first = observers.len();
            observers.extend(construction.observers(part)?);
            parts.push(Watched {
                observers: first..observers.len(),
                is_assumption: part.is_assumption,
            });
        }
        Ok(Self {
            diagrams: Diagrams::new(&construction.problem.logic, meter),
            is_letter: construction.is_letter,
            observers,
            parts,
            situations: Interner::default(),
        })
    }

    /// All letters, without the codes that stand for no symbol.
    pub fn letters(&mut self) -> Metered<Bdd> {
        self.diagrams.of(self.is_letter)
    }

    /// The situation before any letter; `None` if an assumption cannot be met at all.
    pub fn start(&mut self) -> Metered<Option<Situation>> {
        let meter = &self.diagrams.meter;
        let progress =
            self.observers.iter_mut().map(|observer| observer.start(meter)).try_collect()?;
        Ok(self.situation(progress))
    }

    /// The situation after one more letter; `None` if that rules out an assumption.
    fn step(&mut self, from: Situation, letter: &Letter) -> Metered<Option<Situation>> {
        let mut progress = self.situations[from].clone();
        for (observer, progress) in self.observers.iter_mut().zip(&mut progress) {
            if let Some(at) = *progress {
                *progress = observer.step(at, letter, &mut self.diagrams)?;
            }
        }
        Ok(self.situation(progress))
    }

    fn situation(&mut self, mut progress: Vec<Progress>) -> Option<Situation> {
        for part in &self.parts {
            let own = &mut progress[part.observers.clone()];
            if own.contains(&None) {
                if part.is_assumption {
                    return None;
                }
                // The part is settled, so it no longer matters where its other observers are.
                own.fill(None);
            }
        }
        Some(self.situations.intern(progress))
    }

    /// Each situation that one of the letters leads to, with such a letter.
    pub fn successors(
        &mut self,
        from: Situation,
        letters: Bdd,
    ) -> Metered<Vec<(Letter, Situation)>> {
        let mut guards = Vec::new();
        for (observer, progress) in self.observers.iter().zip(&self.situations[from]) {
            if let Some(at) = *progress {
                guards.extend(observer.guards(at, &mut self.diagrams)?);
            }
        }
        let mut successors = Vec::new();
        for class in classes(&self.diagrams, &guards, letters)? {
            if let Some(next) = self.step(from, &class.letter)? {
                successors.push((class.letter, next));
            }
        }
        Ok(successors.into_iter().unique_by(|&(_, next)| next).collect())
    }

    /// Whether no part but the assumptions can still fail.
    pub fn is_certain(&self, situation: Situation) -> bool {
        let progress = &self.situations[situation];
        let is_settled = |part: &Watched| progress[part.observers.clone()].contains(&None);
        self.parts.iter().all(|part| part.is_assumption || is_settled(part))
    }

    /// The observers written out for the SAT engine, and a logic that has their guards too.
    pub fn into_monitors(mut self) -> Metered<(Logic, Vec<Monitor>)> {
        let mut logic = (*self.diagrams.logic).clone();
        let automata = self.observers.into_iter();
        let automata =
            automata.map(|observer| observer.into_automaton(&mut self.diagrams, &mut logic));
        let automata: Vec<_> = automata.try_collect()?;
        let mut monitors = Vec::new();
        for part in &self.parts {
            let own = automata[part.observers.clone()].to_vec();
            if part.is_assumption {
                monitors.extend(own.into_iter().map(Monitor::Survives));
            } else {
                monitors.push(Monitor::OneDies(own));
            }
        }
        Ok((logic, monitors))
    }
}

/// The first moment of a lasso's infinite word after which the outcome is certain, if there is one.
pub fn certain_from(problem: &Problem, trace: &Trace, meter: &Meter) -> Metered<Option<usize>> {
    let mut observers = Observers::new(problem, meter)?;
    let mut situation = observers.start()?;
    let mut seen = rustc_hash::FxHashSet::default();
    let positions = (0..trace.loop_start).chain((trace.loop_start..trace.len()).cycle());
    for (moment, position) in positions.enumerate() {
        // The same situation at the same position has the same future.
        let Some(now) = situation.filter(|&now| seen.insert((now, position))) else { break };
        situation = observers.step(now, &trace.path.letters[position])?;
        if situation.is_some_and(|next| observers.is_certain(next)) {
            return Ok(Some(moment));
        }
    }
    Ok(None)
}
