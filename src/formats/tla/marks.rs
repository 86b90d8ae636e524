//! The strings by which the rewritten specification tells us things.
//!
//! A hook prints one line: a tuple, turned into a string so that no version of TLC wraps it. Only
//! the marks in it count, in their order, and the values that follow some of them.

/// What every mark starts with.
const PREFIX: &str = "@ml";

/// The line with the shapes of all formulas.
pub const SHAPE: &str = "shape";
/// The line of a new state of the graph.
pub const STATE: &str = "state";
/// The line of an edge of the graph.
pub const STEP: &str = "step";
/// The line of a state that a constraint rejects, with its values.
pub const OUTSIDE: &str = "outside";
/// The line of the step to that state, with the values of its source.
pub const EXIT: &str = "exit";
/// A further line, with values, for the first state that violates an invariant.
pub const VIOLATION: &str = "violation";

/// A leaf holds.
pub const TRUE: &str = "1";
/// A leaf does not hold.
pub const FALSE: &str = "0";
/// A value follows. In a binding, the value has ended.
pub const VALUE: &str = "value";
/// A leaf that is a state predicate. The number of its text is attached.
pub const PREDICATE: &str = "predicate";
/// A leaf that is an action. The number of its text is attached.
pub const ACTION: &str = "action";
/// The value of quantified names follows. The number of their text is attached.
pub const BINDING: &str = "bind";
/// Those names go out of scope.
pub const UNBINDING: &str = "unbind";
/// The operands of a connective have ended.
pub const END: &str = "end";

/// What a shape is built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Not,
    Equivalent,
    If,
    Always,
    Eventually,
    /// `WF`, over the leaves that say where it is enabled and taken.
    Weak,
    /// `SF`, likewise.
    Strong,
}

impl Connective {
    /// The word of its mark.
    pub fn word(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Or => "or",
            Self::Not => "not",
            Self::Equivalent => "equivalent",
            Self::If => "if",
            Self::Always => "always",
            Self::Eventually => "eventually",
            Self::Weak => "weak",
            Self::Strong => "strong",
        }
    }

    /// The connective whose mark has this word.
    pub fn of(word: &str) -> Option<Self> {
        use Connective::{Always, And, Equivalent, Eventually, If, Not, Or, Strong, Weak};
        let all = [And, Or, Not, Equivalent, If, Always, Eventually, Weak, Strong];
        all.into_iter().find(|connective| connective.word() == word)
    }
}

/// A mark as TLA+ code.
pub fn mark(word: &str) -> String {
    format!("\"{PREFIX}{word}\"")
}

/// A mark in a printed line.
#[derive(Clone, Copy, Debug)]
pub struct Mark<'a> {
    pub word: &'a str,
    /// What stands between it and the next one.
    after: &'a str,
}

impl Mark<'_> {
    /// The member of the tuple that follows this mark, as TLC prints values.
    pub fn value(self) -> String {
        let text = self.after.strip_prefix(", ").unwrap_or(self.after);
        let text = text.strip_suffix(", ").unwrap_or(text);
        let mut value = String::with_capacity(text.len());
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            value.extend(if character == '\\' { characters.next() } else { Some(character) });
        }
        value
    }
}

/// The marks of a line, if a hook has printed it.
pub fn marks_of(line: &str) -> Option<impl Iterator<Item = Mark<'_>>> {
    // The tuple is inside a string, so the quotes of its own strings are escaped.
    const QUOTE: &str = "\\\"";
    let inside = line.strip_prefix("\"<<")?.strip_suffix(">>\"")?;
    let mut rest = Some(inside.strip_prefix(QUOTE)?.strip_prefix(PREFIX)?);
    Some(std::iter::from_fn(move || {
        let text = rest?;
        let start = memchr::memchr_iter(b'@', text.as_bytes())
            .find(|&at| text[at..].starts_with(PREFIX) && text[..at].ends_with(QUOTE));
        rest = start.map(|at| &text[at + PREFIX.len()..]);
        let own = start.map_or(text, |at| &text[..at - QUOTE.len()]);
        let (word, after) = own.split_once('\\')?;
        Some(Mark { word, after: after.strip_prefix('"')? })
    }))
}

#[cfg(test)]
mod tests {
    use super::marks_of;

    #[test]
    fn values_come_back_as_they_were_before_the_line_was_quoted() {
        let line =
            r#""<<\"@mlexit\", [a |-> \"@ml1\"], \"@mlvalue\", \"q\\\"@\", \"@mlvalue\", <<2>>>>""#;
        let marks: Vec<_> = marks_of(line).unwrap().collect();
        let words: Vec<_> = marks.iter().map(|mark| mark.word).collect();
        assert_eq!(words, ["exit", "1", "value", "value"]);
        assert_eq!(marks[2].value(), r#""q\"@""#);
        assert_eq!(marks[3].value(), "<<2>>");
        assert!(marks_of(r#"<<"the user's own", 1>>"#).is_none());
    }
}
