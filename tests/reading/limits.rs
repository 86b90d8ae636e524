//! Inputs that are large or deep.

use std::io::Write;

use itertools::Itertools;
use minlasso::{Engine, Format, Input, Measure, Options, Request};

use crate::{assert_refused, file};

/// A gzip file with the head, and then so many mebibytes of the filler.
fn packed(head: &str, filler: u8, mebibytes: usize) -> Vec<u8> {
    let member = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    [member(head.as_bytes()), member(&vec![filler; 1 << 20]).repeat(mebibytes)].concat()
}

#[test]
fn a_huge_token_is_refused_early() {
    assert_refused(file(packed("HOA: v1 ", b'a', 5000)), "longer than 16 MiB");
    assert_refused(file(packed("des (0, 1, 1)\n(0, \"", b'-', 5000)), "times its size");
}

#[test]
fn the_memory_limit_covers_reading() {
    let graph = format!("des (0, 100000, 1)\n{}", "(0, a, 0)\n".repeat(100_000));
    let within = |limit| file(&graph).limits(&Options::new().memory_limit(limit)).query();
    assert!(within(1 << 20).unwrap_err().to_string().contains("more than the memory limit"));
    assert!(within(1 << 25).is_ok());
}

/// One state with a loop for each of the two weakest colours, under a parity condition.
fn parity(colours: usize) -> String {
    let step = |colour| match colour % 2 {
        0 => format!("Inf({colour}) | ("),
        _ => format!("Fin({colour}) & ("),
    };
    let last = colours - 1;
    format!(
        "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: {colours} {}Inf({last}){} --BODY--
         State: 0 [0] 0 {{{last}}} [!0] 0 {{{}}} --END--",
        (0..last).map(step).join(""),
        ")".repeat(last),
        last - 1
    )
}

#[test]
fn deep_conditions_need_little_of_the_callers_stack() {
    let work = || {
        let text = parity(3001);
        let rejecting = Request::new().rejecting(Input::bytes("parity", &text));
        for (request, engine, word) in [
            (file(&text), Engine::Graph, "cycle{a}"),
            (file(&text).measure(Measure::Run), Engine::Sat, "cycle{a}"),
            (rejecting, Engine::Graph, "cycle{!a}"),
        ] {
            let answer = request.query().unwrap().solve(&Options::new().engine(engine)).unwrap();
            assert_eq!(answer.lasso().unwrap().word(), word);
            assert!(answer.render(Format::Json).unwrap().contains("shortest"));
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}
