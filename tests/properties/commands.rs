//! What can be asked besides `solve`: encode, decode, audit, certificates, tighten, approximate.

use itertools::Itertools;
use minlasso::{Claim, Format, Input, Measure, Options, Request, Status, Verdict, Verification};
use proptest::prelude::*;

use crate::automata::{is_lasso, measure};
use crate::oracle::{Automaton, Condition, Edge, Word, words};
use crate::random::{and, automata, or};
use crate::{config, solve};

/// An automaton that reads just this word, and closes only in its shape.
fn ring(word: &Word, width: usize) -> Automaton {
    let edges = word.letters.iter().enumerate().map(|(source, letter)| Edge {
        source,
        letters: 1 << letter,
        targets: vec![word.after(source)],
        marks: 0,
    });
    Automaton {
        width,
        initial: vec![vec![0]],
        edges: edges.collect(),
        condition: Condition::Constant(true),
    }
}

fn tightened(input: Input) -> minlasso::Result<Input> {
    Ok(Input::bytes(
        "tight.hoa",
        Request::new().part(input).query()?.tighten(400, &Options::new())?,
    ))
}

/// On each short word, the tight automaton has a run of that very shape exactly if it is accepted.
fn assert_tight(original: &Automaton, tight: &Input) {
    for word in words(original.width).take_while(|word| word.letters.len() * original.width <= 4) {
        let request =
            Request::new().system(ring(&word, original.width).input()).part(tight.clone());
        let expected = original.accepts(&word).then_some(word.letters.len());
        assert_eq!(
            solve(&request.measure(Measure::Run).query().unwrap()).length(),
            expected,
            "{word:?}"
        );
    }
}

