//! The same text, as other systems save it.

use std::io::Write;

use minlasso::{Input, Request};

use crate::{assert_refused, example, file, length, word};

/// Each example that is a query's main input, with a property that it violates if it needs one.
pub const SAMPLES: [(&str, Option<&str>); 10] = [
    ("ring.hoa", None),
    ("any-order.ba", None),
    ("starves.never", None),
    ("toggle.lbtt", None),
    ("counter.pltl", None),
    ("handshake.json", None),
    ("printer.json", Some("G !alarm")),
    ("arbiter.aag", Some("G !grant1")),
    ("Lock.dot", Some("G \"owner # 2\"")),
    ("channel.aut", Some("G !\"@ack\"")),
];

pub fn sample(name: &str, bytes: &[u8], spec: Option<&str>) -> Request {
    // Only a `.pltl` file means something by its name.
    spec.into_iter().fold(
        Request::new()
            .part(Input::bytes(if name.ends_with(".pltl") { name } else { "input" }, bytes)),
        Request::spec,
    )
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let (marked, windows) =
        (format!("\u{FEFF}{text}"), format!("\u{FEFF}{}", text.replace('\n', "\r\n")));
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(&utf16(&windows, u16::to_le_bytes)).unwrap();
    let plain =
        [&marked, &windows, text.trim_end(), &text.replace('\n', "\r"), &format!("\n{text}\n\n")]
            .map(|text| text.as_bytes().to_vec());
    [utf16(&marked, u16::to_be_bytes), utf16(text, u16::to_le_bytes), zipped.finish().unwrap()]
        .into_iter()
        .chain(plain)
        .collect()
}

#[test]
fn marks_line_breaks_and_compression_change_nothing() {
    for (name, spec) in SAMPLES {
        let expected = length(sample(name, &example(name), spec));
        assert!(expected.is_some(), "{name}");
        for (index, bytes) in
            variants(&String::from_utf8(example(name)).unwrap()).iter().enumerate()
        {
            assert_eq!(length(sample(name, bytes, spec)), expected, "{name}, variant {index}");
        }
    }
}

#[test]
fn names_need_not_be_ascii_but_must_be_unicode() {
    for bytes in variants("größe,ζ->ζ\n") {
        assert_eq!(word(file(bytes)), "cycle{\"größe\"}");
    }
    assert_eq!(word(file("G ho\u{308}he")), "cycle{\"ho\u{308}he\"}");
    assert_refused(file(b"a,p->p\ngr\xF6\xDFe,p->p"), "input:2:3: this is not UTF-8");
}

#[test]
fn another_code_page_is_harmless_in_comments_only() {
    let latin = |text: &str| text.chars().map(|letter| letter as u8).collect::<Vec<_>>();
    for text in [
        "# größe\nG F a // größe",
        "/* größe */ never { accept: do :: a od } // größe",
        "HOA: v1 /* größe */ Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--",
        "// größe\ndigraph G { 1 [label=\"x = 1\",style=filled] }",
    ] {
        assert_eq!(length(file(latin(text))), Some(1), "{text}");
    }
    assert_refused(file(latin("# größe\nG \"//größe\"")), "input:2:8: this is not UTF-8");
    let module = latin("größe \"\n---- MODULE M ----\n(* ö (* ö *) ö *) \\* ö\n====\nö");
    assert!(Input::bytes("M.tla", module).text().is_ok());
    assert!(Input::bytes("M.tla", latin("---- MODULE M ----\nx == \"ö\"\n====")).text().is_err());
}
