//! AIGER 1.9, ASCII and binary.

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Place, Result};
use crate::formats::{MOST_ITEMS, MOST_MARKS, MOST_PROPOSITIONS};
use crate::model::Named;
use crate::model::logic::{Guard, Logic};
use crate::model::system::{Design, Latch, Signal, TransitionSystem};

/// A literal, with the offset at which the file has it.
type Use = (u32, usize);

#[derive(Clone, Copy)]
enum Definition {
    Known(Guard),
    Gate([Use; 2]),
    /// A gate whose inputs are being resolved.
    Visiting([Use; 2]),
}

struct Reader<'a> {
    name: &'a str,
    bytes: &'a [u8],
    at: usize,
    binary: bool,
    largest_variable: u32,
    logic: Logic,
    definitions: FxHashMap<u32, Definition>,
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Named<Design>> {
    let at = bytes.len() - bytes.trim_ascii_start().len();
    let (binary, definitions) = (
        bytes[at..].starts_with(b"aig "),
        FxHashMap::from_iter([(0, Definition::Known(Guard::FALSE))]),
    );
    Reader { name, bytes, at, binary, largest_variable: 0, logic: Logic::default(), definitions }
        .design()
}

/// Inputs are shared by name and latches are shown by name, so no two may have the same.
fn make_distinct<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut taken = rustc_hash::FxHashSet::default();
    for (index, name) in names.enumerate() {
        while !taken.insert(name.clone()) {
            *name = format!("{name}#{index}");
        }
    }
}

impl<'a> Reader<'a> {
    fn error(&self, offset: usize, cause: impl Into<String>) -> Error {
        Error::at(self.name, Place::new(self.bytes, offset, (1, 1)), cause)
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        let rest = self.bytes.get(self.at..).filter(|rest| !rest.is_empty())?;
        let is_break = |byte: &u8| *byte == b'\n' || *byte == b'\r' && !self.binary;
        let length = rest.iter().position(is_break).unwrap_or(rest.len());
        self.at += length + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(&rest[..length])
    }

    /// A line of so many numbers.
    fn numbers(&mut self, counts: std::ops::RangeInclusive<usize>, what: &str) -> Result<Vec<Use>> {
        let start = self.at;
        let line = self
            .line()
            .ok_or_else(|| self.error(start, format!("the file ends where {what} should be")))?;
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let numbers = words.map(|word| {
            Some((
                str::from_utf8(word).ok()?.parse().ok()?,
                word.as_ptr().addr() - self.bytes.as_ptr().addr(),
            ))
        });
        let numbers =
            numbers.collect::<Option<Vec<_>>>().filter(|numbers| counts.contains(&numbers.len()));
        numbers.ok_or_else(|| self.error(start, format!("expected {what}, in numbers below 2^32")))
    }

    /// So many lines of one number each.
    fn column(&mut self, count: u32, what: &str) -> Result<Vec<Use>> {
        (0..count).map(|_| Ok(self.numbers(1..=1, what)?[0])).collect()
    }

    fn define(&mut self, (literal, offset): Use, definition: Definition) -> Result<()> {
        if literal % 2 == 1 || literal / 2 > self.largest_variable {
            return Err(self.error(
                offset,
                format!(
                    "literal {literal} cannot be defined: it is odd or above the header's maximum"
                ),
            ));
        } else if self.definitions.insert(literal / 2, definition).is_some() {
            return Err(self.error(offset, format!("literal {literal} is defined twice")));
        }
        Ok(())
    }

    fn header(&mut self) -> Result<[u32; 8]> {
        let start = self.at;
        if !self.binary && !self.bytes[start..].starts_with(b"aag ") {
            return Err(self.error(start, "expected `aag` or `aig`, the start of the AIGER format"));
        }
        self.at += 4;
        let mut counts: Vec<_> = self
            .numbers(5..=9, "the header's five to nine counts")?
            .iter()
            .map(|&(count, _)| count)
            .collect();
        counts.resize(9, 0);
        self.largest_variable = counts[0];
        let defined: u64 = [1, 2, 4].iter().map(|&index| u64::from(counts[index])).sum();
        if counts[1] as usize > MOST_PROPOSITIONS
            || counts[2..].iter().any(|&count| count as usize > MOST_ITEMS)
        {
            return Err(self.error(
                start,
                format!(
                    "the limits are {MOST_PROPOSITIONS} inputs and {MOST_ITEMS} of anything else"
                ),
            ));
        } else if defined > u64::from(counts[0]) || self.binary && defined != u64::from(counts[0]) {
            return Err(self.error(
                start,
                "the inputs, latches and gates do not add up to the header's maximum",
            ));
        }
        Ok(std::array::from_fn(|index| counts[index + 1]))
    }

