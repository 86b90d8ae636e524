//! Lengths that are known from how the modules are built.

use std::fs;

use crate::{Folder, lacks_tlc, project};

#[test]
fn every_form_of_temporal_formula_has_its_meaning() {
    if lacks_tlc() {
        return;
    }
    let module = fs::read_to_string(project("tests/tla/modules/Forms.tla")).unwrap();
    let defined = module.lines().filter_map(|line| Some(line.split_once(" ==")?.0));
    let names: Vec<_> = defined.filter(|name| name.ends_with(char::is_numeric)).collect();
    let config = format!("SPECIFICATION Spec PROPERTIES {}", names.join(" "));
    let verdicts = Folder::new().solve("Forms", &config, "").verdicts();
    assert!(names.len() > 25 && verdicts.len() == names.len());
    for (name, verdict) in names.iter().zip(verdicts) {
        let expected = match &name[name.len() - 1..] {
            "0" => "none".into(),
            length => format!("lasso {length}"),
        };
        assert_eq!(verdict, expected, "{name}");
    }
}

#[test]
fn the_specification_brings_its_own_fairness_and_assumptions() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module(
        "Fair",
        r"EXTENDS Hill
Init == at = 0
Base == Init /\ [][Next]_at
Weak == Spec /\ \A n \in 1..3 : WF_at(Jump(n))
Strong == Spec /\ \A n \in 1..3 : SF_at(Jump(n))
Assuming == Spec /\ []<>Top
With(n) == Base /\ WF_at(Down) /\ SF_at(Jump(n))
Applied == With(2)
Jumping(n) == WF_at(Down) /\ SF_at(Jump(n))
PartlyApplied == Base /\ Jumping(2)
Never == FALSE
Reaches == <>Top",
    );
    let verdicts = |start: &str| {
        folder.solve("Fair", &format!("{start} PROPERTIES Never Reaches"), "").verdicts()
    };
    assert_eq!(verdicts("INIT Init NEXT Next"), ["lasso 1", "lasso 1"]);
    assert_eq!(verdicts("SPECIFICATION Weak"), ["lasso 2", "lasso 2"]);
    // All three jumps, one after the other.
    assert_eq!(verdicts("SPECIFICATION Strong"), ["lasso 9", "none"]);
    assert_eq!(verdicts("SPECIFICATION Assuming"), ["lasso 4", "none"]);
    assert_eq!(verdicts("SPECIFICATION PartlyApplied"), ["lasso 3", "lasso 3"]);
    // TLC 2.15 itself finds no initial predicate in a definition with parameters.
    let trusted =
        &folder.solve("Fair", "SPECIFICATION Weak PROPERTY Never", "").answers()[0]["trusted"];
    if trusted.to_string().contains("TLC 2.15") {
        folder
            .solve("Fair", "SPECIFICATION Applied PROPERTY Never", "")
            .says(2, "did not specify the initial state predicate");
    } else {
        assert_eq!(verdicts("SPECIFICATION Applied"), ["lasso 3", "lasso 3"]);
    }
}

#[test]
fn the_configuration_can_replace_temporal_definitions() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module(
        "Swap",
        r"EXTENDS Hill
I == INSTANCE Visits WITH place <- at, Height <- 1
Extra == TRUE
Limit == 1
Both == Spec /\ Extra
ToTwo == SF_at(Jump(2))
Never == FALSE
Hidden == I!Seldom
RareTop == Rare(3)
Here == at
Moving == <>[](Limit < 3)",
    );
    let verdicts =
        |rest: &str| folder.solve("Swap", &format!("SPECIFICATION Both {rest}"), "").verdicts();
    assert_eq!(verdicts("CONSTANT Extra <- ToTwo PROPERTY Never"), ["lasso 3"]);
    assert_eq!(verdicts("CONSTANT Fairness <- Extra PROPERTY Never"), ["lasso 1"]);
    assert_eq!(
        verdicts("CONSTANT Fairness = TRUE Limit <- Here PROPERTY Never Moving"),
        ["lasso 1", "lasso 2"]
    );
    assert_eq!(verdicts("CONSTANT Seldom <- [Visits] RareTop PROPERTY Hidden"), ["lasso 4"]);
}

