//! The choices of how an answer is written.

/// How an answer is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table of steps, for people. Its wording may change.
    #[default]
    Text,
    /// One line of JSON.
    Json,
    /// The word in Spot's syntax, or an empty line.
    Word,
    /// An automaton that accepts just this word, or nothing. For a prefix, it accepts each word
    /// that begins so.
    Hoa,
    /// The witness for Graphviz, inside its system if that is small.
    Dot,
    /// A page that needs no other file.
    Html,
    /// An AIGER witness. It needs a closed circuit.
    Aiger,
    /// A value change dump, for waveform viewers.
    Vcd,
    /// A trace as TLC prints it. It needs a TLA+ specification or a state graph with variables.
    Tlc,
    /// A BTOR2 witness. It needs a system from a BTOR2 file.
    Btor2,
}

/// A format, and what only people need.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub(crate) format: Format,
    pub(super) full: bool,
    pub(super) colour: bool,
    pub(super) verbose: bool,
}

impl Style {
    /// Shows every value at every step of a table, not only the changes.
    pub fn full(self, full: bool) -> Self {
        Self { full, ..self }
    }

    /// Marks the cycle and the verdict of a text with terminal colours.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Also names the methods that found the witness and proved the bound.
    pub fn verbose(self, verbose: bool) -> Self {
        Self { verbose, ..self }
    }
}

impl From<Format> for Style {
    fn from(format: Format) -> Self {
        Self { format, ..Self::default() }
    }
}
