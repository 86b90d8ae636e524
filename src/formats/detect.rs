//! Tells the format of a file from its first words.

use super::cursor::is_word_part;
use super::input::{InputFormat, Stream, extension};
use crate::base::error::{Error, Result};

pub const UNKNOWN_FORMAT: &str = "the format is none of HOA, BA, never claim, LBTT, AIGER, TLC, Aldebaran and JSON, and as a formula: ";

/// `None` if it looks like nothing else, and so may be a formula.
pub fn format(stream: &mut Stream, name: &str) -> Result<Option<InputFormat>> {
    let mut wanted = 8;
    loop {
        let head = stream.head(wanted)?;
        let is_whole = head.len() < wanted;
        let text = String::from_utf8_lossy(head);
        let start = after_comments(&text);
        // HOA may be a pipe that stays open, so nothing more is waited for than is needed.
        if start.starts_with("HOA:") || start.starts_with("--ABORT--") {
            return Ok(Some(InputFormat::Hoa));
        } else if is_whole && text.trim().is_empty() {
            return Err(Error::in_file(name, "the file is empty"));
        } else if is_whole
            || start.len() > 256
                && start.lines().filter(|line| !line.trim().is_empty()).nth(16).is_some()
        {
            let model = match extension(name).as_str() {
                "smv" => Some(InputFormat::Smv),
                "btor" | "btor2" => Some(InputFormat::Btor2),
                "tla" => Some(InputFormat::Tla),
                _ => None,
            };
            return Ok(model.or_else(|| by_content(start)).or_else(|| by_extension(name)));
        }
        wanted = if start.len() < 9 && head.len() < 4096 { head.len() + 1 } else { 2 * head.len() };
    }
}

/// What follows white space and nested comments.
fn after_comments(mut text: &str) -> &str {
    let mut depth = 0;
    loop {
        text = if depth == 0 {
            text.trim_start()
        } else {
            text.trim_start_matches(|character| !matches!(character, '*' | '/'))
        };
        let (skipped, change) = match text.as_bytes() {
            [b'/', b'*', ..] => (2, 1),
            [b'*', b'/', ..] if depth > 0 => (2, -1),
            [_, ..] if depth > 0 => (1, 0),
            _ => return text,
        };
        (text, depth) = (&text[skipped..], depth + change);
    }
}

fn by_content(text: &str) -> Option<InputFormat> {
    let lines = || text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let first: Vec<_> = lines().next()?.split_whitespace().take(3).collect();
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let opens = |text: &str, keyword: &str, bracket: char| {
        let rest = text
            .strip_prefix(keyword)
            .map(|rest| after_comments(rest).trim_start_matches(is_word_part));
        rest.is_some_and(|rest| after_comments(rest).starts_with(bracket))
    };
    // Spin writes the definitions of atoms before a claim.
    let claim = lines()
        .find(|line| !line.starts_with('#') && !line.starts_with("//"))
        .map_or("", |line| &text[line.as_ptr().addr() - text.as_ptr().addr()..]);
    let is_ba_edge = |line: &str| {
        line.split_once(',').is_some_and(|(letter, rest)| {
            letter.matches('"').count() % 2 == 0 && rest.contains("->")
        })
    };
    Some(match first[..] {
        ["aag" | "aig", count, ..] if is_number(count) => InputFormat::Aiger,
        ["strict", "digraph", ..] => InputFormat::Tlc,
        _ if opens(text, "digraph", '{') => InputFormat::Tlc,
        _ if opens(after_comments(claim), "never", '{') => InputFormat::Never,
        _ if text.strip_prefix("des").is_some_and(|rest| rest.trim_start().starts_with('(')) => {
            InputFormat::Aldebaran
        }
        _ if opens(text, "{", '"') => InputFormat::Json,
        [states, marks, ..]
            if is_number(states)
                && is_number(marks.trim_end_matches(['s', 't']))
                && !lines().take(16).any(is_ba_edge) =>
        {
            InputFormat::Lbtt
        }
        _ if lines().take(16).any(|line| !line.starts_with('#') && is_ba_edge(line)) => {
            InputFormat::Ba
        }
        _ => return None,
    })
}

/// The extension counts only where the content says nothing, mostly to give a better message.
fn by_extension(name: &str) -> Option<InputFormat> {
    Some(match extension(name).as_str() {
        "ltl" | "pltl" => InputFormat::Ltl,
        "hoa" | "ehoa" => InputFormat::Hoa,
        "aag" | "aig" => InputFormat::Aiger,
        "json" => InputFormat::Json,
        "ba" => InputFormat::Ba,
        _ => return None,
    })
}
