//! As much of Graphviz's DOT as TLC writes.

use crate::base::error::Result;
use crate::formats::cursor::{Cursor, is_word_part};

/// The attributes that have a meaning in a dump. Texts are as written, with their escapes.
#[derive(Clone, Copy, Default)]
pub struct Attributes<'a> {
    pub label: Option<&'a str>,
    pub tooltip: Option<&'a str>,
    pub is_filled: bool,
    pub fill_colour: Option<&'a str>,
}

/// A node, or an edge if it has a target.
pub struct Statement<'a> {
    pub node: &'a str,
    pub target: Option<&'a str>,
    pub attributes: Attributes<'a>,
    /// Whether it comes after the start of the legend that `colorize` adds.
    pub is_in_legend: bool,
}

/// Hands each node and edge of a `digraph` to `visit`, whatever subgraph it is in.
pub fn read<'a>(
    mut cursor: Cursor<'a>,
    mut visit: impl FnMut(Statement<'a>) -> Result<()>,
) -> Result<()> {
    skip_comments(&mut cursor);
    cursor.eat_word("strict");
    cursor.expect("digraph")?;
    identifier(&mut cursor)?;
    cursor.expect("{")?;
    let mut depth = 1usize;
    let mut is_in_legend = false;
    while depth > 0 {
        skip_comments(&mut cursor);
        if cursor.eat("{") {
            depth += 1;
        } else if cursor.eat("}") {
            depth -= 1;
        } else if cursor.is_done() {
            let advice = "TLC closes the file when its run ends";
            return Err(cursor.expected("a node, an edge or `}`").with_advice(advice));
        } else if !cursor.eat(";")
            && let Some(statement) = statement(&mut cursor, is_in_legend)?
        {
            is_in_legend |= statement.node == "cluster_legend";
            visit(statement)?;
        }
    }
    skip_comments(&mut cursor);
    cursor.expect_end("the end of the file")
}

/// Passes over the comments that come next. One that is never closed stays.
fn skip_comments(cursor: &mut Cursor) {
    loop {
        let rest = cursor.rest();
        let length = match rest.as_bytes() {
            [b'/', b'/', ..] => Some(rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] => rest[2..].find("*/").map(|inside| inside + "/**/".len()),
            _ => None,
        };
        let Some(length) = length else { return };
        cursor.take(length);
    }
}

/// Reads a statement. `None` if it sets an attribute of the graph. Keywords count as nodes.
fn statement<'a>(cursor: &mut Cursor<'a>, is_in_legend: bool) -> Result<Option<Statement<'a>>> {
    let start = cursor.rest();
    let node = identifier(cursor)?;
    if cursor.rest().len() == start.len() {
        return Err(cursor.expected("a node, an edge or `}`"));
    } else if cursor.eat("=") {
        return identifier(cursor).map(|_| None);
    }
    // The legend writes the action `M!On` as the node `M:On`.
    while is_in_legend && cursor.eat(":") {
        identifier(cursor)?;
    }
    let target = if cursor.eat("->") { Some(identifier(cursor)?) } else { None };
    Ok(Some(Statement { node, target, attributes: attributes(cursor)?, is_in_legend }))
}

/// A word, a number or the inside of a string; empty if none comes next.
fn identifier<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    if let Some(string) = cursor.raw_string()? {
        return Ok(string);
    }
    let rest = cursor.rest();
    let sign = usize::from(rest.starts_with('-') && !rest.starts_with("->"));
    let tail = rest[sign..]
        .trim_start_matches(|next: char| is_word_part(next) || next == '.' || !next.is_ascii());
    Ok(cursor.take(rest.len() - tail.len()))
}

/// Reads any number of lists like `[key=value, key=value]`.
fn attributes<'a>(cursor: &mut Cursor<'a>) -> Result<Attributes<'a>> {
    let mut attributes = Attributes::default();
    while cursor.eat("[") {
        while !cursor.eat("]") {
            let key = identifier(cursor)?;
            cursor.expect("=")?;
            let value = identifier(cursor)?;
            match key {
                "label" => attributes.label = Some(value),
                "tooltip" => attributes.tooltip = Some(value),
                "style" => attributes.is_filled = value.contains("filled"),
                "fillcolor" => attributes.fill_colour = Some(value),
                _ => {}
            }
            _ = cursor.eat(",") || cursor.eat(";");
        }
    }
    Ok(attributes)
}
