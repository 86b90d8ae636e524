//! A part that stays out of the product: an alternating automaton, or one under `--not`.
//!
//! It is a game. At each letter the part picks one option, and its opponent picks one state from
//! that option. The profile of a word lists, for each state, the sets of paths that the part can
//! leave to the opponent. Under `--not` without alternation there is just one such set.

use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::relation::{NO_MARKS, Path, Relations, TRANSIENT};
use crate::base::bits::Bits;
use crate::base::meter::{Meter, Metered};
use crate::base::{Numbering, number};
use crate::check;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::trim::Trimmed;
use crate::model::acceptance::Acceptance;
use crate::model::automaton::Automaton;
use crate::model::problem::{Body, Part, Problem};

/// Alternatives, of which none contains another.
type Options = Vec<Vec<Path>>;

/// A letter with its number.
pub type Letter<'a> = (u32, &'a Bits);

/// The profile of the empty word.
pub const IDENTITY: u32 = 0;

pub struct Companion {
    automaton: Arc<Automaton>,
    dual: bool,
    /// For each edge, its guard and its marks; a useless edge has a false guard.
    edges: Vec<(Bdd, u32)>,
    /// Under the opponent's condition.
    relations: Relations,
    /// Each is a list of options for every state, or one for all states together.
    profiles: Numbering<Vec<Options>>,
    moves: FxHashMap<(u32, u32), Rc<Options>>,
    steps: FxHashMap<(u32, u32), u32>,
    winning: FxHashMap<u32, Bits>,
}

impl Companion {
    /// They remember letters by number, so each search needs its own.
    pub fn all(problem: &Problem, diagrams: &mut Diagrams) -> Metered<Vec<Self>> {
        problem.parts.iter().filter_map(|part| Self::new(part, diagrams).transpose()).collect()
    }

    fn new(part: &Part, diagrams: &mut Diagrams) -> Metered<Option<Self>> {
        let (automaton, dual) = match &part.body {
            Body::Automaton(automaton) if automaton.is_alternating() => (automaton, false),
            Body::Complement(automaton) => (automaton, true),
            _ => return Ok(None),
        };
        let mut relations = Relations::new(&if dual {
            automaton.acceptance.clone()
        } else {
            automaton.acceptance.negated()
        });
        let trimmed = (!automaton.is_alternating()).then(|| Trimmed::new(automaton));
        let mut edges = Vec::new();
        for (source, edge) in automaton.all_edges() {
            let passes = |trimmed: &Trimmed| {
                !trimmed.components.together(source, edge.target.state())
                    || *trimmed.condition_at(source) == Acceptance::FALSE
            };
            let marks = if trimmed.as_ref().is_some_and(passes) {
                TRANSIENT
            } else {
                relations.number(automaton.marks(edge))
            };
            let useful = trimmed.as_ref().is_none_or(|trimmed| trimmed.keeps(edge));
            edges.push((if useful { diagrams.of(edge.guard)? } else { Bdd::FALSE }, marks));
        }
        let staying = (0..automaton.state_count() as u32).map(Path::staying);
        let identity = match trimmed {
            Some(trimmed) => {
                vec![vec![staying.filter(|path| trimmed.useful[path.from as usize]).collect()]]
            }
            None => staying.map(|path| vec![vec![path]]).collect(),
        };
        let (automaton, profiles) = (Arc::clone(automaton), Numbering::from_iter([identity]));
        let (moves, steps, winning) = Default::default();
        Ok(Some(Self { automaton, dual, edges, relations, profiles, moves, steps, winning }))
    }

    pub fn guards(&self) -> impl Iterator<Item = Bdd> {
        self.edges.iter().map(|&(guard, _)| guard).unique()
    }

    /// The sets of states that the part can start with.
    pub fn initial(&mut self, meter: &Meter) -> Metered<Vec<Bits>> {
        let automaton = Arc::clone(&self.automaton);
        let starts = automaton.initial.iter().map(|start| (automaton.members(start), NO_MARKS));
        Ok(self.options(starts.collect(), meter)?.iter().map(|option| ends(option)).collect())
    }

    /// The sets of states that the part can go on with.
    pub fn successors(
        &mut self,
        states: &Bits,
        letter: Letter,
        diagrams: &Diagrams,
    ) -> Metered<Vec<Bits>> {
        let paths = states.iter().map(|to| Path { from: 0, to, marks: TRANSIENT }).collect_vec();
        Ok(self.extended(&paths, letter, diagrams)?.iter().map(|option| ends(option)).collect())
    }

    /// The profile of a word with one more letter.
    pub fn step(&mut self, profile: u32, letter: Letter, diagrams: &Diagrams) -> Metered<u32> {
        if let Some(&known) = self.steps.get(&(profile, letter.0)) {
            return Ok(known);
        }
        let mut next = Vec::new();
        for options in self.profiles[profile as usize].clone() {
            let longer = options
                .iter()
                .map(|paths| self.extended(paths, letter, diagrams))
                .collect::<Metered<Vec<_>>>()?;
            next.push(self.least(longer.concat(), &diagrams.meter)?);
        }
        let (known, bytes) =
            (self.profiles.len(), next.iter().flatten().map(|paths| 64 + 12 * paths.len()).sum());
        let next = number(&mut self.profiles, next);
        diagrams.meter.hold(64 + if self.profiles.len() > known { bytes } else { 0 })?;
        self.steps.insert((profile, letter.0), next);
        Ok(next)
    }

