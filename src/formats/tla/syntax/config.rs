//! TLC's configuration: what to keep of it, and which properties it lists.

use crate::base::error::{Error, Place, Result};

/// The kinds of sections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Constants,
    Specification,
    InitOrNext,
    Constraints,
    Invariants,
    Properties,
    /// It merges states, so a path of TLC's graph need not be a behaviour.
    Reduction,
    /// One word that does not affect the graph.
    IgnoredName,
    /// Any number of such words.
    IgnoredList,
}

impl Section {
    /// The section that this word opens.
    fn of(word: &str) -> Option<Self> {
        Some(match word {
            "CONSTANT" | "CONSTANTS" => Self::Constants,
            "SPECIFICATION" => Self::Specification,
            "INIT" | "NEXT" => Self::InitOrNext,
            "CONSTRAINT" | "CONSTRAINTS" | "ACTION_CONSTRAINT" | "ACTION_CONSTRAINTS"
            | "ACTION-CONSTRAINT" | "ACTION-CONSTRAINTS" => Self::Constraints,
            "INVARIANT" | "INVARIANTS" => Self::Invariants,
            "PROPERTY" | "PROPERTIES" => Self::Properties,
            "SYMMETRY" | "VIEW" => Self::Reduction,
            "ALIAS" | "CHECK_DEADLOCK" | "_PERIODIC" | "_RL_REWARD" => Self::IgnoredName,
            "POSTCONDITION" | "POSTCONDITIONS" | "_POSSIBLE" => Self::IgnoredList,
            _ => return None,
        })
    }

    /// Whether TLC gets to see it.
    fn is_kept(self) -> bool {
        matches!(self, Self::Constants | Self::Specification | Self::InitOrNext | Self::Constraints)
    }
}

/// What takes the place of a symbol.
#[derive(Debug, PartialEq, Eq)]
pub enum Substitute {
    /// After `<-`.
    Definition(String),
    /// The first token after `=`.
    Value(String),
}

/// A line such as `Nat <- Small`, `Nat <- [Module] Small` or `N = 3`.
#[derive(Debug, PartialEq, Eq)]
pub struct Replacement {
    pub name: String,
    pub module: Option<String>,
    pub substitute: Substitute,
}

/// A configuration file.
#[derive(Debug, Default)]
pub struct Config {
    pub name: String,
    pub text: String,
    /// The sections that define the behaviours, each on its own lines, with the others left blank.
    pub kept: String,
    pub specification: Option<String>,
    pub invariants: Vec<String>,
    pub properties: Vec<String>,
    pub has_constraints: bool,
    pub replacements: Vec<Replacement>,
    /// A note for each section whose loss the user would notice.
    pub notes: Vec<String>,
}

/// A word, a string or a sign, with its offset.
type Token<'a> = (usize, &'a str);

impl Config {
    /// Splits the text into sections. TLC checks those that are kept.
    pub fn read(name: &str, text: &str) -> Result<Self> {
        let mut config = Self { name: name.into(), text: text.into(), ..Self::default() };
        let tokens = tokens(text).map_err(|offset| config.error(offset, "this is never closed"))?;
        let mut has_behaviours = false;
        for tokens in tokens.chunk_by(|_, (_, next)| Section::of(next).is_none()) {
            let (start, keyword) = tokens[0];
            let Some(section) = Section::of(keyword) else {
                return Err(config.error(start, "expected a keyword such as SPECIFICATION"));
            };
            has_behaviours |= matches!(section, Section::Specification | Section::InitOrNext);
            config.add(section, keyword, &tokens[1..])?;
            if section.is_kept() {
                let (offset, last) = tokens[tokens.len() - 1];
                config.keep(start, offset + last.len());
            }
        }
        if !has_behaviours {
            return Err(Error::in_file(name, "there is neither a SPECIFICATION nor INIT and NEXT"));
        }
        Ok(config)
    }

    /// Takes note of a section.
    fn add(&mut self, section: Section, keyword: &str, tokens: &[Token]) -> Result<()> {
        let words: Vec<_> = tokens.iter().map(|&(_, word)| word).collect();
        let names = words.iter().map(|&word| word.to_owned());
        let stray = tokens.iter().find(|(_, word)| !word.starts_with(is_name_part));
        match (section, stray) {
            (Section::Constants, _) => {
                let starts = 0..words.len();
                self.replacements.extend(starts.filter_map(|start| replacement(&words[start..])));
            }
            (_, Some(&(offset, _))) => {
                return Err(self.error(offset, "expected the name of a definition"));
            }
            (Section::Specification, _) => self.specification = names.into_iter().next(),
            (Section::Invariants, _) => self.invariants.extend(names),
            (Section::Properties, _) => self.properties.extend(names),
            (Section::Constraints, _) => self.has_constraints |= !words.is_empty(),
            // A misspelt keyword would otherwise be dropped with the section before it.
            (Section::Reduction | Section::IgnoredName, _) if tokens.len() > 1 => {
                return Err(self.error(tokens[1].0, "expected a keyword such as INVARIANT"));
            }
            (Section::Reduction, _) => self.notes.push(format!(
                "{}: {keyword} is dropped, since the trace must be a real behaviour",
                self.name
            )),
            (Section::InitOrNext | Section::IgnoredName | Section::IgnoredList, _) => {}
        }
        Ok(())
    }

