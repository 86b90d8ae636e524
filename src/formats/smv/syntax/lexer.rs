//! Splits a text into tokens. It never fails: what is no token is left for the parser to refuse.

use super::source::{Origin, Span};

/// The sorts of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A reserved word or a symbol.
    Fixed,
    /// An integer or a word constant.
    Number,
    /// In a query, an expression in double quotes.
    Quoted,
    /// A character that starts no token, or the start of a comment or name that is never closed.
    Stray,
    End,
}

/// A token. The text of a fixed one is NuSMV's spelling, whichever the query used.
#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
}

impl Token<'_> {
    /// Whether this is that reserved word or symbol.
    pub fn is(&self, fixed: &str) -> bool {
        self.kind == Kind::Fixed && self.text == fixed
    }
}

/// Says whether the model has an identifier.
pub type IsKnown<'t> = &'t (dyn Fn(&str) -> bool + Sync);

/// The symbols of other tools that a query may use, with NuSMV's. Longer ones come first.
const OTHER_SYMBOLS: &[(&str, &str)] = &[
    ("<=>", "<->"),
    ("=>", "->"),
    ("===", "="),
    ("!==", "!="),
    ("==", "="),
    ("=<", "<="),
    ("/=", "!="),
    ("#", "!="),
    ("&&", "&"),
    ("/\\", "&"),
    ("||", "|"),
    ("\\/", "|"),
    ("\\in", "in"),
    ("\\notin", "∉"),
    ("\\subseteq", "in"),
    ("\\cup", "union"),
    ("\\leq", "<="),
    ("\\geq", ">="),
    ("^", "xor"),
    ("%", "mod"),
    ("~>", "~>"),
    ("~", "!"),
    ("[]", "G"),
    ("<>", "F"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("∈", "in"),
    ("∉", "∉"),
    ("¬", "!"),
    ("∧", "&"),
    ("∨", "|"),
    ("→", "->"),
    ("↔", "<->"),
    ("□", "G"),
    ("◇", "F"),
];

/// The words of other tools that a query may use, unless the model has such an identifier.
const OTHER_WORDS: &[(&str, &str)] = &[
    ("true", "TRUE"),
    ("false", "FALSE"),
    ("always", "G"),
    ("eventually", "F"),
    ("until", "U"),
    ("implies", "->"),
    ("R", "V"),
    ("W", "W"),
    ("M", "M"),
];

/// Reads the tokens of a text.
#[derive(Clone, Copy)]
pub struct Lexer<'t> {
    /// From the start of the file or option to the end of what is read.
    text: &'t str,
    /// Only a query has this.
    is_known: Option<IsKnown<'t>>,
}

impl<'t> Lexer<'t> {
    /// For a model, which is read exactly as NuSMV does.
    pub fn of_file(text: &'t str) -> Self {
        Self { text, is_known: None }
    }

    /// For a query. What NuSMV would take keeps its meaning.
    pub fn of_query(text: &'t str, is_known: IsKnown<'t>) -> Self {
        Self { text, is_known: Some(is_known) }
    }

    /// A lexer for which the text ends at this offset.
    pub fn up_to(self, end: usize) -> Self {
        Self { text: &self.text[..end], ..self }
    }

