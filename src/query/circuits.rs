//! Chooses the property of a circuit, and ties atoms to its signals.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::base::text::{counted, suggestion};
use crate::formats::formulas::guard_text::atom;
use crate::formats::{Content, Item};
use crate::model::Named;
use crate::model::circuit::{Circuit, Design, Signal};
use crate::model::logic::{Guard, Logic};

/// The circuit once for each justice property that is to be checked, or once with none.
pub fn with_properties(
    file: &str,
    item: Item,
    wanted: Option<&str>,
    has_formula: bool,
) -> Result<impl Iterator<Item = Item> + Send + use<>> {
    let chosen = match &item.content {
        Content::Design(design) => choose(file, &design.content, wanted, has_formula)?,
        _ => Vec::new(),
    };
    Ok(chosen.into_iter().map(move |index| {
        let mut item = item.clone();
        if let Content::Design(Named { content: Design { circuit, justice }, .. }) =
            &mut item.content
        {
            let (name, literals) = &justice[index];
            let signal = |(at, &guard)| Signal {
                name: format!("literal {at} of the justice property {name}"),
                guard,
            };
            circuit.recurring.extend(literals.iter().enumerate().map(signal));
            (circuit.justice, item.title) = (Some(index), Some(name.clone()));
        }
        item
    }))
}

fn choose(
    file: &str,
    design: &Design,
    wanted: Option<&str>,
    has_formula: bool,
) -> Result<Vec<usize>> {
    let (count, names) =
        (design.justice.len(), design.justice.iter().map(|(name, _)| name.as_str()));
    match wanted {
        None if has_formula => Ok(Vec::new()),
        None if count > 0 => Ok((0..count).collect()),
        None => {
            let signal =
                design.circuit.outputs.first().map_or("o0".into(), |output| atom(&output.name));
            Err(Error::Query(format!(
                "{file} has no justice property; ask with a formula, as in --spec 'G !{signal}'"
            )))
        }
        Some(wanted) => {
            let numbered = wanted
                .parse()
                .ok()
                .or_else(|| names.clone().position(|name| name == wanted))
                .or_else(|| wanted.strip_prefix('j')?.parse().ok());
            let nearest =
                if numbered.is_none() { suggestion(wanted, names) } else { String::new() };
            let cause = || {
                format!(
                    "{file} has no justice property `{wanted}`: it has {}, numbered from 0{nearest}",
                    counted(count, "justice set")
                )
            };
            numbered
                .filter(|&index| index < count)
                .map(|index| vec![index])
                .ok_or_else(|| Error::Query(cause()))
        }
    }
}

/// The latches and outputs by name. Yosys lists all names of a latch with spaces between.
pub fn named_signals(circuit: &Circuit, logic: &mut Logic) -> FxHashMap<String, Vec<Guard>> {
    let outputs = circuit.outputs.iter().map(|output| (output.name.as_str(), output.guard));
    let signals = outputs
        .chain(
            circuit
                .latches
                .iter()
                .map(|latch| (latch.name.as_str(), logic.variable(latch.variable))),
        )
        .collect_vec();
    let mut named = FxHashMap::<String, Vec<Guard>>::default();
    for &(name, guard) in &signals {
        named.entry(name.into()).or_default().push(guard);
    }
    for (name, guard) in signals {
        name.split(' ')
            .for_each(|word| _ = named.entry(word.into()).or_insert_with(|| vec![guard]));
    }
    circuit.inputs.iter().for_each(|input| _ = named.remove(&input.name));
    named
}

/// Makes each proposition that names a latch or an output equal to it.
pub fn observe(
    file: &str,
    circuit: &mut Circuit,
    logic: &mut Logic,
    propositions: &[String],
) -> Result<()> {
    let named = named_signals(circuit, logic);
    for (variable, name) in (0..).zip(propositions) {
        let Some(guards) = named.get(name) else { continue };
        if !guards.iter().all_equal() {
            return Err(Error::Query(format!(
                "`{name}` is ambiguous: different signals of {file} have that name"
            )));
        }
        let proposition = logic.variable(variable);
        circuit.observed.push((variable, guards[0]));
        circuit.constraints.push(Signal {
            name: format!("the value given for {name}"),
            guard: logic.equal(proposition, guards[0]),
        });
    }
    Ok(())
}
