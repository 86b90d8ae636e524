//! HOA, BA, never claims and LBTT.

use std::io::Write;

use itertools::Itertools;
use minlasso::{Input, Measure, Options, Request};

use crate::{answer, assert_refused, example, file, length, word};

fn hoa(header: &str, body: &str) -> Request {
    file(format!("HOA: v1\nAP: 2 \"a\" \"b\"\n{header}\n--BODY--\n{body}\n--END--\n"))
}

#[test]
fn implicit_labels_count_from_the_lowest_proposition() {
    assert_eq!(word(hoa("Start: 0 Acceptance: 1 Inf(0)", "State: 0 0 0 {0} 0 0")), "cycle{a & !b}");
}

#[test]
fn labels_and_marks_on_a_state_go_to_its_edges() {
    assert_eq!(
        word(hoa(
            "Start: 0 Acceptance: 1 Inf(0)",
            "State: [0&1] 0 1 State: [!0&1] 1 \"last\" {0} 1"
        )),
        "a & b; cycle{!a & b}"
    );
}

#[test]
fn complemented_sets() {
    let body = "State: 0 [0&1] 0 {0} [!0&1] 0";
    assert_eq!(word(hoa("Start: 0 Acceptance: 1 Fin(!0)", body)), "cycle{a & b}");
    assert_eq!(length(hoa("Start: 0 Acceptance: 1 Inf(!0) & Inf(0)", body)), Some(2));
}

#[test]
fn only_the_acceptance_header_gives_meaning() {
    assert_eq!(
        length(hoa(
            "Start: 0 acc-name: all properties: complete Acceptance: 0 f",
            "State: 0 [t] 0"
        )),
        None
    );
    assert_eq!(length(hoa("Acceptance: 0 t", "State: 0 [t] 0")), None);
}

#[test]
fn nested_aliases_are_shared() {
    let aliases = (1..200)
        .map(|level| format!("Alias: @{level} (@{0} & 1) | (@{0} & !1)", level - 1))
        .join("\n");
    assert!(
        word(hoa(&format!("Start: 0 Acceptance: 0 t Alias: @0 0 {aliases}"), "State: 0 [@199] 0"))
            .starts_with("cycle{a ")
    );
}

#[test]
fn huge_counts_and_state_numbers_allocate_nothing() {
    let header = "States: 2000000000 Start: 1999999999 Acceptance: 2000000000 Inf(1999999999)";
    let found = answer(
        hoa(header, "State: 1999999999 [t] 1999999999 {7 1999999999}").measure(Measure::Run),
    );
    assert_eq!(found.lasso().unwrap().cycle()[0].parts()[0].state(), Some("1999999999"));
}

#[test]
fn deep_labels_are_read_and_deep_conditions_refused() {
    let deep = format!("State: 0 [{}0{}] 0", "!(1 | ".repeat(50_000), ")".repeat(50_000));
    assert_eq!(length(hoa("Start: 0 Acceptance: 0 t", &deep)), Some(1));
    let nested =
        format!("Acceptance: 1 {}t{}", "Inf(0) & (Fin(0) | (".repeat(10_001), "))".repeat(10_001))
            .replace("(t)", "(Inf(0))");
    assert_refused(hoa(&nested, ""), "nests more than 20000 deep");
}

#[test]
fn letters_are_never_enumerated() {
    let (names, all) =
        ((0..300).map(|index| format!("\"p{index}\"")).join(" "), (0..300).join("&"));
    let text = format!(
        "HOA: v1 Start: 0 AP: 300 {names} Acceptance: 2 Inf(0)&Inf(1) --BODY-- State: 0 [{all}] 0 {{0}} [!({all})] 0 {{1}} --END--"
    );
    assert_eq!(length(file(text)), Some(2));
}

#[test]
fn a_stream_is_answered_one_automaton_at_a_time() {
    let ring = String::from_utf8(example("ring.hoa")).unwrap();
    let stream = format!(
        "{ring}HOA: v1 States: 1 --ABORT-- /* a /* b */ --END-- */ HOA: v1 Acceptance: 0 t --BODY-- --END--{ring}"
    );
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(stream.repeat(200).as_bytes()).unwrap();
    let lengths = file(zipped.finish().unwrap())
        .queries()
        .unwrap()
        .map(|query| query.unwrap().solve(&Options::new()).unwrap().length());
    assert_eq!(lengths.collect_vec(), [Some(3), None, Some(3)].repeat(200));
}

#[test]
fn errors_show_the_place_and_the_text() {
    let padded = format!("{}State: 0\n  [0 & 7] 0", "/* padding */\n".repeat(20_000));
    assert_refused(
        hoa("Start: 0 Acceptance: 0 t", &padded),
        "input:20006:8: 7 is out of range for a proposition: the header declares 2\n  |   [0 & 7] 0\n  |        ^",
    );
    for (header, body, expected) in [
        ("Start: 3 States: 2 Acceptance: 0 t", "", "input:3:8: 3 is out of range for a state"),
        ("Start: 0", "", "no `Acceptance:`"),
        ("Acceptance: 1 Inf(1)", "", "1 is out of range for an acceptance set"),
        ("Acceptance: 0 t", "State: 0 [@x] 0", "the alias @x is not defined"),
        ("Acceptance: 0 t", "State: 0 State: 0", "state 0 is defined twice"),
        ("Acceptance: 0 t", "State: 0 0 0", "2^2 edges without labels"),
        ("Acceptance: 0 t", "State: 0 [0] 0 0", "mixes labels"),
        ("Acceptance: 0 t", "State: 0 [(0] 0", "expected an operator or `)`"),
        ("Acceptance: 0 t", "/* open", "never closed"),
        ("States: 99999999999", "", "too large"),
    ] {
        assert_refused(hoa(header, body), expected);
    }
    assert_refused(file("HOA: v1 Acceptance: 0 t --BODY-- State: 0"), "before `--END--`");
    assert_refused(file(" \n"), "empty");
    assert_refused(file("Hello there,\nplease solve this."), "the format is none of HOA");
}

