//! What `verify` refuses, and that stored files of every released version still open.

use sha2::{Digest, Sha256};

use crate::{Ran, Scratch, pigeonhole, run, run_with};

const QUERY: &str = "--system examples/blinker.hoa examples/every-third.hoa";

/// Verifies a fresh certificate after each change to one of its files.
fn verify_changed(changes: &[(&str, &dyn Fn(String) -> String)]) -> Ran {
    let scratch = Scratch::new();
    run(&format!("solve {QUERY} --certificate {}", scratch.path("")))
        .says(0, "the certificate is in");
    for (file, change) in changes {
        let before = scratch.read(file);
        assert_ne!(change(before.clone()), before, "{file}");
        scratch.write(file, &change(before));
    }
    run(&format!("verify {}", scratch.path("")))
}

#[test]
fn accepts_an_unchanged_certificate() {
    verify_changed(&[]).says(0, "verified: the least length is 4");
}

#[test]
fn refuses_a_changed_lasso() {
    verify_changed(&[("lasso.json", &|text| text.replacen("\"on\": true", "\"on\": false", 1))])
        .says(1, "step 0: the edge does not read the letter");
    verify_changed(&[("lasso.json", &|text| text.replace("\"two\"", "\"one\""))])
        .says(1, "are not those of its letters and runs");
    verify_changed(&[("lasso.json", &|text| text.replace("cycle{on", "cycle{!on"))])
        .says(1, "are not those");
    verify_changed(&[("certificate.json", &|text| text.replace("\"length\": 4", "\"length\": 3"))])
        .says(1, "are not those");
}

#[test]
fn refuses_a_changed_input_even_with_a_matching_digest() {
    let shortcut = |text: String| text.replace("[!0] 2", "[!0] 2 [!0] 0");
    verify_changed(&[("input-1", &shortcut)]).says(1, "SHA-256 differs");
    let original =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/every-third.hoa"))
            .unwrap();
    let widened = |text: String| text.replace("[t] 2", "[t] 2 [t] 0");
    let [old, new] =
        [original.clone(), widened(original)].map(|text| format!("{:x}", Sha256::digest(text)));
    verify_changed(&[
        ("input-2", &widened),
        ("certificate.json", &|text| text.replace(&old, &new)),
    ])
    .says(1, "is not what the stored inputs encode to");
}

#[test]
fn refuses_a_changed_formula() {
    verify_changed(&[("shorter.cnf", &|text| text + "-1 0\n")])
        .says(1, "is not what the stored inputs encode to");
}

#[test]
fn refuses_a_cut_or_forged_proof() {
    verify_changed(&[("shorter.lrat", &|text| text.lines().take(1).collect())])
        .says(1, "ends before the empty clause");
    verify_changed(&[("shorter.lrat", &|_| "999999 0 1 0\n".into())]).says(1, "without a conflict");
}

/// The manifest as the revision before today's would have written it.
fn older(manifest: String) -> String {
    let mut manifest: serde_json::Value = serde_json::from_str(&manifest).unwrap();
    manifest["revision"] = (manifest["revision"].as_u64().unwrap() - 1).into();
    manifest.to_string()
}

/// The literal with its variable moved up by one.
fn shifted(literal: &str) -> String {
    let literal: i64 = literal.parse().unwrap();
    (literal + literal.signum()).to_string()
}

/// The clauses of an encoder that numbers its variables differently.
fn renumbered_formula(formula: String) -> String {
    let line = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        ["p", "cnf", variables, clauses] => format!("p cnf {} {clauses}\n", shifted(variables)),
        _ => line.split(' ').map(shifted).collect::<Vec<_>>().join(" ") + "\n",
    };
    formula.lines().map(line).collect()
}

/// The proof that goes with [`renumbered_formula`].
fn renumbered_proof(proof: String) -> String {
    let line = |line: &str| {
        let mut words: Vec<_> = line.split_whitespace().map(str::to_owned).collect();
        for literal in words[1..].iter_mut().take_while(|word| *word != "0" && *word != "d") {
            *literal = shifted(literal);
        }
        words.join(" ") + "\n"
    };
    proof.lines().map(line).collect()
}

