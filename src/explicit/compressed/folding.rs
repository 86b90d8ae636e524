//! The least description of one given word.
//!
//! The best description of a prefix ends in a letter or in a power, so it is a shortest path over
//! the positions. A power with period p ends wherever the last 2p letters are a square; its base is
//! folded in turn. Of the places where such a power can begin, one is of no use if a later one
//! costs no more, which leaves about one for each number of digits.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lengths::LengthBound;
use crate::base::bits::Letter;
use crate::base::ids::{IdVec, Interner};
use crate::base::meter::{Meter, Metered};
use crate::explicit::product::letters::LetterId;
use crate::model::description::{Description, Item, power_size};
use crate::model::witness::{CompressedLasso, Trace};

/// How many pairs of a position and a period are tried. That is all of them up to 6,000 letters.
const MOST_COMPARISONS: usize = 20_000_000;
/// Each base is folded too, and all that together is given up after about a second.
const FOLDING_TICKS: u64 = 200_000_000;
/// What is tried first, in linear time.
const SHORT_PERIOD: usize = 16;
/// In longer words, a base that is itself a repetition is not tried: there are too many.
const LONGEST_WITH_ALL_BASES: usize = 256;

/// The same lasso with its stem and its cycle each in their least description. Beyond a few
/// hundred steps, a description that it misses would have an unusual or a very long base.
pub fn fold(trace: &Trace, meter: &Meter) -> Metered<CompressedLasso> {
    let (stem, cycle) = trace.path.letters.split_at(trace.loop_start);
    Ok(described(trace, fold_word(stem, meter)?, fold_word(cycle, meter)?))
}

/// The same lasso without any power.
pub fn unfolded(trace: &Trace) -> CompressedLasso {
    let (stem, cycle) = trace.path.letters.split_at(trace.loop_start);
    let plain = |word: &[Letter]| Description(word.iter().cloned().map(Item::Letter).collect());
    described(trace, plain(stem), plain(cycle))
}

fn described(
    trace: &Trace,
    stem: Description<Letter>,
    cycle: Description<Letter>,
) -> CompressedLasso {
    let is_short = trace.len() as u64 <= CompressedLasso::MOST_EXPANDED_STEPS;
    CompressedLasso { stem, cycle, expanded: is_short.then(|| trace.clone()) }
}

/// Tries as many periods as it can afford.
fn fold_word(word: &[Letter], meter: &Meter) -> Metered<Description<Letter>> {
    let mut letters = Interner::<LetterId, &Letter>::default();
    let word: Vec<_> = word.iter().map(|letter| letters.intern(letter)).collect();
    let up_to = |longest_period| {
        meter.scratch(|| Folder { longest_period, meter, known: FxHashMap::default() }.fold(&word))
    };
    let mut folded = up_to(SHORT_PERIOD)?;
    let least = LengthBound { letters: letters.len().max(1), may_be_one_power: true };
    let longest_period = (MOST_COMPARISONS / word.len().max(1)).min(word.len() / 2);
    if longest_period > SHORT_PERIOD
        && folded.size() > least.least_size(word.len())
        && let Some(better) = meter.attempt(FOLDING_TICKS, || up_to(longest_period))?
    {
        folded = better;
    }
    let letters: IdVec<LetterId, &Letter> = letters.into_values();
    Ok(folded.map(&mut |&letter| letters[letter].clone()))
}

/// The best description of a prefix.
#[derive(Clone, Copy)]
struct Prefix {
    size: usize,
    /// Its last item has a base of so many letters, so many times.
    period: usize,
    repeats: usize,
}

struct Folder<'a> {
    longest_period: usize,
    meter: &'a Meter,
    /// The descriptions of the bases, with their sizes.
    known: FxHashMap<&'a [LetterId], Rc<(Description<LetterId>, usize)>>,
}

impl<'a> Folder<'a> {
    /// The least description with no longer period. A base is at most half as long as the word,
    /// which bounds the recursion.
    fn fold(&mut self, word: &'a [LetterId]) -> Metered<Description<LetterId>> {
        let best = self.best_prefixes(word)?;
        let mut ends = Vec::new();
        let mut end = word.len();
        while end > 0 {
            ends.push(end);
            end -= best[end].period * best[end].repeats;
        }
        let mut description = Description(Vec::new());
        for end in ends.into_iter().rev() {
            let Prefix { period, repeats, .. } = best[end];
            description.push_power(self.base(&word[end - period..end])?.0.clone(), repeats as u64);
        }
        Ok(description)
    }

