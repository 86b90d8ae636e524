//! The labelled graph that certificates hold, which is read without Java.

use std::fs;

use minlasso::{Input, InputFormat, Options, Request};
use sha2::{Digest, Sha256};

use crate::{Folder, Ran, lacks_tlc, project};

/// The graph of `Count.tla` under the constraint `Small`, with three claims.
fn sample() -> String {
    fs::read_to_string(project("tests/stored/tla-graph-1.txt")).unwrap()
}

/// The length of the answer to each query.
fn lengths(request: Request) -> minlasso::Result<Vec<Option<usize>>> {
    request.queries()?.map(|query| Ok(query?.solve(&Options::new().threads(1))?.length())).collect()
}

fn request(text: &str) -> Request {
    Request::new().system(Input::bytes("Count.tla", text).format(InputFormat::Tla))
}

#[test]
fn a_certificate_is_verified_without_tlc_and_says_that_it_is_trusted() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder.module("Own", "EXTENDS Hill\nLow == at < 2\nP == Rare(3)");
    folder
        .solve("Own", "SPECIFICATION Spec INVARIANT Low PROPERTY P", "--certificate both")
        .answers();
    folder
        .solve("Count", "SPECIFICATION Spec INVARIANT BelowFive", "--certificate early")
        .answers();
    folder
        .solve(
            "Count",
            "SPECIFICATION Spec CONSTRAINT Small PROPERTY NoStepToThree",
            "--certificate beyond",
        )
        .answers();
    let mut certificates: Vec<_> =
        crate::names_in(&folder.path("both")).iter().map(|name| format!("both/{name}")).collect();
    certificates.extend(["early".into(), "beyond".into()]);
    assert_eq!(certificates.len(), 4);
    for (certificate, length) in certificates.iter().zip([2, 4, 6, 4]) {
        let ran =
            Ran::of(&mut folder.command_without_tools(&format!("verify {certificate} --json")));
        assert_eq!(ran.answers()[0]["length"], length);
        assert!(ran.answers()[0]["trusted"][0].as_str().unwrap().starts_with("TLC 2."));
    }
}

#[test]
fn verify_never_runs_a_specification() {
    if lacks_tlc() {
        return;
    }
    let folder = Folder::new();
    folder
        .solve("Count", "SPECIFICATION Spec INVARIANT BelowThree", "--certificate made")
        .answers();
    let stored = fs::read(folder.path("made/input-1")).unwrap();
    let specification = fs::read(folder.path("Count.tla")).unwrap();
    let digest = |bytes: &[u8]| {
        Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().concat()
    };
    let manifest = fs::read_to_string(folder.path("made/certificate.json")).unwrap();
    folder.write(
        "made/certificate.json",
        &manifest.replace(&digest(&stored), &digest(&specification)),
    );
    fs::write(folder.path("made/input-1"), specification).unwrap();
    let ran = folder.run("verify made");
    assert!(ran.status != Some(0) && (ran.out + &ran.err).contains("would run as a program"));
}

#[test]
fn the_first_version_can_still_be_read() {
    assert_eq!(lengths(request(&sample())).unwrap(), [Some(4), Some(4), None]);
    assert_eq!(lengths(request(&sample()).property("NoStepToThree")).unwrap(), [Some(4)]);
}

#[test]
fn a_graph_answers_only_what_it_was_made_for() {
    let fails = |request, cause| {
        let error = lengths(request).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    };
    fails(request(&sample()).invariant("Natural"), "not made for Natural");
    fails(request(&sample()).spec(r#"G "n < 3""#), "not made for a formula");
    fails(request(&sample().replacen("graph 1", "graph 2", 1)), "not of version 1");
    fails(request(&sample()[..200]), "malformed");
}

#[test]
fn no_wrong_number_in_a_graph_crashes_the_reader() {
    let text = sample();
    let mut refused = 0;
    for (offset, _) in text.match_indices(|sign: char| sign.is_ascii_digit()) {
        for number in ["0", "77"] {
            let damaged = format!("{}{number}{}", &text[..offset], &text[offset + 1..]);
            let queries =
                request(&damaged).queries().and_then(Iterator::collect::<minlasso::Result<Vec<_>>>);
            assert!(!matches!(queries, Err(minlasso::Error::Internal(_))), "{damaged}");
            refused += usize::from(queries.is_err());
        }
    }
    assert!(refused > 40, "{refused}");
}
