//! The corners of each tool's format.

use fastrand::Rng;
use minlasso::{Claim, Input, Measure, Objective, Options, Request, Verdict};

use crate::{assert_invalid, assert_refused, audit, judged, system};

/// The latch `on` starts at 1 and then follows the input. `j0` wants it on, and `b0` off.
const FOLLOWS: &str = "aag 2 1 1 0 0 1 0 1\n2\n4 2 1\n5\n1\n4\ni0 d\nl0 on\n";

fn follows() -> Request {
    system("follows.aag", FOLLOWS)
}

#[test]
fn an_x_is_the_reset_value() {
    assert_eq!(judged(follows(), "1\nj0\nx\n1\n.\n"), (Verdict::Shortest, 1, Some(1)));
}

#[test]
fn a_wrong_reset_is_invalid_under_every_measure() {
    for measure in [Measure::Word, Measure::Lasso] {
        let witness = "1\nj0\n0\n1\n1\n.\n";
        assert_invalid(follows().measure(measure), witness, "does not have its reset value");
    }
}

#[test]
fn aiger_witnesses_for_bad_states() {
    assert_eq!(judged(follows(), "1\nb0\n1\n0\nx\n.\n"), (Verdict::Shortest, 2, Some(2)));
    assert_eq!(judged(follows(), "1\nb0\n1\n0\n1\n1\n.\n"), (Verdict::Longer, 3, Some(2)));
    assert_invalid(follows(), "1\nb0\n1\n1\n0\n.\n", "holds at no step");
    assert_invalid(follows(), "1\nb0\n1\n.\n", "has no step");
    assert_refused(follows().justice("0"), "1\nb0\n1\n0\n0\n.\n", "it has no cycle");
    assert_refused(follows().bad("0"), "1\nj0\n1\n1\n.\n", "it is a lasso");
}

#[test]
fn a_file_may_have_a_witness_for_each_property() {
    let both = "1\nb0\n1\n0\n0\n.\n1\nj0\n1\n1\n.\n";
    assert_eq!(judged(follows(), both), (Verdict::Shortest, 1, Some(1)));
    assert_eq!(judged(follows().bad("0"), both), (Verdict::Shortest, 2, Some(2)));
}

#[test]
fn latch_values_decide_the_open_letters() {
    let claim = |last: bool| {
        let step = |on| serde_json::json!({"letter": {}, "parts": [{"values": {"on": on}}]});
        serde_json::json!({"stem": [step(true), step(false)], "cycle": [step(last)]}).to_string()
    };
    assert_eq!(judged(follows(), &claim(true)), (Verdict::Longer, 3, Some(1)));
    assert_invalid(follows(), &claim(false), "holds nowhere in the cycle");
}

#[test]
fn a_bare_cycle_above_the_least_is_longer() {
    let query = Request::new().ltl("G F a & G F !a").minimize(Objective::Cycle).query().unwrap();
    let verdict = |length| query.audit(&Claim::length(length), &Options::new()).unwrap().verdict();
    assert_eq!([1, 2, 3].map(verdict), [Verdict::Invalid, Verdict::Shortest, Verdict::Longer]);
}

#[test]
fn words_without_a_cycle_are_prefixes() {
    let request = || Request::new().spec("G(a -> X b)");
    assert_eq!(judged(request(), "a; !b"), (Verdict::Shortest, 2, Some(2)));
    assert_eq!(judged(request(), "1; 1; 1"), (Verdict::Longer, 3, Some(2)));
    assert_invalid(request(), "a; !a & b; a", "not certain");
    assert_invalid(request().ltl("G !c"), "a; !b; c", "no continuation meets this assumption");
    assert_refused(request().measure(Measure::Word), "a; !b", "it has no cycle");
}