#[test]
fn other_clauses_need_another_revision() {
    verify_changed(&[("shorter.cnf", &renumbered_formula), ("shorter.lrat", &renumbered_proof)])
        .says(1, "is not what the stored inputs encode to");
    verify_changed(&[
        ("certificate.json", &older),
        ("shorter.cnf", &renumbered_formula),
        ("shorter.lrat", &renumbered_proof),
    ])
    .says(0, "verified: the least length is 4")
    .says(0, "a solver");
    let same_clauses = verify_changed(&[("certificate.json", &older)]);
    assert!(!same_clauses.says(0, "verified").out.contains("a solver"));
}

#[test]
fn refuses_a_broken_proof_or_formula_of_an_older_revision() {
    verify_changed(&[
        ("certificate.json", &older),
        ("shorter.cnf", &renumbered_formula),
        ("shorter.lrat", &|text| renumbered_proof(text.lines().take(1).collect())),
    ])
    .says(1, "ends before the empty clause");
    verify_changed(&[("certificate.json", &older), ("shorter.cnf", &|text| text + "-1 0\n")])
        .says(1, "but its header says");
}

/// The lasso and the old proof are in order, but they are about an input that had no shortcut.
#[test]
fn an_older_proof_does_not_stand_in_for_a_new_one() {
    let original =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/blinker.hoa"))
            .unwrap();
    let shortcut = |text: String| {
        text.replace("[!0] 0", "[!0] 0 [t] 3").replace("Start: 0", "Start: 0 Start: 1")
    };
    let [old, new] =
        [original.clone(), shortcut(original)].map(|text| format!("{:x}", Sha256::digest(text)));
    verify_changed(&[
        ("input-1", &shortcut),
        ("certificate.json", &|text| older(text.replace(&old, &new))),
    ])
    .says(1, "have an answer that is shorter than 4");
}

#[cfg(unix)]
#[test]
fn follows_no_link_out_of_the_folder() {
    let scratch = Scratch::new();
    run(&format!("solve {QUERY} --certificate {}", scratch.path("proof"))).says(0, "shortest");
    std::fs::rename(scratch.path("proof/input-1"), scratch.path("outside")).unwrap();
    std::os::unix::fs::symlink(scratch.path("outside"), scratch.path("proof/input-1")).unwrap();
    run(&format!("verify {}", scratch.path("proof"))).says(1, "this is not a plain file");
}

/// Verifies a copy of a released certificate, with one of its files changed.
fn verify_released(sample: &str, file: &str, change: impl Fn(String) -> String) -> Ran {
    let scratch = Scratch::new();
    for entry in stored("certificates-1").join(sample).read_dir().unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), scratch.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    let before = scratch.read(file);
    assert_ne!(change(before.clone()), before, "{file}");
    scratch.write(file, &change(before));
    run(&format!("verify {}", scratch.path("")))
}

/// A folder of `tests/stored`.
fn stored(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)
}

#[test]
fn a_released_certificate_with_a_broken_proof_is_refused() {
    for sample in ["circuit", "fairness", "formula", "system"] {
        verify_released(sample, "shorter.lrat", |proof| proof.lines().take(1).collect())
            .says(1, "ends before the empty clause");
    }
}

#[test]
fn stored_lassos_are_compared_by_meaning() {
    let lasso = |sample, from: &'static str, to: &'static str| {
        verify_released(sample, "lasso.json", move |text| text.replace(from, to))
    };
    lasso("circuit", "!clk & req0", "(req0) && !clk").says(0, "verified");
    lasso("circuit", "\"grant0\": true", "\"grant0\": \"1\"").says(0, "verified");
    lasso("circuit", "\"grant0\": true", "\"grant0\": \"0\"").says(1, "grant0 cannot be 0");
    lasso("circuit", "!clk & req0", "clk & req0").says(1, "are not those");
    lasso("system", "\"two\"", "\"one\"").says(1, "are not those");
}

#[test]
fn only_another_revision_may_have_numbered_edges_differently() {
    let renumbered = |manifest: String| {
        let mut manifest: serde_json::Value = serde_json::from_str(&manifest).unwrap();
        manifest["runs"][0]["edges"] = serde_json::json!([3, 2, 1, 0]);
        manifest.to_string()
    };
    verify_changed(&[("certificate.json", &|text| older(renumbered(text)))]).says(0, "verified");
    verify_changed(&[("certificate.json", &renumbered)]).says(1, "is not initial");
}

