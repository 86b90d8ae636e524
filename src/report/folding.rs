//! Writes repeats as powers, as in `a^30; (b; c)^2` (Kupferman and Sheinvald-Faragy, Remark 4).

const LONGEST_BLOCK: usize = 64;

pub fn folded(letters: &[String]) -> String {
    let (mut pieces, mut rest) = (Vec::new(), letters);
    while let Some(first) = rest.first() {
        let repeats =
            |block: usize| rest.chunks(block).take_while(|chunk| *chunk == &rest[..block]).count();
        let blocks =
            (1..=LONGEST_BLOCK.min(rest.len() / 2)).rev().map(|block| (block, repeats(block)));
        let (block, count) = blocks
            .filter(|&(_, count)| count > 1)
            .max_by_key(|&(block, count)| block * count)
            .unwrap_or((1, 1));
        pieces.push(match (block, count) {
            (_, 1) => first.clone(),
            (1, _) if !first.contains(' ') && !first.starts_with('!') => format!("{first}^{count}"),
            _ => format!("({})^{count}", folded(&rest[..block])),
        });
        rest = &rest[block * count..];
    }
    pieces.join("; ")
}

#[cfg(test)]
mod tests {
    fn folded(letters: &str) -> String {
        super::folded(&letters.split(',').map(str::to_owned).collect::<Vec<_>>())
    }

    #[test]
    fn folds_letters_and_nested_blocks() {
        assert_eq!(folded("a,a,a,a,b"), "a^4; b");
        assert_eq!(folded("a,a,b,a,a,b,c"), "(a^2; b)^2; c");
        assert_eq!(folded("a & b,a & b,!a,!a"), "(a & b)^2; (!a)^2");
    }
}
