//! The three expressions that stand for one temporal formula.
//!
//! The *shape* is a constant: marks for the connectives and leaves, with every quantifier written
//! out. The *state* twin has a bit for each leaf that is a state predicate, and the *step* twin for
//! each that is an action. All three nest alike, so their leaves are printed in the same order.

use itertools::Itertools;

use crate::formats::tla::marks::{self, Connective, mark};

/// Which of the three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Shape,
    State,
    Step,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Shape, Self::State, Self::Step];

    /// The name of this twin of the use of a definition that has this number.
    pub fn name(self, number: usize) -> String {
        format!("minlasso_{self:?}{number}")
    }
}

/// What can be told of a formula without evaluating anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traits {
    pub reads_states: bool,
    pub reads_steps: bool,
    /// Whether finitely many steps might show that it is false.
    pub can_fail: bool,
    /// Whether finitely many steps might show that it is true.
    pub can_hold: bool,
    /// Whether it is certainly a conjunction of `WF` and `SF`.
    pub is_fairness: bool,
}

impl Traits {
    /// What is safe to say of any formula.
    pub const ANY: Self = Self {
        reads_states: true,
        reads_steps: true,
        can_fail: true,
        can_hold: true,
        is_fairness: false,
    };

    /// Those of a formula that is one of these, but it is not known which.
    fn of_either(members: &[Twin]) -> Self {
        let any = |has: fn(&Self) -> bool| members.iter().any(|twin| has(&twin.traits));
        Self {
            reads_states: any(|traits| traits.reads_states),
            reads_steps: any(|traits| traits.reads_steps),
            can_fail: any(|traits| traits.can_fail),
            can_hold: any(|traits| traits.can_hold),
            is_fairness: !any(|traits| !traits.is_fairness),
        }
    }

    /// Those of a connective with these operands.
    fn of_group(connective: Connective, operands: &[Twin]) -> Self {
        let either = Self::of_either(operands);
        let plain = Self { is_fairness: false, ..either };
        let all = |has: fn(&Self) -> bool| operands.iter().all(|twin| has(&twin.traits));
        match connective {
            Connective::And => Self { can_hold: all(|traits| traits.can_hold), ..either },
            Connective::Or => Self { can_fail: all(|traits| traits.can_fail), ..plain },
            Connective::Not => {
                Self { can_fail: either.can_hold, can_hold: either.can_fail, ..plain }
            }
            Connective::Always => Self { can_hold: false, ..plain },
            Connective::Eventually => Self { can_fail: false, ..plain },
            Connective::Equivalent | Connective::If => {
                Self { can_fail: true, can_hold: true, ..plain }
            }
            Connective::Weak | Connective::Strong => {
                Self { can_fail: false, can_hold: false, is_fairness: true, ..either }
            }
        }
    }

    /// Whether the twin of this mode has anything to say.
    pub fn has(self, mode: Mode) -> bool {
        match mode {
            Mode::Shape => true,
            Mode::State => self.reads_states,
            Mode::Step => self.reads_steps,
        }
    }
}

/// TLA+ code for each mode.
#[derive(Clone, Debug)]
pub struct Twin {
    pub traits: Traits,
    codes: [String; 3],
}

impl Twin {
    /// A mode without leaves becomes `0`, so that TLC spends no time on it.
    pub fn new(traits: Traits, code: impl Fn(Mode) -> String) -> Self {
        let codes = Mode::ALL.map(|mode| if traits.has(mode) { code(mode) } else { "0".into() });
        Self { traits, codes }
    }

    /// The expression for one mode.
    pub fn code(&self, mode: Mode) -> &str {
        &self.codes[mode as usize]
    }

    /// `TRUE` or `FALSE`.
    pub fn constant(value: bool) -> Self {
        Self::group(if value { Connective::And } else { Connective::Or }, &[])
    }

    /// A state predicate or an action, whose text has this number. An action must be false on
    /// stuttering steps, on which TLC does not evaluate it.
    pub fn leaf(own_mode: Mode, expression: &str, text: usize) -> Self {
        let reads_steps = own_mode == Mode::Step;
        let traits = Traits { reads_states: !reads_steps, reads_steps, ..Traits::ANY };
        let kind = if reads_steps { marks::ACTION } else { marks::PREDICATE };
        Self::new(traits, |mode| match mode {
            Mode::Shape => mark(&format!("{kind}{text}")),
            _ => {
                format!("(IF {expression} THEN {} ELSE {})", mark(marks::TRUE), mark(marks::FALSE))
            }
        })
    }

    /// A connective with its operands.
    pub fn group(connective: Connective, operands: &[Self]) -> Self {
        Self::new(Traits::of_group(connective, operands), |mode| {
            let present = operands.iter().filter(|operand| operand.traits.has(mode));
            let codes = present.map(|operand| operand.code(mode)).collect_vec();
            match (mode, &codes[..]) {
                (Mode::Shape, _) => {
                    let inner = codes.iter().map(|code| format!("{code}, ")).join("");
                    format!("<<{}, {inner}{}>>", mark(connective.word()), mark(marks::END))
                }
                (_, &[only]) => only.into(),
                _ => format!("<<{}>>", codes.join(", ")),
            }
        })
    }

    /// The negation.
    pub fn negated(self) -> Self {
        Self::group(Connective::Not, &[self])
    }

    /// One of two formulas, by a constant condition. The other is not evaluated, and need not be
    /// defined.
    pub fn choice(condition: &str, then: Self, otherwise: Self) -> Self {
        let both = [then, otherwise];
        Self::new(Traits::of_either(&both), |mode| {
            format!("(IF {condition} THEN {} ELSE {})", both[0].code(mode), both[1].code(mode))
        })
    }

    /// The conjunction or disjunction of the body over all that `bounds` binds. The shape also
    /// gives the value of `names`, whose text has the number `text`.
    pub fn quantified(
        connective: Connective,
        bounds: &str,
        names: &str,
        text: usize,
        body: &Self,
    ) -> Self {
        // TLC prints a set in order, so the pairs come by the value of `names` in every mode. A
        // function would do too, but TLC 2.15 does not say where the evaluation of one has failed.
        let pairs = Self::new(body.traits, |mode| {
            let mut code = body.code(mode).to_owned();
            if mode == Mode::Shape {
                let opening = mark(&format!("{}{text}", marks::BINDING));
                let closing = mark(marks::UNBINDING);
                code = format!("<<{opening}, {names}, {}, {code}, {closing}>>", mark(marks::VALUE));
            }
            format!("{{<<{names}, {code}>> : {bounds}}}")
        });
        Self::group(connective, &[pairs])
    }
}