#[test]
fn holds_the_map_that_lay_beside_a_circuit() {
    let scratch = Scratch::new();
    let circuit = scratch.write("toggle.aag", "aag 1 0 1 0 0\n2 3\n");
    let map = scratch.write("toggle.aim", "latch 0 0 lit\n");
    let proof = scratch.path("proof");
    run(&format!("solve {circuit} --spec 'G !lit' --measure prefix --certificate {proof}"))
        .says(0, "the certificate is in");
    std::fs::remove_file(map).unwrap();
    run(&format!("verify {proof}")).says(0, "the least length is 2");
    scratch.write("proof/map", "invlatch 0 0 lit\n");
    run(&format!("verify {proof}")).says(1, "SHA-256 differs");
}

#[test]
fn never_runs_a_specification() {
    let specification = "---- MODULE M ----\nVARIABLE x\n====\n";
    let original = std::fs::read(stored("certificates-1/system/input-1")).unwrap();
    let [old, new] =
        [&original[..], specification.as_bytes()].map(|text| format!("{:x}", Sha256::digest(text)));
    let manifest = |text: String| text.replace(&old, &new).replace("blinker.hoa", "M.tla");
    verify_changed(&[("input-1", &|_| specification.into()), ("certificate.json", &manifest)])
        .says(1, "named on the command line");
}

#[test]
fn overwrites_nothing() {
    let scratch = Scratch::new();
    scratch.write("notes", "mine");
    run(&format!("solve {QUERY} --certificate {}", scratch.path("")))
        .says(2, "nothing is overwritten");
    assert_eq!((scratch.entries(), &*scratch.read("notes")), (1, "mine"));
}

#[test]
fn a_proof_that_runs_out_of_time_leaves_the_answer_and_nothing_else() {
    let scratch = Scratch::new();
    let ran = run(&format!(
        "solve --ltl '{}' --timeout 3 --certificate {}",
        pigeonhole(),
        scratch.path("proof")
    ));
    ran.says(0, "shortest: word of length 30")
        .says(0, "the answer stands, but no certificate was made");
    assert_eq!(scratch.entries(), 0);
}

#[test]
fn several_answers_from_a_pipe_get_numbered_folders() {
    let scratch = Scratch::new();
    run_with(&format!("solve - --certificate {}", scratch.path("")), "G a\nfalse\na & X !a\n")
        .says(1, "no certificate was made");
    run(&format!("verify {}", scratch.path("1"))).says(0, "length is 1");
    run(&format!("verify {}", scratch.path("3"))).says(0, "length is 2");
}

/// These folders are never rewritten: a failure here means that users' certificates would fail.
#[test]
fn stored_files_of_version_one_open() {
    let folders: Vec<_> = stored("certificates-1")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
        .collect();
    assert_eq!(folders.len(), 8);
    for folder in folders {
        run(&format!("verify tests/stored/certificates-1/{}", folder.display()))
            .says(0, "verified");
    }
    run("generate --explain tests/stored/instance-1 tests/stored/answer-1.json")
        .says(0, "the cover");
    run("audit tests/stored/instance-1/automaton.hoa --measure run --witness tests/stored/answer-1.json").says(0, "verdict shortest");
}

/// One sample of each kind that the second layout added. They are never rewritten either.
#[test]
fn stored_files_of_version_two_open() {
    let samples = [
        ("bad-state", 5, "prefix"),
        ("choices", 5, "lasso"),
        ("map", 2, "prefix"),
        ("prefix", 3, "prefix"),
        ("specification", 4, "lasso"),
    ];
    assert_eq!(stored("certificates-2").read_dir().unwrap().count(), samples.len());
    for (sample, length, measure) in samples {
        let verified = run(&format!("verify --json tests/stored/certificates-2/{sample}")).json();
        assert_eq!(verified["length"], length, "{verified}");
        assert!(verified["query"].as_str().unwrap().ends_with(measure), "{verified}");
        assert_eq!(verified["trusted"].to_string().contains("TLC"), sample == "specification");
    }
}
