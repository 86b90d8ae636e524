//! Holds the library to the layers of docs/architecture.md.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use imports::Module;

type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// From the bottom up. Modules of one layer do not import each other.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["model"],
    &["words"],
    &["check", "lower", "sat"],
    &["explicit", "formats", "symbolic"],
    &["query", "search"],
    &["report"],
    &["commands"],
];

/// A module, and what it does not import although that lies below it.
const KEPT_APART: &[(&str, &str)] =
    &[("explicit", "check"), ("explicit", "sat"), ("symbolic", "check"), ("search", "formats")];

fn library() -> Imports {
    imports::imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

/// The imports, as "a -> b", of which `is_wrong` says so.
fn wrong(imports: &Imports, is_wrong: impl Fn(&Module, &Module) -> bool) -> Vec<String> {
    let pairs = imports.iter().flat_map(|(file, used)| used.iter().map(move |other| (file, other)));
    let pairs = pairs.filter(|(file, other)| is_wrong(file, other));
    pairs.map(|(file, other)| format!("{} -> {}", file.join("::"), other.join("::"))).collect()
}

fn upward(imports: &Imports) -> Vec<String> {
    let layer =
        |name: &String| LAYERS.iter().position(|layer| layer.contains(&name.as_str())).unwrap();
    wrong(imports, |file, other| match other.first() {
        None => true,
        Some(top) => {
            *top != file[0] && layer(top) >= layer(&file[0])
                || KEPT_APART.contains(&(&file[0], top))
        }
    })
}

fn mutual(imports: &Imports) -> Vec<String> {
    wrong(imports, |file, other| imports.get(other).is_some_and(|back| back.contains(file)))
}

#[test]
fn imports_run_downward_only() {
    assert_eq!(upward(&library()), [""; 0]);
}

#[test]
fn no_two_files_import_each_other() {
    assert_eq!(mutual(&library()), [""; 0]);
}

#[test]
fn no_job_imports_another() {
    let is_job = |module: &Module| module.len() > 2 && module[..2] == ["search", "jobs"];
    let library = library();
    assert!(library.keys().filter(|module| is_job(module)).count() > 5);
    assert_eq!(wrong(&library, |file, other| is_job(file) && is_job(other)), [""; 0]);
}

#[test]
fn a_breach_is_found_in_each_way_of_writing_it() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("base/mod.rs", "mod a;\nmod b;\npub use b::B;"),
        ("base/a.rs", "use super::B;\n// crate::model::Mentioned"),
        ("base/b.rs", "use crate::{base::a::{self, A}, sat::*};\nfn f() { crate::model::g() }"),
        ("model/mod.rs", "use crate::base::B;"),
        ("sat/mod.rs", ""),
    ];
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let imports = imports::imports(folder.path());
    assert_eq!(upward(&imports), ["base::b -> model", "base::b -> sat"]);
    let expected =
        ["base::a -> base::b", "base::b -> base::a", "base::b -> model", "model -> base::b"];
    assert_eq!(mutual(&imports), expected);
}
