//! Rewrites parts into the forms that the engines work on, keeping their languages.

pub mod diagrams;
pub mod expansion;
pub mod letters;
pub mod near_start;
pub mod normal_form;
pub mod positional;
pub mod prefix;
pub mod simulation;
pub mod trim;
