//! The values that options take.

use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use minlasso::Input;

/// The command's spelling of a library enum, so that the library needs no clap.
macro_rules! mirrored {
    ($($name:ident { $($variant:ident),+ })+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
        pub enum $name { $($variant),+ }

        impl From<$name> for minlasso::$name {
            fn from(value: $name) -> Self {
                match value { $($name::$variant => Self::$variant),+ }
            }
        }
    )+};
}

mirrored! {
    Measure { Word, Lasso, Run, Prefix }
    Objective { Total, Cycle, Compressed }
    Engine { Auto, Sat, Graph }
    Solver { Cadical, Varisat, Splr }
    Format { Text, Json, Word, Hoa, Dot, Html, Aiger, Vcd, Tlc }
    InputFormat { Hoa, Ba, Never, Lbtt, Ltl, Aiger, Tlc, Aldebaran, Json, Smv, Btor2, Tla }
    LtlSyntax { Spot, Words }
    Family { SatLasso, SatWitness, Hamiltonian, VertexCover, TspMuller, Primes, SuccinctHamiltonian }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Plant {
    Solvable,
    Unsolvable,
}

pub fn input(path: &Path) -> Input {
    if path == Path::new("-") { Input::stdin() } else { Input::path(path) }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

/// All units are powers of 1024, however they are spelt.
pub fn size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let power = ["", "k", "m", "g", "t"]
        .iter()
        .position(|prefix| unit.trim_end_matches('b').trim_end_matches('i') == *prefix);
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes
        .filter(|bytes| *bytes >= 1.0)
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size, such as 512M or 2GiB".into())
}

#[derive(Clone, Debug)]
pub struct Words(pub Vec<String>);

pub fn words(text: &str) -> Result<Words, String> {
    shlex::split(text)
        .filter(|words| !words.is_empty())
        .map(Words)
        .ok_or_else(|| "expected a program and its arguments, with matching quotes".into())
}
