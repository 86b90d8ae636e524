//! The exact search, which lists profiles by size as Knuth's variant of Dijkstra's algorithm does.
//!
//! Words with one profile can replace each other anywhere, so only the least of them is kept. A
//! description of several items is x^i·y^j, where x and y are smaller and y is a letter or a base.
//! Level s therefore joins the known words whose sizes add up to s, and lets cursors raise the two
//! exponents. Each new profile is tried as a cycle, after the best stem to a state that accepts it.
//!
//! Only a part of a base or of the cycle needs a profile. So a word is dropped
//! - if no run can read it twice, or
//! - if its size, and that of the best stem to any of its paths, leave no room below the ceiling:
//!   the text before a word's first use, without the open brackets, is such a stem.
//!
//! After level s, a lasso that is not yet matched has a cycle or a base larger than s.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;

use super::alphabet::Alphabet;
use super::cursors::{Cursor, Cursors, Rising};
use super::profiles::Profiles;
use super::stems::Stems;
use super::witness::with_steps;
use super::words::{Power, Spelling, WordId, Words};
use crate::base::bits::IdSet;
use crate::base::ids::{IdVec, State};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::{ClosedState, Product};
use crate::explicit::profiles::Profile;
use crate::explicit::profiles::game_part::{GamePart, States};
use crate::explicit::profiles::relation::Path;
use crate::lower::diagrams::Diagrams;
use crate::model::bounds::{Bounds, Method};
use crate::model::description::Description;
use crate::model::problem::Problem;
use crate::model::witness::Witness;

/// An exponent has at least so many digits.
const LEAST_DIGITS: usize = 2;
/// What a lasso needs besides a base in its stem: the exponent, and a letter for the cycle.
const BESIDE_A_STEM_BASE: usize = LEAST_DIGITS + 1;

/// Closes the bounds, which must have a ceiling.
pub fn search_by_size(
    problem: &Problem,
    product: &Product,
    games: Vec<GamePart>,
    alphabet: &Alphabet,
    bounds: &dyn Bounds,
    diagrams: &mut Diagrams,
) -> Metered<()> {
    if bounds.is_closed() {
        return Ok(());
    }
    let meter = diagrams.meter.clone();
    let mut search = Search {
        problem,
        alphabet,
        bounds,
        diagrams,
        meter: &meter,
        profiles: Profiles::new(product, games, &meter),
        on_cycles: product.closed_states_on_cycles(),
        words: Words::new(product.graph.state_count()),
        cursors: Cursors::default(),
        stems: Stems::default(),
        stem_floor: IdVec::new(),
        lap_floor: IdVec::new(),
        cycles: BTreeMap::new(),
    };
    search.run()
}

struct Search<'a> {
    problem: &'a Problem,
    alphabet: &'a Alphabet,
    bounds: &'a dyn Bounds,
    diagrams: &'a mut Diagrams,
    meter: &'a Meter,
    profiles: Profiles<'a>,
    on_cycles: IdSet<ClosedState>,
    words: Words,
    cursors: Cursors,
    stems: Stems,
    /// No stem to each state is smaller, even with the bases that are yet to be found.
    stem_floor: IdVec<State, usize>,
    /// The least floor among the states that share each one's closed state.
    lap_floor: IdVec<State, usize>,
    /// The least cycle that is accepted from each state and wins the games from these sets.
    cycles: BTreeMap<(State, Vec<States>), Spelling>,
}

