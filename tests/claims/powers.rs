//! Words with powers.

use fastrand::Rng;
use itertools::Itertools;
use minlasso::{Objective, Request, Verdict};

use crate::languages::Language;
use crate::machine::{PROPERTIES, Steps};
use crate::{assert_invalid, assert_refused, audit, judged, system};

/// A system that reads `a` so many times, and then `!a` for ever.
fn chain(length: usize) -> Request {
    let steps: String =
        (0..length).map(|state| format!("State: {state} [0] {}\n", state + 1)).collect();
    let head = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 0 t --BODY--";
    system("chain.hoa", &format!("{head}\n{steps}State: {length} [!0] {length}\n--END--"))
}

/// The verdict, the claimed size and the least size.
#[track_caller]
fn by_size(request: Request, word: &str) -> (Verdict, Option<usize>, Option<usize>) {
    let audit = audit(request.minimize(Objective::Compressed), word).unwrap();
    (audit.verdict(), audit.claimed_size(), audit.answer().size())
}

#[test]
fn other_objectives_count_the_steps() {
    assert_eq!(judged(chain(12), "(a^2; a)^4; cycle{!a}"), (Verdict::Shortest, 13, Some(13)));
    assert_eq!(judged(chain(12), "a ^ 12; cycle{(!a)^3;}"), (Verdict::Longer, 15, Some(13)));
    assert_invalid(chain(12), "a^13; cycle{!a}", "step 12");
    assert_eq!(judged(chain(3).spec("G a"), "a^3; !a^2"), (Verdict::Longer, 5, Some(4)));
    assert_refused(chain(3), "a^100000; cycle{!a}", "more than 100000 steps");
}

#[test]
fn a_caret_inside_a_letter_is_the_exclusive_or() {
    let request = || Request::new().ltl("G(a & !b)");
    for word in ["cycle{a ^ b}", "cycle{(a ^ b)}", "cycle{b ^ 1}", "cycle{a ^ 0}"] {
        assert_eq!(judged(request(), word), (Verdict::Shortest, 1, Some(1)), "{word}");
    }
    assert_eq!(judged(request(), "cycle{a ^ b ^ 10}"), (Verdict::Longer, 10, Some(1)));
    let quoted = Request::new().ltl(r#"G "x;)^2""#);
    assert_eq!(judged(quoted, r#"cycle{"x;)^2"^2}"#), (Verdict::Longer, 2, Some(1)));
}

#[test]
fn malformed_powers_are_refused() {
    assert_refused(chain(1), "a^99999999999999999999; cycle{a}", "out of range for an exponent");
    assert_refused(chain(1), "^2; cycle{a}", "expected a letter");
    assert_refused(chain(1), "(a; a)^1; cycle{a}", "claim:1:");
    assert_refused(chain(1), &format!("a{}", "^2".repeat(100_000)), "deep, the limit");
}

#[test]
fn sizes_count_as_written() {
    assert_eq!(by_size(chain(7), "a^7; cycle{!a}"), (Verdict::Shortest, Some(5), Some(5)));
    assert_eq!(by_size(chain(7), "(a^2)^3; a; cycle{!a}"), (Verdict::Longer, Some(7), Some(5)));
    assert_eq!(by_size(chain(2), "a; a; !a; cycle{1}"), (Verdict::Longer, Some(4), Some(3)));
    assert_eq!(by_size(chain(7), "a^6; cycle{!a}").0, Verdict::Invalid);
}

#[test]
fn long_words_are_not_expanded() {
    let request = || Request::new().ltl("a & G F !a");
    let (verdict, size, _) = by_size(request(), "(1^1000000)^1000000; cycle{!a}");
    assert_eq!((verdict, size), (Verdict::Longer, Some(42)));
    assert_eq!(by_size(request(), "(!a)^1000000; cycle{!a}").0, Verdict::Invalid);
    assert_eq!(by_size(chain(2000), "1^2000; cycle{1}").1, Some(13));
    assert_eq!(by_size(chain(2000), "1^2000; cycle{1}").0, Verdict::Shortest);
}

/// Step by step `1^4` could be `a; a; !a; !a`, but that has no description of this size.
#[test]
fn an_open_letter_is_the_same_in_every_repeat() {
    assert_eq!(judged(chain(2), "1^4; cycle{1}").0, Verdict::Longer);
    assert_eq!(by_size(chain(2), "1^4; cycle{1}").0, Verdict::Invalid);
}

/// Words of the form `x; (y; z)^m; cycle{w^n}`, whose letters give `p` and perhaps the input.
#[test]
fn random_descriptions_are_valid_where_brute_force_says_so() {
    let mut valid_count = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let machine = Language::Aiger.machine(&mut rng);
        let property = rng.choice(&PROPERTIES[..3]).unwrap();
        let given = [(); 4].map(|()| rng.choice([Some(0), Some(1), None, None]).unwrap());
        let written = [0, 1, 2, 1, 2, 3, 3];
        let fillings = given.iter().map(|input| input.map_or(0..=1, |input| input..=input));
        let is_valid = fillings.multi_cartesian_product().any(|inputs| {
            let mut states = vec![0];
            for &index in &written[..written.len() - 1] {
                let successor = machine.next[states[states.len() - 1]][inputs[index]].first();
                states.push(successor.copied().unwrap_or_default());
            }
            let is_tied =
                |step: usize| states[step] % 2 == states[written[step] + 2 * (step / 5)] % 2;
            let claim = Steps {
                states: states.iter().copied().map(Some).collect(),
                inputs: written.iter().map(|&index| Some(inputs[index])).collect(),
                loop_start: Some(5),
            };
            (0..written.len()).all(is_tied) && machine.has(&claim, property)
        });
        let [x, y, z, w] = given.map(|input| input.map_or("1", |input| ["!i", "i"][input]));
        let word = format!("{x}; ({y}; {z})^2; cycle{{({w})^2}}");
        let (verdict, ..) = by_size(Language::Aiger.request(&machine, property), &word);
        let expected = if is_valid { Verdict::Longer } else { Verdict::Invalid };
        assert_eq!(verdict, expected, "seed {seed}: {word}");
        valid_count += usize::from(is_valid);
    }
    assert!(valid_count >= 10, "{valid_count}");
}
