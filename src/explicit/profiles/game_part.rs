//! A part that stays out of the product: an alternating automaton, or one under `--not`.
//!
//! It is a game. At each letter the part picks one option, and its opponent picks one state from
//! that option. The profile of a word lists, for each state, the sets of paths that the part can
//! leave to the opponent. Under `--not` without alternation there is just one such set.

use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::options::{Options, continued, least};
use super::relation::{Path, PathMarks, Relations, starting_in};
use crate::base::bits::IdSet;
use crate::base::ids::{EdgeId, Id, IdVec, Interner, State, Variable, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::games::Game;
use crate::explicit::graph::Condition;
use crate::explicit::product::letters::LetterId;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::lower::trim::Trimmed;
use crate::model::automaton::{Automaton, Target};
use crate::model::problem::{Body, Part, Problem};

id! {
    /// The profile of a word in one game. The default is that of the empty word.
    pub struct GameProfile;
}

/// States of a game's automaton.
pub type States = IdSet<State>;

/// A letter with its id.
pub type Letter<'a> = (LetterId, &'a IdSet<Variable>);

/// The profiles of one game. It remembers letters by their ids, so each search needs its own.
pub struct GamePart {
    automaton: Arc<Automaton>,
    /// Under `--not` the roles are swapped: the opponent picks the edge, and the part its target.
    must_reject: bool,
    /// The guard and the marks of each edge; a useless edge has a false guard.
    edges: IdVec<EdgeId, (Bdd, PathMarks)>,
    /// Under the opponent's condition.
    relations: Relations,
    /// Each has the options of every state or, without alternation, one for all states together.
    profiles: Interner<GameProfile, Vec<Options>>,
    moves: FxHashMap<(State, LetterId), Rc<Options>>,
    steps: FxHashMap<(GameProfile, LetterId), GameProfile>,
    joins: FxHashMap<(GameProfile, GameProfile), GameProfile>,
    winning: FxHashMap<GameProfile, States>,
}

impl GamePart {
    /// One for each part that is a game.
    pub fn all(problem: &Problem, diagrams: &mut Diagrams) -> Metered<Vec<Self>> {
        problem.parts.iter().filter_map(|part| Self::new(part, diagrams).transpose()).collect()
    }

    fn new(part: &Part, diagrams: &mut Diagrams) -> Metered<Option<Self>> {
        let (automaton, must_reject) = match &part.body {
            Body::Automaton(automaton) if automaton.is_alternating() => (automaton, false),
            Body::Complement(automaton) => (automaton, true),
            _ => return Ok(None),
        };
        let condition = Condition::from(automaton.acceptance.clone());
        let mut relations =
            Relations::new(if must_reject { condition } else { condition.negated() });
        let trimmed = (!automaton.is_alternating()).then(|| Trimmed::new(automaton));
        let mut edges = IdVec::new();
        for (source, edge) in automaton.all_edges() {
            let marks = match &trimmed {
                Some(trimmed) if !trimmed.may_recur(source, edge) => PathMarks::TRANSIENT,
                _ => relations.intern(automaton.marks(edge)),
            };
            let is_useful = trimmed.as_ref().is_none_or(|trimmed| trimmed.keeps(edge));
            edges.push((if is_useful { diagrams.of(edge.guard)? } else { Bdd::FALSE }, marks));
        }
        let staying = State::first(automaton.state_count()).map(Path::staying);
        let identity = match trimmed {
            Some(trimmed) => {
                vec![vec![staying.filter(|path| trimmed.useful[path.from.index()]).collect()]]
            }
            None => staying.map(|path| vec![vec![path]]).collect(),
        };
        Ok(Some(Self {
            automaton: Arc::clone(automaton),
            must_reject,
            edges,
            relations,
            profiles: Interner::from_iter([identity]),
            moves: FxHashMap::default(),
            steps: FxHashMap::default(),
            joins: FxHashMap::default(),
            winning: FxHashMap::default(),
        }))
    }

    /// The guards by which it tells letters apart.
    pub fn guards(&self) -> impl Iterator<Item = Bdd> {
        self.edges.iter().map(|&(guard, _)| guard).unique()
    }

    /// The sets of states that the part can start with.
    pub fn initial(&mut self, meter: &Meter) -> Metered<Vec<States>> {
        let starts = self.automaton.initial.iter().map(|&start| (start, PathMarks::NONE)).collect();
        Ok(ends(&self.options_among(starts, meter)?))
    }

    /// The sets of states that the part can go on with.
    pub fn successors(
        &mut self,
        states: &States,
        letter: Letter,
        diagrams: &Diagrams,
    ) -> Metered<Vec<States>> {
        Ok(ends(&self.extended(&arriving_in(states), letter, diagrams)?))
    }

    /// The profile of a word with one more letter.
    pub fn step(
        &mut self,
        profile: GameProfile,
        letter: Letter,
        diagrams: &Diagrams,
    ) -> Metered<GameProfile> {
        if let Some(&known) = self.steps.get(&(profile, letter.0)) {
            return Ok(known);
        }
        let extend = |part: &mut Self, paths: &[Path]| part.extended(paths, letter, diagrams);
        let next = self.changed(profile, extend, &diagrams.meter)?;
        self.steps.insert((profile, letter.0), next);
        Ok(next)
    }

    /// The sets of states that the part can go on with after a word with this profile.
    pub fn after(
        &mut self,
        states: &States,
        word: GameProfile,
        meter: &Meter,
    ) -> Metered<Vec<States>> {
        Ok(ends(&self.extended_by_word(&arriving_in(states), word, meter)?))
    }

