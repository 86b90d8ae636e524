//! The text of the user's modules, and the files that TLC may need beside them.

use std::fs;
use std::path::{Component, Path, PathBuf};

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::span::{Position, Span};
use crate::base::error::{Error, Place, Result};
use crate::formats::input::Input;

/// SANY moves a tab to the next multiple of this. That matters in bulleted lists.
const TAB_WIDTH: usize = 8;

/// One of the user's modules.
#[derive(Debug)]
pub struct Module {
    /// What messages call its file.
    pub file: String,
    text: String,
    /// The lines with their tabs expanded, so that a piece of one can be moved to its own column.
    pub lines: Vec<String>,
}

/// The root module, and the modules beside it that it can reach.
#[derive(Debug)]
pub struct Sources {
    pub root: String,
    pub modules: IndexMap<String, Module>,
    /// Compiled operators and data that the modules name, each with its path from their folder.
    pub other_files: Vec<(PathBuf, PathBuf)>,
}

/// The name in the first line of the form `---- MODULE Name`.
pub fn module_name(text: &str) -> Option<&str> {
    text.match_indices("MODULE").find_map(|(offset, keyword)| {
        let is_header = text[..offset].trim_end().ends_with("----");
        let rest = text[offset + keyword.len()..].trim_start();
        let name = &rest[..rest.len() - rest.trim_start_matches(is_name_part).len()];
        (is_header && !name.is_empty()).then_some(name)
    })
}

/// Whether the character can be in the name of a module.
fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl Sources {
    /// Reads every module in the folders whose name occurs in one that is read. That is more than
    /// is needed, but takes no parser.
    pub fn gather(file: &str, text: &str, folders: &[PathBuf]) -> Result<Self> {
        let root = module_name(text).ok_or_else(|| {
            Error::in_file(file, "a TLA+ module starts with a line such as `---- MODULE Name ----`")
        })?;
        let modules = IndexMap::from([(root.to_owned(), Module::new(file, text.into()))]);
        let mut sources = Self { root: root.into(), modules, other_files: Vec::new() };
        let nearby = folders.iter().flat_map(|folder| files_in(folder)).collect_vec();
        let mut next = 0;
        while let Some((_, module)) = sources.modules.get_index(next) {
            let text = module.text.clone();
            sources.add_named_in(&text, &nearby)?;
            if let Some(folder) = folders.first() {
                sources.add_data_named_in(&text, folder);
            }
            next += 1;
        }
        Ok(sources)
    }

    /// Adds the modules, and the Java classes that override modules, whose names occur in the text.
    fn add_named_in(&mut self, text: &str, nearby: &[(String, PathBuf)]) -> Result<()> {
        let words: FxHashSet<_> = text.split(|next| !is_name_part(next)).collect();
        for (file, path) in nearby {
            let name = file.split(['.', '$']).next().unwrap_or_default();
            if !words.contains(name) {
                continue;
            }
            if file.ends_with(".class") {
                self.other_files.push((file.into(), path.clone()));
            } else if file.strip_suffix(".tla") == Some(name) && !self.modules.contains_key(name) {
                let input = Input::path(path);
                self.modules.insert(name.into(), Module::new(input.name(), input.text()?));
            }
        }
        Ok(())
    }

    /// Adds the files within the folder that a string names, as one given to `JsonDeserialize` does.
    fn add_data_named_in(&mut self, text: &str, folder: &Path) {
        for string in text.lines().flat_map(|line| line.split('"').skip(1).step_by(2)) {
            let relative = Path::new(string);
            let stays_inside = relative
                .components()
                .all(|step| matches!(step, Component::Normal(_) | Component::CurDir));
            if stays_inside && folder.join(relative).is_file() {
                self.other_files.push((relative.into(), folder.join(relative)));
            }
        }
    }

    /// The lines of a span, the first of them padded so that it keeps its column.
    pub fn lines(&self, span: Span) -> Option<Vec<String>> {
        let all = &self.modules.get(span.module)?.lines;
        let mut lines = all.get(span.first.line.checked_sub(1)?..span.last.line)?.to_vec();
        let last = lines.last_mut()?;
        last.truncate(after_columns(last, span.last.column));
        let indent = span.first.column.saturating_sub(1);
        let start = after_columns(&lines[0], indent);
        lines[0].replace_range(..start, &" ".repeat(indent));
        Some(lines)
    }

    /// The text of a span on one line, for messages and names.
    pub fn excerpt(&self, span: Span) -> String {
        let lines = self.lines(span).unwrap_or_default();
        let code = lines.iter().map(|line| line.split("\\*").next().unwrap_or_default());
        code.flat_map(str::split_whitespace).join(" ")
    }

    /// An error at a place in a module. If that is not the user's, it is one of the root.
    pub fn error(&self, module: &str, position: Position, cause: impl Into<String>) -> Error {
        match self.modules.get(module) {
            Some(module) => Error::at(&module.file, module.place(position), cause),
            None => self.root_error(cause),
        }
    }

    /// An error of the specification as a whole.
    pub fn root_error(&self, cause: impl Into<String>) -> Error {
        Error::in_file(&self.modules[0].file, cause)
    }
}

impl Module {
    /// The module with this text, which messages call `file`.
    fn new(file: &str, text: String) -> Self {
        let lines = text.split('\n').map(without_tabs).collect();
        Self { file: file.into(), text, lines }
    }

    /// The place in the file as the user wrote it.
    pub fn place(&self, position: Position) -> Place {
        let before = self.text.split_inclusive('\n').take(position.line.saturating_sub(1));
        let mut offset: usize = before.map(str::len).sum();
        let mut passed = 0;
        for character in self.text[offset..].chars().take_while(|&next| next != '\n') {
            passed += width(character, passed);
            if passed >= position.column {
                break;
            }
            offset += character.len_utf8();
        }
        Place::new(self.text.as_bytes(), offset, (1, 1))
    }
}

/// The files of a folder, each after its name.
fn files_in(folder: &Path) -> Vec<(String, PathBuf)> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = fs::read_dir(listed).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok()).sorted();
    names.map(|name| (name.clone(), folder.join(name))).collect()
}

/// How many columns a character takes after so many others.
fn width(character: char, passed: usize) -> usize {
    if character == '\t' { TAB_WIDTH - passed % TAB_WIDTH } else { character.len_utf16() }
}

/// The line with spaces up to the column that each tab leads to.
fn without_tabs(line: &str) -> String {
    let mut expanded = String::new();
    let mut passed = 0;
    for character in line.chars() {
        let columns = width(character, passed);
        match character {
            '\t' => expanded.push_str(&" ".repeat(columns)),
            _ => expanded.push(character),
        }
        passed += columns;
    }
    expanded
}

/// The offset that follows so many columns of a line without tabs.
pub fn after_columns(line: &str, columns: usize) -> usize {
    let mut passed = 0;
    for (offset, character) in line.char_indices() {
        if passed >= columns {
            return offset;
        }
        passed += character.len_utf16();
    }
    line.len()
}
