//! The table of profiles, each with its least description.
//!
//! A word in the table is a letter or a join of two powers of earlier words. A power alone is never
//! in the table: a chain has as many as it has states, and each of them has that many paths. As a
//! base it is of no use either, since (x^i)^j is no smaller than x^(ij).

use crate::base::bits::Letter;
use crate::base::ids::{Id, IdVec, Interner, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::letters::LetterId;
use crate::explicit::profiles::Profile;
use crate::explicit::profiles::relation::starting_in;
use crate::model::description::{Description, power_size};

/// What a word takes besides its paths, in all tables together.
const BYTES_PER_WORD: usize = 200;

id! {
    /// A word in the table. Sizes never fall from one to the next.
    pub struct WordId;
}

/// A word, repeated once or more.
#[derive(Clone, Copy)]
pub struct Power {
    pub base: WordId,
    pub exponent: u64,
}

impl Power {
    /// The word as it is.
    pub fn once(base: WordId) -> Self {
        Self { base, exponent: 1 }
    }

    /// The same with one more repeat.
    pub fn next(self) -> Self {
        Self { exponent: self.exponent + 1, ..self }
    }
}

/// How a word is written.
#[derive(Clone, Copy)]
pub enum Spelling {
    Letter(LetterId),
    Join(Power, Power),
    /// Only for a cycle.
    Power(Power),
}

/// What the table knows of a word.
struct Word {
    spelling: Spelling,
    size: usize,
    /// Whether the product can read it twice in a row.
    can_be_squared: bool,
}

/// The words found so far.
pub struct Words {
    pub profiles: Interner<WordId, Profile>,
    words: IdVec<WordId, Word>,
    /// For each state, the letters and bases with a path from it, rising.
    items_from: IdVec<State, Vec<WordId>>,
    /// How many words are bases.
    pub base_count: usize,
}

impl Words {
    /// An empty table for a product with so many states.
    pub fn new(states: usize) -> Self {
        Self {
            profiles: Interner::default(),
            words: IdVec::new(),
            items_from: IdVec::filled(Vec::new(), states),
            base_count: 0,
        }
    }

    /// Adds a word that is no smaller than any so far, unless its profile is known.
    pub fn add(&mut self, spelling: Spelling, profile: Profile, meter: &Meter) -> Metered<()> {
        let (id, is_new) = self.profiles.insert(profile);
        if !is_new {
            return Ok(());
        }
        let paths = &self.profiles[id].paths;
        meter.tick(20 + 4 * paths.len())?;
        meter.hold(BYTES_PER_WORD + size_of_val(&**paths))?;
        let can_be_squared = paths.iter().any(|path| !starting_in(paths, path.to).is_empty());
        if can_be_squared || matches!(spelling, Spelling::Letter(_)) {
            meter.hold(2 * size_of::<WordId>() * paths.len())?;
            for row in paths.chunk_by(|a, b| a.from == b.from) {
                self.items_from[row[0].from].push(id);
            }
        }
        self.base_count += usize::from(can_be_squared);
        self.words.push(Word { spelling, size: self.size_of(spelling), can_be_squared });
        Ok(())
    }

    /// The size of a word.
    pub fn size(&self, word: WordId) -> usize {
        self.words[word].size
    }

    /// The size of a power.
    pub fn power_size(&self, power: Power) -> usize {
        power_size(self.size(power.base), power.exponent)
    }

    /// The size of a word that is written so.
    pub fn size_of(&self, spelling: Spelling) -> usize {
        match spelling {
            Spelling::Letter(_) => 1,
            Spelling::Join(left, right) => self.power_size(left) + self.power_size(right),
            Spelling::Power(power) => self.power_size(power),
        }
    }

    /// The size of the largest word.
    pub fn largest(&self) -> usize {
        self.words.last().map_or(0, |word| word.size)
    }

    /// Whether the word can be the base of a power.
    pub fn is_base(&self, word: WordId) -> bool {
        self.words[word].can_be_squared
    }

    /// The words of this size.
    pub fn of_size(&self, size: usize) -> impl Iterator<Item = WordId> + use<> {
        let first = self.words.partition_point(|word| word.size < size);
        (first..self.words.partition_point(|word| word.size <= size)).map(WordId::at)
    }

    /// The letters and bases with a path from this state, smallest first.
    pub fn items_from(&self, state: State) -> &[WordId] {
        &self.items_from[state]
    }

    /// Those of [`Self::items_from`] with this size.
    pub fn items_of_size_from(&self, size: usize, state: State) -> &[WordId] {
        let items = self.items_from(state);
        let first = items.partition_point(|&item| self.size(item) < size);
        &items[first..items.partition_point(|&item| self.size(item) <= size)]
    }

    /// The description of a word that is written so.
    pub fn describe(
        &self,
        spelling: Spelling,
        letters: &IdVec<LetterId, Letter>,
    ) -> Description<Letter> {
        let powers = match spelling {
            Spelling::Letter(letter) => return Description::letter(letters[letter].clone()),
            Spelling::Join(left, right) => vec![left, right],
            Spelling::Power(power) => vec![power],
        };
        let mut description = Description(Vec::new());
        for Power { base, exponent } in powers {
            description.push_power(self.describe(self.words[base].spelling, letters), exponent);
        }
        description
    }
}
