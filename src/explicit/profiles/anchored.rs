//! The A* search over the cycles that begin in one state of the quotient, the *anchor*.
//!
//! The key of a word is its length, plus the estimate of what its cycle still needs, plus the
//! entry cost of the nearest state that one of its paths begins in. No lasso whose cycle begins
//! with that word costs less. So when all keys up to a threshold are done, every lasso from this
//! anchor up to that cost has been offered or matched.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::game_part::{GamePart, GameProfile};
use super::relation::{Path, PathMarks, Relations};
use super::stems::Stems;
use super::words::{Profile, Word, WordId, Words};
use crate::base::components::FAR;
use crate::base::ids::{EdgeId, Id, IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::bounds::{Estimate, ceiling};
use crate::explicit::graph::{BucketQueue, Graph};
use crate::explicit::product::letters::LetterChooser;
use crate::explicit::product::{Product, Quotient};
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::bounds::{Bounds, Method};
use crate::model::problem::{Goal, Problem};

/// What an exact search works on.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub problem: &'a Problem,
    pub product: &'a Product,
    pub quotient: &'a Quotient,
    /// The quotient's graph, with all marks that a cycle is known to need.
    pub marked: &'a Graph,
    pub goal: Goal,
    pub bounds: &'a dyn Bounds,
}

/// The paths of a word with one more step, over one edge of the quotient and with one guard.
struct Continuation {
    edge: EdgeId,
    guard: Bdd,
    paths: Vec<Path>,
}

/// The search from one anchor up to one threshold.
struct Round {
    anchor: State,
    threshold: u32,
    /// The least key that the threshold or the ceiling has cut off.
    cut: u32,
    table: Words,
    queue: BucketQueue<WordId>,
}

/// What the rounds share.
pub struct AnchoredSearch<'a> {
    setting: Setting<'a>,
    diagrams: &'a mut Diagrams,
    meter: Meter,
    games: Vec<GamePart>,
    /// Only with games; without, the stem is a shortest path of the product.
    stems: Option<Stems>,
    relations: Relations,
    edge_marks: IdVec<EdgeId, PathMarks>,
    /// The cost of starting the cycle at each state of the product.
    entry: IdVec<State, u32>,
    estimate: Estimate,
    chooser: LetterChooser,
}

impl<'a> AnchoredSearch<'a> {
    /// Prepares the tables that do not depend on the anchor.
    pub fn new(setting: Setting<'a>, diagrams: &'a mut Diagrams) -> Metered<Self> {
        let Setting { problem, product, marked, goal, .. } = setting;
        let meter = diagrams.meter.clone();
        let mut games = GamePart::all(problem, diagrams)?;
        let mut relations = Relations::new(product.graph.condition.clone());
        let extra = games.iter().flat_map(GamePart::guards).filter(|_| !product.has_single_letters);
        Ok(Self {
            setting,
            diagrams,
            edge_marks: relations.edge_marks(product),
            relations,
            entry: product.entry_costs(goal),
            estimate: Estimate::new(marked, &meter)?,
            chooser: LetterChooser::new(extra.collect(), games.is_empty()),
            stems: (!games.is_empty())
                .then(|| Stems::new(product, &mut games, &meter))
                .transpose()?,
            games,
            meter,
        })
    }

    /// No accepted cycle is shorter.
    pub fn least_cycle(&self) -> u32 {
        self.estimate.required.least_cycle()
    }

    /// Whether some part is a game.
    pub fn has_games(&self) -> bool {
        !self.games.is_empty()
    }

    /// Finds the stems of all lassos up to the threshold, and gives the least cost of a lasso whose
    /// stem may still be unknown.
    pub fn prepare_stems(&mut self, threshold: u32) -> Metered<u32> {
        let Setting { product, goal, bounds, .. } = self.setting;
        let Some(stems) = &mut self.stems else { return Ok(FAR) };
        let longest = match goal {
            Goal::Lasso => threshold.min(ceiling(bounds) - 1).saturating_sub(1),
            _ => FAR,
        };
        stems.extend(longest, product, &mut self.games, &mut self.chooser, self.diagrams)?;
        Ok(if stems.are_complete() { FAR } else { longest + 2 })
    }

    /// Offers the best lasso from this anchor up to the threshold, and gives the least cost cut off.
    /// If it `is_only_anchor`, each key that the search reaches is a lower bound.
    pub fn search_from(
        &mut self,
        anchor: State,
        threshold: u32,
        is_only_anchor: bool,
    ) -> Metered<u32> {
        let Setting { quotient, goal, bounds, .. } = self.setting;
        let stem = quotient.entry[anchor];
        let threshold = threshold.min(ceiling(bounds) - 1);
        // A shortest cycle may start anywhere, so let it start at the first of its states.
        self.estimate.first_state = if goal == Goal::Cycle { anchor } else { State::default() };
        self.estimate.aim(anchor, threshold.saturating_sub(stem), &self.meter)?;
        let table = Words::new(self.estimate.required.all);
        let queue = BucketQueue::starting_at(stem);
        let mut round = Round { anchor, threshold, cut: FAR, table, queue };
        let identity = Profile {
            paths: quotient.members.row(anchor).iter().copied().map(Path::staying).collect(),
            games: self.games.iter().map(|_| GameProfile::default()).collect(),
        };
        self.expand(&mut round, WordId::default(), &identity)?;
        let mut reached = 0;
        while let Some((key, word)) = round.queue.pop() {
            if key > reached {
                reached = key;
                round.threshold = round.threshold.min(ceiling(bounds) - 1);
                if is_only_anchor {
                    bounds.raise(key.min(round.threshold + 1).index(), Method::Profiles);
                }
            }
            if key > round.threshold {
                round.cut = round.cut.min(key);
                break;
            } else if !round.table.words[word].is_expanded {
                round.table.words[word].is_expanded = true;
                let profile = round.table.profiles[word].clone();
                self.expand(&mut round, word, &profile)?;
            }
        }
        self.meter.release(round.table.bytes);
        Ok(round.cut)
    }