/// `bad` holds when the cell that the input selects has 3. The memory starts free.
const MEMORY: &str = "1 sort bitvec 1\n2 sort bitvec 2\n3 sort array 1 2\n4 input 1 at\n\
    5 state 3 memory\n6 next 3 5 5\n7 read 2 5 4\n8 redand 1 7\n9 bad 8\n";

#[test]
fn btor2_witnesses_with_arrays() {
    let request = || system("memory.btor2", MEMORY);
    let witness = |states: &str| format!("; found\nsat\nb0\n#0\n{states}\n@0\n0 1 at@0\n.\n");
    for states in ["0 [1] 11 memory#0", "0 [0] 00", "0 [*] 00\n0 [1] 11", "0 [*] 11"] {
        assert_eq!(
            judged(request(), &witness(states)),
            (Verdict::Shortest, 1, Some(1)),
            "{states}"
        );
    }
    assert_invalid(request(), &witness("0 [1] 10"), "holds at no step");
    assert_invalid(request(), &witness("0 [*] 01\n0 [0] 11"), "holds at no step");
    assert_invalid(request(), &witness("0 [1] 111"), "memory[1] cannot be 111");
    assert_refused(request(), &witness("4 [1] 11"), "has no state number 4");
    assert_refused(request(), "sat\nb0\n@1\n.\n", "claim:3:1: expected `@0`");
    assert_refused(request(), "sat\nb0\n@0\n", "closing `.`");
}

const LIGHT: &str = "MODULE main
VAR colour : {red, green}; count : word[2];
IVAR press : boolean;
ASSIGN
  init(colour) := red; next(colour) := case press : green; TRUE : red; esac;
  init(count) := 0ud2_0; next(count) := case colour = green : 0ud2_1; TRUE : count; esac;
LTLSPEC G F colour = green
LTLSPEC F G colour = red
INVARSPEC count = 0ud2_0
";

const START: &str = "  -> State: 1.1 <-\n    colour = red\n    count = 0ud2_0\n  -> Input: 1.2 <-\n    \
    press = TRUE\n  -> State: 1.2 <-\n    colour = green\n  -> Input: 1.3 <-\n";

#[test]
fn a_trace_of_nusmv_finds_its_property() {
    let name = |trace: &str| {
        let audit = audit(system("light.smv", LIGHT), trace).unwrap();
        (audit.verdict(), audit.claimed_length(), audit.answer().length())
    };
    let marked = "  -- Loop starts here\n  -> State: 1.3 <-\n    count = 0ud2_1\n";
    let green =
        format!("{START}{marked}  -- Loop starts here\n  -> State: 1.4 <-\n  -> State: 1.5 <-\n");
    assert_eq!(name(&green), (Verdict::Longer, 4, Some(3)));
    let finite = format!("-- invariant count = 0ud2_0  is false\n{START}{marked}");
    assert_eq!(name(&finite), (Verdict::Shortest, 3, Some(3)));
}

/// The finite trace also violates the first property, but the output says which one it is of.
#[test]
fn each_trace_of_an_output_gets_its_property_and_its_measure() {
    let model =
        format!("{LIGHT}LTLSPEC G colour = red\nLTLSPEC G (colour = red | count = 0ud2_3)\n");
    let finite = START.trim_end_matches("  -> Input: 1.3 <-\n");
    let output = format!(
        "-- specification  G ((colour = red) | count = 0ud2_3)  is false\n{finite}\
        -- specification  G ( F colour = green)  is false\n-- Loop starts here\n\
        -> State: 2.1 <-\ncolour = red\n-> State: 2.2 <-\n"
    );
    let claim = Claim::read(&Input::bytes("output", output)).unwrap();
    let queries = system("light.smv", &model).about(&claim).queries().unwrap();
    let audits = claim.select(queries, &Options::new()).unwrap().map(|query| {
        let query = query.unwrap();
        let audit = query.audit(&claim, &Options::new()).unwrap();
        (query.name().unwrap()[..10].to_owned(), audit.answer().measure(), audit.verdict())
    });
    let expected = [("property 0", Measure::Lasso), ("property 4", Measure::Prefix)];
    let expected = expected.map(|(name, measure)| (name.to_owned(), measure, Verdict::Shortest));
    assert_eq!(audits.collect::<Vec<_>>(), expected);
}

