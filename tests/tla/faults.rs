//! Errors name the user's file and line, and never the code that is added to the copy.

use crate::{Folder, Ran, lacks_tlc};

/// Checks that the run has failed at this place, for this cause.
#[track_caller]
fn fails(ran: &Ran, place: &str, cause: &str) {
    ran.says(2, &format!("error: {place}")).says(2, cause);
    let ours = ["minlasso_", "Minlasso", "minlasso-tlc", "@ml"];
    assert!(ran.out.is_empty() && !ours.iter().any(|word| ran.err.contains(word)), "{}", ran.err);
}

/// Solves the property `P` of a module that extends `Hill` by these lines, from line 3 on.
fn with_property(lines: &str) -> Ran {
    let folder = Folder::new();
    folder.module("Own", &format!("EXTENDS Hill\n{lines}"));
    folder.solve("Own", "SPECIFICATION Spec PROPERTY P", "")
}

#[test]
fn the_parser_speaks_for_itself() {
    if lacks_tlc() {
        return;
    }
    fails(&with_property("P ==\t<>missing"), "Own.tla:3:8:", "Unknown operator: `missing'");
    fails(&with_property("Q == at''\nP == <>Top"), "Own.tla:3:6:", "Level error");
    fails(&with_property("INSTANCE Absent"), "Own.tla", "module Absent");
    let folder = Folder::new();
    folder.module("Broken", "A == 1\nB == )").module("Own", "EXTENDS Broken");
    fails(&folder.solve("Own", "SPECIFICATION A PROPERTY A", ""), "Broken.tla:3:", "Encountered");
}

#[test]
fn a_failed_evaluation_has_the_line_that_the_user_wrote() {
    if lacks_tlc() {
        return;
    }
    // In a leaf, which TLC evaluates in a twin.
    fails(
        &with_property("P == \\A n \\in {6} :\n  <>(n \\div at = 1)"),
        "Own.tla:4:6:",
        "\\div is 0",
    );
    // After a temporal definition, where the twins have moved the lines.
    let folder = Folder::new();
    folder.module(
        "Late",
        "EXTENDS Naturals\nVARIABLE x\nP == <>(x = 9)\nNext == x' = <<1, 2>>[x + 1]\nSpec == x = 0 /\\ [][Next]_x\nLow == x < 1",
    );
    let ran = folder.solve("Late", "SPECIFICATION Spec INVARIANT Low PROPERTY P", "");
    fails(&ran, "Late.tla:5:14:", "Low was violated");
    fails(&with_property("P == <>Top\nASSUME 1 > 2"), "Own.tla:4:8:", "Assumption");
}

#[test]
fn faults_of_the_configuration_name_that_file() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module("Own", "EXTENDS Hill\nCONSTANT N");
    let solve = |config| folder.solve("Own", config, "");
    fails(&solve("SPECIFICATION Spec\nINVARIANT Tpo"), "Own.cfg:2:11:", "did you mean `Top`?");
    fails(&solve("SPECIFICATION Spec INVARIANT Top"), "Own.cfg", "N is not assigned");
    fails(&solve("INVARIANT Top\nSPECIFICATION Spec\nCONSTANT N 3"), "Own.cfg:3:", "expecting");
    fails(&solve("SPECIFICATION Spec INVARIANT Down"), "Hill.tla:7:1:", "Down is an action");
    fails(&solve("SPECIFICATION Spec INVARIANT Fairness"), "Hill.tla:9:1:", "liveness property");
    fails(&solve("SPECIFICATION Spec PROPERTY Rare"), "Hill.tla:11:1:", "takes arguments");
}

#[test]
fn what_cannot_be_checked_is_refused_by_name() {
    if lacks_tlc() {
        return;
    }
    fails(&with_property(r"P == \EE y : [](y = at)"), "Own.tla:3:6:", r"\EE is not supported");
    fails(&with_property("P == Rare(1) -+-> Rare(2)"), "Own.tla:3:6:", "-+-> is not supported");
    fails(&with_property(r"P == \A n : Rare(n)"), "Own.tla:3:6:", "without a set");
    fails(
        &with_property("Q(S) == \\A n \\in S : Rare(n)\nP == Q(0..at)"),
        "Own.tla:3:18:",
        "changing set",
    );
    fails(
        &with_property("Q(n) == Rare(n) /\\ Rare(1)\nP == Q(2)!1"),
        "Own.tla:",
        "is not supported",
    );
}

#[test]
fn a_run_that_the_specification_cuts_short_is_never_none() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module("Quit", "EXTENDS Count, TLC\nLeave == n < 2 \\/ TLCSet(\"exit\", TRUE)");
    let ran = folder.solve("Quit", "SPECIFICATION Spec CONSTRAINT Leave INVARIANT Natural", "");
    fails(&ran, "Quit.tla", "before it explored every state");
}

#[test]
fn some_faults_need_no_java() {
    let folder = Folder::new();
    let run = |arguments| Ran::of(&mut folder.command_without_tools(arguments));
    fails(&run("solve Hill.tla"), "Hill.tla", "there is no Hill.cfg; name one with --config");
    folder.write("Hill.cfg", "SPECIFICATION Spec").write("Empty.tla", "x == 1");
    fails(&run("solve Hill.tla"), "Hill.cfg", "no INVARIANT or PROPERTY");
    fails(&run("solve Hill.tla --bad 0"), "--bad", "--property or --invariant");
    fails(&run("solve Empty.tla"), "Empty.tla", "---- MODULE");
}
