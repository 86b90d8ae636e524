//! The source problems of the generators: DIMACS formulas and graphs, and edge lists.

use super::MOST_ITEMS;
use super::cursor::Cursor;
use crate::base::error::{Error, Result};
use crate::base::{Numbering, number_name};
use crate::model::source::{Clauses, Hypergraph};

/// A file could otherwise declare more vertices than fit into memory in one line.
const MOST_VERTICES_PER_EDGE: usize = 1000;

/// The lines that are neither empty nor comments with `#`, trimmed.
fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Reads a count of the header.
fn count(cursor: &mut Cursor, what: &str) -> Result<usize> {
    let place = cursor.rest();
    match cursor.number(what)? {
        count @ ..=MOST_ITEMS => Ok(count),
        _ => Err(cursor.error_at(place, format!("this is more than {MOST_ITEMS}, the limit"))),
    }
}

/// Reads a formula in CNF. Also reads SATLIB's files, which end in `%` and `0`.
pub fn clauses(name: &str, text: &str) -> Result<Clauses> {
    let file = Cursor::new(name, text);
    let mut lines = content_lines(text)
        .filter(|line| !line.starts_with('c'))
        .take_while(|line| !line.starts_with('%'));
    let header = lines.next().unwrap_or(text);
    let mut cursor = file.over(header);
    if !(cursor.eat_word("p") && cursor.eat_word("cnf")) {
        return Err(file.error_at(header, "expected `p cnf`, the header of a DIMACS formula"));
    }
    let variables = count(&mut cursor, "the number of variables")?;
    let declared = count(&mut cursor, "the number of clauses")?;
    let mut clauses = Vec::new();
    let mut clause = Vec::new();
    for mut cursor in lines.map(|line| file.over(line)) {
        while !cursor.is_done() {
            let place = cursor.rest();
            let literal: i32 = cursor.number("a literal")?;
            if literal == 0 {
                clauses.push(std::mem::take(&mut clause));
            } else if literal.unsigned_abs() as usize <= variables {
                clause.push(literal);
            } else {
                let cause = format!(
                    "this literal is out of range: the header declares {variables} variables"
                );
                return Err(file.error_at(place, cause));
            }
        }
    }
    if !clause.is_empty() {
        clauses.push(clause);
    }
    if clauses.len() != declared {
        let cause =
            format!("the header declares {declared} clauses, but the file has {}", clauses.len());
        return Err(file.error_at(header, cause));
    }
    Ok(Clauses { variables, clauses })
}

/// The line of an edge, split up.
struct EdgeLine<'a> {
    vertices: Vec<&'a str>,
    is_directed: bool,
}

impl<'a> EdgeLine<'a> {
    /// `None` for the lines of a DIMACS file that are no edges.
    fn of(line: &'a str, is_dimacs: bool) -> Option<Self> {
        let words = line.split("->").flat_map(|side| side.split([' ', '\t', ',']));
        let mut vertices: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let mut is_directed = line.contains("->");
        if is_dimacs {
            match vertices.first().copied() {
                Some("c" | "p" | "n") => return None,
                Some("e" | "a") => is_directed = vertices.remove(0) == "a",
                _ => {}
            }
            // A weight may follow the two ends of an arc.
            if is_directed {
                vertices.truncate(2);
            }
        }
        Some(Self { vertices, is_directed })
    }
}

/// The number of vertices, if the text has a DIMACS header.
fn declared_vertices(file: &Cursor, text: &str) -> Result<Option<usize>> {
    for line in content_lines(text) {
        if let ["p", _, vertices, _] = line.split_whitespace().collect::<Vec<_>>()[..]
            && vertices.parse::<u64>().is_ok()
        {
            return count(&mut file.over(vertices), "the number of vertices").map(Some);
        }
    }
    Ok(None)
}

/// A DIMACS graph, or one edge a line. An edge is undirected unless it is `a u v` or `u -> v`;
/// with `pairs`, it has two vertices and is listed once for each of its directions.
pub fn graph(name: &str, text: &str, pairs: bool) -> Result<Hypergraph> {
    let file = Cursor::new(name, text);
    let declared = declared_vertices(&file, text)?;
    let mut names = Numbering::<String>::default();
    let mut edges = Vec::new();
    for line in content_lines(text).filter(|line| !line.starts_with('%')) {
        let Some(written) = EdgeLine::of(line, declared.is_some()) else { continue };
        let mut edge = Vec::new();
        for word in written.vertices {
            edge.push(match (declared, word.parse::<usize>()) {
                (None, _) => number_name(&mut names, word) as usize,
                (Some(count), Ok(vertex)) if (1..=count).contains(&vertex) => vertex - 1,
                (Some(count), _) => {
                    return Err(file.error_at(word, format!("expected a vertex from 1 to {count}")));
                }
            });
        }
        if pairs && edge.len() != 2 {
            return Err(file.error_at(line, "expected an edge of two vertices"));
        } else if edge.is_empty() {
            return Err(file.error_at(line, "expected the vertices of an edge"));
        } else if pairs && !written.is_directed {
            edges.push(vec![edge[1], edge[0]]);
        }
        edges.push(edge);
    }
    if edges.is_empty() || declared > Some(MOST_VERTICES_PER_EDGE * edges.len()) {
        return Err(Error::in_file(
            name,
            "the graph has no edges, or next to none for its vertices",
        ));
    }
    let vertices = match declared {
        Some(count) => (1..=count).map(|vertex| vertex.to_string()).collect(),
        None => names.into_iter().collect(),
    };
    Ok(Hypergraph { vertices, edges })
}
