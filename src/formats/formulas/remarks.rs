//! Warnings about formulas that parse, but that their author may have meant otherwise.

use super::precedence::{Infix, Prefix};
use super::syntax::{LtlSyntax, Scope};
use crate::base::text::abridged;
use crate::formats::cursor::Cursor;

/// The spellings that only SystemVerilog has.
const SYSTEM_VERILOG: [&str; 6] =
    ["s_eventually", "s_until", "nexttime", "s_nexttime", "|->", "|=>"];

/// Follows the parser through a formula. It warns of each kind of doubt once.
pub struct Remarks<'text> {
    formula: Cursor<'text>,
    /// Each warning with its kind.
    warnings: Vec<(&'static str, String)>,
    /// The latest operator, until an operand follows.
    last_operator: &'text str,
    first_until: Option<&'text str>,
    is_system_verilog: bool,
}

impl<'text> Remarks<'text> {
    /// `formula` is at the start of the formula.
    pub fn new(formula: Cursor<'text>) -> Self {
        Self {
            formula,
            warnings: Vec::new(),
            last_operator: "",
            first_until: None,
            is_system_verilog: false,
        }
    }

    /// Adds a warning at a place, unless there is one of its kind.
    fn warn(&mut self, kind: &'static str, place: &str, text: impl FnOnce() -> String) {
        if self.warnings.iter().all(|(other, _)| *other != kind) {
            self.warnings.push((kind, format!("{}: {}", self.formula.position_of(place), text())));
        }
    }

    /// Hears of each operator.
    pub fn on_operator(&mut self, spelling: &'text str) {
        self.last_operator = spelling;
        self.is_system_verilog |= SYSTEM_VERILOG.contains(&spelling);
        if spelling == "until" {
            self.first_until.get_or_insert(spelling);
        }
    }

    /// Hears of each atom, as it is written.
    pub fn on_operand(&mut self, atom: &'text str) {
        let operator = std::mem::take(&mut self.last_operator);
        let is_like_c = || !atom.starts_with('"') && (atom.contains("==") || atom.contains("!="));
        if !["!", "~"].contains(&operator) || !is_like_c() {
            return;
        }
        let between = self.formula.text_between(operator, atom);
        if between.trim().is_empty() {
            self.warn("negation", operator, || {
                format!("`{operator}` negates all of `{}`, and not only its left side as in C and Verilog; brackets make that plain", abridged(atom, 60))
            });
        }
    }

    /// Hears that an infix operator follows the operand of a prefix operator without brackets.
    pub fn on_prefix_meeting(&mut self, earlier: &Prefix, later: &Infix, syntax: LtlSyntax) {
        let Some(dispute) = earlier.dispute(later) else { return };
        let first = earlier.spelling;
        let second = later.spelling;
        self.warn(dispute, second, || {
            let reading = if later.binding(syntax).yields_to(earlier.strength()) {
                format!("({first} a) {second} b")
            } else {
                format!("{first} (a {second} b)")
            };
            format!("without brackets, `{first} a {second} b` is read as `{reading}`; {dispute}")
        });
    }

    /// Hears that two infix operators share an operand without brackets.
    pub fn on_infix_meeting(
        &mut self,
        earlier: &Infix,
        later: &Infix,
        is_adjacent: bool,
        syntax: LtlSyntax,
    ) {
        let Some(dispute) = earlier.dispute(later, is_adjacent, syntax) else { return };
        let first = earlier.spelling;
        let second = later.spelling;
        self.warn(dispute, second, || {
            let reading = if earlier.goes_before(later, syntax) {
                format!("(a {first} b) {second} c")
            } else {
                format!("a {first} (b {second} c)")
            };
            format!("without brackets, `a {first} b {second} c` is read as `{reading}`; {dispute}")
        });
    }

    /// Hears of all the atoms, and of a comparison among them that no system evaluates.
    pub fn on_atoms(&mut self, names: &[String], scope: Scope, free_comparison: Option<&str>) {
        let start = self.formula.rest();
        for (name, constant) in [("tt", "true"), ("ff", "false")] {
            if names.iter().any(|atom| atom == name) && !scope.knows(name) {
                self.warn(name, start, || {
                    format!("`{name}` is an ordinary atom here; the constant is `{constant}`")
                });
            }
        }
        if let Some(comparison) = free_comparison {
            self.warn("comparison", comparison, || {
                format!("no system has variables, so `{}` is only the name of a proposition, independent of all others", abridged(comparison, 60))
            });
        }
    }

    /// All the warnings.
    pub fn finish(mut self) -> impl Iterator<Item = String> {
        if let Some(until) = self.first_until.filter(|_| self.is_system_verilog) {
            self.warn("until", until, || {
                "`until` is strong, as in Spin; SystemVerilog's weak one is `W` here".into()
            });
        }
        self.warnings.into_iter().map(|(_, text)| text)
    }
}