    /// The description of a base, and its size.
    fn base(&mut self, word: &'a [LetterId]) -> Metered<Rc<(Description<LetterId>, usize)>> {
        self.meter.tick(5 + word.len() / 2)?;
        if let Some(known) = self.known.get(word) {
            return Ok(Rc::clone(known));
        }
        let description = match word {
            [letter] => Description::letter(*letter),
            _ => self.fold(word)?,
        };
        let size = description.size();
        let folded = Rc::new((description, size));
        self.known.insert(word, Rc::clone(&folded));
        Ok(folded)
    }

    /// The best description of each prefix, the empty one included.
    fn best_prefixes(&mut self, word: &'a [LetterId]) -> Metered<Vec<Prefix>> {
        let longest_period = self.longest_period.min(word.len() / 2);
        let mut best = vec![Prefix { size: 0, period: 0, repeats: 0 }];
        // For each period, how many of the last letters equal the one that far before them.
        let mut matched = vec![0; longest_period + 1];
        // For each period and phase, where a power may begin. Places and sizes both rise.
        let mut starts = FxHashMap::<(usize, usize), Vec<usize>>::default();
        let mut squares: Vec<usize> = Vec::new();
        for end in 1..=word.len() {
            self.meter.tick(1 + longest_period.min(end))?;
            let mut here = Prefix { size: best[end - 1].size + 1, period: 1, repeats: 1 };
            squares.clear();
            for period in 1..=longest_period.min(end - 1) {
                let repeats = word[end - 1] == word[end - 1 - period];
                matched[period] = if repeats { matched[period] + 1 } else { 0 };
                let divides =
                    |&short: &usize| period % short == 0 && matched[short] + short >= 2 * period;
                if matched[period] < period
                    || word.len() > LONGEST_WITH_ALL_BASES && squares.iter().any(divides)
                {
                    continue;
                }
                squares.push(period);
                let starts = starts.entry((period, end % period)).or_default();
                if matched[period] < 2 * period {
                    // The repetition is a new one.
                    starts.clear();
                }
                let latest = end - 2 * period;
                while starts.last().is_some_and(|&start| best[start].size >= best[latest].size) {
                    starts.pop();
                }
                starts.push(latest);
                let base_size = self.base(&word[end - period..end])?.1;
                for &start in starts.iter() {
                    let repeats = (end - start) / period;
                    let size = best[start].size + power_size(base_size, repeats as u64);
                    if size < here.size {
                        here = Prefix { size, period, repeats };
                    }
                }
            }
            best.push(here);
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::ids::{Id, Variable};

    /// By the definition: a letter, two parts, or a power.
    fn least_size(word: &[Letter], known: &mut FxHashMap<Vec<Letter>, usize>) -> usize {
        if let Some(&size) = known.get(word) {
            return size;
        }
        let mut least = word.len();
        for cut in 1..word.len() {
            let first = least_size(&word[..cut], known);
            least = least.min(first + least_size(&word[cut..], known));
            if word.chunks(cut).all(|chunk| chunk == &word[..cut]) {
                least = least.min(first + (word.len() / cut).ilog2() as usize + 1);
            }
        }
        known.insert(word.to_vec(), least);
        least
    }

    fn repetitive_word(random: &mut fastrand::Rng, depth: usize) -> Vec<Letter> {
        if depth == 0 {
            return vec![Letter::single(Variable::from_raw(random.u32(..2)))];
        }
        let parts = (0..random.usize(1..3)).flat_map(|_| {
            let base = repetitive_word(random, depth - 1);
            vec![base; random.usize(1..6)].concat()
        });
        parts.take(40).collect()
    }

    #[test]
    fn folding_gives_the_least_description_of_the_same_word() {
        let random = &mut fastrand::Rng::with_seed(4);
        let meter = Meter::new(usize::MAX, |_| true);
        let known = &mut FxHashMap::default();
        for _ in 0..60 {
            let word = repetitive_word(random, 3);
            let folded = fold_word(&word, &meter).unwrap();
            assert_eq!(folded.expanded(), word);
            assert_eq!(folded.size(), least_size(&word, known));
        }
    }

    #[test]
    fn long_words_fold_to_nested_powers() {
        let block = [
            vec![Letter::single(Variable::from_raw(0)); 20],
            vec![Letter::single(Variable::from_raw(1))],
        ]
        .concat();
        let word = vec![block; 31].concat();
        let folded = fold_word(&word, &Meter::new(usize::MAX, |_| true)).unwrap();
        assert_eq!((folded.size(), folded.expanded()), (1 + 5 + 1 + 5, word));
    }
}
