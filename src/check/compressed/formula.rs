//! Evaluates a formula on the pieces of a lasso, one subformula after the other.
//!
//! Each letter is replaced by the set of subformulas that hold there. An operator needs only its
//! operands at the same step and one bit, the *carry*, from the neighbouring step. So a piece is
//! rewritten at most twice for each operator, once for each carry that can enter it.
//!
//! Over a whole lap the carry is either passed on or overwritten. After one lap it therefore no
//! longer changes, and for a future operator that value is the least or greatest fixed point.

use rustc_hash::FxHashMap;

use super::pieces::{Piece, PiecedLasso, Shape};
use crate::base::bits::Letter;
use crate::base::ids::{Id, Interner, Variable};
use crate::base::meter::{Meter, Metered};
use crate::model::formula::{Binary, Formula, Node, Unary};
use crate::model::logic::{Logic, Valuation};

/// Whether the word satisfies the formula.
pub fn satisfies(
    logic: &Logic,
    formula: &Formula,
    lasso: &PiecedLasso,
    meter: &Meter,
) -> Metered<bool> {
    // From here on a letter has one variable for each subformula, which says whether it holds.
    let guards_that_hold = |letter: &Letter, carry: bool| {
        let mut now = Valuation::new(logic, |variable| letter.contains(variable));
        let holding = (0..).zip(&formula.nodes).filter(|(_, node)| match node {
            Node::Now(guard) => now.holds(*guard),
            _ => false,
        });
        (holding.map(|(index, _)| Variable::from_raw(index)).collect(), carry)
    };
    let mut lasso = rewritten(lasso, Flow::Forward(false), &guards_that_hold, meter)?;
    for (index, node) in (0..).zip(&formula.nodes) {
        let Some(flow) = flow_of(node) else { continue };
        let label = |truth: &Letter, carry: bool| {
            let (holds, carry) = step(node, truth, carry);
            (
                if holds {
                    truth.union(&Letter::single(Variable::from_raw(index)))
                } else {
                    truth.clone()
                },
                carry,
            )
        };
        lasso = rewritten(&lasso, flow, &label, meter)?;
    }
    let mut first = lasso.stem.unwrap_or(lasso.cycle);
    loop {
        match &lasso.pieces[first] {
            Shape::Letter(truth) => return Ok(truth.contains(Variable::from_raw(formula.root))),
            Shape::Pair(left, _) => first = *left,
        }
    }
}

/// Which way the carry runs, and what it is before the first step or while nothing decides it.
#[derive(Clone, Copy)]
enum Flow {
    Forward(bool),
    Backward(bool),
}

/// `None` for a guard, whose truth is known from the start.
fn flow_of(node: &Node) -> Option<Flow> {
    Some(match *node {
        Node::Now(_) => return None,
        Node::Unary(Unary::Next | Unary::Finally, _)
        | Node::Binary(Binary::Until | Binary::StrongRelease, ..) => Flow::Backward(false),
        Node::Unary(Unary::Globally, _) | Node::Binary(Binary::WeakUntil | Binary::Release, ..) => {
            Flow::Backward(true)
        }
        Node::Unary(Unary::WeakYesterday | Unary::Historically, _)
        | Node::Binary(Binary::Triggered, ..) => Flow::Forward(true),
        Node::Unary(Unary::Not | Unary::Yesterday | Unary::Once, _)
        | Node::Binary(
            Binary::Since
            | Binary::And
            | Binary::Or
            | Binary::Xor
            | Binary::Implies
            | Binary::Equivalent,
            ..,
        ) => Flow::Forward(false),
    })
}

