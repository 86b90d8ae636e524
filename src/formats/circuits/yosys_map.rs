//! The map files in which Yosys keeps the names of an AIGER file: `.aim` text and `.ywa` JSON.
//!
//! Both are read into the words that Yosys would have put into a symbol table: `cnt[1]` for a bit,
//! `!cnt[1]` for a latch that holds its negation, and `init:cnt[1]` for the input that gives its
//! first value.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use crate::base::error::{Error, Place, Result};
use crate::base::text::counted;
use crate::formats::input::{Input, extension};
use crate::model::system::Design;

/// The file of Yosys's names that lies beside an AIGER file, if there is one.
pub fn map_beside(circuit: &Input) -> Option<Input> {
    let mut path = circuit.location()?.to_owned();
    if !matches!(extension(path.file_name()?.to_str()?).as_str(), "aig" | "aag") {
        return None;
    } else if path.extension()?.eq_ignore_ascii_case("gz") {
        path.set_extension("");
    }
    let candidates = ["aim", "ywa", "aim.gz", "ywa.gz"].map(|ending| path.with_extension(ending));
    candidates.into_iter().find(|path| path.is_file()).map(Input::path)
}

/// The words for each input, latch and output, beside its name in the circuit.
#[derive(Debug, Default)]
pub struct Aliases {
    pub inputs: Vec<Vec<String>>,
    pub latches: Vec<Vec<String>>,
    pub outputs: Vec<Vec<String>>,
}

/// What a line of a map is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Port {
    Input,
    /// The input that gives a latch its first value.
    Init,
    Latch,
    InvertedLatch,
    Output,
}

/// One bit of a wire, and its position among the inputs, latches or outputs.
struct Entry {
    port: Port,
    position: usize,
    wire: String,
    bit: i64,
}

/// All that a map says.
#[derive(Default)]
pub struct Map {
    entries: Vec<Entry>,
    /// The numbers of inputs and latches, if the map states them.
    counts: Option<(usize, usize)>,
    /// The names of the bad-state properties, if it has them.
    assertions: Vec<String>,
}

/// A `.ywa` file. It names inputs only.
#[derive(Deserialize)]
struct WitnessMap {
    input_count: usize,
    latch_count: usize,
    inputs: Vec<WitnessBit>,
    #[serde(default)]
    seqs: Vec<WitnessBit>,
    #[serde(default)]
    inits: Vec<WitnessBit>,
    #[serde(default)]
    asserts: Vec<Vec<String>>,
}

/// An input in a `.ywa` file.
#[derive(Deserialize)]
struct WitnessBit {
    input: usize,
    offset: i64,
    path: Vec<String>,
}

