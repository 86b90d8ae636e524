//! Bad models are refused with a place, and valid ones that come close are not.

use crate::helpers::{assert_lengths, assert_refused, file, main_module};

const VARIABLES: &str = "VAR b : boolean; n : 0..3; m : 0..3; e : {on, off}; w : word[2]; \
                         row : array 0..2 of boolean; IVAR i : boolean; FROZENVAR f : boolean;";

/// Checks that each text, which stands on line 3 after [`VARIABLES`], is refused there.
#[track_caller]
fn assert_all_refused(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let request = || main_module(&format!("{VARIABLES} INVARSPEC TRUE\n{text}"));
        assert_refused(request(), expected);
        assert_refused(request(), "model.smv:3:");
    }
}

#[test]
fn syntax_errors() {
    assert_all_refused(&[
        ("VAR x : boolean", "expected `;`, but found the end"),
        ("VAR X : boolean;", "found the reserved word `X`"),
        ("INIT n = 1.5", "real numbers"),
        ("INIT w = 0ub2_111", "does not fit its 2 bits"),
        ("INIT w = 0ub2_2", "digits of base 2"),
        ("INIT w = 0d_1", "needs a width"),
        ("INIT n == 1", "expected an expression, but found `=`"),
        ("INIT max(n) = 1", "`max` takes 2 arguments, not 1"),
        ("LTLSPEC F [3, 1] b", "a number of steps from 3 up"),
        ("/-- open", "no closing `--/`"),
        ("#define N 3", "no preprocessor is run"),
        ("VAR x : integer;", "the type integer is infinite"),
        ("VAR x : array 0..1 of main;", "an array cannot hold instances"),
    ]);
}

#[test]
fn type_errors_name_the_types() {
    assert_all_refused(&[
        ("INIT n", "expected boolean, but found 0..3"),
        ("INIT b & n", "but found boolean and 0..3"),
        ("INIT b = n", "the types boolean and 0..3 do not go together"),
        ("INIT n + b = 1", "the types boolean and 0..3 do not go together"),
        ("INIT e = 1", "{off, on} cannot be compared with 1..1"),
        ("INIT e < on", "but found {off, on} and {on}"),
        ("INIT w = 1", "unsigned word[2] cannot be compared with 1..1"),
        ("INIT w + 0ud3_1 = w", "unsigned word[2] and unsigned word[3]"),
        ("INIT w < signed(w)", "unsigned word[2] and signed word[2]"),
        ("INIT w[2:0] = w", "has no bits 2 down to 0"),
        ("INIT n = {1, 2}", "found a set"),
        ("INIT row", "found an array"),
        ("INIT n[0]", "expected an array before the index, but found 0..3"),
        ("INIT (b ? on : w) = on", "do not go together"),
        ("ASSIGN next(b) := n;", "`b` has the type boolean, but is assigned one of type 0..3"),
        ("ASSIGN next(n) := b;", "type 0..3 is assigned a value of type boolean"),
        ("ASSIGN next(e) := n;", "`e` has the type {off, on}, but is assigned one of type 0..3"),
        ("VAR x : 0..n;", "expected a constant, but `n` is a variable"),
        ("VAR x : 3..1;", "the range 3..1 is empty"),
        ("DEFINE d := [[1, 2], [3]];", "arrays of one size"),
    ]);
}

#[test]
fn errors_in_names_and_modules() {
    assert_all_refused(&[
        ("INIT roww[0]", "`roww` is not declared; did you mean `row`?"),
        ("INIT n-1 = 0", "an operator needs a space before it"),
        ("DEFINE b := TRUE;", "`b` is declared twice"),
        ("VAR on : boolean; INIT e = on", "`on` is ambiguous"),
        ("VAR x : mian;", "there is no module `mian`; did you mean `main`?"),
        ("VAR x : other(1); MODULE other", "takes 0 parameters, not 1"),
        ("VAR x : other; MODULE other ISA main", "contains itself"),
        ("VAR x : other; INIT x MODULE other", "`x` is an instance, and has no value"),
        ("MODULE main", "the module `main` is declared twice"),
    ]);
    assert_refused(file("MODULE other"), "no module `main`");
}

