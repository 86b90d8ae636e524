//! How tightly operators bind, and where tools disagree about that.
//!
//! An operator binds as in the tool whose spelling it has: symbols and letters as in Spot, or as in
//! BLACK in its syntax; `always` and `until` as in Spin; `~>` as in TLA+; and `s_eventually` and
//! `|->` as in SystemVerilog.

use super::builder::Window;
use super::infix::Binding;
use super::spellings::Connective::{self, Plain};
use super::syntax::LtlSyntax;
use crate::model::formula::{Binary, Unary};

const ASSERTION: u8 = 1;
const IMPLICATION: u8 = 2;
const LEADS_TO: u8 = 3;
const OR: u8 = 4;
const XOR: u8 = 5;
const AND: u8 = 6;
/// Between `&` and `U`: Spin's `always`, and BLACK's `->`.
const ABOVE_AND: u8 = 7;
const UNTIL: u8 = 8;

/// A prefix operator as it stands in the text.
#[derive(Clone, Copy)]
pub struct Prefix<'a> {
    pub operator: Unary,
    pub window: Option<Window>,
    pub spelling: &'a str,
}

/// An infix operator as it stands in the text.
#[derive(Clone, Copy)]
pub struct Infix<'a> {
    pub connective: Connective,
    pub spelling: &'a str,
}

impl Prefix<'_> {
    /// Its operand reaches over all infix operators that are stronger than this.
    pub fn strength(&self) -> u8 {
        match self.spelling {
            "s_eventually" => ASSERTION,
            "##" | "nexttime" | "s_nexttime" => LEADS_TO,
            "always" | "eventually" => ABOVE_AND,
            _ => u8::MAX,
        }
    }

    /// Who groups it otherwise, if `later` follows its operand without brackets.
    pub fn dispute(&self, later: &Infix) -> Option<&'static str> {
        let is_temporal = later.binding(LtlSyntax::Spot).strength == UNTIL;
        match self.spelling {
            "always" | "eventually" if is_temporal => Some("`G` and `F` bind tighter"),
            "always" | "eventually" => Some("SystemVerilog and PSL differ"),
            "[]" | "<>" if is_temporal => Some("Spin's `ltl` blocks differ"),
            _ => None,
        }
    }
}

impl Infix<'_> {
    /// How it binds in this syntax.
    pub fn binding(&self, syntax: LtlSyntax) -> Binding {
        let is_black = syntax == LtlSyntax::Black;
        let strength = match self.connective {
            Plain(Binary::Implies | Binary::Equivalent) if is_black => ABOVE_AND,
            Plain(Binary::Implies | Binary::Equivalent) => IMPLICATION,
            Connective::Triggers | Connective::TriggersNext => IMPLICATION,
            Connective::LeadsTo => LEADS_TO,
            Plain(Binary::Or) => OR,
            Plain(Binary::Xor) => XOR,
            Plain(Binary::And) => AND,
            Plain(_) if self.spelling == "s_until" => return Binding::right(LEADS_TO),
            Plain(_) => UNTIL,
        };
        let to_right = matches!(strength, IMPLICATION | UNTIL) && !is_black && !self.is_spins();
        Binding { strength, to_right }
    }

    /// Whether it is one of the words of Spin's `ltl` blocks.
    fn is_spins(&self) -> bool {
        ["until", "stronguntil", "weakuntil", "release", "implies", "equivalent"]
            .contains(&self.spelling)
    }

    /// Whether it takes the operand that stands between it and `later`.
    pub fn goes_before(&self, later: &Self, syntax: LtlSyntax) -> bool {
        later.binding(syntax).yields_to(self.binding(syntax).strength)
    }

    /// Who groups the two otherwise, if they meet without brackets. They are adjacent unless
    /// operators that bind tighter stand between them.
    pub fn dispute(
        &self,
        later: &Self,
        is_adjacent: bool,
        syntax: LtlSyntax,
    ) -> Option<&'static str> {
        let is_associative = matches!(
            self.connective,
            Plain(Binary::And | Binary::Or | Binary::Xor | Binary::Equivalent)
        );
        if is_associative && self.connective == later.connective {
            return None;
        }
        let black_differs =
            self.goes_before(later, LtlSyntax::Black) != self.goes_before(later, LtlSyntax::Spot);
        let is_chain = self.binding(syntax).strength == later.binding(syntax).strength;
        match (self.connective, later.connective, syntax) {
            (Plain(Binary::Xor), Plain(Binary::Or), _)
            | (Plain(Binary::Or), Plain(Binary::Xor), _) => {
                Some("Spot agrees, but NuSMV and others may not")
            }
            (.., LtlSyntax::Black) if black_differs => Some("BLACK agrees, but Spot does not"),
            (.., LtlSyntax::Words) if black_differs => Some("Spot agrees, but BLACK does not"),
            // After an operator that binds tighter, BLACK takes all the rest as one operand.
            (.., LtlSyntax::Black) if !is_adjacent && self.goes_before(later, syntax) => {
                Some("BLACK's own parser goes against its order here")
            }
            _ if is_chain && (self.is_spins() || later.is_spins()) => Some("Spin and Spot differ"),
            _ => None,
        }
    }
}
