//! Seeded mutation of BTOR2 files, maps and atoms. `MUTATIONS` sets how many are tried of each.

use std::panic::catch_unwind;
use std::time::Duration;

use minlasso::{Error, Format, Options, Request};

use crate::btor2::{COUNTER, MEMORY};
use crate::file;
use crate::yosys::{MAP, WITNESS_MAP, mapped};

const PIECES: &str = "0 1 2 3 5 -5 7 -0 64 65536 4294967296 -9223372036854775808 18446744073709551615 \
    sort array bitvec state input init next justice fair output read write ite concat slice sext \
    smod rol umulo sdivo redxor constd ones eq cnt mem latch ; \n é \0 [ ] ( ) { } , : << - ~ ==";

/// The text with a few words replaced, dropped, repeated or cut.
fn mutant(original: &str, random: &mut fastrand::Rng) -> String {
    let pieces: Vec<_> = PIECES.split(' ').collect();
    let mut words: Vec<_> = original.split_inclusive([' ', '\n']).map(str::to_owned).collect();
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..words.len());
        let end = if words[at].ends_with('\n') { "\n" } else { " " };
        words[at] = match random.usize(..8) {
            0 => String::new(),
            1 => words[at].chars().take(random.usize(..3)).collect(),
            2..=4 => words[random.usize(..words.len())].trim().to_owned() + end,
            _ => pieces[random.usize(..pieces.len())].to_owned() + end,
        };
    }
    words.concat()
}

/// Each mutant is answered or refused, never with an internal error, and some are answered.
fn assert_survives(original: &str, request: fn(&str) -> Request) {
    let count = std::env::var("MUTATIONS").ok().and_then(|count| count.parse().ok()).unwrap_or(400);
    let mut random = fastrand::Rng::with_seed(original.len() as u64);
    let mut answered = 0;
    for _ in 0..count {
        let text = mutant(original, &mut random);
        let attempt = || -> minlasso::Result<()> {
            for query in request(&text).queries()? {
                let answer =
                    query?.solve(&Options::new().max_length(4).timeout(Duration::from_secs(2)))?;
                for format in [Format::Text, Format::Json, Format::Vcd] {
                    answer.render(format)?;
                }
            }
            Ok(())
        };
        match catch_unwind(attempt) {
            Ok(Ok(())) => answered += 1,
            Ok(Err(error)) if !matches!(error, Error::Internal(_)) => {}
            crash => panic!("{crash:?} on {text:?}"),
        }
    }
    assert!(answered > 0);
}

#[test]
fn btor2() {
    for original in [COUNTER, MEMORY] {
        assert_survives(original, |text| file(text));
    }
}

#[test]
fn maps() {
    for original in [MAP, WITNESS_MAP] {
        assert_survives(original, |text| mapped(text).spec("G i0"));
    }
}

#[test]
fn atoms() {
    let atom = "mem [ at ] + 3 * data [ 1 : 0 ] << 1 == ( { at , data } & 7 ) - $signed ( at ) / 2";
    assert_survives(atom, |text| file(MEMORY).spec(format!("G \"{text}\"")));
}
