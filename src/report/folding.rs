//! Writes repeats as powers, as in `a^30; (b; c)^2` (Kupferman and Sheinvald-Faragy, Remark 4).

use itertools::Itertools;

use crate::model::description::{Description, Item};

/// Longer blocks are not looked for, which keeps the folding linear in the length of the word.
const LONGEST_BLOCK: usize = 64;

/// A description of the letters. It is made greedily from the left, so it need not be the least.
pub fn folded(letters: &[String]) -> Description<String> {
    let mut items = Vec::new();
    let mut rest = letters;
    while let Some(first) = rest.first() {
        let (block, count) = longest_repeat(rest).unwrap_or((1, 1));
        items.push(match count {
            1 => Item::Letter(first.clone()),
            _ => Item::Power(folded(&rest[..block]), count as u64),
        });
        rest = &rest[block * count..];
    }
    Description(items)
}

/// The length and the count of the repeated block that covers most of the start of the letters.
fn longest_repeat(letters: &[String]) -> Option<(usize, usize)> {
    let count = |block: usize| {
        letters.chunks(block).take_while(|chunk| *chunk == &letters[..block]).count()
    };
    let blocks = (1..=LONGEST_BLOCK.min(letters.len() / 2)).rev();
    let repeats = blocks.map(|block| (block, count(block))).filter(|&(_, count)| count > 1);
    repeats.max_by_key(|&(block, count)| block * count)
}

/// The description as `--word` reads it.
pub fn written(description: &Description<String>) -> String {
    let item = |item: &Item<String>| match item {
        Item::Letter(letter) => letter.clone(),
        Item::Power(base, exponent) => match &base.0[..] {
            [Item::Letter(letter)] if !letter.contains(' ') && !letter.starts_with('!') => {
                format!("{letter}^{exponent}")
            }
            _ => format!("({})^{exponent}", written(base)),
        },
    };
    description.0.iter().map(item).join("; ")
}

#[cfg(test)]
mod tests {
    fn folded(letters: &str) -> String {
        super::written(&super::folded(&letters.split(',').map(str::to_owned).collect::<Vec<_>>()))
    }

    #[test]
    fn folds_letters_and_nested_blocks() {
        assert_eq!(folded("a,a,a,a,b"), "a^4; b");
        assert_eq!(folded("a,a,b,a,a,b,c"), "(a^2; b)^2; c");
        assert_eq!(folded("a & b,a & b,!a,!a"), "(a & b)^2; (!a)^2");
    }
}
