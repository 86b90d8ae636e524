//! Traces as the user sees them, and TLC's own as claims.

use crate::{Folder, lacks_tlc, project};

/// The example of the manual, as an argument.
fn example(file: &str) -> String {
    shlex::try_quote(project("examples").join(file).to_str().unwrap()).unwrap().into()
}

#[test]
fn steps_show_actions_and_changed_variables() {
    if lacks_tlc() {
        return;
    }
    let ran = Folder::new().run(&format!("solve {}", example("Lock.tla")));
    ran.says(0, "Served\nshortest: lasso of length 4 (stem 1, cycle 3)");
    let step = ran.out.lines().find(|line| line.contains("Enter")).unwrap();
    assert!(step.ends_with(r#"pc[2] = "wait""#) && !step.contains("owner"), "{step}");
}

#[test]
fn one_command_shortens_a_trace_of_tlc() {
    if lacks_tlc() {
        return;
    }
    let arguments = format!("audit {} --witness {}", example("Lock.tla"), example("Lock.out"));
    Folder::new().run(&arguments).says(1, "verdict longer").says(1, "lasso of length 4");
}

#[test]
fn a_trace_in_the_format_of_tlc_is_read_back_as_shortest() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module("Own", "EXTENDS Hill\nP == Rare(2)\nLow == at < 2\nRises == [][at' > at]_at");
    folder.write("Own.cfg", "SPECIFICATION Spec");
    let down = "State 3: <Down line 7, col 9 to line 7, col 30 of module Hill>";
    let cases = [
        ("--property P", down),
        ("--invariant Low", "State 1: <Initial predicate>"),
        ("--property Rises --measure prefix", down),
    ];
    for (options, line) in cases {
        let ran = folder.run(&format!("solve Own.tla --format tlc {options}"));
        folder.write("trace", &ran.says(0, line).out);
        folder.run(&format!("audit Own.tla --witness trace {options}")).says(0, "verdict shortest");
    }
}
