//! The interface of `generate`.

use crate::{Scratch, command, finish, run, run_with};

/// Generates from a source on standard input, solves by the manifest, and explains the answer.
fn round_trip(family: &str, source: &str) -> crate::Ran {
    let scratch = Scratch::new();
    run_with(&format!("generate {family} --from - --out {}", scratch.path("")), source)
        .says(0, "least length");
    let manifest: serde_json::Value = serde_json::from_str(&scratch.read("manifest.json")).unwrap();
    let arguments =
        manifest["args"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
    let answer = finish(
        command("").args(arguments).arg("--json").current_dir(scratch.path("")).spawn().unwrap(),
    )
    .out;
    run_with(&format!("generate --explain {} -", scratch.path("")), &answer)
}

#[test]
fn answers_map_back_to_the_source_problem() {
    let satlib = "c as SATLIB ships it\np cnf 3  3 \n 1 -2 0\n2\n 0\n-1 -3 0\n%\n0\n\n";
    for family in ["sat-lasso", "sat-witness", "sat-witness --two-letter"] {
        round_trip(family, satlib).says(0, "the assignment 1 2 -3 satisfies all 3 clauses");
    }
    round_trip("sat-witness", "p cnf 1 2\n1 0\n-1 0\n").says(1, "breaks clause 2");
    round_trip("hamiltonian --looping", "p sp 3 4\na 1 3\na 3 2\na 2 1\na 3 1\n")
        .says(0, "the tour 1 3 2 is a Hamiltonian cycle");
    round_trip("hamiltonian", "x y\ny z\n").says(1, "does not visit each of the 3 vertices once");
    round_trip("vertex-cover --streett", "a b hub\nhub c d\n").says(0, "the cover hub has size 1");
    round_trip("tsp-muller", "a -> b\nb -> c\n").says(0, "costs 4");
    round_trip("primes", "3\n").says(0, "30 steps");
}

#[test]
fn a_seed_gives_the_same_bytes_in_every_release() {
    let scratch = Scratch::new();
    run(&format!(
        "generate vertex-cover --seed 1 --size 6 --plant solvable --out {}",
        scratch.path("")
    ))
    .says(0, "solvable");
    for file in ["automaton.hoa", "manifest.json"] {
        assert_eq!(
            scratch.read(file),
            std::fs::read_to_string(format!(
                "{}/tests/stored/instance-1/{file}",
                env!("CARGO_MANIFEST_DIR")
            ))
            .unwrap()
        );
    }
}

#[test]
fn refusals_write_nothing() {
    let scratch = Scratch::new();
    let generate =
        |arguments: &str| run(&format!("generate {arguments} --out {}", scratch.path("out")));
    generate("sat-lasso --size 2000").says(2, "and the limit is 20000000");
    generate("hamiltonian --size 99999999999").says(2, "the limit");
    generate("sat-lasso --size 5 --gap 3").says(2, "at least 6");
    generate("hamiltonian --size 5 --streett").says(2, "another family");
    generate("sat-lasso --from examples/ring.hoa").says(2, "expected `p cnf`");
    assert_eq!(scratch.entries(), 0);
    generate("primes --size 1").says(0, "is 3");
    generate("primes --size 2").says(2, "nothing is overwritten");
}
