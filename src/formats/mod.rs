//! Readers and writers: text and bytes to model values, and back.

pub mod automata;
mod brackets;
pub mod circuits;
pub mod claims;
pub mod comments;
mod content;
pub mod cursor;
mod detect;
pub mod dimacs;
pub mod expressions;
mod foreign;
pub mod formulas;
pub mod graphs;
pub mod input;
pub mod json;
mod limits;
pub mod smv;
mod stream;
pub mod tla;

pub use content::{Content, Item, Items, Lowered, Model, ModelSystem, Question, Reading, Wanted};
pub use limits::{MOST_ITEMS, MOST_MARKS, MOST_PROPOSITIONS};

use crate::base::error::{Error, Result};
use automata::{ba, hoa, lbtt, never};
use circuits::{aiger_model, btor2};
use formulas::ltl::FormulaText;
use graphs::{aldebaran, tlc};
use input::{Input, InputFormat, Stream, extension};

/// The items of a file. HOA is read as they are asked for.
pub fn read(input: &Input, reading: &Reading) -> Result<Items> {
    let name = input.name();
    let mut stream = input.open()?;
    stream.watch = reading.watch.clone();
    let told = match input.format {
        Some(format) => Some(format),
        None => detect::format(&mut stream, name)?,
    };
    // These formats are told by little, so a file in another language can pass for one.
    let is_guess =
        input.format.is_none() && matches!(told, None | Some(InputFormat::Ba | InputFormat::Never));
    let language = is_guess.then(|| foreign::by_content(&stream.buffer)).flatten();
    if let Some(language) = language {
        return Err(Error::in_file(name, language));
    }
    let items = read_as(told.unwrap_or(InputFormat::Ltl), told.is_some(), input, stream, reading);
    match (items, foreign::by_name(name)) {
        (Err(Error::Input(_)), Some(language)) if told.is_none() => {
            Err(Error::in_file(name, language))
        }
        (items, _) => items,
    }
}

/// Reads a stream as this format. Unless that `is_certain`, it is formulas for want of another.
fn read_as(
    format: InputFormat,
    is_certain: bool,
    input: &Input,
    mut stream: Stream,
    reading: &Reading,
) -> Result<Items> {
    let name = input.name();
    stream.comments = format.comments();
    stream.expansion = format.expansion();
    let automata = |all: Vec<_>| all.into_iter().map(Content::Automaton).map(Item::from).collect();
    let only = |content: Content| vec![Item::from(content)];
    let items = match format {
        InputFormat::Hoa => return Ok(Box::new(hoa::Reader::new(name, stream))),
        InputFormat::Aiger => only(aiger_model::read(name, &stream.into_bytes()?, reading)?),
        InputFormat::Btor2 => vec![btor2::read(input, stream, reading)?],
        InputFormat::Smv => vec![smv::read(input, stream, reading)?],
        InputFormat::Tla => vec![tla::read(input, stream, reading)?],
        InputFormat::Ba => only(Content::SymbolAutomaton(ba::read(name, &stream.into_text()?)?)),
        InputFormat::Never => automata(never::read(name, &stream.into_text()?)?),
        InputFormat::Lbtt => automata(lbtt::read(name, &stream.into_text()?)?),
        InputFormat::Tlc => {
            let mut warnings = Vec::new();
            let machine = tlc::read(name, &stream.into_text()?, &mut warnings)?;
            vec![Item { warnings, ..Content::Machine(machine.into()).into() }]
        }
        InputFormat::Aldebaran => {
            only(Content::Machine(aldebaran::read(name, &stream.into_text()?)?.into()))
        }
        InputFormat::Json => only(json::read(name, &stream.into_text()?)?),
        InputFormat::Ltl => formula_items(name, &stream.into_text()?, reading, is_certain)?,
    };
    Ok(Box::new(items.into_iter().map(Ok)))
}

/// The formulas of a file. If it only may hold formulas, its first is tried at once.
fn formula_items(name: &str, text: &str, reading: &Reading, is_certain: bool) -> Result<Vec<Item>> {
    let formulas = FormulaText::of_file(name, text, reading.syntax);
    if !is_certain
        && let Some(Err(Error::Input(error))) = formulas.first().map(FormulaText::check_syntax)
    {
        return Err(Error::Input(error.prefixed(detect::UNKNOWN_FORMAT)));
    }
    let is_list = formulas.len() > 1;
    let item = |formula: FormulaText| Item {
        title: is_list.then(|| formula.source().into()),
        ..Content::Formula(formula).into()
    };
    let mut items: Vec<_> = formulas.into_iter().map(item).collect();
    if let Some(first) = items.first_mut().filter(|_| extension(name) == "ltlf") {
        first.warnings.push(format!(
            "{name}: the name suggests LTL on finite words, but formulas are read over infinite words"
        ));
    }
    Ok(items)
}
