//! Models that are long or deep are read, and those past a limit are refused.

use std::fmt::Write;

use crate::helpers::{assert_lengths, assert_refused, main_module};

/// The lines for the numbers from 0 up to `count`.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    let mut text = String::new();
    for number in 0..count {
        writeln!(text, "{}", line(number)).unwrap();
    }
    text
}

/// Each way to nest a condition so many times.
fn nestings(depth: usize) -> Vec<String> {
    let shapes = [
        ("(", ")"),
        ("!", ""),
        ("b -> ", ""),
        ("case b : ", "; TRUE : b; esac"),
        ("bool(", ")"),
        ("b | b & b = b in {", "}"),
        ("b ? ", " : b"),
    ];
    let nest = |(before, after): (&str, &str)| before.repeat(depth) + "b" + &after.repeat(depth);
    shapes.map(nest).into()
}

#[test]
fn nesting_is_read_up_to_its_limit() {
    for condition in nestings(9_990) {
        assert_lengths(&format!("VAR b : boolean; INIT b INIT {condition} INVARSPEC !b"), &[1]);
    }
    for condition in nestings(100_000) {
        let request = main_module(&format!("VAR b : boolean; INIT {condition}"));
        assert_refused(request, "nests more than 10000 deep");
    }
    for formula in ["X ".repeat(100_000) + "b", "b U ".repeat(100_000) + "b"] {
        assert_refused(main_module(&format!("LTLSPEC {formula}")), "nests more than 10000 deep");
    }
    assert_refused(main_module(&format!("INIT w{}", "[0:0]".repeat(100_000))), "nests more");
}

#[test]
fn long_lists_are_no_nesting() {
    let conjunction = "b & ".repeat(50_000);
    let choices = "!b ? b : ".repeat(50_000);
    assert_lengths(&format!("VAR b : boolean; INVAR {conjunction} b INVARSPEC {choices} b"), &[0]);
}

#[test]
fn a_chain_of_definitions_may_be_long_in_either_order() {
    let chain = lines(30_001, |at| format!("d{at} := !d{};", at + 1));
    let model = format!("VAR b : boolean; DEFINE {chain} d30001 := b; INVARSPEC d0 != b");
    assert_lengths(&model, &[0]);
}

#[test]
fn shared_definitions_are_evaluated_once() {
    let sets = lines(200, |at| format!("s{} := s{at} union s{at};", at + 1));
    let choices = lines(200, |at| format!("c{} := b ? c{at} : c{at};", at + 1));
    assert_lengths(
        &format!(
            "VAR b : boolean; n : 0..3; DEFINE s0 := {{1, 2}}; c0 := s200; {sets} {choices} \
             ASSIGN init(n) := 0; next(n) := c200; INVARSPEC n < 2 INVARSPEC n < 3"
        ),
        &[2, 0],
    );
}

#[test]
fn sizes_past_a_limit_are_refused() {
    let doubling = lines(40, |at| format!("MODULE m{at} VAR a : m{0}; b : m{0};", at + 1));
    let chain = lines(2000, |at| format!("MODULE m{at} VAR a : m{};", at + 1));
    let arrays = lines(40, |at| format!("a{} := [a{at}, a{at}];", at + 1));
    let squares = lines(40, |at| format!("n{} := n{at} * n{at};", at + 1));
    let cases = [
        (format!("VAR a : m0; {doubling} MODULE m40"), "more than 1000000 instances"),
        (format!("VAR a : m0; {chain} MODULE m2000"), "instances nest more than 1000 deep"),
        (format!("DEFINE top := a40; a0 := 1; {arrays}"), "more than 1048576 elements"),
        (format!("DEFINE n0 := 3; {squares}"), "more than 65536 bits"),
        ("VAR a : array 0..99999 of word[64];".into(), "more than 1048576 bits"),
        ("VAR w : word[65537];".into(), "from 1 to 65536 bits"),
        ("INIT 0ud999999999999_1".into(), "from 1 to 65536 bits"),
        ("VAR a : array 0..1024 of array 0..1024 of boolean;".into(), "more than 1048576 elements"),
        ("VAR a : array word[32] of word[8];".into(), "the limit of 1048576 bits"),
        (format!("VAR a : {} boolean;", "array 0..0 of ".repeat(100)), "more than 64 dimensions"),
        ("LTLSPEC F [0, 4000000000] TRUE".into(), "add up to more than 100000"),
    ];
    for (model, expected) in cases {
        assert_refused(main_module(&model), expected);
    }
}

#[test]
fn a_wide_range_costs_only_its_bits() {
    assert_lengths(
        "VAR n : -2000000000..2000000000; ASSIGN init(n) := 0; next(n) := 5..2000000000; \
         INVARSPEC n != 1234567890",
        &[2],
    );
}
