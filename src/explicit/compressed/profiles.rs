//! What the search asks of profiles: to join two, and where a word can stand in a lasso.

use itertools::Itertools;

use super::alphabet::Alphabet;
use crate::base::components::Components;
use crate::base::ids::{IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::Product;
use crate::explicit::product::letters::LetterId;
use crate::explicit::profiles::Profile;
use crate::explicit::profiles::game_part::{GamePart, GameProfile, States};
use crate::explicit::profiles::relation::{Path, PathMarks, Relations, starting_in};
use crate::lower::diagrams::Diagrams;

/// The operations on the profiles of one product and its games.
pub struct Profiles<'a> {
    pub product: &'a Product,
    pub games: Vec<GamePart>,
    relations: Relations,
    components: Components,
    meter: &'a Meter,
}

impl<'a> Profiles<'a> {
    /// Prepares the tables.
    pub fn new(product: &'a Product, games: Vec<GamePart>, meter: &'a Meter) -> Self {
        let components = Components::new(&product.graph.successors());
        Self {
            product,
            games,
            relations: Relations::keeping_closed_marks(product),
            components,
            meter,
        }
    }

    /// The profile of each letter.
    pub fn of_letters(
        &mut self,
        alphabet: &Alphabet,
        diagrams: &Diagrams,
    ) -> Metered<IdVec<LetterId, Profile>> {
        let edge_marks = self.relations.edge_marks(self.product);
        let mut profiles = IdVec::new();
        for (letter, edges) in alphabet.enabled.entries() {
            self.meter.tick(10 + 2 * edges.len())?;
            let path = |&id| {
                let edge = self.product.graph.edge(id);
                Path { from: edge.source, to: edge.target, marks: edge_marks[id] }
            };
            let mut paths = edges.iter().map(path).collect_vec();
            self.relations.normalize(&mut paths);
            let read = (letter, &alphabet.letters[letter]);
            let games =
                self.games.iter_mut().map(|game| game.step(GameProfile::default(), read, diagrams));
            profiles.push(Profile { paths: paths.into(), games: games.try_collect()? });
        }
        Ok(profiles)
    }

    /// The profile of one word followed by another; `None` unless that [may repeat](Self::may_repeat).
    pub fn joined(&mut self, first: &Profile, second: &Profile) -> Metered<Option<Profile>> {
        let mut paths = Vec::new();
        for path in &first.paths {
            for next in starting_in(&second.paths, path.to) {
                let marks = self.relations.union(path.marks, next.marks);
                paths.push(Path { from: path.from, to: next.to, marks });
            }
        }
        self.meter.tick(10 + 4 * first.paths.len() + 4 * paths.len())?;
        if !self.may_repeat(&paths) {
            return Ok(None);
        }
        self.relations.normalize(&mut paths);
        let halves = first.games.iter().zip(&second.games);
        let games = self.games.iter_mut().zip(halves);
        let games = games.map(|(game, (&first, &second))| game.joined(first, second, self.meter));
        Ok(Some(Profile { paths: paths.into(), games: games.try_collect()? }))
    }

    /// False only if no run reads the word twice. No edge leads to a higher component, so one of
    /// its paths would have to begin no higher than another ends.
    fn may_repeat(&self, paths: &[Path]) -> bool {
        let highest_end = paths.iter().map(|path| self.components.number(path.to)).max();
        let lowest_start = paths.iter().map(|path| self.components.number(path.from)).min();
        highest_end.zip(lowest_start).is_some_and(|(end, start)| start <= end)
    }

    /// The states of the product from which the word is the cycle of a lasso.
    ///
    /// The closed parts must return in one lap, with marks that they accept. They can then do the
    /// same in every lap, whatever the open parts do, since those see only the letters.
    pub fn accepting(&mut self, profile: &Profile) -> Metered<Vec<State>> {
        let closed_states = &self.product.closed_states;
        self.meter.tick(profile.paths.len())?;
        let mut laps = Vec::new();
        for &path in &profile.paths {
            if closed_states[path.from] == closed_states[path.to] {
                let closes = !path.is_transient()
                    && self.product.closed.condition.holds(self.relations.marks(path.marks));
                laps.push(if closes { path } else { Path { marks: PathMarks::TRANSIENT, ..path } });
            }
        }
        if laps.iter().all(Path::is_transient) {
            return Ok(Vec::new());
        }
        self.relations.accepting(&laps, self.meter)
    }

    /// For each game, the states from which its part wins on the word, repeated for ever.
    pub fn winning(&mut self, profile: &Profile) -> Metered<Vec<States>> {
        let games = self.games.iter_mut().zip(&profile.games);
        games.map(|(game, &profile)| game.winning(profile, self.meter)).collect()
    }
}
