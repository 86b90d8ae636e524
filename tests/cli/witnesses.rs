//! Prefixes and compressed lassos, in every format.

use serde_json::json;

use crate::{Scratch, run, run_with};

/// A latch that copies its input, and is a bad state.
const COPY: &str = "aag 2 1 1 0 0 1\n2\n4 2\n4\ni0 in\nl0 seen\n";

/// Its only shortest prefix has two steps.
const PREFIX: &str = "solve --spec 'G(a & b -> X(a | b))' --measure prefix";

/// Asks for the least description of a system on standard input.
const NESTED: &str = "solve --system - --minimize compressed";

/// An automaton whose only word has these letters over `a`, and then `!a` for ever.
fn chain(letters: impl IntoIterator<Item = bool>) -> String {
    let mut text = String::from("HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 0 t --BODY--\n");
    let mut state = 0;
    for holds in letters {
        text += &format!("State: {state} [{}0] {}\n", if holds { "" } else { "!" }, state + 1);
        state += 1;
    }
    format!("{text}State: {state} [!0] {state} --END--")
}

/// Six times, two `!a` and five `a`.
fn nested_chain() -> String {
    chain((0..42).map(|step| step % 7 >= 2))
}

#[test]
fn a_prefix_is_all_stem() {
    let mut answer = run(&format!("{PREFIX} --json")).says(0, "").json();
    answer.as_object_mut().unwrap().remove("stats");
    let expected = json!({
        "status": "shortest", "measure": "prefix", "minimize": "total", "lower_bound": 2,
        "length": 2, "stem_length": 2, "cycle_length": 0, "word": "a & b; !a & !b",
        "stem": [{"letter": {"a": true, "b": true}}, {"letter": {"a": false, "b": false}}],
        "cycle": [], "version": 1,
    });
    assert_eq!(answer, expected);
}

#[test]
fn no_format_gives_a_prefix_a_cycle() {
    let printed =
        |format: &str| run(&format!("{PREFIX} --format {format}")).says(0, "").out.clone();
    assert!(printed("text").starts_with("shortest: prefix of length 2\n"));
    assert!(!printed("text").contains("for ever") && !printed("html").contains("for ever"));
    assert_eq!(printed("word"), "a & b; !a & !b\n");
    assert!(printed("dot").contains("s0 -> s1") && !printed("dot").contains("s1 -> s"));
    assert!(printed("vcd").contains("#0\n0A\n") && !printed("vcd").contains("1A"));
    // The automaton accepts each continuation, and nothing else.
    run_with("solve - --ltl 'X X G a'", &printed("hoa")).says(0, "length 3");
    run_with("solve - --ltl 'X a'", &printed("hoa")).says(1, "none");
}

#[test]
fn the_last_state_of_a_prefix_has_an_action_only_if_an_atom_may_need_it() {
    let last_action = |spec: &str| {
        let answer =
            run(&format!("solve examples/printer.json --spec '{spec}' --measure prefix --json"))
                .json();
        answer["stem"].as_array().unwrap().last().unwrap()["parts"][0]["action"].clone()
    };
    assert_eq!(last_action("G !alarm"), json!(null));
    assert_eq!(last_action("G !\"@jam\""), "jam");
}

#[test]
fn none_for_prefixes_says_that_a_lasso_may_exist() {
    run("solve --spec 'G F a' --measure prefix").says(1, "A lasso may still exist");
}

#[test]
fn an_aiger_witness_of_a_prefix_names_a_bad_state() {
    let witness = run_with("solve - --format aiger", COPY).out;
    assert!(["1\nb0\n0\n1\n0\n.\n", "1\nb0\n0\n1\n1\n.\n"].contains(&&*witness), "{witness}");
    let safe = COPY.replace("4 2\n", "4 0\n");
    run_with("solve - --format aiger", &safe).says(1, "0\nb0\n.\n");
    run_with("solve -", &safe).says(1, "reaches a bad state");
}

#[test]
fn the_step_from_which_a_violation_is_certain_is_marked() {
    let query = "solve examples/printer.json --spec 'G !alarm'";
    run(query).says(0, "3 ✗").says(0, "The violation is certain from step 3,");
    run(&format!("{query} --format html")).says(0, "<td>3 <b title=");
    assert_eq!(run(&format!("{query} --json")).json()["certain_from"], 3);
    assert!(!run("solve examples/printer.json --spec 'G F !waiting'").out.contains('✗'));
}

#[test]
fn the_table_and_the_page_nest_repeats() {
    let text = run_with(NESTED, &nested_chain());
    text.says(0, "word: (!a; !a; a^5)^6; cycle{!a}").says(0, "┌ 6×").says(0, "2-6   └      ─ 5×");
    run_with(&format!("{NESTED} --format html"), &nested_chain())
        .says(0, "rowspan=\"3\">6×")
        .says(0, "rowspan=\"1\">5×");
    run_with(&format!("{NESTED} --full"), &nested_chain()).says(0, "\n   41 ");
    let answer = run_with(&format!("{NESTED} --json"), &nested_chain()).json();
    assert_eq!(
        json!([answer["size"], answer["lower_bound"], answer["length"]]),
        json!([10, 10, 43])
    );
}

#[test]
fn a_lasso_too_long_to_list_is_only_described() {
    // Two rings whose lengths have no common factor are back together after their product.
    let scratch = Scratch::new();
    let ring = |length: usize| {
        let states: String =
            (0..length).map(|at| format!("State: {at} [0] {}\n", (at + 1) % length)).collect();
        let text =
            format!("HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 0 t --BODY--\n{states}--END--");
        format!("--system {}", scratch.write(&length.to_string(), &text))
    };
    let query = format!("solve {} {} --minimize compressed", ring(317), ring(331));
    let solve = |format: &str| run(&format!("{query} --format {format}"));
    let answer = solve("json").json();
    assert_eq!(json!([answer["size"], answer["length"]]), json!([18, 317 * 331]));
    assert_eq!(json!([answer["word"], answer["stem"], answer["cycle"]]), json!([null, null, null]));
    solve("text").says(0, "word: cycle{a^104927}").says(0, "0-104926  ─ 104927×  a\n");
    solve("vcd").says(2, "lists every step");
}

#[test]
fn commands_say_what_they_cannot_take() {
    let folder = Scratch::new().path("proof");
    for command in ["tighten", "approximate"] {
        run(&format!("{command} --spec 'G a' --measure prefix")).says(2, "prefix");
    }
    for command in
        ["tighten", "approximate", "encode --bound 2", &format!("solve --certificate {folder}")]
    {
        run(&format!("{command} --ltl 'G a' --minimize compressed"))
            .says(2, "--minimize compressed");
    }
}

#[test]
fn no_line_of_a_batch_runs_a_specification() {
    let own_file = run_with("audit --batch -", "examples/Lock.tla --length 3\n");
    let own_formula =
        run_with("audit examples/Lock.tla --batch -", "--spec 'G owner' --length 3\n");
    for ran in [own_file, own_formula] {
        assert!(ran.says(2, "").lines()[0]["error"].as_str().unwrap().contains("command line"));
    }
}
