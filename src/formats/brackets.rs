//! Pairs round brackets once, so that a parser can look past one without reading it twice.

use rustc_hash::FxHashMap;

use super::comments::string_length;

/// The round brackets of a text, those in strings aside.
#[derive(Default)]
pub struct Brackets {
    /// For the address of each `(` that is closed, the length up to and including its `)`.
    lengths: FxHashMap<usize, usize>,
}

impl Brackets {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut lengths = FxHashMap::default();
        let mut open = Vec::new();
        let mut at = 0;
        while let Some(step) = memchr::memchr3(b'(', b')', b'"', &bytes[at..]) {
            at += step;
            match bytes[at] {
                b'(' => open.push(at),
                b')' => {
                    if let Some(start) = open.pop() {
                        lengths.insert(text.as_ptr().addr() + start, at + 1 - start);
                    }
                }
                _ => at += string_length(&bytes[at..]) - 1,
            }
            at += 1;
        }
        Self { lengths }
    }

    /// What follows the bracket that `rest` starts with. It must be an end of the same text.
    pub fn after<'a>(&self, rest: &'a str) -> Option<&'a str> {
        rest.get(*self.lengths.get(&rest.as_ptr().addr())?..)
    }
}
