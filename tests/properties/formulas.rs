//! Formulas with future and past.

use minlasso::{Engine, Options, Request, Status};
use proptest::prelude::*;

use crate::oracle::{Word, least, searched};
use crate::random::automaton;
use crate::{assert_engines_agree, config, solve};

#[derive(Clone, Debug)]
pub enum Formula {
    Atom(usize),
    Unary(char, Box<Formula>),
    Binary(char, Box<Formula>, Box<Formula>),
}

const DEPTH: u32 = 4;

pub fn formula(width: usize) -> impl Strategy<Value = Formula> {
    let pick = |operators: &str| prop::sample::select(operators.chars().collect::<Vec<_>>());
    (0..width).prop_map(Formula::Atom).prop_recursive(DEPTH, 16, 2, move |inner| {
        prop_oneof![
            (pick("!!!XXXFGYYZOH"), inner.clone())
                .prop_map(|(operator, a)| Formula::Unary(operator, a.into())),
            (pick("&&|^^→↔↔UWRMST"), inner.clone(), inner)
                .prop_map(|(operator, a, b)| Formula::Binary(operator, a.into(), b.into())),
        ]
    })
}

/// Random formulas mostly hold on a word of one letter; these must hold, recur and fail in turn.
fn demanding(width: usize) -> impl Strategy<Value = Formula> {
    let under = |operators: &str, formula| {
        operators.chars().rev().fold(formula, |a, operator| Formula::Unary(operator, Box::new(a)))
    };
    let both = |a, b| Formula::Binary('&', Box::new(a), Box::new(b));
    (
        formula(width),
        formula(width),
        prop::sample::select(vec!["", "G", "XG", "FG", "GF"]),
        prop::sample::select(vec!["F", "GF"]),
    )
        .prop_map(move |(a, b, first, second)| {
            both(under(first, a), both(under(second, b.clone()), under("GF!", b)))
        })
}

impl Formula {
    pub fn text(&self) -> String {
        match self {
            Self::Atom(atom) => ["a", "b"][*atom].into(),
            Self::Unary(operator, a) => format!("{operator}({})", a.text()),
            Self::Binary(operator, a, b) => format!("({}) {operator} ({})", a.text(), b.text()),
        }
    }

    /// Unrolls more laps than past operators can nest.
    pub fn holds(&self, word: &Word) -> bool {
        let cycle = &word.letters[word.loop_start..];
        let letters = [&word.letters[..], &cycle.repeat(DEPTH as usize + 1)].concat();
        self.truth(&Word { loop_start: letters.len() - cycle.len(), letters })[0]
    }

    fn truth(&self, word: &Word) -> Vec<bool> {
        let length = word.letters.len();
        let (operator, a, b) = match self {
            Self::Atom(atom) => {
                return word.letters.iter().map(|letter| letter >> atom & 1 == 1).collect();
            }
            Self::Unary(operator, a) => (*operator, Vec::new(), a.truth(word)),
            Self::Binary(operator, a, b) => (*operator, a.truth(word), b.truth(word)),
        };
        let at = |now: usize| {
            let mut future =
                std::iter::successors(Some(now), |&moment| Some(word.after(moment))).take(length);
            let mut past = (0..=now).rev();
            match operator {
                '!' => !b[now],
                'X' => b[word.after(now)],
                'F' => future.any(|moment| b[moment]),
                'G' => future.all(|moment| b[moment]),
                'Y' => now > 0 && b[now - 1],
                'Z' => now == 0 || b[now - 1],
                'O' => past.any(|moment| b[moment]),
                'H' => past.all(|moment| b[moment]),
                '&' => a[now] && b[now],
                '|' => a[now] || b[now],
                '^' => a[now] != b[now],
                '→' => !a[now] || b[now],
                '↔' => a[now] == b[now],
                'U' | 'W' => future
                    .find(|&moment| b[moment] || !a[moment])
                    .map_or(operator == 'W', |moment| b[moment]),
                'R' | 'M' => future
                    .find(|&moment| !b[moment] || a[moment])
                    .map_or(operator == 'R', |moment| b[moment]),
                'S' => past.find(|&moment| b[moment] || !a[moment]).is_some_and(|moment| b[moment]),
                _ => past.find(|&moment| !b[moment] || a[moment]).is_none_or(|moment| b[moment]),
            }
        };
        (0..length).map(at).collect()
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn formula_alone((width, formula) in (1..=2usize).prop_flat_map(|width| (Just(width), demanding(width)))) {
        let query = Request::new().ltl(formula.text()).query()?;
        assert_engines_agree(&query, least(width, |word| formula.holds(word)), searched(width));
    }

    #[test]
    fn violation_by_a_system((system, formula) in (1..=2usize).prop_flat_map(|width| (automaton(width, 1), formula(width)))) {
        let query = Request::new().system(system.input()).spec(formula.text()).query()?;
        assert_engines_agree(&query, least(system.width, |word| system.closes(word) && !formula.holds(word)), searched(system.width));
    }

    /// Many atoms that change freely put the product out of reach, so `none` needs an invariant.
    #[test]
    fn none_without_a_product(formula in demanding(2)) {
        let expected = solve(&Request::new().ltl(formula.text()).query()?);
        let ballast: Vec<_> = (0..24).map(|atom| format!("G(p{atom} -> X q{atom})")).collect();
        let query = Request::new().ltl(format!("({}) & {}", formula.text(), ballast.join(" & "))).query()?;
        let answer = query.solve(&Options::new().engine(Engine::Sat))?;
        prop_assert_ne!(answer.status(), Status::Undecided);
        prop_assert_eq!(answer.length(), expected.length());
    }
}
