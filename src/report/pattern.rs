//! Which variables a trace shows, and which of them a property mentions.

/// The patterns of `--show`. Without any, everything is shown.
#[derive(Clone, Debug, Default)]
pub struct Shown(pub Vec<String>);

impl Shown {
    /// Whether the user has named what to show.
    pub fn is_chosen(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether the signal of this name is shown.
    pub fn includes(&self, name: &str) -> bool {
        !self.is_chosen() || self.0.iter().any(|pattern| selects(pattern, name))
    }

    /// Whether the variable, or an entry of it that a pattern names, is shown.
    pub fn includes_some_of(&self, variable: &str) -> bool {
        let alternatives = self.0.iter().flat_map(|pattern| pattern.split('|'));
        let mut owners = alternatives.flat_map(|pattern| with_owners(pattern.trim()));
        self.includes(variable) || owners.any(|owner| owner == variable)
    }
}

/// Whether the pattern matches the name, or the name of what it is an entry of: `pc` selects
/// `pc[a]`, and `p` selects `p.st`. `*` is a wildcard, and `|` separates alternatives.
pub fn selects(pattern: &str, name: &str) -> bool {
    let mut alternatives = pattern.split('|').map(str::trim);
    alternatives.any(|pattern| with_owners(name).any(|owner| matches(pattern, owner)))
}

/// What the name is an entry of, outermost first, and then the name itself.
pub fn with_owners(name: &str) -> impl Iterator<Item = &str> {
    let ends = name.match_indices(['.', '[']).map(|(end, _)| end).filter(|&end| end > 0);
    ends.map(|end| &name[..end]).chain([name])
}

/// Whether the whole name matches a pattern with wildcards. Taking each piece as early as it
/// occurs leaves the most room for the others.
fn matches(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(mut rest) = pieces.next().and_then(|first| name.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    for piece in pieces {
        let Some((_, after)) = rest.split_once(piece) else { return false };
        rest = after;
    }
    rest.ends_with(last)
}

/// The longest names that the text has: identifiers with their fields and indices, as in `p.st`
/// and `pc[a]`, and those inside the indices. A `-` counts as part of a name, as in SMV.
pub fn names_in(text: &str) -> Vec<&str> {
    let is_part = |character: char| character.is_alphanumeric() || "_.$#-".contains(character);
    let mut names = Vec::new();
    let mut open = Vec::new();
    let mut start = None;
    for (at, character) in text.char_indices().chain([(text.len(), ' ')]) {
        if is_part(character) {
            start.get_or_insert(at);
        } else if character == '[' {
            open.push(start.take());
        } else {
            names.extend(start.take().map(|start| &text[start..at]));
            if character == ']' {
                start = open.pop().flatten();
            }
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::{names_in, selects};

    #[test]
    fn a_pattern_selects_whole_names_and_their_entries() {
        for (pattern, name) in [("pc", "pc[a]"), ("*.st", "p.st"), ("x | c*t", "cnt"), ("*", "")] {
            assert!(selects(pattern, name), "{pattern} {name}");
        }
        for (pattern, name) in [("p", "pc"), ("pc[a]", "pc[b]"), ("a*a", "a"), ("st", "p.st")] {
            assert!(!selects(pattern, name), "{pattern} {name}");
        }
    }

    #[test]
    fn names_keep_their_indices() {
        assert_eq!(names_in("pc[turn].x = p.st+1"), ["turn", "pc[turn].x", "p.st", "1"]);
    }
}
