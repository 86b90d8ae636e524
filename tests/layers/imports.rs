//! Reads from the source which file imports which.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The names from the crate's root down, as in `["search", "job"]`.
pub type Module = Vec<String>;

/// What one file says, without comments and tests.
struct File {
    /// The paths that it uses, from the root.
    used: Vec<Module>,
    /// Those that it passes on with `pub use`, by their last name.
    passed_on: BTreeMap<String, Module>,
}

/// For each file of the library, the files that define what it uses.
pub fn imports(source: &Path) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut texts = BTreeMap::new();
    collect(source, Vec::new(), &mut texts);
    texts.retain(|module, _| !matches!(module[0].as_str(), "cli" | "lib"));
    let files: BTreeMap<_, _> =
        texts.iter().map(|(module, text)| (module.clone(), read(module, text, &texts))).collect();
    let defining = |(module, file): (&Module, &File)| {
        let others = file.used.iter().map(|path| defined_in(&files, path));
        (module.clone(), others.filter(|other| other != module).collect())
    };
    files.iter().map(defining).collect()
}

fn collect(folder: &Path, module: Module, texts: &mut BTreeMap<Module, String>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [&module[..], &[name.to_owned()]].concat();
        if path.is_dir() {
            collect(&path, child, texts);
        } else if path.extension().is_some_and(|extension| extension == "rs") && name != "tests" {
            let own = if name == "mod" { module.clone() } else { child };
            texts.insert(own, std::fs::read_to_string(path).unwrap());
        }
    }
}

fn read(module: &Module, text: &str, all: &BTreeMap<Module, String>) -> File {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n");
    let mut file = File { used: Vec::new(), passed_on: BTreeMap::new() };
    let is_name = |character: char| character.is_alphanumeric() || character == '_';
    let mut rest = code.as_str();
    while let Some(start) = rest.find(is_name) {
        let is_passed_on = code[..code.len() - rest.len() + start].ends_with("pub use ");
        rest = &rest[start..];
        for path in tree(&mut rest).into_iter().filter_map(|path| absolute(module, path, all)) {
            if is_passed_on {
                file.passed_on.insert(path.last().unwrap().clone(), path.clone());
            }
            file.used.push(path);
        }
    }
    file
}

/// Takes a path such as `a::{b, c::d}` from the front of the text.
fn tree(rest: &mut &str) -> Vec<Module> {
    if let Some(inside) = rest.strip_prefix('{') {
        *rest = inside;
        let mut paths = Vec::new();
        loop {
            *rest = rest.trim_start_matches([' ', '\n', ',', '*']);
            if let Some(after) = rest.strip_prefix('}') {
                *rest = after;
                return paths;
            }
            paths.extend(tree(rest));
        }
    }
    let end = rest.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(rest.len());
    let name = vec![rest[..end].to_owned()];
    *rest = &rest[end..];
    let Some(after) = rest.strip_prefix("::") else { return vec![name] };
    *rest = after;
    tree(rest).into_iter().map(|tail| [&name[..], &tail].concat()).collect()
}

/// The path from the root; `None` if it is no path into this crate.
fn absolute(module: &Module, path: Module, all: &BTreeMap<Module, String>) -> Option<Module> {
    let ups = path.iter().take_while(|name| *name == "super").count();
    match path[0].as_str() {
        _ if path.len() == 1 => None,
        "crate" => Some(path[1..].to_vec()),
        "super" => Some([&module[..module.len() - ups], &path[ups..]].concat()),
        "self" => Some([module, &path[1..]].concat()),
        _ => {
            all.contains_key(&[module, &path[..1]].concat()).then(|| [&module[..], &path].concat())
        }
    }
}

/// The file that defines the item, through any `pub use`. The root of the crate is the empty path.
fn defined_in(files: &BTreeMap<Module, File>, path: &Module) -> Module {
    let Some(depth) = (1..=path.len()).rfind(|&depth| files.contains_key(&path[..depth])) else {
        return Vec::new();
    };
    match path.get(depth).and_then(|item| files[&path[..depth]].passed_on.get(item)) {
        Some(source) if source != path => defined_in(files, source),
        _ => path[..depth].to_vec(),
    }
}
