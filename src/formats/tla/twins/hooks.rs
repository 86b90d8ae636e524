//! The definitions by which TLC prints the twins' values, and the configuration that calls them.
//!
//! TLC takes each successor of a state through the constraints, writes it to the dump if it passes,
//! checks the invariants unless it has passed before, and checks the action properties. So an
//! invariant prints once for each node of the dump and an action property once for each edge, in
//! the dump's order. Both are also called for what a constraint rejects. To tell that case, a first
//! constraint clears a register and a last one, which only a survivor reaches, sets it.

use itertools::Itertools;

use super::twin::{Mode, Twin};
use crate::formats::tla::marks::{self, mark};
use crate::formats::tla::syntax::config::Config;

/// The name of [`LIBRARY`].
pub const LIBRARY_NAME: &str = "MinlassoHooks";
/// Gives the hooks TLC's operators under names that the user's modules do not have.
pub const LIBRARY: &str = "---- MODULE MinlassoHooks ----
LOCAL INSTANCE TLC
minlasso_print(value) == PrintT(ToString(value))
minlasso_get(register) == TLCGet(register)
minlasso_set(register, value) == TLCSet(register, value)
====
";

/// Says whether the constraints have passed. Users take the lowest numbers for their own registers.
const PASSED: usize = 7_901;
/// Holds the numbers of the invariants that are not yet violated.
const HOLDING: usize = 7_902;

/// A formula whose leaves TLC is to print.
pub struct Printed {
    pub twin: Twin,
    /// Whether it matters one step beyond the constraints, where TLC checks only safety.
    pub is_needed_outside: bool,
}

/// What the hooks print.
pub struct Hooks {
    pub formulas: Vec<Printed>,
    pub variables: Vec<String>,
    pub has_constraints: bool,
    /// Whether to print what a constraint rejects.
    pub prints_outside: bool,
    /// Whether to stop TLC once each formula has been false. They must all be state predicates.
    pub stops_early: bool,
}

/// A definition that TLC evaluates each time, where it would evaluate a constant only once.
fn hook(name: &str, body: &str) -> String {
    format!("{name} == IF TRUE THEN {body} ELSE ENABLED TRUE\n")
}

/// Code that prints a line of this kind.
fn print(kind: &str, content: &str) -> String {
    format!("minlasso_print(<<{}, {content}>>)", mark(kind))
}

impl Hooks {
    /// Whether each edge of the dump has a line.
    pub fn prints_steps(&self) -> bool {
        self.formulas.iter().any(|formula| formula.twin.traits.reads_steps)
    }

    /// Whether the action property has anything to print.
    fn has_step_hook(&self) -> bool {
        self.prints_steps() || self.prints_outside
    }

    /// The code for the end of the root module.
    pub fn code(&self) -> String {
        let mut code = format!("INSTANCE {LIBRARY_NAME}\n");
        code += &format!("ASSUME {}\n", print(marks::SHAPE, &self.tuple(Mode::Shape, |_| true)));
        if self.stops_early {
            let all = (1..=self.formulas.len()).join(", ");
            code += &format!("ASSUME minlasso_set({HOLDING}, {{{all}}})\n");
        }
        code += &hook("minlasso_clear", &format!("minlasso_set({PASSED}, FALSE)"));
        code += &hook("minlasso_pass", &format!("minlasso_set({PASSED}, TRUE)"));
        code += &hook("minlasso_state", &self.state_hook());
        if self.has_step_hook() {
            code += &format!("minlasso_step == [][{}]_<<>>\n", self.step_hook());
        }
        code
    }

    /// The user's configuration, with its lines where they were, and the hooks for its properties.
    pub fn config(&self, config: &Config, replacements: &[String]) -> String {
        let mut text = config.kept.clone();
        if self.has_constraints {
            text.insert_str(0, "CONSTRAINT minlasso_clear ACTION_CONSTRAINT minlasso_clear");
            text += "\nCONSTRAINT minlasso_pass ACTION_CONSTRAINT minlasso_pass";
        }
        text += "\nINVARIANT minlasso_state\n";
        if self.has_step_hook() {
            text += "PROPERTY minlasso_step\n";
        }
        for replacement in replacements {
            text += &format!("CONSTANT {replacement}\n");
        }
        text
    }

    /// The twins of one mode of the chosen formulas.
    fn tuple(&self, mode: Mode, is_chosen: fn(&Printed) -> bool) -> String {
        let chosen = self.formulas.iter().filter(|own| is_chosen(own) && own.twin.traits.has(mode));
        format!("<<{}>>", chosen.map(|formula| formula.twin.code(mode)).join(", "))
    }

    /// The variables, each after a mark and a comma.
    fn values(&self) -> String {
        self.variables.iter().map(|name| format!(", {}, {name}", mark(marks::VALUE))).join("")
    }

    /// One of two pieces of code, by whether the constraints have passed.
    fn by_constraints(&self, inside: String, outside: &str) -> String {
        if !self.has_constraints {
            return inside;
        }
        let outside = if self.prints_outside { outside } else { "TRUE" };
        format!("IF minlasso_get({PASSED}) THEN {inside} ELSE {outside}")
    }

    /// Code that is false, and so stops TLC, once it need not go on.
    fn goes_on(&self) -> String {
        if self.stops_early { format!("minlasso_get({HOLDING}) # {{}}") } else { "TRUE".into() }
    }

    /// The invariant. It does not stop TLC at a rejected state, as the step there is still to come.
    fn state_hook(&self) -> String {
        let inside = self.print_state(marks::STATE, &self.tuple(Mode::State, |_| true), "");
        let needed = self.tuple(Mode::State, |formula| formula.is_needed_outside);
        let outside = self.print_state(marks::OUTSIDE, &needed, &self.values());
        self.by_constraints(format!("({inside} /\\ {})", self.goes_on()), &outside)
    }

    /// Prints the bits of a state and, to stop early, strikes out the invariants that are false.
    fn print_state(&self, kind: &str, bits: &str, values: &str) -> String {
        if !self.stops_early {
            return print(kind, &format!("{bits}{values}"));
        }
        let printing = print(kind, &format!("minlasso_bits{values}"));
        let before = format!("minlasso_get({HOLDING})");
        let holds = format!("minlasso_bits[minlasso_index] = {}", mark(marks::TRUE));
        let all_hold = format!("\\A minlasso_index \\in {before} : {holds}");
        let violation = print(marks::VIOLATION, &format!("minlasso_bits{}", self.values()));
        let striking =
            format!("minlasso_set({HOLDING}, {{minlasso_index \\in {before} : {holds}}})");
        let noting = format!("IF {all_hold} THEN TRUE ELSE {violation} /\\ {striking}");
        format!("(\\A minlasso_bits \\in {{{bits}}} : {printing} /\\ {noting})")
    }

    /// The action of the action property.
    fn step_hook(&self) -> String {
        let inside = if self.prints_steps() {
            print(marks::STEP, &self.tuple(Mode::Step, |_| true))
        } else {
            "TRUE".into()
        };
        let needed = self.tuple(Mode::Step, |formula| formula.is_needed_outside);
        let exit = print(marks::EXIT, &format!("{needed}{}", self.values()));
        self.by_constraints(inside, &format!("({exit} /\\ {})", self.goes_on()))
    }
}
