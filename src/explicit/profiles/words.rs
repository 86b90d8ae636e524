//! The words that the search from one anchor has seen: one for each profile.
//!
//! A word is dropped if one that is no longer *dominates* it: leads to the same state of the
//! quotient, has all its paths, and is no harder in any game. Whatever follows, the other word
//! then gives a lasso that is accepted too and costs no more.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::game_part::{GamePart, GameProfile};
use super::relation::{Path, Relations, signature};
use crate::base::ids::{EdgeId, Id, IdVec, Interner, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::bounds::Mask;
use crate::explicit::product::letters::LetterId;

/// How many profiles of a state a new one is compared with. Games need far more, since it is
/// domination that ends their proofs.
const RIVALS: usize = 32;
const RIVALS_WITH_GAMES: usize = 4096;

/// What a word takes besides its paths, in all tables together.
const BYTES_PER_WORD: usize = 220;

id! {
    /// A word. The default is the empty one.
    pub struct WordId;
}

/// What a word does in the product, and in each game.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Profile {
    pub paths: Box<[Path]>,
    pub games: SmallVec<[GameProfile; 2]>,
}

/// The shortest known word with some profile.
#[derive(Clone, Copy, Default)]
pub struct Word {
    /// The word without its last step.
    pub parent: WordId,
    /// The last step: an edge of the quotient and a letter.
    pub edge: EdgeId,
    pub letter: LetterId,
    pub length: u32,
    /// The required marks that it has not met.
    pub unmet: Mask,
    /// Whether its continuations have been tried.
    pub is_expanded: bool,
}

/// The table of one search.
pub struct Words {
    pub profiles: Interner<WordId, Profile>,
    pub words: IdVec<WordId, Word>,
    /// For each state of the quotient, some of the words that lead there, with their signatures.
    rivals: FxHashMap<State, Vec<(u64, WordId)>>,
    /// The memory that has been booked for them.
    pub bytes: usize,
}

impl Words {
    /// Only the empty word, which lacks these marks.
    pub fn new(unmet: Mask) -> Self {
        Self {
            // The empty word is no cycle, so it is filed under a profile that no longer word has.
            profiles: Interner::from_iter([Profile::default()]),
            words: IdVec::filled(Word { unmet, ..Word::default() }, 1),
            rivals: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// Keeps a word that leads to `state` and gives its id, unless a known one is as good.
    pub fn add(
        &mut self,
        (word, profile): (Word, Profile),
        state: State,
        relations: &Relations,
        games: &[GamePart],
        meter: &Meter,
    ) -> Metered<Option<WordId>> {
        if let Some(known) = self.profiles.find(&profile) {
            if self.words[known].length <= word.length {
                return Ok(None);
            }
            self.words[known] = word;
            return Ok(Some(known));
        }
        let rivals = self.rivals.entry(state).or_default();
        let bits = signature(&profile.paths);
        meter.tick(profile.paths.len() + rivals.len() / 2)?;
        let dominates = |rival: &Profile| {
            let mut pairs = games.iter().zip(rival.games.iter().zip(&profile.games));
            relations.contains(&rival.paths, &profile.paths)
                && pairs.all(|(game, (&easy, &hard))| game.is_no_harder(easy, hard))
        };
        if rivals.iter().any(|&(rival_bits, rival)| {
            bits & !rival_bits == 0
                && self.words[rival].length <= word.length
                && dominates(&self.profiles[rival])
        }) {
            return Ok(None);
        }
        let id = self.words.push(word);
        let room = if games.is_empty() { RIVALS } else { RIVALS_WITH_GAMES };
        if rivals.len() < room {
            rivals.push((bits, id));
        } else {
            rivals[id.index() % room] = (bits, id);
        }
        let bytes = BYTES_PER_WORD + size_of_val(&*profile.paths);
        self.bytes += bytes;
        meter.hold(bytes)?;
        self.profiles.intern(profile);
        Ok(Some(id))
    }

    /// The steps of a word.
    pub fn steps(&self, mut id: WordId) -> Vec<(EdgeId, LetterId)> {
        let mut steps = Vec::new();
        while id != WordId::default() {
            let Word { parent, edge, letter, .. } = self.words[id];
            steps.push((edge, letter));
            id = parent;
        }
        steps.reverse();
        steps
    }
}
