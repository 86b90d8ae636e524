//! The source problems of the generators: DIMACS formulas and graphs, and edge lists.

use super::MOST_ITEMS;
use super::cursor::Cursor;
use crate::base::error::{Error, Result};
use crate::base::{Numbering, number};
use crate::model::source::{Clauses, Hypergraph};

fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn count(cursor: &mut Cursor, what: &str) -> Result<usize> {
    let place = cursor.rest();
    Some(cursor.number(what)?)
        .filter(|&count| count <= MOST_ITEMS)
        .ok_or_else(|| cursor.error_at(place, format!("this is more than {MOST_ITEMS}, the limit")))
}

/// Also reads SATLIB's files, which end in `%` and `0`.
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
    let (variables, declared) = (
        count(&mut cursor, "the number of variables")?,
        count(&mut cursor, "the number of clauses")?,
    );
    let (mut clauses, mut clause) = (Vec::new(), Vec::new());
    for mut cursor in lines.map(|line| file.over(line)) {
        while !cursor.is_done() {
            let place = cursor.rest();
            match cursor.number::<i32>("a literal")? {
                0 => clauses.push(std::mem::take(&mut clause)),
                literal if literal.unsigned_abs() as usize <= variables => clause.push(literal),
                _ => return Err(file.error_at(
                    place,
                    format!(
                        "this literal is out of range: the header declares {variables} variables"
                    ),
                )),
            }
        }
    }
    clauses.extend((!clause.is_empty()).then_some(clause));
    if clauses.len() != declared {
        return Err(file.error_at(
            header,
            format!("the header declares {declared} clauses, but the file has {}", clauses.len()),
        ));
    }
    Ok(Clauses { variables, clauses })
}

/// A DIMACS graph, or one edge a line. An edge is undirected unless it is `a u v` or `u -> v`;
/// with `pairs`, it has two vertices and is listed once for each of its directions.
pub fn graph(name: &str, text: &str, pairs: bool) -> Result<Hypergraph> {
    let file = Cursor::new(name, text);
    let is_header = |line: &&str| matches!(line.split_whitespace().collect::<Vec<_>>()[..], ["p", _, vertices, _] if vertices.parse::<u64>().is_ok());
    let header = content_lines(text).find(is_header);
    let (mut vertices, mut edges) = (Numbering::<String>::default(), Vec::new());
    let mut declared = 0;
    if let Some(header) = header {
        let mut cursor = file.over(header);
        _ = (cursor.word(), cursor.word());
        declared = count(&mut cursor, "the number of vertices")?;
    }
    for line in content_lines(text).filter(|line| !line.starts_with('%')) {
        let mut words: Vec<_> = line
            .split("->")
            .flat_map(|side| side.split([' ', '\t', ',']))
            .filter(|word| !word.is_empty())
            .collect();
        let mut directed = line.contains("->");
        if header.is_some() {
            match words.first().copied() {
                Some("c" | "p" | "n") => continue,
                Some(kind @ ("e" | "a")) => (directed, words) = (kind == "a", words[1..].to_vec()),
                _ => {}
            }
            // A weight may follow the two ends of an arc.
            words.truncate(if directed { 2 } else { usize::MAX });
            if let Some(word) = words
                .iter()
                .find(|word| !word.parse().is_ok_and(|vertex| (1..=declared).contains(&vertex)))
            {
                return Err(file.error_at(word, format!("expected a vertex from 1 to {declared}")));
            }
        }
        if words.is_empty() || pairs && words.len() != 2 {
            return Err(file.error_at(
                line,
                if pairs {
                    "expected an edge of two vertices"
                } else {
                    "expected the vertices of an edge"
                },
            ));
        }
        let vertex = |word: &&str| {
            if header.is_some() {
                word.parse::<usize>().map_or(0, |vertex| vertex - 1)
            } else {
                number(&mut vertices, word.to_string()) as usize
            }
        };
        let edge: Vec<_> = words.iter().map(vertex).collect();
        edges.extend((pairs && !directed).then(|| vec![edge[1], edge[0]]));
        edges.push(edge);
    }
    if edges.is_empty() || declared > 1000 * edges.len() {
        return Err(Error::in_file(
            name,
            "the graph has no edges, or next to none for its vertices",
        ));
    }
    Ok(Hypergraph {
        vertices: if header.is_some() {
            (1..=declared).map(|vertex| vertex.to_string()).collect()
        } else {
            vertices.into_iter().collect()
        },
        edges,
    })
}
