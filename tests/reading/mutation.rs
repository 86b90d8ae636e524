//! Seeded mutation of every kind of input. `MUTATIONS` sets how many are tried for each sample.

use std::time::Duration;

use minlasso::{Claim, Error, Family, Format, Generator, Input, Options};

use crate::encodings::{SAMPLES, sample};
use crate::{answer, example, file};

const PIECES: [&str; 24] = [
    "0",
    "1",
    "-1",
    "2147483647",
    "4294967296",
    "99999999999999999999",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\"",
    "\\",
    "\n",
    " ",
    "é",
    "&",
    "!",
    "/*",
    "->",
    ",",
    "\0",
    "--ABORT--",
];

fn mutants(original: Vec<u8>) -> impl Iterator<Item = Vec<u8>> {
    let count = std::env::var("MUTATIONS").ok().and_then(|count| count.parse().ok()).unwrap_or(400);
    let mut random = fastrand::Rng::with_seed(original.len() as u64);
    (0..count).map(move |_| {
        let mut bytes = original.clone();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=bytes.len());
            let end = (start + random.usize(..8)).min(bytes.len());
            let from = random.usize(..original.len());
            let piece = match random.usize(..12) {
                0 => return bytes[..start].to_vec(),
                1 => vec![random.u8(..)],
                2..=4 => original[from..(from + random.usize(..40)).min(original.len())].to_vec(),
                5 => Vec::new(),
                _ => PIECES[random.usize(..PIECES.len())].into(),
            };
            bytes.splice(start..if random.bool() { end } else { start }, piece);
        }
        bytes
    })
}

/// Runs `attempt` on each mutant. It may refuse, but not crash, and it must not refuse all.
fn assert_survives(
    original: Vec<u8>,
    attempt: impl Fn(&[u8]) -> minlasso::Result<()> + std::panic::RefUnwindSafe,
) {
    let mut accepted = 0;
    for bytes in mutants(original) {
        match std::panic::catch_unwind(|| attempt(&bytes)) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(error)) if !matches!(error, Error::Internal(_)) => {}
            crash => panic!("{crash:?} on {:?}", String::from_utf8_lossy(&bytes)),
        }
    }
    assert!(accepted > 0);
}

fn options() -> Options {
    Options::new().max_length(8).timeout(Duration::from_secs(5))
}

#[test]
fn queries() {
    let more = [
        crate::circuits::BINARY,
        b"HOA: v1 Start: 0&1 AP: 1 \"a\" Alias: @x !0 Acceptance: 2 Fin(!0) | Inf(1) & t --BODY-- State: [@x] 0 \"n\" {0} 1&0 State: 1 0 {1} 1 --END--",
        b"never { T0: do :: atomic { (x > (1)) -> assert(!(x > (1))) } :: else -> break od; accept_all: skip }",
        "G(a -> X[2] \"b c\") & F[1:3] (Y a S ¬b)\nGFa xor b W c".as_bytes(),
    ];
    let samples = SAMPLES.map(|(name, spec)| (name, example(name), spec));
    for (name, bytes, spec) in
        samples.into_iter().chain(more.map(|bytes| ("input", bytes.to_vec(), None)))
    {
        assert_survives(bytes, |bytes| {
            sample(name, bytes, spec).queries()?.try_for_each(|query| {
                let answer = query?.solve(&options())?;
                [Format::Text, Format::Json, Format::Hoa, Format::Dot, Format::Html, Format::Vcd]
                    .into_iter()
                    .try_for_each(|format| answer.render(format).map(drop))
            })
        });
    }
}

#[test]
fn atoms_over_values() {
    assert_survives(br#"G("pc[1] \\in {wait, <<1..2>>}" | "owner <= 1" | "pc # [a |-> (1 :> 2)]" | "@A*k|Leave")"#.to_vec(), |bytes| {
        file(example("Lock.dot")).spec(String::from_utf8_lossy(bytes)).query().map(drop)
    });
}