    /// The first token from this offset on.
    pub fn token_at(&self, offset: usize) -> Token<'t> {
        let start = self.after_comments(offset);
        let rest = &self.text[start..];
        let (kind, length, spelling) = self.first_token(rest);
        let origin = if self.is_known.is_some() { Origin::Query } else { Origin::File };
        let span = Span { origin, start, end: start + length };
        Token { kind, text: spelling.unwrap_or(&rest[..length]), span }
    }

    /// The text of a span on one line: one space stands for any white space and comments.
    pub fn one_line(&self, span: Span) -> String {
        let mut line = String::new();
        let mut offset = span.start;
        loop {
            let token = self.up_to(span.end).token_at(offset);
            if token.kind == Kind::End {
                return line;
            } else if token.span.start > offset {
                line.push(' ');
            }
            line.push_str(&self.text[token.span.start..token.span.end]);
            offset = token.span.end;
        }
    }

    /// Where the white space and the comments at this offset end.
    fn after_comments(&self, offset: usize) -> usize {
        let mut rest = &self.text[offset..];
        loop {
            rest = rest.trim_start();
            if rest.starts_with("--") || self.is_known.is_some() && rest.starts_with("//") {
                rest = rest.split_once('\n').map_or("", |(_, after)| after);
            } else if let Some(comment) = rest.strip_prefix("/--")
                && let Some((_, after)) = comment.split_once("--/")
            {
                rest = after;
            } else {
                return self.text.len() - rest.len();
            }
        }
    }

    /// The kind and the length of the token that starts the text, and NuSMV's spelling if that differs.
    fn first_token(&self, rest: &str) -> (Kind, usize, Option<&'static str>) {
        let Some(first) = rest.chars().next() else { return (Kind::End, 0, None) };
        if first.is_ascii_alphabetic() || first == '_' {
            return self.word(rest);
        } else if first.is_ascii_digit() {
            let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
            return (Kind::Number, rest.bytes().take_while(is_part).count(), None);
        } else if rest.starts_with("/--") {
            return (Kind::Stray, rest.len(), Some("/--"));
        } else if let Some(inside) = rest.strip_prefix('"') {
            let Some(length) = inside.find('"').map(|end| end + 2) else {
                return (Kind::Stray, 1, None);
            };
            let is_name = self.is_known.is_none_or(|is_known| is_known(&rest[..length]));
            return (if is_name { Kind::Name } else { Kind::Quoted }, length, None);
        } else if self.is_known.is_some()
            && let Some((other, own)) = OTHER_SYMBOLS.iter().find(|pair| rest.starts_with(pair.0))
        {
            return (Kind::Fixed, other.len(), Some(own));
        }
        match symbol_length(rest.as_bytes()) {
            Some(length) => (Kind::Fixed, length, None),
            None => (Kind::Stray, first.len_utf8(), None),
        }
    }

    /// Like [`Self::first_token`], for a text that starts with a letter.
    fn word(&self, rest: &str) -> (Kind, usize, Option<&'static str>) {
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_$#-".contains(byte);
        let mut word = &rest[..rest.bytes().take_while(is_part).count()];
        if let Some(is_known) = self.is_known
            && !is_known(word)
        {
            word = before_operator(word, rest, is_known);
            let other = OTHER_WORDS.iter().find(|pair| pair.0 == word);
            if let Some((_, own)) = other.filter(|_| !is_known(word)) {
                return (Kind::Fixed, word.len(), Some(own));
            }
        }
        (if is_reserved(word) { Kind::Fixed } else { Kind::Name }, word.len(), None)
    }
}

/// What is meant by an unknown word at the start of `rest`, as in `a->b` and `cnt-1`.
fn before_operator<'t>(word: &'t str, rest: &str, is_known: IsKnown) -> &'t str {
    /// No identifier has more dashes; trying every one would take quadratic time.
    const MOST_DASHES: usize = 16;
    let starts = word.match_indices('-').take(MOST_DASHES).map(|(dash, _)| &word[..dash]);
    match starts.filter(|start| is_known(start)).last() {
        Some(known) => known,
        None if rest[word.len()..].starts_with('>') => word.strip_suffix('-').unwrap_or(word),
        None => word,
    }
}

/// The length of the symbol that starts the text, if one does.
fn symbol_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'<', b'-', b'>', ..] => Some(3),
        [b':', b'=' | b':', ..]
        | [b'<', b'<' | b'=', ..]
        | [b'>', b'>' | b'=', ..]
        | [b'!', b'=', ..]
        | [b'-', b'>', ..]
        | [b'.', b'.', ..] => Some(2),
        [single, ..] if b"()[]{}+-*/=<>.|&!?,:;".contains(single) => Some(1),
        _ => None,
    }
}

/// Whether the word starts a module or one of its sections.
#[rustfmt::skip]
pub fn starts_section(word: &str) -> bool {
    matches!(
        word,
        "MODULE" | "VAR" | "IVAR" | "FROZENVAR" | "DEFINE" | "MDEFINE" | "CONSTANTS" | "ASSIGN"
            | "INIT" | "INVAR" | "TRANS" | "FAIRNESS" | "JUSTICE" | "COMPASSION" | "ISA" | "FUN"
            | "SPEC" | "CTLSPEC" | "LTLSPEC" | "INVARSPEC" | "PSLSPEC" | "COMPUTE"
    )
}

/// Whether the word can be no identifier. NuSMV also reserves the names of its functions, such as
/// `count` and `max`, which older models use for variables.
#[rustfmt::skip]
fn is_reserved(word: &str) -> bool {
    starts_section(word) || matches!(
        word,
        "NAME" | "IN" | "TRUE" | "FALSE" | "process" | "array" | "of" | "boolean" | "case" | "esac"
            | "next" | "init" | "self" | "mod" | "union" | "in" | "xor" | "xnor"
            | "X" | "F" | "G" | "Y" | "Z" | "O" | "H" | "U" | "V" | "S" | "T"
            | "A" | "E" | "AX" | "AF" | "AG" | "EX" | "EF" | "EG"
            | "BU" | "ABF" | "ABG" | "EBF" | "EBG"
    )
}
