//! Numbers integer keys in order of arrival.
//!
//! State numbers are mostly dense, and then a table is several times faster than hashing. The
//! table grows only in proportion to the keys seen, so one huge key allocates nothing.

use rustc_hash::FxHashMap;

/// In place of the number of a key that has none.
const UNSEEN: u32 = u32::MAX;
/// How sparse the table may be. At 4 bytes a slot, it then takes twice what a hash table would.
const SLOTS_PER_KEY: u64 = 16;

/// The keys seen so far, with their numbers.
#[derive(Default)]
pub struct Index {
    keys: Vec<u64>,
    /// The number of each small key.
    table: Vec<u32>,
    /// The keys beyond the table.
    outliers: FxHashMap<u64, u32>,
    /// The table may be as long as if there were so many keys already.
    expected: u64,
}

impl Index {
    /// An index that will get about so many keys, or more.
    pub fn expecting(keys: usize) -> Self {
        Self { keys: Vec::with_capacity(keys), expected: keys as u64, ..Self::default() }
    }

    /// The keys, in order of their numbers.
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The number of a key, which gets the next one if it is new.
    #[inline]
    pub fn number(&mut self, key: u64) -> u32 {
        if key >= self.table.len() as u64
            && key < SLOTS_PER_KEY * (16 + self.len() as u64).max(self.expected)
        {
            self.grow(key as usize + 1);
        }
        let slot = match usize::try_from(key).ok().and_then(|key| self.table.get_mut(key)) {
            Some(slot) => slot,
            None => self.outliers.entry(key).or_insert(UNSEEN),
        };
        if *slot == UNSEEN {
            *slot = self.keys.len() as u32;
            self.keys.push(key);
        }
        *slot
    }

    /// Brings what [`Self::number`] will read for these keys into the processor's cache.
    #[inline]
    pub fn preload(&self, keys: impl Iterator<Item = u64>) {
        let slots = keys.filter_map(|key| self.table.get(key as usize));
        std::hint::black_box(slots.fold(0, |all, slot| all ^ slot));
    }

    /// Makes the table at least this long, and moves in the outliers that it then covers.
    #[cold]
    fn grow(&mut self, length: usize) {
        self.table.resize(length.next_power_of_two(), UNSEEN);
        let length = self.table.len() as u64;
        for (key, number) in self.outliers.extract_if(|&key, _| key < length) {
            self.table[key as usize] = number;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn keys_keep_their_numbers_when_the_table_grows() {
        let keys: Vec<u64> = [u64::MAX, 5000].into_iter().chain(0..1000).chain([5001]).collect();
        let mut index = super::Index::default();
        for _ in 0..2 {
            assert!(keys.iter().map(|&key| index.number(key)).eq(0..keys.len() as u32));
        }
        assert_eq!((index.keys(), index.outliers.len()), (&keys[..], 1));
    }
}
