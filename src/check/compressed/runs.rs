//! The runs of a part without alternation on the pieces of a lasso.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::pieces::{Piece, PiecedLasso, Shape};
use crate::base::Numbering;
use crate::base::bits::{Letter, Marks};
use crate::base::meter::{Meter, Metered};
use crate::check::cycles::reaches_accepting_cycle;
use crate::model::acceptance::Acceptance;

/// The states that runs end in, each with the marks on the way.
type Ends<S> = Vec<(S, Marks)>;

/// A part whose states are of type `S`.
pub struct Runner<'a, S> {
    pub initial: Vec<S>,
    /// What a state can do on a letter.
    pub step: &'a dyn Fn(&S, &Letter) -> Metered<Ends<S>>,
    pub acceptance: &'a Acceptance,
}

impl<S: Clone + Ord + Hash> Runner<'_, S> {
    /// Whether some run is back in its state after one lap with accepted marks.
    pub fn closes(&self, lasso: &PiecedLasso, meter: &Meter) -> Metered<bool> {
        let mentioned = self.acceptance.mentioned();
        let mut reader = self.reader(lasso, mentioned.fin.union(&mentioned.inf), meter);
        for home in self.after_stem(lasso, meter)? {
            let laps = reader.read(lasso.cycle, &home)?;
            if laps.iter().any(|(state, marks)| *state == home && self.acceptance.holds(marks)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether some run accepts, in however many laps.
    pub fn accepts(&self, lasso: &PiecedLasso, meter: &Meter) -> Metered<bool> {
        // Of two laps with the same ends and the same `Fin` marks, a run can take each in turn.
        let mut reader = self.reader(lasso, self.acceptance.mentioned().fin, meter);
        let entries = self.after_stem(lasso, meter)?;
        let mut reached: Numbering<S> = entries.iter().cloned().collect();
        let mut laps = FxHashMap::default();
        while let Some(state) = reached.get_index(laps.len()).cloned() {
            let ends = reader.read(lasso.cycle, &state)?;
            reached.extend(ends.iter().map(|(end, _)| end.clone()));
            laps.insert(state, ends);
        }
        Ok(reaches_accepting_cycle(entries, |state| laps[state].to_vec(), self.acceptance))
    }

    /// The states that the stem leads to.
    fn after_stem(&self, lasso: &PiecedLasso, meter: &Meter) -> Metered<Vec<S>> {
        let Some(stem) = lasso.stem else { return Ok(self.initial.clone()) };
        let mut reader = self.reader(lasso, Marks::default(), meter);
        let mut reached = Numbering::default();
        for start in &self.initial {
            reached.extend(reader.read(stem, start)?.iter().map(|(end, _)| end.clone()));
        }
        Ok(reached.into_iter().collect())
    }

    fn reader<'a>(
        &'a self,
        lasso: &'a PiecedLasso,
        apart: Marks,
        meter: &'a Meter,
    ) -> Reader<'a, S> {
        Reader { step: self.step, lasso, apart, meter, known: FxHashMap::default() }
    }
}

/// Remembers what each piece does from each state that it was asked about.
struct Reader<'a, S> {
    step: &'a dyn Fn(&S, &Letter) -> Metered<Ends<S>>,
    lasso: &'a PiecedLasso,
    /// Runs with the same end are merged, unless they differ in these marks.
    apart: Marks,
    meter: &'a Meter,
    known: FxHashMap<(Piece, S), Rc<Ends<S>>>,
}

impl<S: Clone + Ord + Hash> Reader<'_, S> {
    /// The runs on a piece from a state.
    fn read(&mut self, piece: Piece, state: &S) -> Metered<Rc<Ends<S>>> {
        if let Some(known) = self.known.get(&(piece, state.clone())) {
            return Ok(Rc::clone(known));
        }
        let mut merged = BTreeMap::<(S, Marks), Marks>::new();
        let apart = self.apart.clone();
        let mut add = |end: &S, marks: Marks| {
            merged.entry((end.clone(), marks.intersection(&apart))).or_default().add_all(&marks);
        };
        match self.lasso.pieces[piece] {
            Shape::Letter(ref letter) => {
                for (end, marks) in (self.step)(state, letter)? {
                    add(&end, marks);
                }
            }
            Shape::Pair(left, right) => {
                for (middle, first_marks) in self.read(left, state)?.iter() {
                    let ends = self.read(right, middle)?;
                    self.meter.tick(10 + 10 * ends.len())?;
                    for (end, marks) in ends.iter() {
                        add(end, first_marks.union(marks));
                    }
                }
            }
        }
        let ends: Rc<Ends<S>> =
            Rc::new(merged.into_iter().map(|((end, _), marks)| (end, marks)).collect());
        self.meter.hold(150 + size_of_val(&ends[..]))?;
        self.known.insert((piece, state.clone()), Rc::clone(&ends));
        Ok(ends)
    }
}
