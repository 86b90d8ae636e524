//! Verdicts, and the reasons for `invalid`.

use serde_json::json;

use crate::{Scratch, run, run_with};

const LOCK: &str = "examples/Lock.dot --spec 'G(\"pc[1] = wait\" -> F \"pc[1] = cs\")'";

#[test]
fn lengths() {
    for (claimed, status, verdict) in [(2, 1, "invalid"), (3, 0, "shortest"), (7, 1, "longer")] {
        let ran = run(&format!("audit examples/ring.hoa --length {claimed} --json"));
        assert_eq!(
            (
                ran.status,
                &ran.json()["verdict"],
                &ran.json()["claimed_length"],
                &ran.json()["length"]
            ),
            (status, &json!(verdict), &json!(claimed), &json!(3))
        );
    }
    run("audit examples/ring.hoa --length 3 --max-length 1 --engine sat")
        .says(3, "verdict undecided");
}

#[test]
fn invalid_words_name_the_step_or_the_condition() {
    run("audit examples/ring.hoa --word 'cycle{a; b; a}'").says(1, "ring.hoa: step 2: nothing");
    run("audit examples/ring.hoa --word 'a; cycle{!a & b; !b}'")
        .says(1, "step 1 in lap 2 of the cycle");
    run("audit --system examples/blinker.hoa --word 'cycle{on; !on}'")
        .says(1, "step 1: after it, no run is back in its state of step 0");
    run("audit examples/every-third.hoa --word 'cycle{!on; on; on}'")
        .says(1, "no run meets the acceptance condition Inf(0)");
    run("audit --ltl 'G(a -> X b)' --word '1; a; cycle{!b}'").says(1, "step 2: nothing");
    run("audit --ltl 'F b' --word 'cycle{!b}'").says(1, "never fulfilled");
    run("audit --ltl 'F b' --word 'cycle{c}'").says(2, "no proposition `c`");
    run("audit --ltl 'F b' --word 'b b'").says(2, "--word:1:3: expected `;`");
}

#[test]
fn traces_of_tlc() {
    let trace =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/Lock.out")).unwrap();
    let audit = |options: &str, trace: &str| {
        run_with(&format!("audit {LOCK} --witness - --json {options}"), trace)
    };
    let answer = audit("--weak-fair '*'", &trace).json();
    assert_eq!(
        (&answer["verdict"], &answer["claimed_length"], &answer["length"]),
        (&json!("longer"), &json!(5), &json!(4))
    );
    audit("", &trace.replace("Back to state 3", "Back to state 4")).says(1, "step 4: no such edge");
    audit("", &trace.replace("owner = 2", "owner = 7")).says(1, "step 3: there is no such state");
    let stuttering = trace.replace("Back to state 3:", "State 6: Stuttering\n");
    audit("", &stuttering).says(1, "\"longer\"");
    audit("--weak-fair Enter", &stuttering).says(1, "Inf(Enter taken or disabled)");
}

#[test]
fn aiger_witnesses() {
    let audit = |witness: &str| {
        run_with("audit examples/arbiter.aag --spec 'G !grant1' --witness -", witness)
    };
    audit("1\nj0\n00\nx01\n000\n.\n").says(0, "verdict shortest");
    audit("1\nj0\n00\n000\n001\n001\n.\n").says(1, "verdict longer");
    audit("1\nj0\n00\n001\n.\n")
        .says(1, "step 0: the latches after it equal those of no earlier step");
    audit("1\nj0\n01\n001\n.\n").says(1, "latch grant1 does not have its reset value");
    audit("1\nj0\n00\n001\n").says(2, "closing `.`");
}

#[test]
fn models_of_black() {
    let model = r#"{"result": "SAT", "k": 2, "model": {"size": 3, "loop": 1, "states": [{"a": "undef"}, {"a": "true"}, {"a": "false"}]}}"#;
    run_with("audit --ltl 'G F a & G F !a' --witness -", model).says(1, "the claim of 3 is valid");
}

#[test]
fn a_saved_answer_with_a_wrong_state_is_invalid() {
    let query = "examples/printer.json --spec 'G F !waiting'";
    let saved = run(&format!("solve {query} --json")).out;
    run_with(&format!("audit {query} --witness -"), &saved.replace("\"jammed\"", "\"printing\""))
        .says(1, "step 2: no such edge");
}

#[test]
fn a_batch_goes_on_after_a_bad_line() {
    let scratch = Scratch::new();
    let lines = "examples/ring.hoa --length 6\n# a comment\nabsent.hoa --length 1\n[\"--ltl\", \"G a\", \"--word\", \"cycle{a}\"]\n--ltl a --word 'cycle{!a}'\n--ltl a --length 1 --solver-command true\n";
    let ran = run(&format!("audit --batch {}", scratch.write("claims", lines)));
    let lines = ran.lines();
    assert_eq!(
        (ran.status, lines.len(), &lines[1]["line"], lines[1]["error"].is_string()),
        (2, 6, &json!(3), true)
    );
    assert_eq!(
        lines[5]["summary"],
        json!({"claims": 5, "shortest": 1, "longer": 1, "invalid": 1, "undecided": 0, "errors": 2, "worst_ratio": 2.0, "worst_line": 1})
    );
    run_with("audit --ltl 'G a' --batch -", "cycle{a}\na; cycle{a}\n").says(1, "\"longer\":1");
}
