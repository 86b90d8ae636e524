//! The witness as a value change dump.

use std::fmt::Write;

use itertools::Itertools;
use num_bigint::BigInt;

use super::answer::Answer;
use super::notation::Notation;
use super::signal::Signal;
use super::signals::{Detail, Signals};
use super::value::Value;
use super::wording;
use crate::base::text::printable;

/// Identifier codes are written with this many characters, from `A` on.
const CODE_CHARACTERS: usize = 58;

/// How a signal is declared and dumped.
#[derive(Clone, Copy)]
enum Kind {
    Wire,
    /// A number in two's complement, with this many bits.
    Vector(usize),
    /// Anything else, as GTKWave and Surfer read it.
    String,
}

/// A signal of the dump.
struct Variable {
    signal: Signal,
    kind: Kind,
    code: String,
}

/// One time unit for each step.
pub fn write(answer: &Answer) -> String {
    let headline = wording::headline(answer);
    let mut text = format!("$version minlasso $end\n$comment {headline} $end\n");
    text.push_str("$timescale 1 ns $end\n");
    let Some(Signals { outline, mut columns, values, .. }) = Signals::new(answer, Detail::Full)
    else {
        return text + "$enddefinitions $end\n";
    };
    let in_cycle = (0..outline.len()).map(|row| Some(Value::Boolean(outline.in_cycle(row))));
    columns.insert(0, Signal::new("in_cycle".into(), in_cycle.collect(), Notation::Logic));
    let mut variables = Vec::new();
    for (scope, signals) in [("lasso", columns), ("signals", values)] {
        if signals.is_empty() {
            continue;
        }
        _ = writeln!(text, "$scope module {scope} $end");
        for signal in signals {
            let variable = Variable { kind: kind(&signal), code: code(variables.len()), signal };
            text.push_str(&variable.declaration());
            variables.push(variable);
        }
        text.push_str("$upscope $end\n");
    }
    text.push_str("$enddefinitions $end\n");
    for row in 0..outline.len() {
        _ = writeln!(text, "#{row}");
        let changed = variables.iter().filter(|own| row == 0 || own.signal.changes_at(row));
        text.extend(changed.map(|variable| variable.change(row)));
    }
    format!("{text}#{}\n", outline.len())
}

/// Words and buses are vectors of their own width, and other integers of 32 or 64 bits.
fn kind(signal: &Signal) -> Kind {
    let integer = |level: &Option<Value>| match level {
        Some(Value::Integer(number)) => Some(*number),
        _ => None,
    };
    let numbers: Option<Vec<_>> = signal.levels.iter().map(integer).collect();
    match (signal.width, numbers) {
        _ if signal.is_bit() => Kind::Wire,
        (Some(width), _) => Kind::Vector(width),
        (_, Some(all)) if all.iter().all(|&one| i32::try_from(one).is_ok()) => Kind::Vector(32),
        (_, Some(_)) => Kind::Vector(64),
        _ => Kind::String,
    }
}

impl Variable {
    /// Its line in the header.
    fn declaration(&self) -> String {
        let (kind, width) = match self.kind {
            Kind::Wire => ("wire", 1),
            Kind::Vector(width) if self.signal.width.is_some() => ("wire", width),
            Kind::Vector(width) => ("integer", width),
            Kind::String => ("string", 1),
        };
        format!("$var {kind} {width} {} {} $end\n", self.code, token(&self.signal.name))
    }

    /// The line that gives it the value of this row.
    fn change(&self, row: usize) -> String {
        let code = &self.code;
        let text = self.signal.text(row);
        match self.kind {
            Kind::Wire => {
                let is_high = self.signal.levels[row] == Some(Value::Boolean(true));
                format!("{}{code}\n", u8::from(is_high))
            }
            Kind::Vector(width) => format!("b{} {code}\n", binary(&text, width)),
            Kind::String => {
                format!("s{} {code}\n", token(if text.is_empty() { "-" } else { &text }))
            }
        }
    }
}

/// The bits of a decimal number in two's complement, highest first; `x` if it is no number.
fn binary(decimal: &str, width: usize) -> String {
    let Ok(number) = decimal.parse::<BigInt>() else { return "x".into() };
    (0..width as u64).rev().map(|place| u8::from(number.bit(place))).join("")
}

/// One token: no white space, and nothing that a reader could take for a keyword.
fn token(text: &str) -> String {
    let token = printable(text).replace(char::is_whitespace, "_").replace("$end", "$_end");
    if token.is_empty() || token.starts_with('$') { format!("\\{token}") } else { token }
}

/// The identifier code of the variable with this number.
fn code(mut number: usize) -> String {
    let mut code = String::new();
    loop {
        code.push(char::from(b'A' + (number % CODE_CHARACTERS) as u8));
        number /= CODE_CHARACTERS;
        if number == 0 {
            return code;
        }
    }
}