#[test]
fn faults_in_a_trace_of_nusmv_are_named() {
    let request = || system("light.smv", LIGHT).property("1");
    let trace = |last: &str| {
        format!("{START}  -- Loop starts here\n  -> State: 1.3 <-\n{last}\n  -> State: 1.4 <-\n")
    };
    assert_eq!(judged(request(), &trace("count = 0ud2_1")).0, Verdict::Shortest);
    assert_invalid(request(), &trace("count = 0ud2_2"), "step 2: count cannot be 0ud2_2");
    assert_invalid(request(), &(trace("count = 0ud2_1") + "colour = red\n"), "does not repeat");
    assert_refused(
        request(),
        &trace("cuont = 0ud2_1"),
        "no variable `cuont`; did you mean `count`",
    );
    assert_refused(request(), "-- specification G p  is true\n", "there is no trace");
}

/// Three states in a row, of which the last leads back to the second. The first two differ only
/// in that one has a set where the other has a sequence.
const DUMP: &str = r#"digraph DiskGraph {
1 [label="/\\ box = {1}\n/\\ f = (0 :> \"a\" @@ 2 :> \"b\")",style = filled]
2 [label="/\\ box = <<1>>\n/\\ f = (0 :> \"a\" @@ 2 :> \"b\")"]
3 [label="/\\ box = <<2, 1>>\n/\\ f = [x |-> {3, 4}]"]
1 -> 2 [label="Go"];
2 -> 3 [label="Go"];
3 -> 2 [label="Go"];
}"#;

fn dump() -> Request {
    system("box.dot", DUMP).weak_fair("Go")
}

