//! Words in Spot's syntax, with powers: `(a^5; !a & b)^6; cycle{a; 1}`. One without a cycle is finite.
//!
//! Brackets and `^` also occur inside letters, where `^` is the exclusive or. So the text is first
//! cut into items at the semicolons outside all brackets. An item that ends in `^` and a number
//! other than the constants 0 and 1 is a power of all that comes before.

use crate::base::error::Result;
use crate::formats::cursor::Cursor;
use crate::formats::formulas::ltl::Atoms;
use crate::model::Named;
use crate::model::claim::{ClaimedWitness, ClaimedWord};
use crate::model::description::{Description, Item};
use crate::model::logic::Guard;

/// Descriptions are read and walked recursively. Powers this deep stand for 2^64 steps or more.
const DEEPEST_POWER: usize = 64;

/// Reads a word. It is given step by step unless it has a power.
pub fn read(name: &str, text: &str) -> Result<ClaimedWitness> {
    let word = with_powers(name, text)?;
    let mut items = word.content.stem.0.iter().chain(&word.content.cycle.0);
    if items.any(|item| matches!(item, Item::Power(..))) {
        return Ok(ClaimedWitness::Powers(word, None));
    }
    let content = word.content.expanded();
    Ok(ClaimedWitness::Steps(Named { logic: word.logic, names: word.names, content }))
}

/// Reads a word as it is written.
pub fn with_powers(name: &str, text: &str) -> Result<Named<ClaimedWord>> {
    let file = Cursor::new(name, text);
    let mut parser = Parser { file: file.clone(), atoms: Atoms::default(), letters: Vec::new() };
    let mut stem = Vec::new();
    let mut cycle = Vec::new();
    let mut cursor = file.clone();
    loop {
        let mut ahead = cursor.clone();
        if ahead.eat_word("cycle") && ahead.eat("{") {
            cycle = parser.items(&mut ahead, 0)?;
            ahead.expect("}")?;
            ahead.expect_end("the end of the word")?;
            break;
        }
        stem.append(&mut parser.item(&mut cursor, 0)?);
        if !cursor.eat(";") {
            cursor.expect_end("`;`")?;
            break;
        }
    }
    let Parser { atoms, letters, .. } = parser;
    Ok(atoms.named(ClaimedWord { letters, stem: Description(stem), cycle: Description(cycle) }))
}

/// Collects the written letters, for the items to refer to.
struct Parser<'a> {
    file: Cursor<'a>,
    atoms: Atoms,
    letters: Vec<Guard>,
}

impl<'a> Parser<'a> {
    /// Reads items with semicolons between them, and perhaps one before a closing brace.
    fn items(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Vec<Item<usize>>> {
        let mut items = self.item(cursor, depth)?;
        while cursor.eat(";") && !cursor.rest().starts_with('}') {
            items.append(&mut self.item(cursor, depth)?);
        }
        Ok(items)
    }

    /// Reads one item, or all those of a group in brackets that has no exponent.
    fn item(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Vec<Item<usize>>> {
        // A power and the brackets of its base each take one level.
        if depth > 2 * DEEPEST_POWER {
            return Err(
                cursor.error(format!("powers nest more than {DEEPEST_POWER} deep, the limit"))
            );
        }
        let length = item_length(cursor.rest());
        if length == 0 {
            return Err(cursor.expected("a letter"));
        }
        let text = cursor.take(length).trim_end();
        if let Some((base, digits)) = split_power(text) {
            let exponent = self.file.over(digits).number("an exponent")?;
            let base = self.item(&mut self.file.over(base), depth + 1)?;
            return Ok(vec![Item::Power(Description(base), exponent)]);
        }
        if let Some(inside) = group(text) {
            let mut inside = self.file.over(inside);
            let items = self.items(&mut inside, depth + 1)?;
            return inside.expect_end("`;` or `)`").map(|()| items);
        }
        let mut letter = self.file.over(text);
        self.letters.push(self.atoms.expression(&mut letter)?);
        letter.expect_end("`;`")?;
        Ok(vec![Item::Letter(self.letters.len() - 1)])
    }
}

/// The characters outside quotes, each with its place and the number of brackets around it. A
/// bracket counts as outside itself, and one that closes nothing is at depth -1.
fn structure(text: &str) -> impl Iterator<Item = (usize, char, isize)> {
    let mut depth = 0;
    let mut is_quoted = false;
    let mut is_escaped = false;
    text.char_indices().filter_map(move |(place, character)| {
        if is_quoted {
            is_quoted = is_escaped || character != '"';
            is_escaped = !is_escaped && character == '\\';
            return None;
        }
        is_quoted = character == '"';
        depth -= isize::from(matches!(character, ')' | '}'));
        let around = depth;
        depth += isize::from(matches!(character, '(' | '{'));
        Some((place, character, around))
    })
}

/// How many bytes the first item of the text has.
fn item_length(text: &str) -> usize {
    let end =
        structure(text).find(|&(_, character, depth)| depth < 0 || depth == 0 && character == ';');
    end.map_or(text.len(), |(place, ..)| place)
}

/// The base and the digits of the exponent, if the item is a power.
fn split_power(item: &str) -> Option<(&str, &str)> {
    let (base, digits) = item.rsplit_once('^')?;
    let digits = digits.trim_start();
    let is_number = digits.bytes().all(|digit| digit.is_ascii_digit());
    let is_exponent = is_number && !matches!(digits.trim_start_matches('0'), "" | "1");
    is_exponent.then_some((base, digits))
}

/// The inside of an item that is all in one pair of brackets, unless that is plainly one letter.
fn group(item: &str) -> Option<&str> {
    let inside = item.strip_prefix('(')?.strip_suffix(')')?;
    let is_one_pair = structure(inside).all(|(.., depth)| depth >= 0);
    let has_items = structure(inside).any(|(_, character, _)| matches!(character, ';' | '^'));
    (is_one_pair && has_items).then_some(inside)
}
