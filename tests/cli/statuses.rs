//! Exit statuses and the fields of JSON answers.

use serde_json::json;

use crate::{Scratch, run, run_with};

#[test]
fn shortest_is_zero() {
    let ran = run("solve --ltl 'a & G(a <-> X !a)' --json");
    let mut answer = ran.json();
    assert!(
        answer.as_object_mut().unwrap().remove("stats").unwrap()["proof_by"]["engine"].is_string()
    );
    let expected = json!({
        "status": "shortest", "measure": "word", "minimize": "total", "length": 2, "stem_length": 0, "cycle_length": 2, "lower_bound": 2,
        "word": "cycle{a; !a}", "stem": [], "cycle": [{"letter": {"a": true}}, {"letter": {"a": false}}], "version": 1,
    });
    assert_eq!((ran.status, answer, &*ran.err), (0, expected, ""));
}

#[test]
fn none_is_one() {
    let ran = run("solve --ltl 'G a & F !a' --json");
    assert_eq!(
        (ran.status, &ran.json()["status"], &ran.json()["length"]),
        (1, &json!("none"), &json!(null))
    );
}

#[test]
fn bad_input_and_usage_are_two() {
    run("solve absent.hoa").says(2, "absent.hoa");
    run("solve").says(2, "nothing to solve");
    run("solve examples/ring.hoa --measure lap").says(2, "possible values");
    run("solve examples/ring.hoa --memory-limit lots").says(2, "expected a size");
    run("solve examples/ring.hoa --format aiger").says(2, "needs exactly one circuit");
    run("solve examples/ring.hoa --input-format ba").says(2, "no BA file");
    run("solve examples/ring.hoa --format tlc").says(2, "needs exactly one TLA+ specification");
    run("solve examples/arbiter.aag --ltl true --format btor2").says(2, "from a BTOR2 file");
    run("tighten examples/ring.hoa --max-states 3").says(2, "more than 3 states, the limit");
    run_with("solve -", "HOA: v1\nStates: x")
        .says(2, "standard input:2:9: expected the number of states");
}

#[test]
fn undecided_is_three() {
    let ran = run("solve examples/ring.hoa --max-length 2 --json");
    assert_eq!(
        (ran.status, &ran.json()["status"], &ran.json()["lower_bound"]),
        (3, &json!("undecided"), &json!(3))
    );
}

#[test]
fn several_answers_give_the_highest_status() {
    let ran = run_with("solve - --json", "G a\nfalse\nF b\n");
    let statuses: Vec<_> = ran.lines().iter().map(|answer| answer["status"].clone()).collect();
    assert_eq!((ran.status, json!(statuses)), (1, json!(["shortest", "none", "shortest"])));
}

#[test]
fn steps_carry_the_closed_parts() {
    let answer = run("solve examples/Lock.dot --spec 'G \"owner = 0\"' --json").json();
    assert_eq!(
        answer["stem"][0]["parts"][0]["values"],
        json!({"owner": "0", "pc": "<<\"idle\", \"idle\">>"})
    );
    assert_eq!(
        (&answer["stem"][0]["parts"][0]["action"], &answer["cycle"][0]["parts"][0]["stutters"]),
        (&json!("Ask"), &json!(true))
    );
}

#[test]
fn the_measures_differ() {
    for (measure, length) in [("word", 2), ("lasso", 4), ("run", 12)] {
        assert_eq!(run(&format!("solve --system examples/blinker.hoa examples/every-third.hoa --json --measure {measure}")).json()["length"], length);
    }
}

#[test]
fn runs_need_no_sat_call() {
    let stats = &run("solve examples/ring.hoa --measure run --json").json()["stats"];
    assert_eq!((&stats["sat_calls"], &stats["proof_by"]["engine"]), (&json!(0), &json!("graph")));
}

#[test]
fn decode_refuses_what_is_no_model() {
    let scratch = Scratch::new();
    let decode = |model: &str| {
        run(&format!("decode --ltl a --bound 1 {} --format word", scratch.write("model", model)))
    };
    decode("s SATISFIABLE\nv 1 2 3 0\n").says(0, "cycle{a}");
    decode("s SATISFIABLE\nv 1 -2 3 0\n").says(2, "no model of the formula");
    decode("s UNSATISFIABLE\n").says(2, "nothing to decode");
    decode("v 1 2 3\nv 99 0\n").says(2, "model:2:1: `99` is not a literal");
}
