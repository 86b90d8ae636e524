//! The properties of a file: their logics, their order, and choosing one.

use minlasso::Measure;

use crate::helpers::{COUNTER, assert_lengths, assert_refused, lengths, main_module, warnings};

/// Checks whether each formula holds of the counter, whose one lasso has four steps.
#[track_caller]
fn assert_verdicts(keyword: &str, holding: &[&str], failing: &[&str]) {
    for (formulas, expected) in [(holding, 0), (failing, 4)] {
        for formula in formulas {
            assert_lengths(&format!("{COUNTER}{keyword} {formula}"), &[expected]);
        }
    }
}

#[test]
fn ltl_has_future_and_past_operators() {
    assert_verdicts(
        "LTLSPEC",
        &[
            "n < 2 U n = 2",
            "n = 2 V n < 3",
            "G (n = 2 -> Y n = 1 & O n = 0 & (n > 0 S n = 0))",
            "Z FALSE & H n = 0 & X (n = 1 T n > 0)",
            "G (n < 3 -> next(n) > n)",
            "X n = 1 & n = 0",
        ],
        &[
            "n = 0 U n = 2",
            "n = 3 V n < 3",
            "Y TRUE",
            "X H n = 1",
            "n = 0 U FALSE U n = 2",
            "!F n = 3",
        ],
    );
}

#[test]
fn bounded_operators_include_both_ends() {
    assert_verdicts(
        "LTLSPEC",
        &[
            "F [2, 3] n = 2 & F [2, 3] n = 3 & G [1, 3] n > 0 & F [0, 0] n = 0",
            "H [1, 2] FALSE & X X X (O [1, 2] n = 1 & H [1, 2] n in 1..2)",
            "n < 2 U [1, 2] n = 2",
            "X X (n > 0 S [1, 2] n = 0)",
            "F [5, +oo) n = 0",
        ],
        &[
            "F [2, 3] n < 2",
            "G [1, 4] n > 0",
            "O [1, 2] TRUE",
            "n = 1 U [1, 2] n = 2",
            "X X X O [1, 2] n = 0",
        ],
    );
}

#[test]
fn ctl_is_checked_where_it_means_the_same_in_ltl() {
    assert_verdicts(
        "SPEC",
        &[
            "AG AF n = 0 & AG (n = 1 -> AX AX n = 3)",
            "A [n < 2 U n = 2]",
            "!EF n > 3 & !EG n < 3 & !E [n = 0 U n = 2]",
            "ABF 1..2 n = 2 & ABG 1..3 n > 0 & A [n < 2 BU 1..2 n = 2]",
            "EF n > 3 -> n = 1",
        ],
        &[
            "AG n < 3",
            "AF n > 3",
            "n = 1",
            "!EX n = 1",
            "AG (n = 1 -> AF n > 3)",
            "A [FALSE BU 1..1 n = 1]",
        ],
    );
}

#[test]
fn other_ctl_is_skipped_by_name() {
    let branching = [
        "EF n = 1",
        "AG EF n = 0",
        "AF AG n = 0",
        "AF AX n = 0",
        "AG n = 0 | AG n = 1",
        "!AG n = 0",
        "AF n = 0 -> AF n = 1",
        "n = 0 <-> AG n = 0",
        "A [n = 0 U AG n = 1]",
        "!EG EF n = 0",
    ];
    for formula in branching {
        let request = || main_module(&format!("{COUNTER}SPEC {formula}\nINVARSPEC n < 1"));
        assert_eq!(lengths(request()), [Some(2)]);
        let expected = format!("property 0 (`{formula}`, the CTLSPEC on line 3) is skipped");
        assert!(warnings(request()).contains(&expected), "{}", warnings(request()));
        assert_refused(request().property("0"), "no shape that means the same in LTL");
    }
}

#[test]
fn psl_and_compute_are_skipped_and_have_no_number() {
    let request = || {
        main_module(&format!(
            "{COUNTER}PSLSPEC NAME burst := always {{n = 0; n = 1}}[*2] |-> next! n = 2;\n\
             COMPUTE MIN [n = 0, n = 3]\nINVARSPEC n < 2"
        ))
    };
    assert_eq!(lengths(request().property("0")), [Some(3)]);
    assert!(warnings(request()).contains("the PSLSPEC on line 3 (`burst`) is skipped"));
    assert!(warnings(request()).contains("the COMPUTE on line 4 is skipped"));
    assert_refused(request().property("burst"), "PSLSPEC and COMPUTE are not checked");
}

#[test]
fn those_of_main_come_first_and_then_those_of_each_instance() {
    let request = || {
        main_module(&format!(
            "{COUNTER}VAR a : below(n, 1); b : below(n, 2); INVARSPEC NAME own := n < 3 \
             LTLSPEC G value < 9 IN b MODULE below(value, limit) INVARSPEC NAME low := value < limit"
        ))
    };
    assert_eq!(lengths(request()), [Some(4), None, Some(2), Some(3)]);
    for (name, length) in [("own", 4), ("2", 2), ("b.low", 3)] {
        assert_eq!(lengths(request().property(name)), [Some(length)]);
    }
    assert_refused(request().property("4"), "it has 4, numbered from 0");
    assert_refused(request().property("b.lwo"), "did you mean `b.low`");
    assert_refused(request().bad("0"), "choose its property with --property");
    assert_refused(main_module(COUNTER), "has no property to check");
}

#[test]
fn an_invariant_of_steps_ends_with_the_state_after_the_step() {
    assert_lengths(
        &format!("{COUNTER}IVAR i : boolean; INVARSPEC next(n) != 2 INVARSPEC !(i & n = 0)"),
        &[3, 2],
    );
    assert_lengths(
        &format!(
            "{COUNTER}IVAR i : boolean; TRANS !i INVAR n < 2 INVARSPEC !i INVARSPEC next(n) < 2"
        ),
        &[0, 0],
    );
}

#[test]
fn the_user_may_choose_the_measure() {
    let request = || main_module(&format!("{COUNTER}INVARSPEC n < 1 LTLSPEC G n < 2"));
    assert_eq!(lengths(request().measure(Measure::Lasso)), [Some(4), Some(4)]);
    assert_eq!(lengths(request().measure(Measure::Prefix)), [Some(2), Some(3)]);
}

#[test]
fn a_prefix_reads_only_inputs_and_next_values_that_a_step_allows() {
    let request = main_module(&format!(
        "{COUNTER}IVAR i : boolean; TRANS i -> n = 1 INVAR n < 3 \
         LTLSPEC G !i LTLSPEC G next(n) < 3 LTLSPEC G n < 2"
    ));
    assert_eq!(lengths(request.measure(Measure::Prefix)), [Some(2), None, Some(3)]);
}
