//! What the parts of the page share.

use super::outline::Outline;
use crate::base::text::printable;

/// The text as the content of an element or an attribute.
pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// The class that colours a row.
pub fn phase(outline: &Outline, row: usize) -> &'static str {
    if outline.in_cycle(row) { "cycle" } else { "stem" }
}