#[test]
fn the_json_of_tlc() {
    let trace = |last: &str, back: usize| {
        let early = r#"{"box": [1], "f": {"2": "b", "0": "a"}}"#;
        let states = format!(
            r#"[[3, {{"box": {last}, "f": {{"x": [4, 3]}}}}], [1, {early}], [2, {early}]]"#
        );
        format!(r#"{{"state": {states}, "action": [[[3], {{}}, [{back}]], [[1], {{}}, [2]]]}}"#)
    };
    assert_eq!(judged(dump(), &trace("[2, 1]", 2)), (Verdict::Shortest, 3, Some(3)));
    let wrapped = format!(r#"{{"counterexample": {}, "vars": []}}"#, trace("[2, 1]", 2));
    assert_eq!(judged(dump(), &wrapped).0, Verdict::Shortest);
    assert_invalid(dump(), &trace("[1, 2]", 2), "step 2: there is no such state");
    assert_invalid(dump(), &trace("[2, 1]", 1), "step 2: no such edge");
    assert_refused(dump(), &trace("[2, 1]", 9), "must lead to the next state");
}

#[test]
fn the_output_of_tlc_with_only_the_changes() {
    let states = "1: <Initial predicate>\n/\\ box = {1}\n/\\ f = (0 :> \"a\" @@\n  2 :> \"b\")\n\n\
        2: <Go line 1>\n/\\ box = <<1>>\n@!@!@ENDMSG 2217 @!@!@\n\
        3: <Go line 1>\n/\\ box = <<2, 1>>\n/\\ f = [x |-> 3..4]\n";
    assert_eq!(judged(dump(), &format!("{states}2: Back to state: <Go>\n")).0, Verdict::Shortest);
    assert_invalid(dump(), &format!("{states}\n4: Stuttering\n"), "Go taken or disabled");
    assert_eq!(judged(dump().spec("X X false"), states), (Verdict::Longer, 3, Some(1)));
    assert_refused(dump(), &format!("{states}/\\ g = 1\n\n4: Stuttering\n"), "no variable `g`");
}

#[test]
fn an_invariant_may_fail_in_the_initial_state() {
    let output = "Error: Invariant Small is violated by the initial state:\n/\\ box = {1}\n\n";
    let request = dump().spec(r#"G "box = <<1>>""#);
    assert_eq!(judged(request, output), (Verdict::Shortest, 1, Some(1)));
}

#[test]
fn without_its_model_a_trace_gives_the_letters() {
    let trace = r#"{"states": [{"on": true, "n": 1}, {"on": false, "n": 2}], "loop": 1}"#;
    assert_eq!(judged(Request::new().ltl("F G !on"), trace), (Verdict::Longer, 2, Some(1)));
    assert_invalid(Request::new().ltl("G F on"), trace, "never fulfilled");
    assert_refused(Request::new().ltl("G F off"), trace, "`off` is no Boolean variable");
}

#[test]
fn apalache_marks_the_cycle_with_a_variable() {
    let state =
        |on, in_loop| serde_json::json!({"on": on, "__InLoop": in_loop, "__saved_on": true});
    let trace = |last| {
        let states =
            [state(false, false), state(true, false), state(false, true), state(last, true)];
        serde_json::json!({"states": states}).to_string()
    };
    let request = || Request::new().ltl("G F on & G F !on");
    assert_eq!(judged(request(), &trace(true)), (Verdict::Longer, 3, Some(2)));
    assert_invalid(request(), &trace(false), "does not repeat that of step 1");
}

/// Bytes are dropped, doubled and swapped. Whatever comes of it, nothing may panic or be a bug.
#[test]
fn damaged_claims_never_crash() {
    let nusmv = format!("{START}  -- Loop starts here\n  -> State: 1.3 <-\n  -> State: 1.4 <-\n");
    let samples = [
        (follows(), "1\nj0\nx\n1\n.\n1\nb0\n1\n0\n0\n.\n"),
        (follows(), "(d^2; !d & \"d\")^3; cycle{d; (1)^2}"),
        (follows(), r#"{"stem":[],"cycle":[{"letter":{"d":true},"parts":[{"values":{"on":1}}]}]}"#),
        (system("memory.btor2", MEMORY), "sat\nb0\n#0\n0 [*] 00\n0 [1] 11\n@0\n0 1\n#1\n@1\n.\n"),
        (system("light.smv", LIGHT).property("1"), &nusmv),
        (dump(), "State 1: <A>\n/\\ box = {1}\n\nState 2: <B>\nbox = <<1>>\n\nBack to state 2\n"),
        (dump(), r#"{"state":[[1,{"box":[1]}],[2,{"box":[1]}]],"action":[[[2],{},[2]]]}"#),
        (dump(), r##"{"states":[{"box":{"#set":[1]},"f":{"#map":[[0,"a"],[2,"b"]]}}],"loop":0}"##),
    ];
    let mut rng = Rng::with_seed(14);
    let mut judged_count = 0;
    for (request, sample) in samples.iter().cycle().take(800) {
        let mut bytes = sample.as_bytes().to_vec();
        for _ in 0..rng.usize(1..=2) {
            let place = rng.usize(..bytes.len());
            let other = bytes[rng.usize(..bytes.len())];
            match rng.u8(..3) {
                0 => _ = bytes.remove(place),
                1 => bytes.insert(place, other),
                _ => bytes[place] = other,
            }
        }
        let judged = Claim::read(&Input::bytes("claim", &bytes)).and_then(|claim| {
            request.clone().about(&claim).query()?.audit(&claim, &Options::new())
        });
        assert!(!matches!(judged, Err(minlasso::Error::Internal(_))), "{}", bytes.escape_ascii());
        judged_count += usize::from(judged.is_ok());
    }
    assert!(judged_count > 50, "{judged_count}");
}