    /// Appends these bytes of the text to what is kept, on the line where they were.
    fn keep(&mut self, start: usize, end: usize) {
        let missing = self.text[..start].matches('\n').count() - self.kept.matches('\n').count();
        self.kept.push_str(&"\n".repeat(missing));
        self.kept.push(' ');
        self.kept.push_str(&self.text[start..end]);
    }

    /// An error at a byte of the text.
    fn error(&self, offset: usize, cause: &str) -> Error {
        Error::at(&self.name, Place::new(self.text.as_bytes(), offset, (1, 1)), cause)
    }

    /// An error at the start of a line, which counts from 1.
    pub fn error_on_line(&self, line: usize, cause: &str) -> Error {
        let before = self.text.split_inclusive('\n').take(line.saturating_sub(1));
        self.error(before.map(str::len).sum(), cause)
    }

    /// An error at the first mention of a name, if it is mentioned.
    pub fn error_at_name(&self, name: &str, cause: &str) -> Option<Error> {
        let (offset, _) = tokens(&self.text).ok()?.into_iter().find(|(_, word)| *word == name)?;
        Some(self.error(offset, cause))
    }
}

/// The replacement that starts with the first of these tokens, if one does.
fn replacement(words: &[&str]) -> Option<Replacement> {
    let (name, sign, module, other) = match *words {
        [name, sign, "[", module, "]", other, ..] => (name, sign, Some(module.into()), other),
        [name, sign, other, ..] => (name, sign, None, other),
        _ => return None,
    };
    let substitute = match sign {
        "<-" => Substitute::Definition(other.into()),
        "=" => Substitute::Value(other.into()),
        _ => return None,
    };
    Some(Replacement { name: name.into(), module, substitute })
}

/// Whether the character can be in the name of a definition, such as `I!Spec`.
fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '!')
}

/// The tokens outside comments, or the offset of a comment or string that is never closed.
fn tokens(text: &str) -> std::result::Result<Vec<Token<'_>>, usize> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let offset = text.len() - rest.len();
        let is_comment = rest.starts_with("\\*") || rest.starts_with("(*");
        let length = match first {
            '\\' if is_comment => rest.find('\n').unwrap_or(rest.len()),
            '(' if is_comment => comment_length(rest).ok_or(offset)?,
            '"' => string_length(rest).ok_or(offset)?,
            '<' if rest.starts_with("<-") => "<-".len(),
            _ if first == '\\' || is_name_part(first) => {
                let joined =
                    if rest.starts_with("ACTION-") { "ACTION-".len() } else { first.len_utf8() };
                rest.len() - rest[joined..].trim_start_matches(is_name_part).len()
            }
            _ => first.len_utf8(),
        };
        if !is_comment {
            tokens.push((offset, &rest[..length]));
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The length of the comment that the text starts with. Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut length = 0;
    loop {
        match text.as_bytes()[length..] {
            [b'(', b'*', ..] => depth += 1,
            [b'*', b')', ..] if depth == 1 => return Some(length + 2),
            [b'*', b')', ..] => depth -= 1,
            [] => return None,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
    }
}

/// The length of the string that the text starts with.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, character) in text.char_indices().skip(1) {
        if character == '"' && !is_escaped {
            return Some(offset + 1);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{Config, Substitute};

    #[test]
    fn keywords_in_comments_and_strings_open_no_section() {
        let text = "CONSTANT S = \"VIEW \\\" x\" (* (* VIEW *) VIEW v *)\n\\* PROPERTY No\n\
                    INVARIANTS A\n B SYMMETRY Sym\nSPECIFICATION Spec PROPERTY I!P";
        let config = Config::read("c", text).unwrap();
        assert_eq!(config.invariants, ["A", "B"]);
        assert_eq!(config.properties, ["I!P"]);
        assert_eq!(config.notes.len(), 1);
        assert_eq!(config.kept, " CONSTANT S = \"VIEW \\\" x\"\n\n\n\n SPECIFICATION Spec");
    }

    #[test]
    fn replacements_may_name_a_module() {
        let config = Config::read("c", "INIT I NEXT N CONSTANTS A<-[M]B C = {c}").unwrap();
        let [first, second] = &config.replacements[..] else { panic!("{config:?}") };
        assert_eq!(first.module.as_deref(), Some("M"));
        assert_eq!(first.substitute, Substitute::Definition("B".into()));
        assert_eq!(second.name, "C");
    }

    #[test]
    fn faults_have_a_place() {
        let message = |text| Config::read("c", text).unwrap_err().to_string();
        assert!(message("SPECIFICATON S").starts_with("c:1:1: expected a keyword"));
        assert!(message("INIT I\n(* open").starts_with("c:2:1: this is never closed"));
        assert!(message("INIT I\nINVARIANT A, B").starts_with("c:2:12: expected the name"));
        assert!(message("INIT I VIEW v\nINVARIANTT A").starts_with("c:2:1: expected a keyword"));
    }
}
