//! Runs each `console` block of the README, the manual and the encodings, and compares the output.
#![cfg(feature = "cadical")]

use std::path::Path;

use crate::run;

/// Checks the blocks of one page, and gives the number of commands. A last line `…` cuts the output.
fn check(page: &Path) -> usize {
    let text = std::fs::read_to_string(page).unwrap();
    let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
    let mut count = 0;
    for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let example = example.replace(" \\\n", " ") + "\n";
        let (command, expected) = example.split_once('\n').unwrap();
        let arguments = ["cargo run --release -q -- ", "minlasso "]
            .iter()
            .find_map(|program| command.strip_prefix(program))
            .unwrap();
        // With two threads, a tie between equally short answers may fall either way.
        let searches = arguments.starts_with("solve ") || arguments.starts_with("audit ");
        let ran = run(&format!("{arguments}{}", if searches { " --threads 1" } else { "" }));
        let (printed, expected) = (ran.out + &ran.err, expected.trim_end());
        match expected.strip_suffix('…') {
            Some(start) => {
                assert!(printed.starts_with(start), "{}: {command}\n{printed}", page.display())
            }
            None => assert_eq!(printed.trim_end(), expected, "{}: {command}", page.display()),
        }
        count += 1;
    }
    count
}

fn pages(folder: &str) -> impl Iterator<Item = std::path::PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

#[test]
fn the_readme_and_the_manual_show_real_output() {
    assert!(pages("").map(|page| check(&page)).sum::<usize>() >= 2);
    assert!(pages("docs").map(|page| check(&page)).sum::<usize>() >= 10);
}

#[test]
fn each_encoding_has_a_worked_example_that_matches_the_code() {
    pages("encodings").for_each(|page| assert!(check(&page) > 0, "{}", page.display()));
}