    /// Whether the part wins with `easy` in a word wherever it wins with `hard` in its place.
    pub fn is_no_harder(&self, easy: u32, hard: u32) -> bool {
        let matched = |(easy, hard): (&Options, &Options)| {
            hard.iter().all(|hard| easy.iter().any(|easy| self.relations.contains(hard, easy)))
        };
        easy == hard
            || self.profiles[easy as usize].iter().zip(&self.profiles[hard as usize]).all(matched)
    }

    /// The states from which the part wins on `cycle`, a word with this profile, repeated for ever.
    pub fn winning(&mut self, profile: u32, cycle: &[Bits], diagrams: &Diagrams) -> Metered<Bits> {
        if let Some(known) = self.winning.get(&profile) {
            return Ok(known.clone());
        }
        let accepting = if self.automaton.is_alternating() {
            diagrams.meter.tick(50 * cycle.len() * self.edges.len())?;
            check::accepting_states(&diagrams.logic, &self.automaton, cycle)
        } else {
            self.relations
                .accepting(&self.profiles[profile as usize][0][0], &diagrams.meter)?
                .into_iter()
                .collect()
        };
        let winning = if self.dual {
            Bits::from_iter(0..self.automaton.state_count() as u32).without(&accepting)
        } else {
            accepting
        };
        self.winning.insert(profile, winning.clone());
        Ok(winning)
    }

    /// The options, given the targets and marks of the enabled edges.
    fn options(&mut self, edges: Vec<(&[u32], u32)>, meter: &Meter) -> Metered<Options> {
        let paths = edges
            .into_iter()
            .map(|(targets, marks)| targets.iter().map(move |&to| Path { from: 0, to, marks }));
        if !self.dual {
            return self.least(paths.map(Iterator::collect).collect(), meter);
        }
        let mut options = vec![Vec::new()];
        for picks in paths {
            options = self.multiplied(
                options,
                &picks.map(|path| vec![path]).collect_vec(),
                Path::staying(0),
                meter,
            )?;
        }
        self.least(options, meter)
    }

    /// Each option with each way to go on from the end of `path`.
    fn multiplied(
        &mut self,
        mut options: Options,
        ways: &[Vec<Path>],
        path: Path,
        meter: &Meter,
    ) -> Metered<Options> {
        let mut append = |option: &mut Vec<Path>, way: &[Path]| {
            option.extend(way.iter().map(|step| Path {
                from: path.from,
                to: step.to,
                marks: self.relations.union(path.marks, step.marks),
            }));
        };
        if let [way] = ways {
            meter.tick(options.len() * (1 + way.len()))?;
            options.iter_mut().for_each(|option| append(option, way));
            return Ok(options);
        }
        let mut longer = Vec::new();
        for (option, way) in options.iter().cartesian_product(ways) {
            meter.tick(10 + option.len())?;
            longer.push(option.clone());
            longer.last_mut().into_iter().for_each(|option| append(option, way));
        }
        self.least(longer, meter)
    }

    fn extended(
        &mut self,
        paths: &[Path],
        letter: Letter,
        diagrams: &Diagrams,
    ) -> Metered<Options> {
        let mut options = vec![Vec::new()];
        for &path in paths {
            let ways = match self.moves.get(&(path.to, letter.0)) {
                Some(known) => Rc::clone(known),
                None => self.learn_moves(path.to, letter, diagrams)?,
            };
            options = self.multiplied(options, &ways, path, &diagrams.meter)?;
        }
        self.least(options, &diagrams.meter)
    }

    fn learn_moves(
        &mut self,
        state: u32,
        letter: Letter,
        diagrams: &Diagrams,
    ) -> Metered<Rc<Options>> {
        let automaton = Arc::clone(&self.automaton);
        let edges = automaton.edges.row(state).iter().zip(&self.edges[automaton.edges.span(state)]);
        diagrams.meter.tick(edges.len())?;
        let enabled = edges.filter(|(_, (guard, _))| diagrams.holds(*guard, letter.1));
        let enabled =
            enabled.map(|(edge, &(_, marks))| (automaton.members(&edge.target), marks)).collect();
        let options = Rc::new(self.options(enabled, &diagrams.meter)?);
        diagrams.meter.hold(150)?;
        self.moves.insert((state, letter.0), Rc::clone(&options));
        Ok(options)
    }

    /// Drops each option that leaves the opponent more than another does.
    fn least(&mut self, mut options: Options, meter: &Meter) -> Metered<Options> {
        options.iter_mut().for_each(|option| self.relations.normalize(option));
        options.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        let mut kept = Options::new();
        for option in options {
            meter.tick((1 + kept.len()) * (1 + option.len()))?;
            if !kept.iter().any(|smaller| self.relations.contains(&option, smaller)) {
                kept.push(option);
            }
        }
        Ok(kept)
    }
}

fn ends(paths: &[Path]) -> Bits {
    paths.iter().map(|path| path.to).collect()
}
