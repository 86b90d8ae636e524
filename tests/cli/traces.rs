//! Traces in the user's names and values.

use serde_json::{Value, json};

use crate::{Ran, Scratch, run, run_with};

/// A counter of two bits in AIGER, with a latch that stays 0.
const COUNTER: &str =
    "aag 6 0 3 0 3\n2 3\n4 12\n6 6\n8 2 4\n10 3 5\n12 9 11\nl0 cnt[0]\nl1 cnt[1]\nl2 idle\n";

/// A counter in BTOR2 that adds its input, and is bad at 6.
const ADDER: &str = "1 sort bitvec 1\n2 sort bitvec 3\n3 sort bitvec 2\n4 zero 2\n5 state 2 sum\n\
    6 init 2 5 4\n7 input 3 step\n8 uext 2 7 1\n9 add 2 5 8\n10 next 2 5 9\n11 constd 2 6\n\
    12 eq 1 5 11\n13 bad 12 six\n";

/// Solves a machine that goes round states with these values.
fn ring(values: &[Value], options: &str) -> Ran {
    let name = |index: usize| format!("s{}", index % values.len());
    let places = 0..values.len();
    let states: Value =
        places.clone().map(|at| json!({"name": name(at), "values": values[at]})).collect();
    let edges: Value =
        places.map(|at| json!({"from": name(at), "to": name(at + 1), "action": "tick"})).collect();
    let machine = json!({"version": 1, "states": states, "initial": ["s0"], "edges": edges});
    run_with(&format!("solve - {options}"), &machine.to_string())
}

/// Two states, between which one entry of `pc`, the queue and `turn` change.
fn two_states() -> [Value; 2] {
    [
        json!({"mode": "on", "pc": {"a": "idle", "b": "idle"}, "queue": [], "turn": 1}),
        json!({"mode": "on", "pc": {"a": "idle", "b": "cs"}, "queue": [{"ok": true}], "turn": 2}),
    ]
}

#[test]
fn a_change_is_the_entry_that_changed_and_json_stays_json() {
    ring(&two_states(), "")
        .says(0, "  pc.b = \"cs\", queue = [{\"ok\": true}], turn = 2\n")
        .says(0, "\nconstant: mode = \"on\", pc.a = \"idle\"\n");
}

#[test]
fn the_signals_of_the_property_come_first_and_are_never_folded() {
    ring(&two_states(), "--spec 'G (\"turn = 1\" & \"mode = on\")'")
        .says(0, "  mode = \"on\", turn = 1, pc.b = \"idle\", queue = []\n");
}

#[test]
fn show_picks_variables_and_entries() {
    ring(&two_states(), "--show pc.a --show 't*'").says(0, "  pc.a = \"idle\", turn = 1\n");
    let answer = ring(&two_states(), "--show turn --json").json();
    assert_eq!(answer["cycle"][1]["parts"][0]["data"], json!({"turn": 2}));
    ring(&two_states(), "--show trun").says(0, "matches no variable; did you mean `turn`?");
}

