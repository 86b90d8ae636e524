//! Assignments, constraints, fairness and processes, and what a lasso closes on.

use minlasso::{Format, Options};

use crate::helpers::{COUNTER, assert_lengths, main_module};

#[test]
fn a_variable_without_assignments_takes_all_values_of_its_type_and_no_other() {
    assert_lengths(
        "VAR n : 3..7; e : {a, b, c}; IVAR i : -1..1; \
         INVARSPEC n != 7 INVARSPEC n in 3..7 & e in {a, b, c} LTLSPEC G (i < 2 & X i > -2)",
        &[1, 0, 0],
    );
}

#[test]
fn every_member_of_a_set_can_be_chosen_and_nothing_else() {
    let model = "VAR n : 0..9; b : boolean; ASSIGN init(b) := FALSE; next(b) := TRUE; \
                 init(n) := {0, 1}; next(n) := (b ? 5..7 : {2, 3}) union (n = 0 ? 4 : {n, 2});";
    let properties: String = (0..=9).map(|value| format!(" INVARSPEC n != {value}")).collect();
    assert_lengths(&format!("{model}{properties}"), &[1, 1, 2, 2, 2, 3, 3, 3, 0, 0]);
}

#[test]
fn the_lasso_closes_on_the_state_and_not_on_inputs_or_choices() {
    assert_lengths("IVAR i : boolean; LTLSPEC i LTLSPEC X i LTLSPEC F G i | F G !i", &[1, 1, 2]);
    assert_lengths("VAR b : boolean; ASSIGN init(b) := TRUE; LTLSPEC FALSE LTLSPEC G b", &[1, 2]);
    assert_lengths(&format!("{COUNTER} VAR unrelated : boolean; LTLSPEC unrelated"), &[4]);
}

#[test]
fn a_plain_assignment_holds_in_every_state() {
    assert_lengths(
        &format!(
            "{COUNTER} VAR twice : 0..6; near : 0..4; ASSIGN twice := 2 * n; near := {{n, n + 1}}; \
             INVARSPEC twice < 6 INVARSPEC near - n in 0..1 INVARSPEC near < 4 \
             LTLSPEC G next(twice) = 2 * next(n)"
        ),
        &[4, 0, 4, 0],
    );
}

#[test]
fn whole_arrays_are_assigned() {
    assert_lengths(
        "VAR a : array 0..1 of 0..3; b : array 0..1 of 0..3; DEFINE start := [1, 2]; \
         ASSIGN init(a) := start; init(b[0]) := 0; init(b[1]) := 3; next(a) := b; next(b) := a; \
         INVARSPEC a[1] != 3 INVARSPEC a[0] < 2 LTLSPEC FALSE",
        &[2, 0, 2],
    );
}

#[test]
fn next_takes_whole_expressions_and_assignments_may_read_it() {
    assert_lengths(
        &format!(
            "{COUNTER} VAR copy : 0..3; rest : 0..3; DEFINE sum := n + rest; \
             ASSIGN init(copy) := n; next(copy) := next(n); INIT sum = 3 TRANS next(sum) = sum \
             INVARSPEC copy = n INVARSPEC rest = 3 - n INVARSPEC rest > 0"
        ),
        &[0, 0, 4],
    );
}

#[test]
fn a_frozen_variable_keeps_its_value() {
    assert_lengths(
        "FROZENVAR size : 2..3; VAR n : 0..3; ASSIGN init(n) := 0; next(n) := (n + 1) mod size; \
         LTLSPEC G (size = 2 -> X size = 2) LTLSPEC size = 3 LTLSPEC size = 2",
        &[0, 2, 3],
    );
}

#[test]
fn only_an_invariant_sees_a_dead_end() {
    assert_lengths(
        "VAR n : 0..3; INIT n = 0 TRANS next(n) = n + 1 INVARSPEC n < 3 LTLSPEC G n < 3",
        &[4, 0],
    );
    assert_lengths(&format!("{COUNTER} INVAR n < 2 INVARSPEC n < 1 INVARSPEC n < 2"), &[2, 0]);
}

#[test]
fn justice_and_compassion_restrict_the_cycle() {
    let free = "VAR n : 0..3; INIT n = 0";
    assert_lengths(&format!("{free} JUSTICE n = 1 FAIRNESS n = 2; LTLSPEC FALSE"), &[3]);
    assert_lengths(&format!("{free} JUSTICE FALSE INVARSPEC n = 0 LTLSPEC FALSE"), &[2, 0]);
    assert_lengths(
        &format!(
            "{free} COMPASSION (n = 0, n = 1) COMPASSION (n = 1, n = 2) \
             LTLSPEC FALSE LTLSPEC F G n != 0 LTLSPEC G F n = 0 -> G F n = 2"
        ),
        &[2, 3, 0],
    );
}

const TOGGLES: &str = "VAR p : process toggle; q : process toggle;";
const TOGGLE: &str = "MODULE toggle VAR on : boolean; ASSIGN init(on) := FALSE; next(on) := !on;";

#[test]
fn one_process_runs_at_a_time_and_main_is_one() {
    assert_lengths(
        &format!(
            "{TOGGLES} INVARSPEC !(p.on & q.on) LTLSPEC F (p.on | q.on) \
             LTLSPEC G count(running, p.running, q.running) = 1 \
             LTLSPEC G (_process_selector_ = q <-> next(q.on) != q.on) {TOGGLE}"
        ),
        &[3, 1, 0, 0],
    );
}

#[test]
fn the_process_that_ran_need_not_repeat() {
    assert_lengths(&format!("{TOGGLES} LTLSPEC FALSE {TOGGLE} FAIRNESS running"), &[4]);
}

#[test]
fn processes_share_variables_and_leave_unassigned_ones_free() {
    assert_lengths(
        "VAR n : 0..9; free : boolean; a : process add(n, 2); b : process add(n, 3); \
         ASSIGN init(n) := 0; init(free) := FALSE; \
         INVARSPEC n != 7 INVARSPEC n != 1 INVARSPEC !free \
         MODULE add(sum, step) VAR inner : store(sum, sum + step); \
         MODULE store(target, value) ASSIGN next(target) := value < 10 ? value : target;",
        &[4, 0, 2],
    );
}

#[test]
fn next_values_may_form_a_circle_across_processes() {
    assert_lengths(
        "VAR x : boolean; y : boolean; p : process copy(x, y); q : process copy(y, x); \
         INIT x & !y INVARSPEC x | y INVARSPEC x | !y \
         MODULE copy(to, from) ASSIGN next(to) := next(from);",
        &[2, 0],
    );
}

#[test]
fn a_trace_has_the_names_and_values_of_the_model() {
    let request = main_module(
        "VAR p : process cell; row : array 1..1 of {idle, 7}; ASSIGN row[1] := idle; \
         INVARSPEC p.n < 0 MODULE cell VAR n : -2..0; ASSIGN init(n) := -1; next(n) := {-2, 0};",
    );
    let answer = request.query().unwrap().solve(&Options::new()).unwrap();
    let json: serde_json::Value =
        serde_json::from_str(&answer.render(Format::Json).unwrap()).unwrap();
    let expected = serde_json::json!({"_process_selector_": "p", "row[1]": "idle", "p.n": -1});
    assert_eq!(json["stem"][0]["parts"][0]["values"], expected);
    assert_eq!(json["stem"][1]["parts"][0]["values"]["p.n"], 0);
}