#[test]
fn warns_of_unknown_capital_headers_and_of_dead_ends() {
    let text =
        "HOA: v1 Start: 0 Extra: 1 extra: 2 Acceptance: 0 t --BODY-- State: 0 [t] 0 [t] 1 --END--";
    let query = Request::new().system(Input::bytes("input", text)).query().unwrap();
    assert!(
        matches!(query.warnings(), [header, stuck] if header.contains("`Extra:`") && stuck.contains("state 1, which has no edge"))
    );
}

#[test]
fn run_is_refused_where_there_is_no_single_run() {
    assert_refused(
        hoa("Start: 0&1 Acceptance: 0 t", "").measure(Measure::Run),
        "an alternating automaton has none",
    );
    assert_refused(Request::new().ltl("a").measure(Measure::Run), "a formula has none");
    assert_refused(
        Request::new().rejecting(Input::bytes("input", example("ring.hoa"))).measure(Measure::Run),
        "under --not has none",
    );
}

#[test]
fn ba_defaults_and_shared_symbols() {
    assert_eq!(word(file("x, [a b|c] -> q\n,q->q")), "x; cycle{\"\"}");
    let (any, first) = (example("any-order.ba"), example("read-first.ba"));
    assert_eq!(word(file(&any).rejecting(Input::bytes("other", &first))), "cycle{open; close}");
    assert_eq!(length(file(&first).rejecting(Input::bytes("other", &any))), None);
    assert_eq!(length(file(&any).ltl("G F read")), Some(3));
    assert_refused(file("a,p->q\nq\nb,q->p"), "input:3:1: an edge follows an accepting state");
    assert_refused(file("a,p->q\nb,q-"), "input:2:1: expected an edge");
}

#[test]
fn a_code_that_is_no_symbol_is_no_counterexample() {
    assert_eq!(
        length(Request::new().rejecting(Input::bytes("all", "a,q->q\nb,q->q\nc,q->q"))),
        None
    );
}

#[test]
fn never_claims() {
    let spin = "never { T0_init: do :: atomic { ((x+1) > y && !(P@cs)) -> assert(!((x+1) > y && !(P@cs))) } od; accept_all: skip }";
    assert_eq!(word(file(spin)), "cycle{\"(x+1) > y\" & !\"P@cs\"}");
    let ltl2ba = "#define p (x > 1)\nnever { /* c */ T0: if :: (p) -> goto S1 :: else -> goto dead fi; S1: accept_S1: if :: (!p) -> goto S1 fi; dead: false; }";
    assert_eq!(word(file(ltl2ba)), "p; cycle{!p}");
    assert_refused(
        file("never { a: if :: (1) -> goto b fi; }"),
        "input:1:30: there is no label `b`",
    );
}

#[test]
fn lbtt() {
    assert_eq!(length(file(example("toggle.lbtt"))), Some(2));
    assert_eq!(
        word(file("2 1\n5 1 -1\n9 & p0 ! \"x y\"\n-1\n9 0 4 -1\n9 & ! p0 e p0 \"x y\"\n-1")),
        "p0 & !\"x y\"; cycle{!p0 & !\"x y\"}"
    );
    assert_eq!(length(file("0 0")), None);
    assert_refused(file("1 0\n0 1 -1\n3 t\n-1"), "input:3:1: this state is never defined");
}

#[test]
fn concurrent_automata() {
    assert_eq!(length(file(example("handshake.json"))), Some(3));
    let misspelt = String::from_utf8(example("handshake.json"))
        .unwrap()
        .replace("!go & left.ready", "!go & left.redy");
    assert_refused(
        file(misspelt),
        "components[1].edges[1].guard: there is no proposition or state `left.redy`; did you mean `left.ready`?",
    );
}

/// A ring of many states, which the file numbers and lists in no order.
fn scrambled_ring(count: usize, number: impl Fn(usize) -> usize) -> String {
    let state = |place: usize| {
        let label = if place.is_multiple_of(7) { "0&1" } else { "0&1&t" };
        format!("State: {} [{label}] {}", number(place), number((place + 1) % count))
    };
    (0..count).map(|line| state(line * 11 % count)).join("\n")
}

#[test]
fn states_may_have_any_numbers_and_come_in_any_order() {
    let numberings: [fn(usize) -> usize; 3] =
        [|place| place, |place| place * 37 % 5003, |place| 999_997_500 + place];
    for number in numberings {
        let header = format!("Start: {} Acceptance: 0 t", number(0));
        let ring = scrambled_ring(5003, number);
        assert_eq!(length(hoa(&header, &ring).measure(Measure::Run)), Some(5003));
        for place in [0, 4992, 5002] {
            let again = format!("{ring} State: {}", number(place));
            assert_refused(hoa(&header, &again), &format!("{} is defined twice", number(place)));
        }
    }
}

#[test]
fn a_label_is_not_taken_for_the_one_before_that_it_begins_with() {
    let body = "State: 0 [0] 1 State: 1 [0&1] 2 State: 2 [0&1/*]*/&f] 2 [0] 3 State: 3 [!0] 3";
    assert_eq!(
        word(hoa("Start: 0 Acceptance: 0 t", body)),
        "a & !b; a & b; a & !b; cycle{!a & !b}"
    );
}
