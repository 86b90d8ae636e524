//! How large a model may be once it is flattened. Real ones stay below a tenth of each limit.

/// The most module instances, `ISA` included.
pub const MOST_INSTANCES: usize = 1_000_000;
/// How deep instances may nest.
pub const MOST_INSTANCE_DEPTH: usize = 1000;
/// The most bytes of the modules' text, with that of each counted once for each instance. The
/// full names of all variables and definitions have the same limit.
pub const MOST_FLAT_BYTES: usize = 256 << 20;
/// The most elements of one array, those of all its dimensions together.
pub const MOST_ELEMENTS: usize = 1 << 20;
/// The most variables, definitions, parameters and instances, with each array element as one.
pub const MOST_NAMES: usize = 4 << 20;
/// The most terms. Each takes about 100 bytes.
pub const MOST_TERMS: usize = 20_000_000;
/// The most steps of evaluation. Few make no term, so this only stops sets and arrays that double.
pub const MOST_STEPS: usize = 200_000_000;
/// How deep expressions may nest once each definition stands in the place of its name.
pub const MOST_DEPTH: usize = 1_000_000;
