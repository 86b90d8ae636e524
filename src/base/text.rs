//! Helpers for showing users' names.

use unicode_width::UnicodeWidthStr;

/// A suggestion is looked for in so many characters of a name, since the search is quadratic.
const LONGEST_COMPARED_NAME: usize = 200;

/// The text with everything escaped that could move a cursor, reorder a line or hide in it.
///
/// All names from an input pass through this before they reach a terminal. Escaping twice changes
/// nothing.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || is_invisible(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Line separators, controls of the writing direction, and spaces without width. The joiners are
/// not among them, since several scripts are spelt with those.
fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{61C}'
            | '\u{200B}'
            | '\u{200E}'..='\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}'
            | '\u{FEFF}'
            | '\u{FFF9}'..='\u{FFFB}'
    )
}

/// How many terminal columns the text takes.
pub fn columns(text: &str) -> usize {
    text.width()
}

/// At most `limit` characters of the text, with a mark where it was cut.
pub fn abridged(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// The text in double quotes, with `"` and `\` escaped.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The end of a message about an unknown name: the nearest known one, if that is near.
///
/// Near is one slip of the finger in three characters, with case ignored. So is a name that
/// differs only by a scope in front, an index behind, or an ending.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let comparable = |name: &str| abridged(name, LONGEST_COMPARED_NAME).to_lowercase();
    let wanted = comparable(name);
    let length = wanted.chars().count();
    let distance_if_near = |other: &'a str| {
        let candidate = comparable(other);
        let distance = strsim::osa_distance(&wanted, &candidate);
        let is_slip = distance < length && distance <= (length + 1) / 3;
        let is_extended = length >= 3 && candidate.starts_with(&wanted)
            || candidate.split(['.', '!', '[', '(']).any(|piece| piece == wanted);
        (is_slip || is_extended).then_some((distance, other))
    };
    match known.into_iter().filter_map(distance_if_near).min_by_key(|&(distance, _)| distance) {
        Some((_, nearest)) => {
            format!("; did you mean `{}`?", abridged(nearest, LONGEST_COMPARED_NAME))
        }
        None => String::new(),
    }
}

/// A count with its noun, as in "1 step" and "2 steps".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