#[test]
fn claims() {
    let requests = [
        || file(example("ring.hoa")).measure(minlasso::Measure::Run),
        || file(example("arbiter.aag")).spec("G !grant1"),
        || file(example("Lock.dot")).spec("false"),
    ];
    let saved = |request: usize, format| {
        (request, answer(requests[request]()).render(format).unwrap().into_bytes())
    };
    let black = br#"{"result": "SAT", "model": {"size": 2, "loop": 1, "states": [{"a": "true"}, {"a": "undef", "b": "false"}]}}"#;
    let own = [
        saved(0, Format::Word),
        saved(0, Format::Hoa),
        saved(0, Format::Json),
        saved(1, Format::Aiger),
        saved(1, Format::Json),
        saved(2, Format::Json),
    ];
    for (request, bytes) in own.into_iter().chain([(0, black.to_vec()), (2, example("Lock.out"))]) {
        assert_survives(bytes, |bytes| {
            requests[request]()
                .query()?
                .audit(&Claim::read(&Input::bytes("claim", bytes))?, &options())
                .map(drop)
        });
    }
}

#[test]
fn source_problems_and_models() {
    let graphs = ["c a\np edge 3 3\ne 1 2\ne 2 3\na 3 1 5\n", "a b\nb -> c\nc, a\n"];
    let families = [Family::Hamiltonian, Family::VertexCover, Family::TspMuller]
        .into_iter()
        .flat_map(|family| graphs.map(|graph| (family, graph)));
    for (family, text) in families.chain([
        (Family::SatLasso, "c a\np cnf 2 2\n1 -2 0\n2 0\n%\n0\n"),
        (Family::SuccinctHamiltonian, "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\nc\nan edge\n"),
    ]) {
        assert_survives(text.into(), |bytes| {
            Generator::from_input(family, Input::bytes("source", bytes))
                .write(tempfile::tempdir().unwrap())
                .map(drop)
        });
    }
    assert_survives(b"c any comment\ns SATISFIABLE\nv 1 2 0\n".to_vec(), |bytes| {
        minlasso::Request::new()
            .ltl("true")
            .query()?
            .decode(1, &Input::bytes("model", bytes), &options())
            .map(drop)
    });
}

#[test]
fn unquoted_properties() {
    for property in [
        r#"\A i \in {1, 2} : pc[i] = "wait" ~> (owner + 1) % 3 \in 1..2 /\ ~@Enter // é"#,
        r#"always (owner == 2'd1 |-> ##[1:2] (IF Len(pc) > 0x1 THEN {1} ELSE SUBSET {}) # {`pc`})"#,
        r#"ltl p { "pc[1] = cs"=0 Uowner>0 xor [](\E k \in DOMAIN pc : pc[k] = <<[a |-> 1]>>) }"#,
    ] {
        assert_survives(property.into(), |bytes| {
            _ = minlasso::Request::new().part(Input::bytes("free.pltl", bytes)).query();
            file(example("Lock.dot")).spec(String::from_utf8_lossy(bytes)).query().map(drop)
        });
    }
}

#[test]
fn statements_and_dumps() {
    let claim = "#define p x\nnever { a: do :: p -> printf(\"é\") :: if :: break :: else fi od\n accept: goto a; { assert(q[1] > 2) } }";
    let dump = r#"digraph G { 1 [label="/\\ s = SUBSET (1..3)\n/\\ t = {\"é\"}",style=filled] 1 -> 2 [label="A(\"x\")
        line 1"] 2 [label="t = {}",tooltip="/\\ s = {}\n/\\ t = {}"] subgraph cluster_legend { M:A [label="M!A"] } }"#;
    assert_survives(claim.into(), |bytes| file(bytes).query().map(drop));
    assert_survives(dump.into(), |bytes| {
        file(bytes).spec("G(t \\in s | \"é\" \\in t)").weak_fair("A(x)").query().map(drop)
    });
}