#[test]
fn errors_in_where_things_stand() {
    assert_all_refused(&[
        ("ASSIGN next(b) := b; next(b) := !b;", "`b` is assigned twice"),
        ("ASSIGN init(b) := TRUE; b := TRUE;", "`b` is assigned twice"),
        ("ASSIGN next(i) := b;", "`i` is an input"),
        ("ASSIGN next(f) := b;", "`f` is frozen"),
        ("DEFINE d := b; ASSIGN d := TRUE;", "`d` is no variable"),
        ("ASSIGN next(row[n]) := b;", "expected a constant"),
        ("ASSIGN next(row[3]) := b;", "the index 3 is out of the range 0..2 of `row`"),
        ("ASSIGN b := i;", "cannot read an input"),
        ("ASSIGN init(b) := next(f);", "cannot use `next`"),
        ("INVAR next(b)", "INVAR cannot use `next`"),
        ("DEFINE d := next(b); TRANS next(d)", "cannot be applied twice"),
        ("TRANS next(i)", "cannot be applied to an input"),
        ("INVARSPEC G b", "a temporal operator can only stand"),
        ("SPEC G b", "an LTL operator cannot stand in CTL"),
    ]);
}

#[test]
fn circular_definitions() {
    assert_all_refused(&[
        ("DEFINE d := !c; c := d;", "circular definition: `d`"),
        ("ASSIGN n := m; m := {n, 0};", "circular definition: `n`"),
        ("ASSIGN init(n) := m; init(m) := n;", "circular definition: `init("),
        ("DEFINE d := next(n); ASSIGN next(n) := next(m); next(m) := d;", "definition: `next("),
        ("VAR x : other(x.given); INIT x.given MODULE other(given)", "definition: `x.given`"),
        ("VAR x : word[sizeof(x)];", "the type of `x` needs itself"),
    ]);
}

#[test]
fn faults_are_errors_even_in_unreachable_states() {
    assert_all_refused(&[
        (
            "ASSIGN next(n) := n + 1;",
            "`n` can be assigned a value out of its range 0..3, as when n = 3",
        ),
        ("INVAR n < 3 ASSIGN next(n) := n + 1;", "out of its range"),
        ("ASSIGN init(n) := {1, 4};", "out of its range"),
        ("ASSIGN next(n) := b ? 1..4 : 0;", "out of its range"),
        ("ASSIGN n := m - 1;", "as when m = 0"),
        ("CONSTANTS broken; ASSIGN next(e) := b ? broken : e;", "out of its range {off, on}"),
        ("ASSIGN next(b) := case n < 2 : b; n > 2 : !b; esac;", "none may be true, as when n = 2"),
        ("TRANS next(n mod m) = 0", "division by zero, as when next(m) = 0"),
        ("JUSTICE w / w = w", "division by zero"),
        ("LTLSPEC G row[n]", "out of the array's range 0..2, as when n = 3"),
        ("INVAR w << n = w", "out of the range 0..2"),
        ("INVARSPEC n / m > 0 | m / n > 0", "division by zero"),
    ]);
}

#[test]
fn a_fault_is_placed_at_the_operation_that_can_fail() {
    let model = format!("{VARIABLES}\nDEFINE safe := m = 0 ? 0 : n / m;\nunsafe := m / n;\n");
    assert_refused(main_module(&format!("{model}INVARSPEC safe + unsafe > 0")), "model.smv:4:13:");
}

#[test]
fn guarded_faults_are_none() {
    let valid = [
        "ASSIGN next(n) := n < 3 ? n + 1 : 0;",
        "ASSIGN next(n) := case n = 0 : 1..3; n > 0 : {n - 1, n}; esac;",
        "VAR k : {1, 2, 4}; ASSIGN next(k) := case k = 4 : 1; k < 3 : 2 * k; esac;",
        "VAR k : 0..2; ASSIGN next(b) := row[k]; next(n) := next(k) + 1;",
        "ASSIGN next(b) := n < 3 & row[n];",
        "ASSIGN next(b) := row[n] | n = 3;",
        "INVAR m != 0 INVAR n / m < 9",
        "ASSIGN init(m) := 1; INIT n / m < 9",
        "TRANS next(m) > 0 TRANS next(n / m) < 9",
        "ASSIGN row[1] := row[n mod 2 * 0]; row[2] := row[n mod 2];",
    ];
    for text in valid {
        assert_lengths(&format!("{VARIABLES} {text} INVARSPEC FALSE"), &[1]);
    }
    assert_lengths(&format!("{VARIABLES} LTLSPEC m != 0 & n / m > 0 & F b"), &[1]);
    assert_lengths(&format!("{VARIABLES} LTLSPEC G (m != 0 -> n / m <= n)"), &[0]);
}
