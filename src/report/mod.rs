//! Answers in the user's names, and the formats that they are written in.
//!
//! A witness becomes [`Step`]s, which are what the library and JSON give. For people, the steps
//! become `Signals`: one row of values for each name, with what matters first.

mod answer;
mod automaton;
mod dot;
mod folding;
mod html;
mod json;
mod lasso;
mod markup;
mod mentions;
mod naming;
mod notation;
mod outline;
mod pattern;
mod picture;
mod render;
mod signal;
mod signals;
mod step;
mod stimulus;
mod style;
mod symbols;
mod table;
mod text;
mod timeline;
mod tla_text;
mod tlc;
mod value;
mod variables;
mod vcd;
mod wording;

pub use answer::{Answer, Statistics};
pub use lasso::{Lasso, Prefix};
pub use step::{PartState, Step};
pub use style::{Format, Style};
pub use value::Value;
