//! Seeded mutation of models and formulas. `MUTATIONS` sets how many are tried for each sample.

use std::time::Duration;

use minlasso::{Error, Format, Options, Request};

use crate::helpers::file;

const MODEL: &str = "MODULE main
VAR n : -1..2; e : {on, off, 3}; w : signed word[3]; row : array 0..1 of boolean; p : process cell(n, self);
IVAR i : boolean; FROZENVAR f : 1..2;
DEFINE table := [[1, 2], [n, f]]; sum := table[f - 1][0] + count(i, row[0]);
ASSIGN init(n) := 0..1; next(e) := case i : {on, 3}; n = 0 : e; TRUE : off; esac; row[1] := !row[0];
TRANS next(w) = (i ? signed(resize(w, 2)[1:0] :: word1(i)) : w >> f & 0sd3_1 + w)
COMPASSION (e = on, row[1]) INVAR n mod f in {0, 1} /-- note --/
LTLSPEC NAME live := G (sum > 1 -> F [1, 2] Y e != 3) SPEC A [row[0] U n < 0] INVARSPEC abs(n) < 2
MODULE cell(shared, owner) ASSIGN next(shared) := max(shared - 1, -1); FAIRNESS running ISA common
MODULE common DEFINE owner.seen := TRUE;";

#[rustfmt::skip]
const PIECES: [&str; 40] = [
    "0", "1", "-1", "9223372036854775807", "-9223372036854775808", "99999999999999999999", "(", ")",
    "[", "]", "{", "}", "\"", "\n", " ", "é", "&", "!", "--", "/--", "..", ".", ",", ";", "\0",
    " next(n) ", " self ", " union ", " row ", " table ", " w ", " e ", " p ", " TRUE ", " / ",
    " in ", " G ", "[0]", " 0ub1_0 ", " sum ",
];

/// The text with a few pieces replaced, and often whole words, so that many mutants still parse.
fn mutant(original: &str, random: &mut fastrand::Rng) -> Vec<u8> {
    let mut words: Vec<Vec<u8>> = Vec::new();
    for word in
        original.as_bytes().chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
    {
        words.push(word.to_vec());
    }
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..words.len());
        match random.usize(..12) {
            0 => words[at] = vec![random.u8(..)],
            1 => words[at].clear(),
            2 => words.truncate(at + 1),
            3..=5 => words[at] = words[random.usize(..words.len())].clone(),
            6 => words[at].extend(PIECES[random.usize(..PIECES.len())].bytes()),
            _ => words[at] = PIECES[random.usize(..PIECES.len())].into(),
        }
    }
    words.concat()
}

/// Answers the request for each mutant. It may be refused but not crash, and not all are refused.
fn assert_survives(original: &str, request: fn(&[u8]) -> Request) {
    let count = std::env::var("MUTATIONS").ok().and_then(|count| count.parse().ok()).unwrap_or(500);
    let answer = |bytes: &[u8]| {
        let options = Options::new().max_length(3).timeout(Duration::from_secs(5));
        for query in request(bytes).queries()? {
            query?.solve(&options)?.render(Format::Text)?;
        }
        Ok::<(), Error>(())
    };
    answer(original.as_bytes()).unwrap();
    let mut random = fastrand::Rng::with_seed(original.len() as u64);
    let mut accepted = 0;
    for _ in 0..count {
        let bytes = mutant(original, &mut random);
        match std::panic::catch_unwind(|| answer(&bytes)) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(error)) if !matches!(error, Error::Internal(_)) => {}
            crash => panic!("{crash:?} on {:?}", String::from_utf8_lossy(&bytes)),
        }
    }
    assert!(accepted > 0);
}

#[test]
fn models() {
    assert_survives(MODEL, |bytes| file(bytes));
    assert_survives(include_str!("../../examples/lift.smv"), |bytes| file(bytes));
}

#[test]
fn formulas() {
    assert_survives(
        "[] (\"n + 1 > f\" ~> e == on | row[f-1] U [0, 2] w[0] && p.running)",
        |bytes| file(MODEL).spec(String::from_utf8_lossy(bytes)),
    );
}
