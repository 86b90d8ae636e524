//! Writes a described lasso out step by step, with a run for each closed part.
//!
//! The search knows only that such runs exist. The parts share nothing but the word, so each is
//! followed on its own: over the stem, and then over the cycle from each state reached.

use crate::base::bits::{Letter, Marks};
use crate::base::ids::{EdgeId, IdVec, Interner, State, id};
use crate::base::meter::Metered;
use crate::lower::diagrams::Diagrams;
use crate::model::automaton::Automaton;
use crate::model::description::Description;
use crate::model::problem::{Body, Problem};
use crate::model::witness::{CompressedLasso, Run, Trace};

id! {
    /// A path that reads the letters so far.
    struct PathId;
}

/// The lasso with these descriptions, and with its steps unless those are too many. A closed part
/// that has no run gets none, and the replay then says so.
pub fn with_steps(
    problem: &Problem,
    stem: Description<Letter>,
    cycle: Description<Letter>,
    diagrams: &mut Diagrams,
) -> Metered<CompressedLasso> {
    let length = stem.expanded_len().saturating_add(cycle.expanded_len());
    if length > CompressedLasso::MOST_EXPANDED_STEPS {
        return Ok(CompressedLasso { stem, cycle, expanded: None });
    }
    let stem_letters = stem.expanded();
    let cycle_letters = cycle.expanded();
    let meter = diagrams.meter.clone();
    let mut runs = Vec::new();
    for part in &problem.parts {
        let edges = match &part.body {
            Body::Automaton(automaton) if part.closed => {
                meter.scratch(|| closed_run(automaton, &stem_letters, &cycle_letters, diagrams))?
            }
            _ => None,
        };
        runs.push(edges.map_or(Run::Free, Run::Edges));
    }
    let trace = Trace::new([&stem_letters[..], &cycle_letters].concat(), stem_letters.len(), runs);
    Ok(CompressedLasso { stem, cycle, expanded: Some(trace) })
}

/// The edges of a run that is back in its state after one accepting lap.
fn closed_run(
    automaton: &Automaton,
    stem: &[Letter],
    cycle: &[Letter],
    diagrams: &mut Diagrams,
) -> Metered<Option<Vec<EdgeId>>> {
    let meter = diagrams.meter.clone();
    let starts = automaton.initial.iter().map(|start| start.state());
    let stems = Paths::new(automaton, starts, stem, &Marks::default(), diagrams)?;
    let mentioned = automaton.acceptance.mentioned();
    let noted = mentioned.fin.union(&mentioned.inf);
    for (stem_path, (home, _)) in &stems.ends {
        let laps = meter.scratch(|| Paths::new(automaton, [*home], cycle, &noted, diagrams))?;
        for (lap, (state, marks)) in &laps.ends {
            if state == home && automaton.acceptance.holds(marks) {
                return Ok(Some([stems.edges(*stem_path), laps.edges(*lap)].concat()));
            }
        }
    }
    Ok(None)
}

/// One path on a word for each state and set of marks that it can end with.
struct Paths {
    /// Each path without its last edge, and that edge.
    last: IdVec<PathId, Option<(PathId, EdgeId)>>,
    ends: Vec<(PathId, (State, Marks))>,
}

impl Paths {
    /// Follows the letters from these states, and tells paths apart by the `noted` marks.
    fn new(
        automaton: &Automaton,
        starts: impl IntoIterator<Item = State>,
        letters: &[Letter],
        noted: &Marks,
        diagrams: &mut Diagrams,
    ) -> Metered<Self> {
        let mut last = IdVec::new();
        let mut ends: Vec<_> =
            starts.into_iter().map(|state| (last.push(None), (state, Marks::default()))).collect();
        for letter in letters {
            let mut reached = Interner::<u32, (State, Marks)>::default();
            for (path, (state, marks)) in std::mem::take(&mut ends) {
                for (number, edge) in automaton.numbered_edges(state) {
                    diagrams.meter.tick(10)?;
                    let guard = diagrams.of(edge.guard)?;
                    let met = marks.union(&automaton.marks(edge).intersection(noted));
                    let end = (edge.target.state(), met);
                    if diagrams.holds(guard, letter) && reached.insert(end.clone()).1 {
                        diagrams.meter.hold(2 * size_of::<Option<(PathId, EdgeId)>>())?;
                        ends.push((last.push(Some((path, number))), end));
                    }
                }
            }
            if ends.is_empty() {
                break;
            }
        }
        Ok(Self { last, ends })
    }

    /// The edges of a path.
    fn edges(&self, mut path: PathId) -> Vec<EdgeId> {
        let mut edges = Vec::new();
        while let Some((shorter, edge)) = self.last[path] {
            edges.push(edge);
            path = shorter;
        }
        edges.reverse();
        edges
    }
}
