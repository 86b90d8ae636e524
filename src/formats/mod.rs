//! Readers and writers: text and bytes to model values, and back.

pub mod automata;
pub mod circuits;
pub mod claims;
pub mod cursor;
mod detect;
pub mod dimacs;
pub mod expressions;
pub mod formulas;
pub mod graphs;
pub mod input;
pub mod json;

mod content;
pub mod smv;
pub mod tla;

pub use content::{Content, Item, Items, Lowered, Model, ModelSystem, Question, Reading, Wanted};

use crate::base::error::{Error, Result};
use automata::{ba, hoa, lbtt, never};
use circuits::{aiger_model, btor2};
use formulas::ltl::FormulaText;
use graphs::{aldebaran, tlc};
use input::{Input, InputFormat};

/// The most edges, gates or states of one automaton, graph or circuit.
pub const MOST_ITEMS: usize = 100_000_000;
/// The most propositions of one query. Decision diagrams recurse once for each.
pub const MOST_PROPOSITIONS: usize = 200_000;
/// The most marks that one acceptance condition may use.
pub const MOST_MARKS: usize = 16_384;

fn only(item: Item) -> Items {
    Box::new(std::iter::once(Ok(item)))
}

/// The items of a file. HOA is read as they are asked for.
pub fn read(input: &Input, reading: &Reading) -> Result<Items> {
    let (name, mut stream) = (input.name(), input.open()?);
    let told = match input.format {
        Some(format) => Some(format),
        None => detect::format(&mut stream, name)?,
    };
    let contents = match told.unwrap_or(InputFormat::Ltl) {
        InputFormat::Hoa => return Ok(Box::new(hoa::Reader::new(name, stream))),
        InputFormat::Aiger => vec![aiger_model::read(name, &stream.into_bytes()?, reading)?],
        InputFormat::Btor2 => return btor2::read(input, stream, reading).map(only),
        InputFormat::Smv => return smv::read(input, stream, reading).map(only),
        InputFormat::Tla => return tla::read(input, stream, reading).map(only),
        InputFormat::Ba => vec![Content::SymbolAutomaton(ba::read(name, &stream.into_text()?)?)],
        InputFormat::Never => {
            never::read(name, &stream.into_text()?)?.into_iter().map(Content::Automaton).collect()
        }
        InputFormat::Lbtt => {
            lbtt::read(name, &stream.into_text()?)?.into_iter().map(Content::Automaton).collect()
        }
        InputFormat::Tlc => {
            vec![Content::Machine(tlc::read(name, &stream.into_text()?)?.into())]
        }
        InputFormat::Aldebaran => {
            vec![Content::Machine(aldebaran::read(name, &stream.into_text()?)?.into())]
        }
        InputFormat::Json => vec![json::read(name, &stream.into_text()?)?],
        InputFormat::Ltl => {
            let formulas = FormulaText::of_file(name, stream.into_text()?, reading.syntax);
            if let (None, Some(Err(Error::Input(error)))) =
                (told, formulas.first().map(|formula| formula.parse(&|_| false)))
            {
                return Err(Error::Input(error.prefixed(detect::UNKNOWN_FORMAT)));
            }
            let is_list = formulas.len() > 1;
            let item = move |formula: FormulaText| Item {
                title: is_list.then(|| formula.source().into()),
                ..Content::Formula(formula).into()
            };
            return Ok(Box::new(formulas.into_iter().map(item).map(Ok)));
        }
    };
    Ok(Box::new(contents.into_iter().map(|content| Ok(content.into()))))
}