/// Whether the node holds at a step with this truth and carry, and the carry that it passes on.
fn step(node: &Node, truth: &Letter, carry: bool) -> (bool, bool) {
    let carried = |holds: bool| (holds, holds);
    match *node {
        Node::Now(_) => (false, carry),
        Node::Unary(operator, operand) => {
            let a = truth.contains(Variable::from_raw(operand));
            match operator {
                Unary::Not => (!a, carry),
                Unary::Next | Unary::Yesterday | Unary::WeakYesterday => (carry, a),
                Unary::Finally | Unary::Once => carried(a || carry),
                Unary::Globally | Unary::Historically => carried(a && carry),
            }
        }
        Node::Binary(operator, left, right) => {
            let a = truth.contains(Variable::from_raw(left));
            let b = truth.contains(Variable::from_raw(right));
            match operator {
                Binary::And => (a && b, carry),
                Binary::Or => (a || b, carry),
                Binary::Xor => (a != b, carry),
                Binary::Implies => (!a || b, carry),
                Binary::Equivalent => (a == b, carry),
                Binary::Until | Binary::WeakUntil | Binary::Since => carried(b || a && carry),
                Binary::Release | Binary::StrongRelease | Binary::Triggered => {
                    carried(b && (a || carry))
                }
            }
        }
    }
}

/// Gives the new letter and the next carry.
type Label<'a> = &'a dyn Fn(&Letter, bool) -> (Letter, bool);

/// The lasso with each letter of the infinite word relabelled.
fn rewritten(old: &PiecedLasso, flow: Flow, label: Label, meter: &Meter) -> Metered<PiecedLasso> {
    meter.tick(40 * old.pieces.len())?;
    let mut pass =
        Pass { old, flow, label, pieces: Interner::default(), known: FxHashMap::default() };
    let (stem, cycle) = match flow {
        Flow::Backward(undecided) => {
            let (_, settled) = pass.over(old.cycle, undecided);
            let (cycle, _) = pass.over(old.cycle, settled);
            (old.stem.map(|stem| pass.over(stem, settled).0), cycle)
        }
        Flow::Forward(first) => {
            let over_stem = old.stem.map(|stem| pass.over(stem, first));
            let stem = over_stem.map(|(stem, _)| stem);
            let (first_lap, settled) =
                pass.over(old.cycle, over_stem.map_or(first, |(_, carry)| carry));
            let (cycle, _) = pass.over(old.cycle, settled);
            match stem {
                _ if first_lap == cycle => (stem, cycle),
                Some(stem) => (Some(pass.pieces.intern(Shape::Pair(stem, first_lap))), cycle),
                None => (Some(first_lap), cycle),
            }
        }
    };
    // Only the latest pieces are kept, so the memory is tested but not booked.
    let bytes = Piece::first(pass.pieces.len()).map(|piece| match &pass.pieces[piece] {
        Shape::Letter(truth) => 100 + truth.bytes(),
        Shape::Pair(..) => 100,
    });
    meter.scratch(|| meter.hold(bytes.sum()))?;
    Ok(PiecedLasso { pieces: pass.pieces, stem, cycle })
}

/// One relabelling of the pieces.
struct Pass<'a> {
    old: &'a PiecedLasso,
    flow: Flow,
    label: Label<'a>,
    pieces: Interner<Piece, Shape>,
    known: FxHashMap<(Piece, bool), (Piece, bool)>,
}

impl Pass<'_> {
    /// The new piece, and the carry that leaves it.
    fn over(&mut self, piece: Piece, carry: bool) -> (Piece, bool) {
        if let Some(&known) = self.known.get(&(piece, carry)) {
            return known;
        }
        let (shape, leaving) = match (&self.old.pieces[piece], self.flow) {
            (Shape::Letter(letter), _) => {
                let (letter, leaving) = (self.label)(letter, carry);
                (Shape::Letter(letter), leaving)
            }
            (&Shape::Pair(left, right), Flow::Forward(_)) => {
                let (left, between) = self.over(left, carry);
                let (right, leaving) = self.over(right, between);
                (Shape::Pair(left, right), leaving)
            }
            (&Shape::Pair(left, right), Flow::Backward(_)) => {
                let (right, between) = self.over(right, carry);
                let (left, leaving) = self.over(left, between);
                (Shape::Pair(left, right), leaving)
            }
        };
        let result = (self.pieces.intern(shape), leaving);
        self.known.insert((piece, carry), result);
        result
    }
}
