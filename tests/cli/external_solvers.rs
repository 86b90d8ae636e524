//! `--solver-command`, with small scripts in place of solvers.
#![cfg(unix)]

use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use crate::{Ran, Scratch, command, finish, run};

fn solve_with(script: &str) -> Ran {
    let scratch = Scratch::new();
    run(&format!(
        "solve --ltl a --engine sat --threads 1 --max-length 1 --solver-command 'sh {}'",
        scratch.write("solver", script)
    ))
}

#[test]
fn a_true_model_is_an_answer() {
    solve_with(
        "echo c hello; echo s SATISFIABLE; echo v $(seq $(head -1 $1 | cut -d' ' -f3)) 0; exit 10",
    )
    .says(0, "cycle{a}");
}

#[test]
fn faults_are_errors_or_undecided_but_never_none() {
    solve_with("echo s SATISFIABLE; echo v 1 0; exit 10").says(2, "its model breaks clause");
    solve_with("echo banana; echo ouch >&2").says(2, "it printed no `s` line; it said: ouch");
    solve_with("echo s UNSATISFIABLE; kill -KILL $$").says(2, "does not match its answer");
    solve_with("echo s UNSATISFIABLE; exit 20").says(3, "undecided");
    solve_with("echo s UNKNOWN").says(3, "gave up");
    solve_with("echo c limit reached; echo c UNKNOWN").says(3, "gave up");
    run("solve --ltl a --solver-command 'no-such-solver; true'")
        .says(2, "cannot run the solver `no-such-solver;`");
}

#[test]
fn an_interrupt_ends_the_solver_and_removes_its_files() {
    let (scratch, temporary) = (Scratch::new(), Scratch::new());
    let script = scratch.write(
        "solver",
        &format!(
            "trap '' TERM; echo $$ > {0}.new; mv {0}.new {0}; while true; do sleep 1; done",
            scratch.path("pid")
        ),
    );
    let child = command(&format!("solve --ltl a --engine sat --solver-command 'sh {script}'"))
        .env("TMPDIR", temporary.path(""))
        .spawn()
        .unwrap();
    while !std::path::Path::new(&scratch.path("pid")).exists() {
        std::thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(temporary.entries(), 1);
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    finish(child).says(3, "interrupted");
    assert!(
        test_kill_process(Pid::from_raw(scratch.read("pid").trim().parse().unwrap()).unwrap())
            .is_err()
    );
    assert_eq!(temporary.entries(), 0);
}
