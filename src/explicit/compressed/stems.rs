//! The least size of a stem to each state, with the letters and bases that are known.
//!
//! A stem is read only once, so it needs no profile: this is Dijkstra's algorithm over states,
//! where a step is a letter or a power. The powers of one base are followed breadth first from all
//! states of one size together, so that each state is reached by its least exponent. With games, a
//! state comes with the states that each game's part must still win from.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::profiles::Profiles;
use super::words::{Power, WordId, Words};
use crate::base::ids::{IdVec, Interner, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::profiles::game_part::States;
use crate::explicit::profiles::relation::starting_in;

/// What a stem takes, in all tables together.
const BYTES_PER_STEM: usize = 120;

id! {
    /// The best known stem to one place.
    pub struct StemId;
    /// For each game, the states that its part must win from.
    struct Obligations;
}

/// Where a stem leads.
type Place = (State, Obligations);

struct Stem {
    place: Place,
    size: usize,
    /// The stem without its last item, and that item.
    last: Option<(StemId, Power)>,
}

/// The best stems up to some size.
#[derive(Default)]
pub struct Stems {
    stems: IdVec<StemId, Stem>,
    by_place: FxHashMap<Place, StemId>,
    ending_in: IdVec<State, Vec<StemId>>,
    obligations: Interner<Obligations, Vec<States>>,
    /// The stems that are still to be extended, by size. One that has since shrunk is stale.
    pending: BTreeMap<usize, Vec<StemId>>,
}

impl Stems {
    /// Finds the stems of at most size `largest`.
    pub fn new(
        profiles: &mut Profiles,
        words: &Words,
        largest: usize,
        meter: &Meter,
    ) -> Metered<Self> {
        let product = profiles.product;
        let ending_in = IdVec::filled(Vec::new(), product.graph.state_count());
        let mut stems = Self { ending_in, ..Self::default() };
        let starts: Vec<_> =
            profiles.games.iter_mut().map(|game| game.initial(meter)).try_collect()?;
        for obligations in starts.into_iter().multi_cartesian_product() {
            let obligations = stems.obligations.intern(obligations);
            for state in product.initial_states() {
                stems.improve(Stem { place: (state, obligations), size: 0, last: None }, meter)?;
            }
        }
        while let Some((size, pending)) = stems.pending.pop_first() {
            let mut sources_of = BTreeMap::<WordId, Vec<StemId>>::new();
            for stem in pending.into_iter().filter(|&stem| stems.stems[stem].size == size) {
                let items = words.items_from(stems.stems[stem].place.0).iter();
                for &item in items.take_while(|&&item| size + words.size(item) <= largest) {
                    meter.tick(4)?;
                    sources_of.entry(item).or_default().push(stem);
                }
            }
            for (base, sources) in sources_of {
                stems.follow_powers(base, &sources, largest, profiles, words, meter)?;
            }
        }
        Ok(stems)
    }

    /// Extends stems of one size by each power of a word, as far as size `largest`.
    fn follow_powers(
        &mut self,
        base: WordId,
        sources: &[StemId],
        largest: usize,
        profiles: &mut Profiles,
        words: &Words,
        meter: &Meter,
    ) -> Metered<()> {
        let profile = &words.profiles[base];
        let size_before = self.stems[sources[0]].size;
        let mut frontier = sources.iter().map(|&stem| (stem, self.stems[stem].place)).collect_vec();
        let mut seen: FxHashSet<Place> = frontier.iter().map(|&(_, place)| place).collect();
        let mut power = Power::once(base);
        while !frontier.is_empty() && size_before + words.power_size(power) <= largest {
            let size = size_before + words.power_size(power);
            for (source, (state, before)) in std::mem::take(&mut frontier) {
                let paths = starting_in(&profile.paths, state);
                meter.tick(10 + 10 * paths.len())?;
                if paths.is_empty() {
                    continue;
                }
                let mut choices = Vec::new();
                for ((game, states), &word) in
                    profiles.games.iter_mut().zip(&self.obligations[before]).zip(&profile.games)
                {
                    choices.push(game.after(states, word, meter)?);
                }
                for obligations in choices.into_iter().multi_cartesian_product() {
                    let obligations = self.obligations.intern(obligations);
                    for place in paths.iter().map(|path| (path.to, obligations)) {
                        if seen.insert(place) {
                            frontier.push((source, place));
                            self.improve(Stem { place, size, last: Some((source, power)) }, meter)?;
                        }
                    }
                }
            }
            power = power.next();
        }
        Ok(())
    }

    /// Keeps a stem, unless one to the same place is as small.
    fn improve(&mut self, stem: Stem, meter: &Meter) -> Metered<()> {
        let Stem { place, size, .. } = stem;
        let id = match self.by_place.get(&place) {
            Some(&known) if self.stems[known].size <= size => return Ok(()),
            Some(&known) => {
                self.stems[known] = stem;
                known
            }
            None => {
                let sets = self.obligations[place.1].iter().map(States::bytes);
                meter.hold(BYTES_PER_STEM + sets.sum::<usize>())?;
                let id = self.stems.push(stem);
                self.by_place.insert(place, id);
                self.ending_in[place.0].push(id);
                id
            }
        };
        self.pending.entry(size).or_default().push(id);
        Ok(())
    }

    /// The memory that has been booked for these stems, at least.
    pub fn bytes(&self) -> usize {
        BYTES_PER_STEM * self.stems.len()
    }

    /// The size of a stem.
    pub fn size(&self, stem: StemId) -> usize {
        self.stems[stem].size
    }

    /// The least size of a stem to this state, whatever it leaves to the games.
    pub fn least_size(&self, state: State) -> Option<usize> {
        self.ending_in[state].iter().map(|&stem| self.size(stem)).min()
    }

    /// The least stem to this state that leaves each game inside its set.
    pub fn least_within(&self, state: State, sets: &[States]) -> Option<StemId> {
        let fits = |&stem: &StemId| {
            let obligations = &self.obligations[self.stems[stem].place.1];
            obligations.iter().zip(sets).all(|(left, set)| left.is_subset(set))
        };
        self.ending_in[state].iter().copied().filter(fits).min_by_key(|&stem| self.size(stem))
    }

    /// The items of a stem.
    pub fn items(&self, mut stem: StemId) -> Vec<Power> {
        let mut items = Vec::new();
        while let Some((shorter, item)) = self.stems[stem].last {
            items.push(item);
            stem = shorter;
        }
        items.reverse();
        items
    }
}
