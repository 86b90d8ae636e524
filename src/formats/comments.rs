//! Where the comments of a text are, for each way of writing them.

use std::ops::Range;

use memchr::memmem;

/// How a language writes comments.
pub struct Comments {
    /// What starts a comment that ends with its line.
    line: &'static [&'static str],
    /// The same, but only before all else on the line.
    whole_line: &'static [&'static str],
    /// What opens and closes a comment of any length.
    block: Option<(&'static str, &'static str)>,
    /// Whether such a comment may hold another.
    nests: bool,
    /// Whether there are strings in double quotes, inside which no comment starts.
    has_strings: bool,
    /// Whether all is a comment that stands before the first `----` or after the last `====`.
    has_prose: bool,
}

impl Comments {
    pub const NONE: Self = Self {
        line: &[],
        whole_line: &[],
        block: None,
        nests: false,
        has_strings: false,
        has_prose: false,
    };
    /// Those of C, in never claims and DOT files.
    pub const C: Self =
        Self { line: &["//"], block: Some(("/*", "*/")), has_strings: true, ..Self::NONE };
    pub const TYPED_FORMULA: Self = Self { nests: true, ..Self::C };
    pub const FORMULA_FILE: Self = Self { whole_line: &["#"], ..Self::TYPED_FORMULA };
    pub const SMV: Self = Self { line: &["--"], block: Some(("/--", "--/")), ..Self::NONE };
    pub const BTOR2: Self = Self { line: &[";"], ..Self::NONE };
    pub const TLA: Self =
        Self { line: &["\\*"], block: Some(("(*", "*)")), has_prose: true, ..Self::TYPED_FORMULA };
    /// Those of the files that go with a query: witnesses, configurations, maps and DIMACS.
    pub const AUXILIARY: Self = Self {
        whole_line: &["c ", "c\t", "#", "%", ";", "--", "***", "//"],
        has_prose: false,
        ..Self::TLA
    };

    /// The comments in order, or the offset of one that is never closed.
    ///
    /// The text need not be UTF-8: only its ASCII characters are looked at.
    pub fn spans(&self, text: &[u8]) -> Result<Vec<Range<usize>>, usize> {
        let mut spans = Vec::new();
        let mut at = 0;
        let mut is_line_start = true;
        while let Some(&byte) = text.get(at) {
            let rest = &text[at..];
            let opens = |marker: &&str| rest.starts_with(marker.as_bytes());
            let comment = if let Some(block) = self.block.filter(|(opening, _)| opens(opening)) {
                Some(self.block_length(rest, block).ok_or(at)?)
            } else if self.line.iter().any(opens)
                || is_line_start && self.whole_line.iter().any(opens)
            {
                Some(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()))
            } else {
                None
            };
            spans.extend(comment.map(|length| at..at + length));
            is_line_start =
                matches!(byte, b'\n' | b'\r') || is_line_start && byte.is_ascii_whitespace();
            at += match comment {
                Some(length) => length,
                None if byte == b'"' && self.has_strings => string_length(rest),
                None => 1,
            };
        }
        Ok(spans)
    }

    /// The offset of the first byte that is not UTF-8 and not in a comment.
    pub fn first_foreign_byte_outside(&self, text: &[u8]) -> Option<usize> {
        let start = memmem::find(text, b"----").filter(|_| self.has_prose).unwrap_or(0);
        let end = memmem::rfind(text, b"====").filter(|&end| self.has_prose && end > start);
        let code = &text[start..end.unwrap_or(text.len())];
        let spans = self.spans(code).unwrap_or_default();
        let mut at = 0;
        for chunk in code.utf8_chunks() {
            at += chunk.valid().len();
            let comment = spans.get(spans.partition_point(|span| span.end <= at));
            if !chunk.invalid().is_empty() && !comment.is_some_and(|span| span.contains(&at)) {
                return Some(start + at);
            }
            at += chunk.invalid().len();
        }
        None
    }

    /// The length of the block comment that the text starts with, if it is closed.
    fn block_length(&self, text: &[u8], (opening, closing): (&str, &str)) -> Option<usize> {
        let mut at = opening.len();
        let mut depth = 1usize;
        while depth > 0 {
            let rest = text.get(at..)?;
            if rest.starts_with(closing.as_bytes()) {
                depth -= 1;
                at += closing.len();
            } else if self.nests && rest.starts_with(opening.as_bytes()) {
                depth += 1;
                at += opening.len();
            } else {
                at += 1;
            }
        }
        Some(at)
    }

    /// The text with blanks for its comments, so that all else keeps its line and column. Fails
    /// like [`Self::spans`].
    pub fn blanked(&self, text: &str) -> Result<String, usize> {
        let mut clean = String::with_capacity(text.len());
        let mut copied = 0;
        for span in self.spans(text.as_bytes())? {
            clean.push_str(&text[copied..span.start]);
            copied = span.end;
            clean.extend(text[span].chars().map(|old| if old == '\n' { '\n' } else { ' ' }));
        }
        Ok(clean + &text[copied..])
    }
}

/// The length of the string that the text starts with, quotes included. An open one takes all.
pub fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(step) = text.get(at..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest)) {
        if text[at + step] == b'"' {
            return at + step + 1;
        }
        at += step + 2;
    }
    text.len()
}
