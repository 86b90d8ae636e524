//! AIGER 1.9, ASCII and binary.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::aiger_symbols::{add_symbol, make_names_distinct, starts_comments};
use crate::base::error::{Error, Place, Result};
use crate::base::ids::{Id, Variable};
use crate::formats::{MOST_ITEMS, MOST_MARKS, MOST_PROPOSITIONS};
use crate::model::Named;
use crate::model::logic::{Guard, Logic};
use crate::model::system::{Design, Latch, Signal};

/// A number of the file, most often a literal: twice a variable, plus one if it is negated.
#[derive(Clone, Copy)]
struct Number {
    value: u32,
    /// Where the file has it, for messages.
    offset: usize,
}

/// What a variable of the file stands for.
#[derive(Clone, Copy)]
enum Definition {
    Known(Guard),
    Gate([Number; 2]),
    /// A gate whose inputs are being resolved.
    Visiting([Number; 2]),
}

/// How many things of each kind the file has.
struct Header {
    inputs: u32,
    latches: u32,
    outputs: u32,
    gates: u32,
    bad: u32,
    constraints: u32,
    justice: u32,
    fairness: u32,
}

struct Reader<'a> {
    name: &'a str,
    bytes: &'a [u8],
    at: usize,
    is_binary: bool,
    largest_variable: u32,
    logic: Logic,
    definitions: FxHashMap<u32, Definition>,
}

/// Reads a circuit. Its bad-state properties also follow its outputs, so that atoms can name them.
pub fn read(name: &str, bytes: &[u8]) -> Result<Named<Design>> {
    let at = bytes.len() - bytes.trim_ascii_start().len();
    let mut reader = Reader {
        name,
        bytes,
        at,
        is_binary: bytes[at..].starts_with(b"aig "),
        largest_variable: 0,
        logic: Logic::default(),
        definitions: FxHashMap::from_iter([(0, Definition::Known(Guard::FALSE))]),
    };
    let mut design = reader.design()?;
    reader.symbols(&mut design)?;
    let system = &mut design.system;
    system.outputs.extend_from_slice(&design.bad);
    for signal in &mut system.invariants {
        signal.name.insert_str(0, "the constraint ");
    }
    for signal in &mut system.justice {
        signal.name.insert_str(0, "the fairness literal ");
    }
    Ok(Named { logic: reader.logic, names: make_names_distinct(system), content: design })
}

impl<'a> Reader<'a> {
    /// A fault at this byte.
    fn error(&self, offset: usize, cause: impl Into<String>) -> Error {
        Error::at(self.name, Place::new(self.bytes, offset, (1, 1)), cause)
    }

