//! Tells the format of a file from its first words.

use super::circuits::btor2;
use super::cursor::is_word_part;
use super::input::{InputFormat, extension};
use super::stream::Stream;
use super::{smv, tla};
use crate::base::error::{Error, Result};

pub const UNKNOWN_FORMAT: &str = "the format is none of HOA, BA, never claim, LBTT, AIGER, BTOR2, SMV, TLA+, TLC, Aldebaran and JSON, and as a formula: ";

/// The lines that are looked at, after comments. BA may list some states before its first edge.
const TELLING_LINES: usize = 16;
/// So much is read of a file that is no stream, since a licence may come first.
const USUAL_HEAD: usize = 1 << 14;
/// More is not read, however long the lines or comments are.
const LONGEST_HEAD: usize = 4 << 20;

/// `None` if it looks like nothing else, and so may be a formula.
pub fn format(stream: &mut Stream, name: &str) -> Result<Option<InputFormat>> {
    let mut wanted = "--ABORT-".len();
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
        }
        let has_enough_lines =
            head.len() >= USUAL_HEAD && code_lines(start).nth(TELLING_LINES).is_some();
        if is_whole || has_enough_lines || head.len() >= LONGEST_HEAD {
            let by_name = by_extension(name);
            return Ok(by_content(start, by_name).or(by_name));
        }
        let may_be_hoa = start.len() <= "--ABORT-".len() && head.len() < 4096;
        wanted = if may_be_hoa { head.len() + 1 } else { 2 * head.len() };
    }
}

/// What follows white space and nested comments.
fn after_comments(mut text: &str) -> &str {
    let mut depth = 0usize;
    loop {
        text = if depth == 0 {
            text.trim_start()
        } else {
            text.trim_start_matches(|character| !matches!(character, '*' | '/'))
        };
        text = match text.as_bytes() {
            [b'/', b'*', ..] => {
                depth += 1;
                &text[2..]
            }
            [b'*', b'/', ..] if depth > 0 => {
                depth -= 1;
                &text[2..]
            }
            [_, ..] if depth > 0 => &text[1..],
            _ => return text,
        };
    }
}

/// The lines that are not empty, trimmed.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty())
}

/// The lines that are no comments in any format.
fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    lines(text).filter(|line| !["#", "//", "--", ";"].iter().any(|mark| line.starts_with(mark)))
}

/// The text from its first line of code on.
fn code(mut text: &str) -> &str {
    loop {
        let Some(line) = code_lines(text).next() else { return "" };
        text = &text[line.as_ptr().addr() - text.as_ptr().addr()..];
        if !text.starts_with("/*") {
            return text;
        }
        text = after_comments(text);
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text starts with the keyword, then perhaps a name, and then the bracket.
fn opens(text: &str, keyword: &str, bracket: char) -> bool {
    let Some(rest) = text.strip_prefix(keyword) else { return false };
    let rest = after_comments(rest);
    let named =
        rest.strip_prefix('"').filter(|_| bracket != '"').and_then(|rest| rest.split_once('"'));
    let after_name =
        named.map_or_else(|| rest.trim_start_matches(is_word_part), |(_, after)| after);
    after_comments(after_name).starts_with(bracket)
}

/// Whether the line is `letter,source->target`. A formula has commas only in brackets and strings.
fn is_ba_edge(line: &str) -> bool {
    let Some((letter, rest)) = line.split_once(',') else { return false };
    let is_inside = letter.matches(['(', '[', '{']).count()
        > letter.matches([')', ']', '}']).count()
        || ["<<", "\\A", "\\E", "//", "/*"].iter().any(|opening| letter.contains(opening));
    letter.matches('"').count() % 2 == 0 && !is_inside && rest.contains("->")
}

/// The format that the first lines show, in a file whose name suggests `by_name`.
fn by_content(text: &str, by_name: Option<InputFormat>) -> Option<InputFormat> {
    let code = code(text);
    let first_words: Vec<_> = lines(code).next()?.split_whitespace().take(3).collect();
    let has_ba_edge = || {
        let first_lines = lines(text).take(TELLING_LINES);
        first_lines.filter(|line| !line.starts_with('#')).any(is_ba_edge)
    };
    Some(match first_words[..] {
        ["aag" | "aig", count, ..] if is_number(count) => InputFormat::Aiger,
        ["strict", "digraph", ..] => InputFormat::Tlc,
        _ if opens(code, "digraph", '{') => InputFormat::Tlc,
        _ if opens(code, "never", '{') => InputFormat::Never,
        _ if text.strip_prefix("des").is_some_and(|rest| rest.trim_start().starts_with('(')) => {
            InputFormat::Aldebaran
        }
        _ if opens(text, "{", '"') => InputFormat::Json,
        _ if tla::is_one(text) => InputFormat::Tla,
        _ if smv::looks_like(text) => InputFormat::Smv,
        _ if btor2::looks_like(code) => InputFormat::Btor2,
        // A comment or a case of these can look like an edge.
        _ if matches!(by_name, Some(InputFormat::Smv | InputFormat::Btor2 | InputFormat::Tla)) => {
            return None;
        }
        _ if has_ba_edge() => InputFormat::Ba,
        [states, marks, ..]
            if is_number(states) && is_number(marks.trim_end_matches(['s', 't'])) =>
        {
            InputFormat::Lbtt
        }
        _ => return None,
    })
}

/// The extension counts only where the content says nothing, mostly to give a better message.
fn by_extension(name: &str) -> Option<InputFormat> {
    Some(match extension(name).as_str() {
        "ltl" | "pltl" | "ltlf" => InputFormat::Ltl,
        "hoa" | "ehoa" => InputFormat::Hoa,
        "aag" | "aig" => InputFormat::Aiger,
        "json" => InputFormat::Json,
        "ba" => InputFormat::Ba,
        "smv" => InputFormat::Smv,
        "btor" | "btor2" => InputFormat::Btor2,
        "tla" => InputFormat::Tla,
        _ => return None,
    })
}
