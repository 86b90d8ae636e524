//! Every answer, written out and read back, is the shortest; and its certificate verifies.

use fastrand::Rng;
use minlasso::{
    Answer, Format, Measure, Objective, Options, Request, Status, Verdict, Verification,
};

use crate::audit;
use crate::languages::{LANGUAGES, Language};
use crate::machine::PROPERTIES;

/// A random query with its answer, if it has a witness.
fn solved(
    seed: u64,
    vary: impl Fn(Request, &mut Rng) -> Request,
) -> Option<(Language, Request, Answer)> {
    let mut rng = Rng::with_seed(seed);
    let language = rng.choice(LANGUAGES).unwrap();
    let machine = language.machine(&mut rng);
    let property = rng.choice(&PROPERTIES).unwrap();
    let request = language.request(&machine, property);
    let request = if property.is_finite { request } else { vary(request, &mut rng) };
    let answer = request.clone().query().unwrap().solve(&Options::new()).unwrap();
    assert_ne!(answer.status(), Status::Undecided, "seed {seed}");
    (answer.status() == Status::Shortest).then_some((language, request, answer))
}

/// Checks that the answer in this format is judged the shortest.
#[track_caller]
fn assert_shortest(seed: u64, request: &Request, answer: &Answer, format: Format) {
    let text = answer.render(format).unwrap();
    let audit = audit(request.clone(), &text).unwrap();
    assert_eq!(audit.verdict(), Verdict::Shortest, "seed {seed}, {:?}:\n{text}", audit.cause());
}

#[test]
fn saved_answers_under_every_measure_and_objective() {
    let vary = |request: Request, rng: &mut Rng| {
        let objectives = [Objective::Total, Objective::Cycle, Objective::Compressed];
        let request = request.measure(rng.choice([Measure::Word, Measure::Lasso]).unwrap());
        request.minimize(rng.choice(objectives).unwrap())
    };
    let mut count = 0;
    for seed in 0..150 {
        let Some((_, request, answer)) = solved(seed, vary) else { continue };
        assert_shortest(seed, &request, &answer, Format::Json);
        count += 1;
    }
    assert!(count > 75, "{count}");
}

#[test]
fn answers_in_the_formats_of_other_tools() {
    let mut count = 0;
    for seed in 0..100 {
        let Some((language, request, answer)) = solved(seed, |request, _| request) else {
            continue;
        };
        let format = match language {
            Language::Aiger => Format::Aiger,
            Language::Btor2 => Format::Btor2,
            Language::Tlc => Format::Tlc,
            Language::Hoa if answer.lasso().is_some() => Format::Hoa,
            _ => Format::Json,
        };
        assert_shortest(seed, &request, &answer, format);
        assert_shortest(seed, &request, &answer, Format::Word);
        count += 1;
    }
    assert!(count > 50, "{count}");
}

#[test]
fn certificates_of_every_language() {
    let mut count = 0;
    for seed in 0..100 {
        let Some((.., answer)) = solved(seed, |request, _| request) else { continue };
        let folder = tempfile::tempdir().unwrap();
        answer.certify(folder.path(), &Options::new()).unwrap();
        match minlasso::verify(folder.path(), &Options::new()).unwrap() {
            Verification::Accepted { length, needed_solver, .. } => {
                assert_eq!((Some(length), needed_solver), (answer.length(), false), "seed {seed}");
            }
            refused => panic!("seed {seed}: {refused:?}"),
        }
        count += 1;
    }
    assert!(count > 50, "{count}");
}
