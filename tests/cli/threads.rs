//! The number of threads changes no answer, and one thread gives the same bytes each time.

use serde_json::Value;

use crate::run;

/// The JSON answer without its time.
fn answer(arguments: &str) -> Value {
    let mut answer = run(&format!("solve {arguments} --json")).json();
    answer["stats"]["seconds"].take();
    answer
}

#[test]
fn one_thread_gives_the_same_bytes() {
    // Each of its many models is shortest, and the automaton of its 16 delays is too large to list.
    let delays: Vec<_> = (0..16).map(|atom| format!("G(p{atom} -> X q{atom})")).collect();
    let formula =
        format!("{} & G F(p0 & !p1) & G F(p1 & !q0) & G F(!p0 & !p1)", delays.join(" & "));
    for engine in ["auto", "sat"] {
        let arguments = format!("--ltl '{formula}' --threads 1 --engine {engine}");
        let first = answer(&arguments);
        assert!(first["stats"]["sat_calls"].as_u64().unwrap() > 1, "{first}");
        for _ in 0..3 {
            assert_eq!(answer(&arguments).to_string(), first.to_string());
        }
    }
}

#[test]
fn any_number_of_threads_gives_the_same_length() {
    let cases = [
        ("--system examples/blinker.hoa examples/every-third.hoa", Some(4)),
        ("--system examples/blinker.hoa examples/every-third.hoa --measure run", Some(12)),
        ("--ltl 'G[0:5] a & G F !a & G F a'", Some(7)),
        ("--ltl 'G F a & F G !a'", None),
        ("examples/arbiter.aag --spec 'G !grant1'", Some(2)),
        ("examples/arbiter.aag --spec 'G !(grant0 & grant1)'", None),
    ];
    for (query, length) in cases {
        for threads in 1..=4 {
            let answer = answer(&format!("{query} --threads {threads}"));
            let status = if length.is_some() { "shortest" } else { "none" };
            assert_eq!(answer["status"], status, "{query} with {threads}");
            assert_eq!(answer["length"].as_u64(), length, "{query} with {threads}");
        }
    }
}
