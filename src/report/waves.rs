//! The formats of hardware tools: AIGER witnesses and value change dumps.

use std::fmt::Write;

use itertools::Itertools;

use super::Answer;
use super::lasso::Level;
use super::signals::{Signal, Signals};
use crate::base::text::printable;
use crate::model::logic::Valuation;
use crate::model::problem::Body;
use crate::model::witness::Run;
use crate::search::Status;

/// `None` unless exactly one part is a closed circuit.
pub fn witness(answer: &Answer) -> Option<String> {
    let problem = &answer.query.problem;
    let closed = problem.parts.iter().enumerate().filter(|(_, part)| part.closed);
    let (index, circuit) = closed
        .filter_map(|(index, part)| {
            if let Body::System(circuit) = &part.body { Some((index, circuit)) } else { None }
        })
        .exactly_one()
        .ok()?;
    let property = circuit.property.unwrap_or(0);
    let Some((trace, Run::Latches { start, .. })) =
        answer.trace().map(|trace| (trace, &trace.path.runs[index]))
    else {
        return Some(format!(
            "{}\nj{property}\n.\n",
            if answer.status() == Status::None { 0 } else { 2 }
        ));
    };
    let digit = |value: bool| if value { '1' } else { '0' };
    let latches: String =
        (0..circuit.latches.len() as u32).map(|latch| digit(start.contains(latch))).collect();
    let vectors = trace.path.letters.iter().map(|letter| {
        let mut now = Valuation::new(&problem.logic, |variable| letter.contains(variable));
        circuit
            .inputs
            .iter()
            .map(|input| digit(now.holds(input.guard)))
            .chain(['\n'])
            .collect::<String>()
    });
    Some(format!("1\nj{property}\n{latches}\n{}.\n", vectors.format("")))
}

/// One token: no white space, and nothing that a reader could take for a keyword.
fn token(text: &str) -> String {
    let token = printable(text).replace(char::is_whitespace, "_").replace("$end", "$_end");
    if token.is_empty() || token.starts_with('$') { format!("\\{token}") } else { token }
}

fn code(mut index: usize) -> String {
    let mut code = String::new();
    loop {
        code.push(char::from(b'A' + (index % 58) as u8));
        index /= 58;
        if index == 0 {
            return code;
        }
    }
}

/// One time unit for each step. States and variables are strings, as GTKWave and Surfer read them.
pub fn dump(answer: &Answer) -> String {
    let mut text = format!(
        "$version minlasso $end\n$comment {} $end\n$timescale 1 ns $end\n",
        answer.headline()
    );
    let Some(lasso) = answer.lasso() else { return text + "$enddefinitions $end\n" };
    let Signals { columns, values, length, loop_start } =
        Signals::new(&answer.query.problem, lasso);
    let marker = Signal {
        name: "in_cycle".into(),
        levels: (0..length).map(|step| Level::Bit(step >= loop_start)).collect(),
    };
    let scopes =
        [("lasso", [marker].into_iter().chain(columns).collect_vec()), ("signals", values)];
    let mut codes = (0..).map(code);
    for (scope, signals) in scopes.iter().filter(|(_, signals)| !signals.is_empty()) {
        _ = writeln!(text, "$scope module {scope} $end");
        for (signal, code) in signals.iter().zip(&mut codes) {
            let kind = if let Level::Bit(_) = signal.levels[0] { "wire" } else { "string" };
            _ = writeln!(text, "$var {kind} 1 {code} {} $end", token(&signal.name));
        }
        text.push_str("$upscope $end\n");
    }
    text.push_str("$enddefinitions $end\n");
    for step in 0..length {
        _ = writeln!(text, "#{step}");
        for (index, Signal { levels, .. }) in
            scopes.iter().flat_map(|(_, signals)| signals).enumerate()
        {
            match &levels[step] {
                level if step > 0 && *level == levels[step - 1] => {}
                Level::Bit(value) => _ = writeln!(text, "{}{}", u8::from(*value), code(index)),
                Level::Text(value) => {
                    _ = writeln!(
                        text,
                        "s{} {}",
                        token(if value.is_empty() { "-" } else { value }),
                        code(index)
                    )
                }
            }
        }
    }
    format!("{text}#{length}\n")
}