    /// The next line without its end, unless the file is over.
    fn line(&mut self) -> Option<&'a [u8]> {
        let rest = self.bytes.get(self.at..).filter(|rest| !rest.is_empty())?;
        let is_break = |byte: &u8| *byte == b'\n' || *byte == b'\r' && !self.is_binary;
        let length = rest.iter().position(is_break).unwrap_or(rest.len());
        self.at += length + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(&rest[..length])
    }

    /// A line of so many numbers, which should be `what`.
    fn numbers(&mut self, counts: RangeInclusive<usize>, what: &str) -> Result<Vec<Number>> {
        let start = self.at;
        let Some(line) = self.line() else {
            return Err(self.error(start, format!("the file ends where {what} should be")));
        };
        let number = |word: &[u8]| {
            let offset = word.as_ptr().addr() - self.bytes.as_ptr().addr();
            Some(Number { value: str::from_utf8(word).ok()?.parse().ok()?, offset })
        };
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        match words.map(number).collect::<Option<Vec<_>>>() {
            Some(numbers) if counts.contains(&numbers.len()) => Ok(numbers),
            _ => Err(self.error(start, format!("expected {what}, in numbers below 2^32"))),
        }
    }

    /// So many lines of one number each.
    fn column(&mut self, count: u32, what: &str) -> Result<Vec<Number>> {
        (0..count).map(|_| Ok(self.numbers(1..=1, what)?[0])).collect()
    }

    /// The literal that a binary file leaves out: that of the variable with so many before it.
    fn implied(&self, earlier: u32) -> Number {
        Number { value: 2 * (earlier + 1), offset: self.at }
    }

    /// Gives a literal its meaning.
    fn define(&mut self, literal: Number, definition: Definition) -> Result<()> {
        let Number { value, offset } = literal;
        if value % 2 == 1 || value / 2 > self.largest_variable {
            let cause = format!(
                "literal {value} cannot be defined: it is odd or above the header's maximum"
            );
            return Err(self.error(offset, cause));
        } else if self.definitions.insert(value / 2, definition).is_some() {
            return Err(self.error(offset, format!("literal {value} is defined twice")));
        }
        Ok(())
    }

    /// Reads the first line, and refuses counts that pass a limit or do not add up.
    fn header(&mut self) -> Result<Header> {
        let start = self.at;
        if !self.is_binary && !self.bytes[start..].starts_with(b"aag ") {
            return Err(self.error(start, "expected `aag` or `aig`, the start of the AIGER format"));
        }
        self.at += "aag ".len();
        let written = self.numbers(5..=9, "the header's five to nine counts")?;
        let counts: [u32; 9] =
            std::array::from_fn(|at| written.get(at).map_or(0, |count| count.value));
        let [largest, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
            counts;
        self.largest_variable = largest;
        if inputs as usize > MOST_PROPOSITIONS
            || counts[2..].iter().any(|&count| count as usize > MOST_ITEMS)
        {
            let cause = format!(
                "the limits are {MOST_PROPOSITIONS} inputs and {MOST_ITEMS} of anything else"
            );
            return Err(self.error(start, cause));
        }
        let defined = inputs + latches + gates;
        if defined > largest || self.is_binary && defined != largest {
            let cause = "the inputs, latches and gates do not add up to the header's maximum";
            return Err(self.error(start, cause));
        }
        Ok(Header { inputs, latches, outputs, gates, bad, constraints, justice, fairness })
    }

    /// Reads all up to the symbols. Literals are resolved at the end, when the gates are known.
    fn design(&mut self) -> Result<Design> {
        let header = self.header()?;
        let mut design = Design::default();
        let system = &mut design.system;
        for variable in 0..header.inputs {
            system.inputs.push(self.input(Variable::from_raw(variable))?);
        }
        let mut nexts = Vec::new();
        for index in 0..header.latches {
            let (latch, next) = self.latch(index, Variable::from_raw(header.inputs + index))?;
            system.latches.push(latch);
            nexts.push(next);
        }
        let outputs = self.column(header.outputs, "an output")?;
        let bad = self.column(header.bad, "a bad state")?;
        let constraints = self.column(header.constraints, "a constraint")?;
        let justice = self.justice(&header)?;
        let fairness = self.column(header.fairness, "a fairness literal")?;
        let first_gate = header.inputs + header.latches;
        let gates = (first_gate..first_gate + header.gates).map(|earlier| self.gate(earlier));
        for gate in gates.collect::<Result<Vec<_>>>()? {
            self.resolve(gate)?;
        }

        for (latch, next) in system.latches.iter_mut().zip(nexts) {
            latch.next = self.resolve(next)?;
        }
        design.bad = self.signals(&bad, 'b')?;
        system.outputs = self.signals(&outputs, 'o')?;
        system.invariants = self.signals(&constraints, 'c')?;
        system.justice = self.signals(&fairness, 'f')?;
        for (index, literals) in justice.into_iter().enumerate() {
            let guards = literals.into_iter().map(|literal| self.resolve(literal));
            design.justice.push((format!("j{index}"), guards.collect::<Result<_>>()?));
        }
        Ok(design)
    }

    /// Reads the input that gets this variable of the logic.
    fn input(&mut self, variable: Variable) -> Result<Signal> {
        let literal = if self.is_binary {
            self.implied(variable.raw())
        } else {
            self.numbers(1..=1, "an input")?[0]
        };
        let guard = self.logic.variable(variable);
        self.define(literal, Definition::Known(guard))?;
        Ok(Signal { name: format!("i{variable}"), guard })
    }

    /// Reads the latch that gets this variable of the logic, and its next-state literal.
    fn latch(&mut self, index: u32, variable: Variable) -> Result<(Latch, Number)> {
        let implied = self.is_binary.then_some(self.implied(variable.raw()));
        let written = self.numbers(if self.is_binary { 1..=2 } else { 2..=3 }, "a latch")?;
        let numbers: Vec<_> = implied.into_iter().chain(written).collect();
        let reset = match numbers.get(2) {
            None | Some(Number { value: 0, .. }) => Some(false),
            Some(Number { value: 1, .. }) => Some(true),
            Some(own) if own.value == numbers[0].value => None,
            Some(other) => {
                return Err(
                    self.error(other.offset, "a reset must be 0, 1 or the latch's own literal")
                );
            }
        };
        let guard = self.logic.variable(variable);
        self.define(numbers[0], Definition::Known(guard))?;
        Ok((Latch { name: format!("l{index}"), variable, next: Guard::FALSE, reset }, numbers[1]))
    }

    /// Reads the sizes of the justice properties, and then the literals of each.
    fn justice(&mut self, header: &Header) -> Result<Vec<Vec<Number>>> {
        let sizes = self.column(header.justice, "the size of a justice property")?;
        let none = Number { value: 0, offset: 0 };
        let largest = sizes.iter().copied().max_by_key(|size| size.value).unwrap_or(none);
        if largest.value as usize + header.fairness as usize > MOST_MARKS {
            let cause = format!(
                "a property has more than {MOST_MARKS} justice and fairness literals, the limit"
            );
            return Err(self.error(largest.offset, cause));
        }
        sizes.iter().map(|size| self.column(size.value, "a justice literal")).collect()
    }

    /// Reads the gate that has so many variables before it, and gives its literal.
    fn gate(&mut self, earlier: u32) -> Result<Number> {
        let [own, first, second] = if self.is_binary {
            let own = self.implied(earlier);
            let first = self.below(own)?;
            [own, first, self.below(first)?]
        } else {
            let numbers = self.numbers(3..=3, "an AND gate")?;
            [numbers[0], numbers[1], numbers[2]]
        };
        self.define(own, Definition::Gate([first, second]))?;
        Ok(own)
    }

    /// The literal that lies the next binary difference below `literal`.
    ///
    /// A difference comes seven bits a byte, lowest first. The high bit says that more follow.
    fn below(&mut self, literal: Number) -> Result<Number> {
        let start = self.at;
        let fault = |cause: &str| Error::in_file(self.name, format!("byte {start}: {cause}"));
        let mut difference = 0u64;
        for shift in (0..u32::BITS).step_by(7) {
            let Some(&byte) = self.bytes.get(self.at) else {
                return Err(fault("the file ends inside the binary AND gates"));
            };
            self.at += 1;
            difference |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                match u32::try_from(difference)
                    .ok()
                    .and_then(|small| literal.value.checked_sub(small))
                {
                    Some(value) => return Ok(Number { value, offset: start }),
                    None => break,
                }
            }
        }
        Err(fault("this binary AND gate reads a literal that is out of range"))
    }

    /// The guard of a literal, if its gate has been made.
    fn known(&self, literal: Number) -> Option<Guard> {
        match self.definitions.get(&(literal.value / 2))? {
            Definition::Known(guard) => Some(guard.negated_if(literal.value % 2 == 1)),
            _ => None,
        }
    }

    /// The guard of a literal. ASCII files may list gates in any order, so this goes depth first.
    fn resolve(&mut self, wanted: Number) -> Result<Guard> {
        let mut path = Vec::new();
        loop {
            if let Some(guard) = self.known(wanted) {
                return Ok(guard);
            }
            let Number { value, offset } = path.last().copied().unwrap_or(wanted);
            let Some(&(Definition::Gate(inputs) | Definition::Visiting(inputs))) =
                self.definitions.get(&(value / 2))
            else {
                return Err(self.error(offset, format!("literal {value} is never defined")));
            };
            let next = match inputs.map(|input| self.known(input)) {
                [Some(a), Some(b)] => {
                    self.definitions.insert(value / 2, Definition::Known(self.logic.and(a, b)));
                    path.pop();
                    continue;
                }
                [None, _] => inputs[0],
                [_, None] => inputs[1],
            };
            self.definitions.insert(value / 2, Definition::Visiting(inputs));
            if let Some(Definition::Visiting(_)) = self.definitions.get(&(next.value / 2)) {
                return Err(
                    self.error(next.offset, format!("literal {} depends on itself", next.value))
                );
            }
            path.push(next);
        }
    }

    /// The signals of these literals, named by a letter and their position.
    fn signals(&mut self, literals: &[Number], letter: char) -> Result<Vec<Signal>> {
        let mut signals = Vec::new();
        for (index, &literal) in literals.iter().enumerate() {
            signals
                .push(Signal { name: format!("{letter}{index}"), guard: self.resolve(literal)? });
        }
        Ok(signals)
    }

    /// Reads the symbol table. The comments after it may hold any bytes.
    fn symbols(&mut self, design: &mut Design) -> Result<()> {
        loop {
            let start = self.at;
            match self.line().map(<[u8]>::trim_ascii_end) {
                Some([]) => {}
                Some(line) if !starts_comments(line) => {
                    add_symbol(design, line).map_err(|cause| self.error(start, cause))?;
                }
                _ => return Ok(()),
            }
        }
    }
}
