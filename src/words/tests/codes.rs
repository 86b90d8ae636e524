//! Codes of values, the cost of operators, and what lowering makes of a model.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::sample::{random_sort, random_value};
use crate::base::watch::Watch;
use crate::model::logic::{Guard, Logic};
use crate::model::sorts::{Sort, Value, binary};
use crate::model::symbols::parse_value;
use crate::model::terms::{Operator, Term, Terms};
use crate::model::word_model::{Condition, Role, WordModel};
use crate::words::{gates, lowering, rows};

#[test]
fn each_value_has_one_code_and_the_others_are_ruled_out() {
    let mut random = Rng::with_seed(1);
    for _ in 0..500 {
        let sort = random_sort(&mut random);
        let mut values = BTreeSet::new();
        for number in 0..1 << sort.code_width() {
            let code = binary(&number.into(), sort.code_width());
            let value = sort.decode(&code);
            let is_used = rows::is_used(&mut Logic::default(), &sort, &gates::constant(&code));
            assert_eq!(is_used, Guard::constant(value.is_some()), "{sort}");
            if let Some(value) = value {
                assert_eq!(sort.encode(&value), Some(code), "{sort}");
                values.insert(value);
            }
        }
        assert!(values.contains(&random_value(&mut random, &sort)), "{sort}");
    }
}

#[test]
fn values_are_read_back_from_either_notation() {
    let mut random = Rng::with_seed(2);
    for _ in 0..500 {
        let sort = random_sort(&mut random);
        let value = random_value(&mut random, &sort);
        let other_text = match (&sort, &value) {
            (_, Value::Boolean(value)) => u8::from(*value).to_string(),
            (Sort::Word { width, signed }, Value::Number(number)) => {
                let minus = if *number < 0.into() { "-" } else { "" };
                format!(
                    "{minus}0{}d{width}_{}",
                    if *signed { 's' } else { 'u' },
                    number.magnitude()
                )
            }
            _ => value.to_string(),
        };
        for text in [value.to_string(), other_text] {
            assert_eq!(parse_value(&sort, &text), Some(value.clone()));
        }
    }
    let nibble = Sort::Word { width: 4, signed: true };
    assert_eq!(parse_value(&nibble, "0sb4_1110"), Some(Value::number(-2)));
    assert_eq!(parse_value(&nibble, "0sd5_1"), None);
    assert_eq!(parse_value(&nibble, "8"), None);
}

/// The gates of a condition on two variables of a sort.
fn gate_count(sort: &Sort, build: impl Fn(&mut Terms, Term, Term) -> Term) -> usize {
    let mut model = WordModel::default();
    let [a, b] = ["a", "b"].map(|name| model.declare(name, Role::Choice, sort.clone()).unwrap().1);
    let term = build(&mut model.terms, a, b);
    let conditions = lowering::conditions(&model, &[term], &Watch::default()).unwrap();
    let logic = &conditions.logic;
    logic.cone(conditions.guards.clone()).len() - logic.support(conditions.guards.clone()).len()
}

#[test]
fn gates_are_few() {
    let word = Sort::unsigned(32);
    let is_nonzero = |operator: Operator| {
        move |terms: &mut Terms, a, b| {
            let result = terms.arithmetic(operator.clone(), a, b).unwrap();
            terms.as_boolean(result).unwrap()
        }
    };
    assert!(gate_count(&word, is_nonzero(Operator::Add)) <= 8 * 32);
    assert!(gate_count(&word, |terms, a, b| terms.less(a, b).unwrap()) <= 4 * 32);
    let modulo_eight = gate_count(&word, |terms, a, _| {
        let eight = terms.word(8, 32, false).unwrap();
        is_nonzero(Operator::Remainder)(terms, a, eight)
    });
    assert_eq!(modulo_eight, 2);
}

#[test]
fn a_deep_term_needs_no_stack() {
    let mut model = WordModel::default();
    let (_, first) = model.declare("x", Role::State, Sort::unsigned(2)).unwrap();
    let mut term = first;
    for _ in 0..100_000 {
        term = model.terms.arithmetic(Operator::Add, term, first).unwrap();
    }
    let later = model.terms.in_next_step(term).unwrap();
    let term = model.terms.equal(term, later).unwrap();
    model.transitions.push(Condition { name: "the sum".into(), term });
    let system = lowering::lower(model, &Watch::default()).unwrap().content;
    assert_eq!((system.latches.len(), system.choices.len()), (2, 2));
}

#[test]
fn constant_first_values_become_resets() {
    let mut model = WordModel::default();
    let (id, _) = model.declare("x", Role::State, Sort::range(-1, 4)).unwrap();
    model.variable_mut(id).init = Some(model.terms.integer(-1));
    let system = lowering::lower(model, &Watch::default()).unwrap().content;
    assert!(system.initial.is_empty());
    assert_eq!(system.latches.iter().map(|latch| latch.reset).collect::<Vec<_>>(), [Some(true); 3]);
}

#[test]
fn next_values_in_a_circle_are_refused() {
    let mut model = WordModel::default();
    let (id, term) = model.declare("x", Role::State, Sort::Boolean).unwrap();
    let next = model.terms.in_next_step(term).unwrap();
    model.variable_mut(id).next = Some(model.terms.not(next));
    let error = lowering::lower(model, &Watch::default()).unwrap_err();
    assert!(error.to_string().contains("depends on itself"));
}