#[test]
fn json_has_typed_values_beside_the_released_text() {
    let answer = ring(&[json!({"x": {"empty": {}, "list": [1, "a\"b"]}})], "--json").json();
    let part = &answer["cycle"][0]["parts"][0];
    assert_eq!(part["data"], json!({"x": {"empty": {}, "list": [1, "a\"b"]}}));
    assert_eq!(part["values"], json!({"x": r#"("empty" :> () @@ "list" :> <<1, "a\"b">>)"#}));
}

#[test]
fn a_long_set_shows_what_it_gains_and_loses() {
    let state = |id: u8, last: &str| {
        format!(
            "{id} [label=\"/\\\\ pc = (a :> {id} @@ b :> 0)\\n/\\\\ sent = \
             {{first_message, second_message, {last}}}\"{}]\n",
            if id == 1 { ",style = filled" } else { "" }
        )
    };
    let dump = format!(
        "strict digraph DiskGraph {{\nnodesep=0.35;\nsubgraph cluster_graph {{\ncolor=\"white\";\n{}\
         1 -> 2 [label=\"Send\"];\n{}}}\n}}",
        state(1, "request"),
        state(2, "reply")
    );
    run_with("solve - --spec 'G \"pc[a] = 1\"'", &dump)
        .says(0, "  pc[a] = 2, sent gains {reply} and loses {request}\n");
}

#[test]
fn a_bus_is_a_number_and_saved_answers_keep_its_bits() {
    run_with("solve - --ltl true", COUNTER)
        .says(0, "  2     cnt = 2\n")
        .says(0, "constant: !idle\n");
    run_with("solve - --ltl true --show 'cnt[1]'", COUNTER).says(0, "  2-3   cnt[1]\n");
    run_with("solve - --ltl true --format vcd", COUNTER)
        .says(0, "$var wire 2 B cnt $end")
        .says(0, "#2\nb10 B\n");
    let saved = run_with("solve - --ltl true --json", COUNTER);
    let part = &saved.json()["cycle"][2]["parts"][0];
    assert_eq!(part["values"], json!({"cnt[0]": false, "cnt[1]": true, "idle": false}));
    assert_eq!(part["data"], json!({"cnt": 2, "idle": false}));
    let scratch = Scratch::new();
    run_with(
        &format!("audit - --ltl true --witness {}", scratch.write("answer", &saved.out)),
        COUNTER,
    )
    .says(0, "verdict shortest");
}

#[test]
fn the_first_row_of_a_large_circuit_leaves_out_its_zeros() {
    let latches: String =
        (1..=20).map(|latch| format!("{0} {1}\n", 2 * latch, 2 * latch + 1)).collect();
    run_with("solve - --ltl 'F l7'", &format!("aag 20 0 20 0 0\n{latches}"))
        .says(0, " 0     !l7, (all other bits that change start at 0)\n")
        .says(0, " 1 ✗   l7, l0, l1,");
}

#[test]
fn many_constants_are_counted() {
    let values: Value = (0..100).map(|number| (format!("x{number}"), json!(0))).collect();
    let folded = ring(std::slice::from_ref(&values), "");
    assert!(folded.says(0, "others (see --full or --show)").out.lines().count() < 12);
    ring(&[values], "--full").says(0, "x99 = 0");
}

#[test]
fn the_page_has_the_query_the_actions_and_a_row_for_each_entry() {
    ring(&two_states(), "--format html --weak-fair tick")
        .says(0, "<dt>weak fairness</dt><dd><code>tick</code></dd>")
        .says(0, ">tick</text>")
        .says(0, "<tr><th><span>pc.b</span></th>");
}

#[test]
fn dot_wraps_a_long_lasso() {
    let values: Vec<_> = (0..37).map(|count| json!({"count": count})).collect();
    let dot = ring(&values, "--format dot").out;
    assert_eq!(dot.matches("rank=same").count(), 7);
    assert!(dot.contains("s36 -> s0 [") && !dot.contains("rankdir"));
}

#[test]
fn a_trace_is_printed_as_tlc_does_and_read_back() {
    let query = "examples/Lock.dot --spec 'G F \"pc[1] = cs\"' --weak-fair 'Ask|Enter|Leave'";
    let ran = run(&format!("solve {query} --format tlc"));
    ran.says(0, "State 1: <Initial predicate>\n/\\ owner = 0\n/\\ pc = <<\"idle\", \"idle\">>\n\n")
        .says(0, "State 3: <Enter>\n/\\ owner = 2\n")
        .says(0, "Back to state 1: <Leave>\n");
    let scratch = Scratch::new();
    run(&format!("audit {query} --witness {}", scratch.write("trace", &ran.out)))
        .says(0, "verdict shortest");
    run("solve examples/Lock.dot --spec 'G F \"pc[1] = cs\"' --format tlc")
        .says(0, "\nState 2: Stuttering\n");
}

#[test]
fn a_word_level_trace_has_no_helper_bits() {
    run_with("solve -", ADDER).says(0, "sum = 3").says(0, "prefix of length 3");
    let answer = run_with("solve - --json", ADDER).json();
    assert_eq!(answer["stem"][1]["parts"][0]["values"], json!({"sum": 3, "step": 3}));
    run_with("solve - --format btor2", ADDER)
        .says(0, "sat\nb0\n#0\n@0\n0 11 step@0\n@1\n0 11 step@1\n@2\n");
    run_with("solve - --format vcd", ADDER).says(0, " sum $end").says(0, "b110 ");
    run_with("solve - --format aiger", ADDER).says(2, "from an AIGER file");
}