    fn design(mut self) -> Result<Named<Design>> {
        let [inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
            self.header()?;
        let mut circuit = TransitionSystem::default();
        for input in 0..inputs {
            let literal =
                if self.binary { (2 * input + 2, 0) } else { self.numbers(1..=1, "an input")?[0] };
            let guard = self.logic.variable(input);
            self.define(literal, Definition::Known(guard))?;
            circuit.inputs.push(Signal { name: format!("i{input}"), guard });
        }
        let nexts = (0..latches)
            .map(|latch| self.latch(inputs + latch, &mut circuit))
            .collect::<Result<Vec<_>>>()?;
        let (outputs, bad) = (self.column(outputs, "an output")?, self.column(bad, "a bad state")?);
        let constraints = self.column(constraints, "a constraint")?;
        let sizes = self.column(justice, "the size of a justice property")?;
        if let Some(&(_, offset)) = sizes
            .iter()
            .chain([&(0, 0)])
            .find(|(size, _)| *size as usize + fairness as usize > MOST_MARKS)
        {
            return Err(self.error(
                offset,
                format!(
                    "a property has more than {MOST_MARKS} justice and fairness literals, the limit"
                ),
            ));
        }
        let justice = sizes
            .iter()
            .map(|&(size, _)| self.column(size, "a justice literal"))
            .collect::<Result<Vec<_>>>()?;
        let fairness = self.column(fairness, "a fairness literal")?;
        let defined = (0..gates)
            .map(|gate| self.gate(inputs + latches + gate + 1))
            .collect::<Result<Vec<_>>>()?;
        defined.into_iter().try_for_each(|gate| self.resolve(gate).map(drop))?;
        for (latch, next) in circuit.latches.iter_mut().zip(nexts) {
            latch.next = self.resolve(next)?;
        }
        let mut bad = self.signals(&bad, 'b')?;
        (circuit.outputs, circuit.invariants, circuit.justice) = (
            self.signals(&outputs, 'o')?,
            self.signals(&constraints, 'c')?,
            self.signals(&fairness, 'f')?,
        );
        let mut design = Design { system: circuit, ..Design::default() };
        for (index, literals) in justice.iter().enumerate() {
            design.justice.push((
                format!("j{index}"),
                literals.iter().map(|&literal| self.resolve(literal)).collect::<Result<_>>()?,
            ));
        }
        self.symbols(&mut design, &mut bad)?;
        let circuit = &mut design.system;
        circuit.outputs.extend_from_slice(&bad);
        design.bad = bad;
        circuit
            .invariants
            .iter_mut()
            .for_each(|signal| signal.name.insert_str(0, "the constraint "));
        circuit
            .justice
            .iter_mut()
            .for_each(|signal| signal.name.insert_str(0, "the fairness literal "));
        make_distinct(circuit.inputs.iter_mut().map(|input| &mut input.name));
        make_distinct(circuit.latches.iter_mut().map(|latch| &mut latch.name));
        Ok(Named {
            logic: self.logic,
            names: circuit.inputs.iter().map(|input| input.name.clone()).collect(),
            content: design,
        })
    }

    /// Adds a latch, and gives its next-state literal.
    fn latch(&mut self, variable: u32, circuit: &mut TransitionSystem) -> Result<Use> {
        let implied = self.binary.then_some((2 * variable + 2, self.at));
        let written = self.numbers(if self.binary { 1..=2 } else { 2..=3 }, "a latch")?;
        let numbers: Vec<_> = implied.into_iter().chain(written).collect();
        let reset = match numbers.get(2) {
            None | Some((0, _)) => Some(false),
            Some((1, _)) => Some(true),
            Some(&(own, _)) if own == numbers[0].0 => None,
            Some(&(_, offset)) => {
                return Err(self.error(offset, "a reset must be 0, 1 or the latch's own literal"));
            }
        };
        let guard = self.logic.variable(variable);
        self.define(numbers[0], Definition::Known(guard))?;
        circuit.latches.push(Latch {
            name: format!("l{}", circuit.latches.len()),
            variable,
            next: Guard::FALSE,
            reset,
        });
        Ok(numbers[1])
    }

    fn gate(&mut self, variable: u32) -> Result<Use> {
        let numbers = if self.binary {
            let first = self.below(2 * variable)?;
            vec![(2 * variable, self.at), (first, self.at), (self.below(first)?, self.at)]
        } else {
            self.numbers(3..=3, "an AND gate")?
        };
        self.define(numbers[0], Definition::Gate([numbers[1], numbers[2]])).map(|()| numbers[0])
    }

    /// The literal that lies the next binary difference below `literal`.
    fn below(&mut self, literal: u32) -> Result<u32> {
        let (start, mut difference) = (self.at, 0u64);
        let fault = |cause: &str| Error::in_file(self.name, format!("byte {start}: {cause}"));
        for shift in (0..35).step_by(7) {
            let byte = *self
                .bytes
                .get(self.at)
                .ok_or_else(|| fault("the file ends inside the binary AND gates"))?;
            (self.at, difference) = (self.at + 1, difference | u64::from(byte & 0x7F) << shift);
            if byte < 0x80 && difference <= u64::from(literal) {
                return Ok(literal - difference as u32);
            } else if byte < 0x80 {
                break;
            }
        }
        Err(fault("this binary AND gate reads a literal that is out of range"))
    }

    /// ASCII files may list gates in any order.
    fn resolve(&mut self, wanted: Use) -> Result<Guard> {
        let mut path = vec![wanted];
        let known = |definitions: &FxHashMap<u32, Definition>, (literal, _): Use| match definitions
            .get(&(literal / 2))
        {
            Some(Definition::Known(guard)) => Some(guard.negated_if(literal % 2 == 1)),
            _ => None,
        };
        while let Some(&(literal, offset)) = path.last() {
            let inputs = match self.definitions.get(&(literal / 2)) {
                None => {
                    return Err(self.error(offset, format!("literal {literal} is never defined")));
                }
                Some(Definition::Known(_)) => break,
                Some(&(Definition::Gate(inputs) | Definition::Visiting(inputs))) => inputs,
            };
            self.definitions.insert(literal / 2, Definition::Visiting(inputs));
            let next = match inputs.map(|input| known(&self.definitions, input)) {
                [Some(a), Some(b)] => {
                    self.definitions.insert(literal / 2, Definition::Known(self.logic.and(a, b)));
                    path.pop();
                    continue;
                }
                [None, _] => inputs[0],
                [_, None] => inputs[1],
            };
            if let Some(Definition::Visiting(_)) = self.definitions.get(&(next.0 / 2)) {
                return Err(self.error(next.1, format!("literal {} depends on itself", next.0)));
            }
            path.push(next);
        }
        known(&self.definitions, wanted)
            .ok_or_else(|| self.error(wanted.1, "this literal is never defined"))
    }

    fn signals(&mut self, literals: &[Use], kind: char) -> Result<Vec<Signal>> {
        literals
            .iter()
            .enumerate()
            .map(|(index, &literal)| {
                Ok(Signal { name: format!("{kind}{index}"), guard: self.resolve(literal)? })
            })
            .collect()
    }

    fn symbols(
        &mut self,
        Design { system: circuit, justice, .. }: &mut Design,
        bad: &mut [Signal],
    ) -> Result<()> {
        loop {
            let start = self.at;
            let (kind, rest) = match self.line().map(<[u8]>::trim_ascii_end) {
                None | Some(b"c" | [b'c', b' ', ..]) => return Ok(()),
                Some([]) => continue,
                Some([kind, rest @ ..]) => (
                    *kind,
                    str::from_utf8(rest)
                        .map_err(|_| self.error(start, crate::formats::input::NOT_UNICODE))?,
                ),
            };
            let entry = rest
                .split_once(' ')
                .and_then(|(index, name)| Some((index.parse::<usize>().ok()?, name)));
            let (index, name) = entry.ok_or_else(|| {
                self.error(start, "expected a symbol such as `i0 name`, or `c` before comments")
            })?;
            let slot = match kind {
                b'i' => circuit.inputs.get_mut(index).map(|signal| &mut signal.name),
                b'l' => circuit.latches.get_mut(index).map(|latch| &mut latch.name),
                b'o' => circuit.outputs.get_mut(index).map(|signal| &mut signal.name),
                b'b' => bad.get_mut(index).map(|signal| &mut signal.name),
                b'c' => circuit.invariants.get_mut(index).map(|signal| &mut signal.name),
                b'f' => circuit.justice.get_mut(index).map(|signal| &mut signal.name),
                b'j' => justice.get_mut(index).map(|(name, _)| name),
                _ => None,
            };
            *slot.ok_or_else(|| {
                self.error(start, "this symbol names something that the circuit does not have")
            })? = name.into();
        }
    }
}