impl Search<'_> {
    fn ceiling(&self) -> usize {
        self.bounds.ceiling().unwrap_or(usize::MAX)
    }

    fn run(&mut self) -> Metered<()> {
        let letters = self.profiles.of_letters(self.alphabet, self.diagrams)?;
        for (letter, profile) in letters.entries() {
            self.words.add(Spelling::Letter(letter), profile.clone(), self.meter)?;
        }
        self.find_stems()?;
        for (letter, profile) in letters.entries() {
            self.try_as_cycle(Spelling::Letter(letter), profile)?;
        }
        let mut level = 1;
        // Two words of the table make no word of more than twice the largest size.
        while level < 2 * self.words.largest() || !self.cursors.is_empty() {
            let entry = self.set_floors(level);
            let unmatched = level + 1 + entry.min(BESIDE_A_STEM_BASE);
            self.bounds.raise(unmatched.min(self.ceiling()), Method::Descriptions);
            if self.bounds.is_closed() {
                return Ok(());
            }
            self.start_whole_powers(level)?;
            level += 1;
            let known_bases = self.words.base_count;
            self.find_words(level)?;
            if self.words.base_count > known_bases {
                self.find_stems()?;
            }
        }
        self.bounds.raise(self.ceiling(), Method::Descriptions);
        Ok(())
    }

    /// Works out the stems anew, and offers the best lasso with each known cycle.
    fn find_stems(&mut self) -> Metered<()> {
        self.meter.release(std::mem::take(&mut self.stems).bytes());
        // The lasso must be below the ceiling, and its cycle has a letter.
        let largest = self.ceiling().saturating_sub(2);
        self.stems = Stems::new(&mut self.profiles, &self.words, largest, self.meter)?;
        let cycles = std::mem::take(&mut self.cycles);
        for ((state, winning), &cycle) in &cycles {
            self.offer(*state, winning, cycle)?;
        }
        self.cycles = cycles;
        Ok(())
    }

    /// Sets the floors for when all bases up to `level` are known, and gives the least floor of a
    /// state in which a cycle can begin.
    fn set_floors(&mut self, level: usize) -> usize {
        let product = self.profiles.product;
        let with_unknown_base = level + 1 + LEAST_DIGITS;
        let floor =
            |state| self.stems.least_size(state).unwrap_or(usize::MAX).min(with_unknown_base);
        self.stem_floor = product.graph.states().map(floor).collect();
        let floors = product.closed_states.iter().zip(self.stem_floor.iter().copied());
        let least = floors
            .filter(|(closed, _)| self.on_cycles.contains(**closed))
            .into_grouping_map()
            .min();
        let of_lap = |closed| least.get(closed).copied().unwrap_or(usize::MAX);
        self.lap_floor = product.closed_states.iter().map(of_lap).collect();
        least.into_values().min().unwrap_or(0)
    }

    /// Closed parts may need a power as the whole cycle, as in `cycle{a^100}` for a ring.
    fn start_whole_powers(&mut self, size: usize) -> Metered<()> {
        if self.profiles.product.closed.origins.is_empty() {
            return Ok(());
        }
        for base in self.words.of_size(size) {
            if self.words.is_base(base) {
                let profile = Rc::new(self.words.profiles[base].clone());
                self.queue(Cursor::after(&profile, Rising::Whole(Power::once(base).next())))?;
            }
        }
        Ok(())
    }

    /// Finds the words of this size.
    fn find_words(&mut self, level: usize) -> Metered<()> {
        for left_size in 1..level.min(self.words.largest() + 1) {
            for left in self.words.of_size(left_size) {
                for right in self.followers(left, level - left_size)? {
                    self.join(left, right)?;
                }
            }
        }
        while let Some(cursor) = self.cursors.pop(level, self.meter) {
            self.advance(cursor)?;
        }
        Ok(())
    }

    /// The other letters and bases of this size that can follow a word.
    fn followers(&self, word: WordId, size: usize) -> Metered<Vec<WordId>> {
        if size > self.words.largest() {
            return Ok(Vec::new());
        }
        let paths = &self.words.profiles[word].paths;
        let items = paths.iter().flat_map(|path| self.words.items_of_size_from(size, path.to));
        let mut items = items.copied().filter(|&item| item != word).collect_vec();
        self.meter.tick(4 * (paths.len() + items.len()))?;
        items.sort_unstable();
        items.dedup();
        Ok(items)
    }

    /// Tries x·y, and starts the series x^i·y and x·y^j.
    fn join(&mut self, left: WordId, right: WordId) -> Metered<()> {
        let Some(profile) =
            self.profiles.joined(&self.words.profiles[left], &self.words.profiles[right])?
        else {
            return Ok(());
        };
        let profile = Rc::new(profile);
        if self.words.is_base(left) {
            let rising = Rising::Left(Power::once(left).next(), Power::once(right));
            self.queue(Cursor::after(&profile, rising))?;
        }
        self.begin_right_series(Power::once(left), Power::once(right), &profile)
    }

    /// Tries x^i·y, and starts the series x^i·y^j.
    fn begin_right_series(
        &mut self,
        left: Power,
        right: Power,
        profile: &Rc<Profile>,
    ) -> Metered<()> {
        if self.try_join(left, right, profile)? && self.words.is_base(right.base) {
            self.queue(Cursor::after(profile, Rising::Right(left, right.next())))?;
        }
        Ok(())
    }

    /// Tries the word of a cursor, and queues the next of its series.
    fn advance(&mut self, cursor: Cursor) -> Metered<()> {
        let table = &self.words.profiles;
        let joined = match cursor.rising {
            Rising::Left(left, _) => self.profiles.joined(&table[left.base], &cursor.before)?,
            Rising::Right(_, right) => self.profiles.joined(&cursor.before, &table[right.base])?,
            Rising::Whole(power) => {
                // A lap that begins elsewhere is of no use to this series.
                let room = self.ceiling().saturating_sub(self.words.power_size(power));
                let paths =
                    cursor.before.paths.iter().filter(|path| self.lap_floor[path.from] < room);
                let before =
                    Profile { paths: paths.copied().collect(), games: cursor.before.games.clone() };
                self.profiles.joined(&before, &table[power.base])?
            }
        };
        let Some(profile) = joined.map(Rc::new) else { return Ok(()) };
        let goes_on = match cursor.rising {
            Rising::Left(left, right) => {
                self.begin_right_series(left, right, &profile)?;
                true
            }
            Rising::Right(left, right) => self.try_join(left, right, &profile)?,
            Rising::Whole(power) => {
                self.try_as_cycle(Spelling::Power(power), &profile)?;
                !profile.paths.iter().all(Path::is_transient)
            }
        };
        match cursor.advanced(&profile) {
            Some(next) if goes_on => self.queue(next),
            _ => Ok(()),
        }
    }

    /// Files a cursor, unless its word is too large.
    fn queue(&mut self, cursor: Cursor) -> Metered<()> {
        let size = self.words.size_of(match cursor.rising {
            Rising::Left(left, right) | Rising::Right(left, right) => Spelling::Join(left, right),
            Rising::Whole(power) => Spelling::Power(power),
        });
        if size < self.ceiling() { self.cursors.push(size, cursor, self.meter) } else { Ok(()) }
    }

    /// Tries x^i·y^j as a cycle, and keeps it if it can be a part of something larger. Says whether
    /// greater j are worth trying.
    fn try_join(&mut self, left: Power, right: Power, profile: &Profile) -> Metered<bool> {
        let spelling = Spelling::Join(left, right);
        let size = self.words.size_of(spelling);
        if let Some(known) = self.words.profiles.find(profile) {
            // If that word is as small as x^i, its own series does all that this one would.
            return Ok(self.words.size(known) > self.words.power_size(left));
        }
        // The least that a lasso needs besides, if the word is its cycle or is in a stem's base.
        let can_recur = !profile.paths.iter().all(Path::is_transient);
        let mut beside_cycle = usize::MAX;
        let mut beside_base = usize::MAX;
        for path in &profile.paths {
            let floor = self.stem_floor[path.from];
            beside_base = beside_base.min(floor + BESIDE_A_STEM_BASE);
            if can_recur && self.lap_floor[path.from] != usize::MAX {
                beside_cycle = beside_cycle.min(floor);
            }
        }
        let room = self.ceiling().saturating_sub(size);
        if beside_cycle.min(beside_base) >= room {
            return Ok(false);
        }
        self.try_as_cycle(spelling, profile)?;
        // As a part of the cycle, it needs at least one more letter.
        if beside_cycle.saturating_add(1).min(beside_base) < room {
            self.words.add(spelling, profile.clone(), self.meter)?;
        }
        Ok(true)
    }

    /// Notes where the word is accepted as a cycle, and offers the best lasso with it.
    fn try_as_cycle(&mut self, cycle: Spelling, profile: &Profile) -> Metered<()> {
        let accepting = self.profiles.accepting(profile)?;
        if accepting.is_empty() {
            return Ok(());
        }
        let winning = self.profiles.winning(profile)?;
        for state in accepting {
            self.meter.tick(10)?;
            let key = (state, winning.clone());
            if !self.cycles.contains_key(&key) {
                self.meter.hold(150 + winning.iter().map(States::bytes).sum::<usize>())?;
                self.cycles.insert(key, cycle);
                self.offer(state, &winning, cycle)?;
            }
        }
        Ok(())
    }

    /// Offers the cycle after the best stem that fits it, if that is below the ceiling.
    fn offer(&mut self, state: State, winning: &[States], cycle: Spelling) -> Metered<()> {
        self.meter.tick(10)?;
        let Some(best) = self.stems.least_within(state, winning) else { return Ok(()) };
        if self.stems.size(best) + self.words.size_of(cycle) >= self.ceiling() {
            return Ok(());
        }
        let describe = |spelling| self.words.describe(spelling, &self.alphabet.letters);
        let items = self.stems.items(best).into_iter();
        let stem = Description(items.flat_map(|item| describe(Spelling::Power(item)).0).collect());
        let lasso = with_steps(self.problem, stem, describe(cycle), self.diagrams)?;
        self.bounds.offer(Witness::Compressed(lasso), Method::Descriptions);
        Ok(())
    }
}
