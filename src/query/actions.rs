//! Action patterns: `*` is a wildcard and `|` separates alternatives.

use crate::base::bits::Bits;
use crate::base::text::suggestion;
use crate::formats::comments::string_length;
use crate::model::machine::{Dialect, Machine};

/// `Enter` for `Enter(a)`.
fn without_arguments(action: &str) -> &str {
    action.split_once('(').map_or(action, |(name, _)| name)
}

/// The text without blanks and quotes, which tools print and users leave out.
fn bare(text: &str) -> String {
    text.chars().filter(|&character| !character.is_whitespace() && character != '"').collect()
}

/// Whether two spellings name the same action, as `Put("a", 1)` and `Put(a,1)` do.
pub fn is_same(action: &str, other: &str) -> bool {
    bare(action) == bare(other)
}

/// The pieces between the bars of a pattern or a multi-action. A bar inside brackets or a string
/// separates nothing, unless the brackets do not pair up, as in `put(*|get(*`.
fn pieces(text: &str) -> Vec<&str> {
    let bytes = text.as_bytes();
    let mut pieces = Vec::new();
    let mut depth = 0isize;
    let mut start = 0;
    let mut at = 0;
    while at < bytes.len() {
        match bytes[at] {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'"' => at += string_length(&bytes[at..]) - 1,
            b'|' if depth == 0 => {
                pieces.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    if depth != 0 {
        return text.split('|').map(str::trim).collect();
    }
    pieces.push(text[start..].trim());
    pieces
}

/// Whether the text is the pattern, with any texts for its stars.
fn is_instance(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = tail.rsplit_once('*').unwrap_or(("", tail));
    let Some(mut rest) = text.strip_prefix(head).and_then(|rest| rest.strip_suffix(last)) else {
        return false;
    };
    for piece in middle.split('*') {
        match rest.split_once(piece) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    true
}

/// The texts by which a pattern may name the action.
fn names_of(dialect: Dialect, action: &str) -> Vec<&str> {
    let mut names = vec![action];
    match dialect {
        Dialect::Plain => {}
        Dialect::Tlc => names.push(without_arguments(action)),
        Dialect::Aldebaran => {
            names.extend(
                pieces(action).into_iter().flat_map(|part| [part, without_arguments(part)]),
            );
        }
    }
    names
}

/// The actions that match one alternative. Only if none does as it is written, blanks and quotes
/// are ignored, and a name also stands for its arguments and for CADP's offers, as in `SEND !1`.
fn matching_one(machine: &Machine, alternative: &str) -> Bits {
    let select = |fits: &dyn Fn(&str) -> bool| -> Bits {
        let actions = (0..).zip(&machine.actions);
        let fitting =
            actions.filter(|(_, action)| names_of(machine.dialect, action).into_iter().any(fits));
        fitting.map(|(index, _)| index).collect()
    };
    let exact = select(&|name| is_instance(alternative, name));
    if !exact.is_empty() {
        return exact;
    }
    let pattern = bare(alternative);
    select(&|name| {
        let gate = name.split_once(" !").map_or(without_arguments(name), |(gate, _)| gate);
        is_instance(&pattern, &bare(name)) || is_instance(&pattern, &bare(gate))
    })
}

/// The actions that match. Labels may hold `|` and `*` themselves, so one with a `|` that is the
/// whole pattern matches alone.
pub fn matching(machine: &Machine, pattern: &str) -> Bits {
    let mut actions = (0..).zip(&machine.actions).filter(|_| pattern.contains('|'));
    if let Some((index, _)) = actions.find(|(_, action)| *action == pattern) {
        return Bits::single(index);
    }
    let mut all = Bits::default();
    for alternative in pieces(pattern) {
        all = all.union(&matching_one(machine, alternative));
    }
    all
}

/// Says which alternative of the pattern matches no action of any machine, if one does not.
pub fn check(machines: &[&Machine], pattern: &str) -> Result<(), String> {
    if machines.iter().any(|machine| machine.actions.iter().any(|action| action == pattern)) {
        return Ok(());
    }
    let is_unknown = |alternative: &&str| {
        machines.iter().all(|machine| matching_one(machine, alternative).is_empty())
    };
    let Some(unknown) = pieces(pattern).into_iter().find(is_unknown) else { return Ok(()) };
    let names: Vec<&str> = machines
        .iter()
        .flat_map(|machine| {
            machine.actions.iter().flat_map(|action| names_of(machine.dialect, action))
        })
        .filter(|name| !name.is_empty())
        .collect();
    if names.is_empty() {
        return Err(format!(
            "no action matches `{unknown}`; no system has named actions (TLC writes them with `-dump dot,actionlabels`)"
        ));
    }
    let is_tlc = machines.iter().any(|machine| machine.dialect == Dialect::Tlc);
    let whole = if is_tlc && unknown == "Next" {
        ". TLC labels a step with the part of `Next` that it takes, so `*` stands for all of `Next`"
    } else {
        ""
    };
    let nearest = suggestion(unknown, names);
    Err(format!(
        "no action matches `{unknown}`{nearest}{} It is either misspelt or never taken: a graph names only the actions of its edges{whole}",
        if nearest.is_empty() { "." } else { "" }
    ))
}

#[cfg(test)]
mod tests {
    use super::{is_instance, pieces};

    #[test]
    fn stars_match_any_text_but_pieces_do_not_overlap() {
        assert!(
            is_instance("*", "") && is_instance("a*c*e", "abcde") && is_instance("r1(*", "r1(d1)")
        );
        assert!(
            !is_instance("ab*ba", "aba") && !is_instance("a*c*c", "abc") && !is_instance("a", "ab")
        );
    }

    #[test]
    fn bars_separate_only_outside_brackets_and_strings() {
        assert_eq!(pieces(r#"a([k |-> 1]) | b"|""#), ["a([k |-> 1])", r#"b"|""#]);
        assert_eq!(pieces("put(*|get(*"), ["put(*", "get(*"]);
    }
}