    /// The paths with one more step, sorted by its edge of the quotient and its guard.
    fn continuations(&mut self, paths: &[Path]) -> Metered<Vec<Continuation>> {
        let Setting { product, quotient, goal, .. } = self.setting;
        let mut longer = FxHashMap::<(EdgeId, Bdd), Vec<Path>>::default();
        for path in paths {
            self.meter.tick(1 + 2 * product.graph.edges_from(path.to).len())?;
            for lift in product.graph.edges_from(path.to) {
                let Some(edge) = quotient.edge_under[lift].get() else { continue };
                let marks = self.relations.union(path.marks, self.edge_marks[lift]);
                // A shortest cycle may be entered anywhere, so the way to it does not count.
                if marks != PathMarks::TRANSIENT || goal == Goal::Lasso {
                    let path = Path { from: path.from, to: product.graph.edge(lift).target, marks };
                    longer.entry((edge, product.guards[lift])).or_default().push(path);
                }
            }
        }
        self.meter.tick(20)?;
        let sorted = longer.into_iter().sorted_unstable_by_key(|&(step, _)| step);
        Ok(sorted.map(|((edge, guard), paths)| Continuation { edge, guard, paths }).collect())
    }

    /// Tries each edge of the quotient, with each letter worth trying, after a word.
    fn expand(&mut self, round: &mut Round, parent: WordId, profile: &Profile) -> Metered<()> {
        let from = round.table.words[parent];
        let length = from.length + 1;
        for over_edge in self.continuations(&profile.paths)?.chunk_by(|a, b| a.edge == b.edge) {
            let edge = over_edge[0].edge;
            let unmet = from.unmet & !self.estimate.required.on_edge[edge];
            let cycle = length + self.estimate.rest(self.setting.marked.edge(edge).target, unmet);
            let guards: SmallVec<[Bdd; 4]> = over_edge.iter().map(|step| step.guard).collect();
            for &(letter, ref enabled) in self.chooser.choose(&guards, self.diagrams)?.iter() {
                let mut paths = Vec::new();
                for guard in enabled.iter() {
                    paths.extend_from_slice(&over_edge[guard.index()].paths);
                }
                self.meter.tick(10 + paths.len())?;
                let Some(nearest) = paths.iter().map(|path| path.from).min() else { continue };
                let key = cycle + self.entry[nearest];
                if paths.iter().all(Path::is_transient) {
                    // An accepted cycle has a lap on an accepting cycle of the product.
                    continue;
                } else if key > round.threshold {
                    round.cut = round.cut.min(key);
                    continue;
                }
                self.relations.normalize(&mut paths);
                let read = (letter, &self.chooser.letters[letter]);
                let mut games = SmallVec::new();
                for (game, &before) in self.games.iter_mut().zip(&profile.games) {
                    games.push(game.step(before, read, self.diagrams)?);
                }
                let word = Word { parent, edge, letter, length, unmet, is_expanded: false };
                self.add(round, word, Profile { paths: paths.into(), games }, key)?;
            }
        }
        Ok(())
    }

    /// Queues a word unless a known one is as good, and tries it as the cycle if it can be one.
    fn add(&mut self, round: &mut Round, word: Word, profile: Profile, key: u32) -> Metered<()> {
        let state = self.setting.marked.edge(word.edge).target;
        let added =
            round.table.add((word, profile), state, &self.relations, &self.games, &self.meter)?;
        let Some(id) = added else { return Ok(()) };
        round.queue.push(key, id);
        if state == round.anchor && word.unmet == 0 {
            self.try_as_cycle(&round.table, id)?;
            round.threshold = round.threshold.min(ceiling(self.setting.bounds) - 1);
        }
        Ok(())
    }

    /// Offers the best lasso with this word as its cycle, if that improves on the ceiling.
    fn try_as_cycle(&mut self, table: &Words, word: WordId) -> Metered<()> {
        let Setting { product, quotient, bounds, .. } = self.setting;
        let profile = &table.profiles[word];
        let accepting = self.relations.accepting(&profile.paths, &self.meter)?;
        let Some(&nearest) = accepting.first() else { return Ok(()) };
        if table.words[word].length + self.entry[nearest] >= ceiling(bounds) {
            return Ok(());
        }
        let stem = match &self.stems {
            None => product.stem(nearest, self.diagrams),
            Some(stems) => {
                let mut winning = Vec::new();
                for (game, &profile) in self.games.iter_mut().zip(&profile.games) {
                    winning.push(game.winning(profile, &self.meter)?);
                }
                let fitting =
                    accepting.iter().filter_map(|&state| stems.shortest_within(state, &winning));
                let Some(stem) = fitting.min_by_key(|stem| stem.length) else { return Ok(()) };
                stems.steps(stem, &self.chooser)
            }
        };
        let step =
            |(edge, letter)| (quotient.some_lift(edge), self.chooser.letters[letter].clone());
        let cycle = table.steps(word).into_iter().map(step).collect();
        bounds.offer(product.trace(stem, cycle).into(), Method::Profiles);
        Ok(())
    }
}
