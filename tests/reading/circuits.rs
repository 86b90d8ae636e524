//! AIGER.

use minlasso::{Format, Objective, Options};

use crate::{answer, assert_refused, example, file, length};

/// A two-bit counter that runs while `go` is set. Its justice properties are `top` and false.
const ASCII: &str = "aag 9 1 2 0 6 0 0 2\n2\n4 12\n6 18\n1\n1\n6\n0\n8 4 2\n10 5 3\n12 11 9\n14 8 6\n16 9 7\n18 17 15\ni0 go\nl1 high bit\nj0 top\n";
pub const BINARY: &[u8] = b"aig 9 1 2 0 6 0 0 2\n12\n18\n1\n1\n6\n0\n\x04\x02\x05\x02\x01\x02\x06\x02\x07\x02\x01\x02i0 go\nl1 high bit\nj0 top\nc\n\xFF";

#[test]
fn both_encodings_mean_the_same() {
    for bytes in [ASCII.as_bytes(), BINARY] {
        assert_eq!(
            answer(file(bytes).justice("top")).render(Format::Aiger).unwrap(),
            "1\nj0\n00\n1\n1\n0\n.\n"
        );
        assert_eq!(answer(file(bytes).justice("1")).render(Format::Aiger).unwrap(), "0\nj1\n.\n");
        assert_eq!(length(file(bytes).ltl("G go").spec("F G !high")), Some(4));
    }
}

#[test]
fn each_justice_property_in_turn() {
    let lengths: Vec<_> = file(ASCII)
        .queries()
        .unwrap()
        .map(|query| query.unwrap().solve(&Options::new()).unwrap().length())
        .collect();
    assert_eq!(lengths, [Some(3), None]);
}

#[test]
fn the_shortest_cycle_of_a_circuit() {
    assert_eq!(answer(file(ASCII).justice("0").minimize(Objective::Cycle)).lower_bound(), Some(1));
}

#[test]
fn says_why_a_large_circuit_has_no_word_measure() {
    let latches: String = (1..=40).map(|latch| format!("{0} {0} {0}\n", 2 * latch)).collect();
    let query = file(format!("aag 40 0 40 0 0 0 0 1\n{latches}1\n2\n"))
        .measure(minlasso::Measure::Word)
        .query()
        .unwrap();
    let answer = query
        .solve(&Options::new().memory_limit(64 << 20).engine(minlasso::Engine::Graph))
        .unwrap();
    assert!(answer.reason().unwrap().contains("memory limit"));
}

#[test]
fn mistakes() {
    assert_refused(
        file(example("arbiter.aag")),
        "has no justice property; ask with a formula, as in --spec 'G !grant0'",
    );
    assert_refused(file(ASCII).justice("tpo"), "did you mean `top`?");
    assert_refused(file(&BINARY[..38]), "the file ends inside the binary AND gates");
    assert_refused(file("aag 2 0 0 1 2\n2\n2 4 1\n4 2 1\n"), "depends on itself");
    assert_refused(file("aag 2 1 0 1 0\n2\n4\n"), "input:3:1: literal 4 is never defined");
    assert_refused(file("aag 1 0 1 0 0\n2 2 5\n"), "a reset must be");
    assert_refused(file("aig 4000000000 4000000000 0 0 0\n"), "the limits are");
    assert_refused(file("aig 90000000 0 0 0 90000000\n"), "the file ends");
}
