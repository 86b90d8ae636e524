//! Random walks with faults and gaps are judged as brute force judges them.

use std::collections::BTreeMap;

use fastrand::Rng;
use minlasso::{Claim, Options, Verdict};

use crate::audit;
use crate::languages::{self, LANGUAGES, Language};
use crate::machine::{LONGEST, PROPERTIES, Steps};

const CASES: u64 = 150;

/// Holds one format against brute force. `limit` makes a claim say no more than the format can.
fn check(
    language: Language,
    marks_loop: bool,
    limit: impl Fn(&mut Steps, &mut Rng),
    write: impl Fn(&Steps) -> String,
) {
    let mut counts = BTreeMap::<String, usize>::new();
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let machine = language.machine(&mut rng);
        let property = rng.choice(&PROPERTIES).unwrap();
        // Most walks are invalid, so a few are tried for a valid one.
        let mut tries = (0..rng.usize(1..=4)).map(|_| {
            let mut claim = machine.walk(&mut rng, property.is_finite);
            limit(&mut claim, &mut rng);
            let is_valid = if marks_loop || property.is_finite {
                machine.has(&claim, property)
            } else {
                let from = |start| Steps { loop_start: Some(start), ..claim.clone() };
                (0..claim.states.len()).any(|start| machine.has(&from(start), property))
            };
            (claim, is_valid)
        });
        let first = tries.next().unwrap();
        let (claim, is_valid) = tries.find(|(_, is_valid)| *is_valid).unwrap_or(first);
        let expected = match is_valid {
            false => Verdict::Invalid,
            true if machine.least(property) == Some(claim.states.len()) => Verdict::Shortest,
            true => Verdict::Longer,
        };
        let text = write(&claim);
        let audit = audit(language.request(&machine, property), &text).unwrap();
        assert_eq!(audit.verdict(), expected, "seed {seed}, {:?}:\n{text}", audit.cause());
        *counts.entry(format!("{expected:?}")).or_default() += 1;
    }
    assert!(counts.len() == 3 && counts.values().all(|&count| count >= 3), "{counts:?}");
}

/// Leaves some states and inputs open.
fn with_gaps(claim: &mut Steps, rng: &mut Rng) {
    for value in claim.states.iter_mut().chain(&mut claim.inputs) {
        value.take_if(|_| rng.u8(..3) == 0);
    }
}

#[test]
fn saved_answers_of_automata_and_graphs() {
    for language in [Language::Hoa, Language::Tlc] {
        check(language, true, with_gaps, |claim| languages::saved(language, claim));
    }
}

#[test]
fn saved_answers_of_circuits() {
    for language in [Language::Aiger, Language::Btor2] {
        check(language, true, with_gaps, |claim| languages::saved(language, claim));
    }
}

#[test]
fn saved_answers_of_smv_models() {
    check(Language::Smv, true, with_gaps, |claim| languages::saved(Language::Smv, claim));
}

#[test]
fn traces_of_nusmv() {
    let limit = |claim: &mut Steps, _: &mut Rng| {
        if claim.loop_start.is_none() {
            *claim.inputs.last_mut().unwrap() = None;
        }
    };
    check(Language::Smv, true, limit, languages::nusmv);
}

#[test]
fn btor2_witnesses() {
    check(Language::Btor2, false, with_gaps, languages::btor2_witness);
}

#[test]
fn aiger_witnesses() {
    let limit = |claim: &mut Steps, rng: &mut Rng| claim.states[rng.usize(..2)..].fill(None);
    check(Language::Aiger, false, limit, languages::aiger_witness);
}

#[test]
fn traces_of_specifications() {
    check(Language::Tlc, true, |_, _| (), languages::tlc);
    check(Language::Tlc, true, |_, _| (), languages::itf);
}

/// A machine may stop, so a length above the least may be that of no prefix.
#[test]
fn bare_lengths_of_prefixes() {
    let mut unpadded = 0;
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let language = rng.choice(LANGUAGES).unwrap();
        let mut machine = language.machine(&mut rng);
        if language != Language::Tlc {
            for (state, next) in machine.next.iter_mut().enumerate() {
                for targets in next {
                    targets.retain(|&target| target > state);
                }
            }
        }
        let property = &PROPERTIES[3];
        let length = rng.usize(1..=LONGEST);
        let least = machine.least(property);
        let expected = match machine.has_length(length, property) {
            false => Verdict::Invalid,
            true if least == Some(length) => Verdict::Shortest,
            true => Verdict::Longer,
        };
        let query = language.request(&machine, property).query().unwrap();
        let audit = query.audit(&Claim::length(length), &Options::new()).unwrap();
        assert_eq!(audit.verdict(), expected, "seed {seed}");
        unpadded +=
            usize::from(expected == Verdict::Invalid && least.is_some_and(|least| least < length));
    }
    assert!(unpadded >= 5, "{unpadded}");
}