#[test]
fn a_refinement_has_both_its_steps_and_its_fairness_checked() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module(
        "Blink",
        r"VARIABLE on
Flip == on' = IF on = 0 THEN 1 ELSE 0
Spec == on = 0 /\ [][Flip]_on /\ WF_on(Flip)",
    );
    folder.module(
        "Refine",
        r"EXTENDS Naturals
VARIABLES x, y
Next == \/ x' = 1 - x /\ y' = y
        \/ x = 1 /\ x' = x /\ y' = (y + 1) % 3
Spec == x = 0 /\ y = 0 /\ [][Next]_<<x, y>> /\ WF_<<x, y>>(Next)
Strong == Spec /\ WF_x(x' = 1 - x /\ y' = y)
X == INSTANCE Blink WITH on <- x
Y == INSTANCE Blink WITH on <- y
OfX == X!Spec",
    );
    // Only y goes round, so x never flips.
    assert_eq!(
        folder.solve("Refine", "SPECIFICATION Spec PROPERTY OfX", "").verdicts(),
        ["lasso 4"]
    );
    assert_eq!(
        folder.solve("Refine", "SPECIFICATION Strong PROPERTY OfX", "").verdicts(),
        ["none"]
    );
    // The step from 1 to 2 is no flip, and leads to the fourth state.
    let ran = folder.run("solve Refine.tla --json --property Y!Spec --measure prefix");
    assert_eq!(ran.verdicts(), ["prefix 4"]);
}

#[test]
fn safety_is_checked_one_step_beyond_a_constraint_and_liveness_is_not() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    let claims =
        "INVARIANTS BelowThree BelowFive PROPERTIES AlwaysBelowThree NoStepToThree Settles";
    // Standing still at the edge is unfair, since the step beyond it is enabled.
    let expected = ["prefix 4", "none", "prefix 4", "prefix 4", "none"];
    for start in ["Spec CONSTRAINT Small", "Assuming ACTION_CONSTRAINT NoThirdStep"] {
        let ran = folder.solve("Count", &format!("SPECIFICATION {start} {claims}"), "");
        assert_eq!(ran.verdicts(), expected, "{start}");
        let last = &ran.answers()[3]["stem"][3]["parts"][0]["values"];
        assert_eq!(last["n"], "3");
        assert_eq!(last["log"], r#"[last |-> "up", seen |-> {0, 2}]"#);
    }
    let ran = folder.solve(
        "Count",
        "SPECIFICATION Spec CONSTRAINT Positive INVARIANT Positive Natural",
        "",
    );
    assert_eq!(ran.verdicts(), ["prefix 1", "none"]);
}

#[test]
fn violated_invariants_are_answered_though_the_states_never_end() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    let ran =
        folder.solve("Count", "SPECIFICATION Spec INVARIANTS BelowFive Positive BelowThree", "");
    assert_eq!(ran.verdicts(), ["prefix 6", "prefix 1", "prefix 4"]);
    assert_eq!(ran.answers()[0]["name"], "BelowFive");
    assert_eq!(folder.run("solve Count.tla --json --invariant Positive").verdicts(), ["prefix 1"]);
    let ran =
        folder.solve("Count", "SPECIFICATION Spec CONSTRAINT Natural INVARIANT BelowThree", "");
    assert_eq!(ran.verdicts(), ["prefix 4"]);
}

#[test]
fn symmetry_and_view_are_dropped_with_a_note() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module(
        "Pass",
        r"EXTENDS TLC
CONSTANT Hands
VARIABLE ball
Spec == ball \in Hands /\ [][ball' \in Hands]_ball
Same == Permutations(Hands)
Blind == 0
Shown == [nothing |-> 0]
LeftOut == \E hand \in Hands : <>[](ball # hand)",
    );
    let config = "SPECIFICATION Spec CONSTANT Hands = {a, b, c} SYMMETRY Same VIEW Blind ALIAS Shown PROPERTY LeftOut";
    let ran = folder.solve("Pass", config, "");
    assert_eq!(ran.verdicts(), ["lasso 3"]);
    ran.says(0, "SYMMETRY is dropped").says(0, "VIEW is dropped");
}

#[test]
fn equal_values_are_one_state_however_they_are_printed() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module(
        "Equal",
        r#"EXTENDS Naturals, TLC
VARIABLE s
Next == PrintT(<<"own", s>>) /\ s' = IF s = {} THEN {2, 1} ELSE {}
Spec == s = 1..2 /\ [][Next]_s /\ WF_s(Next)
Rests == <>[](s = {})"#,
    );
    assert_eq!(
        folder.solve("Equal", "SPECIFICATION Spec PROPERTY Rests", "").verdicts(),
        ["lasso 2"]
    );
}

#[test]
fn a_typed_formula_may_use_variables_actions_and_definitions() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    let verdicts = |options| folder.solve("Hill", "SPECIFICATION Spec", options).verdicts();
    assert_eq!(verdicts(r#"--spec 'F G !"at = 2"' --ltl 'G F "@Down"'"#), ["lasso 3"]);
    assert_eq!(verdicts("--ltl GFTop"), ["lasso 4"]);
    // The specification's fairness still holds.
    assert_eq!(verdicts(r#"--spec 'G F "at = 0"'"#), ["none"]);
}
