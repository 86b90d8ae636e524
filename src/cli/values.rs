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
    Format { Text, Json, Word, Hoa, Dot, Html, Aiger, Vcd, Tlc, Btor2 }
    InputFormat { Hoa, Ba, Never, Lbtt, Ltl, Aiger, Tlc, Aldebaran, Json, Smv, Btor2, Tla }
    LtlSyntax { Spot, Words, Black }
    Family { SatLasso, SatWitness, Hamiltonian, VertexCover, TspMuller, Primes, SuccinctHamiltonian }
}

/// The answer that a seeded problem is made to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Plant {
    Solvable,
    Unsolvable,
}

/// The file of this name, where `-` is standard input. Nothing is read yet, so it never fails.
pub fn open(path: &Path) -> minlasso::Result<Input> {
    Ok(if path == Path::new("-") { Input::stdin() } else { Input::path(path) })
}

/// Reads a time.
pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

/// Reads a number of bytes. All units are powers of 1024, however they are spelt.
pub fn size(text: &str) -> Result<usize, String> {
    const EXPECTED: &str = "expected a size, such as 512M or 2GiB";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number: f64 = number.trim().parse().map_err(|_| EXPECTED)?;
    let power = match unit.to_ascii_lowercase().trim_end_matches('b').trim_end_matches('i') {
        "" => 0,
        "k" => 1,
        "m" => 2,
        "g" => 3,
        "t" => 4,
        _ => return Err(EXPECTED.into()),
    };
    let bytes = number * 1024f64.powi(power);
    if bytes >= 1.0 { Ok(bytes as usize) } else { Err(EXPECTED.into()) }
}

/// A program and its arguments.
#[derive(Clone, Debug)]
pub struct Words(pub Vec<String>);

/// Splits a command as a shell does, but expands nothing.
pub fn words(text: &str) -> Result<Words, String> {
    shlex::split(text)
        .filter(|words| !words.is_empty())
        .map(Words)
        .ok_or_else(|| "expected a program and its arguments, with matching quotes".into())
}