impl Map {
    /// Reads either kind of map.
    pub fn read(input: &Input) -> Result<Self> {
        let text = input.text()?;
        if text.trim_start().starts_with('{') {
            return Self::of_json(input.name(), &text);
        }
        let mut map = Self::default();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            map.add_line(line).ok_or_else(|| {
                let offset = line.as_ptr().addr() - text.as_ptr().addr();
                let place = Place::new(text.as_bytes(), offset, (1, 1));
                Error::at(
                    input.name(),
                    place,
                    "expected a line of Yosys's map, such as `latch 2 0 cnt`",
                )
            })?;
        }
        Ok(map)
    }

    /// Takes a line of a `.aim` file; `None` if it is none.
    fn add_line(&mut self, line: &str) -> Option<()> {
        let mut words = line.split_ascii_whitespace();
        let port = match words.next()? {
            "input" => Port::Input,
            "init" => Port::Init,
            "latch" => Port::Latch,
            "invlatch" => Port::InvertedLatch,
            "output" => Port::Output,
            // A wire is given by its literal, which any tool that rewrites the gates changes.
            "wire" | "ninitff" => return Some(()),
            _ => return None,
        };
        let (position, bit, wire) = words.collect_tuple()?;
        let entry = Entry {
            port,
            position: position.parse().ok()?,
            wire: wire.into(),
            bit: bit.parse().ok()?,
        };
        self.entries.push(entry);
        Some(())
    }

    /// Reads a `.ywa` file.
    fn of_json(name: &str, text: &str) -> Result<Self> {
        let file: WitnessMap = serde_json::from_str(text).map_err(|error| {
            Error::in_file(
                name,
                format!("this is not the JSON of Yosys's `write_aiger -ywmap`: {error}"),
            )
        })?;
        let wire = |path: &[String]| {
            path.iter().map(|step| step.trim_start_matches('\\')).join(".").replace(".[", "[")
        };
        let mut entries = Vec::new();
        for (port, bits) in
            [(Port::Input, file.inputs), (Port::Input, file.seqs), (Port::Init, file.inits)]
        {
            let entry = |bit: WitnessBit| Entry {
                port,
                position: bit.input,
                wire: wire(&bit.path),
                bit: bit.offset,
            };
            entries.extend(bits.into_iter().map(entry));
        }
        let assertions = file.asserts.iter().map(|path| wire(path)).collect();
        Ok(Self { entries, counts: Some((file.input_count, file.latch_count)), assertions })
    }

    /// Says why this cannot be the map of the circuit, if it cannot.
    pub fn check_fits(&self, design: &Design) -> std::result::Result<(), String> {
        let system = &design.system;
        if let Some((inputs, latches)) = self.counts
            && (inputs, latches) != (system.inputs.len(), system.latches.len())
        {
            return Err(format!(
                "it is for a circuit with {} and {latches} latches",
                counted(inputs, "input")
            ));
        }
        for entry in &self.entries {
            let (noun, count) = match entry.port {
                Port::Input | Port::Init => ("input", system.inputs.len()),
                Port::Latch | Port::InvertedLatch => ("latch", system.latches.len()),
                Port::Output => ("output", system.outputs.len()),
            };
            if entry.position >= count {
                return Err(format!(
                    "it names {noun} {}, and the circuit has {count}",
                    entry.position
                ));
            }
        }
        Ok(())
    }

    /// Names what has no symbol in a circuit that the map fits. The old name stays as an alias.
    pub fn apply(&self, design: &mut Design) -> Aliases {
        let system = &mut design.system;
        let mut aliases =
            self.words(system.inputs.len(), system.latches.len(), system.outputs.len());
        let first_bad = system.outputs.len() - design.bad.len();
        if self.assertions.len() == design.bad.len() {
            for (words, name) in aliases.outputs[first_bad..].iter_mut().zip(&self.assertions) {
                words.extend(Some(name.clone()).filter(|name| !name.starts_with('$')));
            }
        }
        let rename = |name: &mut String, default: String, words: &mut Vec<String>| {
            if *name != default {
                words.clear();
            } else if !words.is_empty() {
                *name = words.remove(0);
                words.push(default);
            }
        };
        for (index, input) in system.inputs.iter_mut().enumerate() {
            rename(&mut input.name, format!("i{index}"), &mut aliases.inputs[index]);
        }
        for (index, latch) in system.latches.iter_mut().enumerate() {
            rename(&mut latch.name, format!("l{index}"), &mut aliases.latches[index]);
        }
        for (index, output) in system.outputs.iter_mut().enumerate() {
            let default =
                index.checked_sub(first_bad).map_or(format!("o{index}"), |bad| format!("b{bad}"));
            rename(&mut output.name, default, &mut aliases.outputs[index]);
        }
        design.bad = system.outputs[first_bad..].to_vec();
        aliases
    }

    /// The words for each of so many inputs, latches and outputs, the outermost name first.
    fn words(&self, inputs: usize, latches: usize, outputs: usize) -> Aliases {
        let indexed = self.entries.iter().filter(|entry| entry.bit != 0);
        let buses: FxHashSet<_> = indexed.map(|entry| &entry.wire).collect();
        let mut aliases = Aliases {
            inputs: vec![Vec::new(); inputs],
            latches: vec![Vec::new(); latches],
            outputs: vec![Vec::new(); outputs],
        };
        let named = self
            .entries
            .iter()
            .filter(|entry| entry.port == Port::Init || !entry.wire.starts_with('$'));
        for entry in named.sorted_by_key(|entry| entry.wire.matches('.').count()) {
            let (list, prefix) = match entry.port {
                Port::Input => (&mut aliases.inputs, ""),
                Port::Init => (&mut aliases.inputs, "init:"),
                Port::Latch => (&mut aliases.latches, ""),
                Port::InvertedLatch => (&mut aliases.latches, "!"),
                Port::Output => (&mut aliases.outputs, ""),
            };
            let index = if buses.contains(&entry.wire) {
                format!("[{}]", entry.bit)
            } else {
                String::new()
            };
            list[entry.position].push(format!("{prefix}{}{index}", entry.wire));
        }
        aliases
    }
}