    /// The profile of one word followed by another.
    pub fn joined(
        &mut self,
        first: GameProfile,
        second: GameProfile,
        meter: &Meter,
    ) -> Metered<GameProfile> {
        if let Some(&known) = self.joins.get(&(first, second)) {
            return Ok(known);
        }
        let extend = |part: &mut Self, paths: &[Path]| part.extended_by_word(paths, second, meter);
        let joined = self.changed(first, extend, meter)?;
        self.joins.insert((first, second), joined);
        Ok(joined)
    }

    /// Whether the part wins with `easy` in a word wherever it wins with `hard` in its place.
    pub fn is_no_harder(&self, easy: GameProfile, hard: GameProfile) -> bool {
        let matched = |(easy, hard): (&Options, &Options)| {
            hard.iter().all(|hard| easy.iter().any(|easy| self.relations.contains(hard, easy)))
        };
        easy == hard || self.profiles[easy].iter().zip(&self.profiles[hard]).all(matched)
    }

    /// The states from which the part wins on a word with this profile, repeated for ever.
    pub fn winning(&mut self, profile: GameProfile, meter: &Meter) -> Metered<States> {
        if let Some(known) = self.winning.get(&profile) {
            return Ok(known.clone());
        }
        let winning = if self.automaton.is_alternating() {
            meter.scratch(|| self.play_laps(profile, meter))?
        } else {
            let accepting = self.relations.accepting(&self.profiles[profile][0][0], meter)?;
            let all: States = State::first(self.automaton.state_count()).collect();
            all.without(&accepting.into_iter().collect())
        };
        self.winning.insert(profile, winning.clone());
        Ok(winning)
    }

    /// Solves the game in which each round is a whole lap.
    fn play_laps(&self, profile: GameProfile, meter: &Meter) -> Metered<States> {
        let outcome = |path: &Path| (path.to, self.relations.marks(path.marks).clone());
        let mut game = Game::default();
        for options in &self.profiles[profile] {
            let options = options.iter().map(|paths| paths.iter().map(outcome).collect());
            game.add_position(options.collect(), meter)?;
        }
        game.won_by_chooser(&self.relations.condition.negated(), meter)
    }

    /// The profile in which each option is replaced by those that `extend` makes of it.
    fn changed(
        &mut self,
        profile: GameProfile,
        mut extend: impl FnMut(&mut Self, &[Path]) -> Metered<Options>,
        meter: &Meter,
    ) -> Metered<GameProfile> {
        let mut rows = Vec::new();
        for options in self.profiles[profile].clone() {
            let mut longer = Options::new();
            for paths in &options {
                longer.extend(extend(self, paths)?);
            }
            rows.push(least(longer, &mut self.relations, meter)?);
        }
        let bytes: usize = rows.iter().flatten().map(|paths| 64 + size_of_val(&paths[..])).sum();
        let (changed, is_new) = self.profiles.insert(rows);
        meter.hold(64 + if is_new { bytes } else { 0 })?;
        Ok(changed)
    }

    /// The options of the part, given the targets and marks of the enabled edges.
    fn options_among(
        &mut self,
        edges: Vec<(Target, PathMarks)>,
        meter: &Meter,
    ) -> Metered<Options> {
        let origin = Path::default();
        let paths_of = |(target, marks): &(Target, PathMarks)| {
            let members = self.automaton.members(target).iter();
            members.map(|&to| Path { to, marks: *marks, ..origin }).collect_vec()
        };
        let mut options = edges.iter().map(paths_of).collect_vec();
        if self.must_reject {
            // The part must have an answer to every edge.
            for answers in std::mem::replace(&mut options, vec![Vec::new()]) {
                let ways = answers.into_iter().map(|path| vec![path]).collect_vec();
                options = continued(options, origin, &ways, &mut self.relations, meter)?;
            }
        }
        least(options, &mut self.relations, meter)
    }

    /// The options for going on from the ends of all these paths with one more letter.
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
            options = continued(options, path, &ways, &mut self.relations, &diagrams.meter)?;
        }
        least(options, &mut self.relations, &diagrams.meter)
    }

    /// Likewise with a whole word.
    fn extended_by_word(
        &mut self,
        paths: &[Path],
        word: GameProfile,
        meter: &Meter,
    ) -> Metered<Options> {
        let rows = &self.profiles[word];
        let mut options = vec![Vec::new()];
        for &path in paths {
            let ways = if self.automaton.is_alternating() {
                &rows[path.to.index()][..]
            } else {
                &[starting_in(&rows[0][0], path.to).to_vec()][..]
            };
            options = continued(options, path, ways, &mut self.relations, meter)?;
        }
        least(options, &mut self.relations, meter)
    }

    /// Works out the options of a state on a letter, and remembers them.
    fn learn_moves(
        &mut self,
        state: State,
        (letter_id, letter): Letter,
        diagrams: &Diagrams,
    ) -> Metered<Rc<Options>> {
        diagrams.meter.tick(self.automaton.edges.row(state).len())?;
        let mut enabled = Vec::new();
        for (number, edge) in self.automaton.numbered_edges(state) {
            let (guard, marks) = self.edges[number];
            if diagrams.holds(guard, letter) {
                enabled.push((edge.target, marks));
            }
        }
        let options = Rc::new(self.options_among(enabled, &diagrams.meter)?);
        diagrams.meter.hold(150)?;
        self.moves.insert((state, letter_id), Rc::clone(&options));
        Ok(options)
    }
}

/// Paths of a stem that end in these states. Where they began, and their marks, do not matter.
fn arriving_in(states: &States) -> Vec<Path> {
    states
        .iter()
        .map(|to| Path { from: State::default(), to, marks: PathMarks::TRANSIENT })
        .collect()
}

/// The states in which the paths of each option end.
fn ends(options: &Options) -> Vec<States> {
    options.iter().map(|paths| paths.iter().map(|path| path.to).collect()).collect()
}
