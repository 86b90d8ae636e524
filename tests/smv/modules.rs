//! Instances, parameters and names.

use crate::helpers::{assert_always, assert_lengths};

#[test]
fn parameters_pass_by_reference_and_keep_their_scope() {
    assert_lengths(
        "VAR b : boolean; m : setter(b, k); DEFINE k := 1; INVARSPEC b & m.seen = 1 \
         MODULE setter(target, given) ASSIGN target := TRUE; DEFINE k := 2; seen := given;",
        &[0],
    );
}

#[test]
fn parameters_may_be_instances_arrays_and_self() {
    assert_lengths(
        "VAR first : reader(second, row, self); second : source; row : array 0..1 of boolean; \
         DEFINE k := 1; ASSIGN row[0] := FALSE; INVARSPEC row[1] = second.out & first.sum = 2 \
         MODULE source VAR out : boolean; \
         MODULE reader(from, cells, owner) ASSIGN cells[owner.k] := from.out; \
         DEFINE sum := owner.k + toint(!cells[0]);",
        &[0],
    );
}

#[test]
fn a_module_may_define_and_assign_the_names_of_another() {
    assert_lengths(
        "VAR a : cell(b, TRUE); b : cell(a, FALSE); INVARSPEC b.ack & !a.ack INVARSPEC b.token = a.ack \
         MODULE cell(left, starts) VAR token : boolean; DEFINE left.ack := starts; \
         ASSIGN init(left.token) := !starts; next(left.token) := token;",
        &[0, 2],
    );
}

#[test]
fn types_may_use_parameters_and_later_definitions() {
    assert_lengths(
        "VAR m : sized(size + 1); DEFINE size := 2; \
         INVARSPEC m.n != 5 INVARSPEC m.n in -3..5 & sizeof(m.wider) = 4 & (m.row[3] | TRUE) \
         MODULE sized(k) VAR wider : word[sizeof(w) + 1]; w : word[k]; n : -k .. max(k, 2 * k - 1); \
         row : array 1..k of boolean;",
        &[1, 0],
    );
    assert_always("VAR one : 3..3; n : 0..one;", &["n <= one"]);
}

#[test]
fn isa_includes_a_module_in_place() {
    assert_lengths(
        "ISA common ASSIGN next(b) := !b; INVARSPEC !b \
         MODULE common VAR b : boolean; ASSIGN init(b) := FALSE;",
        &[2],
    );
}

#[test]
fn instances_may_have_indices_and_the_names_of_functions() {
    assert_lengths(
        "VAR unit[0] : max(1); unit[1] : max(2); DEFINE k := 1; INVARSPEC unit[k].out = 2 \
         MODULE max(given) DEFINE out := given;",
        &[0],
    );
}

#[test]
fn what_is_never_used_is_never_an_error() {
    assert_lengths(
        "VAR m : ignores(missing); DEFINE unused := 1 / 0; INVARSPEC FALSE \
         MODULE ignores(given) MODULE spare VAR x : absent;",
        &[1],
    );
}