#[test]
fn tightens_the_language_of_figure_three() {
    let edge =
        |source, letters, target, marks| Edge { source, letters, targets: vec![target], marks };
    let edges = vec![edge(0, 0b10, 1, 1), edge(0, 0b01, 1, 0), edge(1, 0b11, 0, 0)];
    let a_at_even_positions =
        Automaton { width: 1, initial: vec![vec![0]], edges, condition: Condition::Inf(0) };
    let run =
        |input| solve(&Request::new().part(input).measure(Measure::Run).query().unwrap()).length();
    let tight = tightened(a_at_even_positions.input()).unwrap();
    assert_tight(&a_at_even_positions, &tight);
    assert_eq!((run(a_at_even_positions.input()), run(tight)), (Some(2), Some(1)));
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn encode_is_satisfiable_from_the_least_length_on([system, a] in automata([1, 1]), measure in measure()) {
        let query = Request::new().system(system.input()).part(a.input()).measure(measure).query()?;
        let least = solve(&query).length();
        for bound in 0..=6 {
            let (mut dimacs, mut solver) = (Vec::new(), varisat::Solver::new());
            query.encode(bound, &mut dimacs, &Options::new())?;
            solver.add_dimacs_cnf(&dimacs[..]).unwrap();
            prop_assert_eq!(solver.solve().unwrap(), least.is_some_and(|least| least <= bound));
            if let Some(model) = solver.model() {
                let model = Input::bytes("model", format!("s SATISFIABLE\nv {} 0\n", model.iter().join(" ")));
                prop_assert_eq!(query.decode(bound, &model, &Options::new())?.length(), Some(bound));
            }
        }
    }

    #[test]
    fn audit_agrees_with_brute_force([system, a] in automata([1, 1]), measure in measure(), pick in any::<prop::sample::Index>()) {
        let query = Request::new().system(system.input()).part(a.input()).measure(measure).query()?;
        let (valid, invalid): (Vec<_>, Vec<_>) = words(a.width).partition(|word| is_lasso(&system, &a, measure, word));
        for (words, is_valid) in [(&valid, true), (&invalid, false)].into_iter().filter(|(words, _)| !words.is_empty()) {
            let word = pick.get(words);
            let audit = query.audit(&Claim::word(&word.text(a.width))?, &Options::new())?;
            let expected = if !is_valid { Verdict::Invalid } else if word.letters.len() == valid[0].letters.len() { Verdict::Shortest } else { Verdict::Longer };
            prop_assert_eq!((audit.verdict(), audit.claimed_length(), audit.cause().is_none()), (expected, word.letters.len(), is_valid));
        }
        let open = query.audit(&Claim::word("1; cycle{1; 1}")?, &Options::new())?;
        prop_assert_eq!(open.verdict() != Verdict::Invalid, valid.iter().any(|word| (word.loop_start, word.letters.len()) == (1, 3)));
    }

    #[test]
    fn own_answers_pass_audit_and_verification([system, a] in automata([1, 1]), measure in measure()) {
        let query = Request::new().system(system.input()).part(a.input()).measure(measure).query()?;
        let answer = solve(&query);
        prop_assume!(answer.status() == Status::Shortest);
        for format in [Format::Json, Format::Word, Format::Hoa] {
            let claim = Claim::read(&Input::bytes("claim", answer.render(format)?))?;
            prop_assert_eq!(query.audit(&claim, &Options::new())?.verdict(), Verdict::Shortest);
        }
        let folder = tempfile::tempdir()?;
        answer.certify(folder.path(), &Options::new())?;
        let verified = minlasso::verify(folder.path(), &Options::new())?;
        prop_assert!(matches!(verified, Verification::Accepted { length, .. } if Some(length) == answer.length()), "{:?}", verified);
    }

    #[test]
    fn tight_automata_keep_the_language_and_every_lasso([system, a] in automata([1, 1])) {
        let tight = tightened(a.input());
        prop_assume!(!matches!(tight, Err(minlasso::Error::TooLarge(_))));
        let tight = tight?;
        prop_assert_eq!(solve(&Request::new().part(tight.clone()).rejecting(a.input()).query()?).status(), Status::None);
        assert_tight(&a, &tight);
        let on_system = |input, measure| solve(&Request::new().system(system.input()).part(input).measure(measure).query().unwrap()).length();
        prop_assert_eq!(on_system(tight, Measure::Run), on_system(a.input(), Measure::Lasso));
    }

    #[test]
    fn approximations_keep_their_guarantee([system, a] in automata([1, 1]), measure in measure(), base in 1.1..3.0f64) {
        let query = Request::new().system(system.input()).part(a.input()).measure(measure).query()?;
        let (exact, near) = (solve(&query), query.approximate(base, &Options::new())?);
        prop_assert_eq!(near.status() == Status::None, exact.status() == Status::None);
        if let (Some(least), Some(length)) = (exact.length(), near.length()) {
            prop_assert!(near.lower_bound() <= Some(least));
            match near.guarantee() {
                _ if near.status() == Status::Shortest => prop_assert_eq!(length, least),
                Some(words) if words.contains("Theorem 7") => prop_assert!(length as f64 <= base.powi(least as i32)),
                words => prop_assert!(words.is_some_and(|words| words.contains("Theorem 5"))),
            }
        }
    }

    #[test]
    fn muller_tours_keep_their_factor(pairs in prop::collection::vec((0..8usize, 0..8usize), 0..12), sets in any::<[u8; 2]>()) {
        let ring = (0..8).map(|state| (state, (state + 1) % 8));
        let edges = ring.chain(pairs).map(|(source, target)| Edge { source, letters: 3, targets: vec![target], marks: 1 << source });
        let exactly = |set: u8| (0..8).map(|state| if set >> state & 1 == 1 { Condition::Inf(state) } else { Condition::Fin(state) }).reduce(and).unwrap();
        let muller = Automaton { width: 1, initial: vec![vec![0]], edges: edges.collect(), condition: or(exactly(255), exactly(sets[0] | sets[1])) };
        let query = Request::new().part(muller.input()).measure(Measure::Run).query()?;
        let (least, near) = (solve(&query).length().unwrap(), query.approximate(2.0, &Options::new())?);
        prop_assert!(near.length().unwrap() <= 3 * least && near.lower_bound() <= Some(least));
        prop_assert!(near.status() == Status::Shortest || near.guarantee().is_some_and(|words| words.starts_with("at most 3 times")));
    }
}
