//! Writes guards as infix expressions.

use rustc_hash::FxHashMap;

use crate::base::ids::Variable;
use crate::base::text::quoted;
use crate::model::logic::{Gate, Guard, Logic};

/// A longer expression gets an alias, where the format has them, since shared gates written out
/// can take exponential space.
const LONGEST_INLINE: usize = 200;

/// A name as an atom that both Spot and this library read back.
pub fn atom(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
        && name
            .chars()
            .all(|character| character.is_ascii_alphanumeric() || matches!(character, '_' | '.'))
        && !["true", "false", "xor"].iter().any(|keyword| name.eq_ignore_ascii_case(keyword))
        && !name.starts_with("cycle");
    if is_plain { name.into() } else { quoted(name) }
}

/// Spells the guards of one logic.
pub struct GuardText<'a> {
    logic: &'a Logic,
    cone: Vec<Guard>,
    constants: [&'a str; 2],
    variable: &'a dyn Fn(Variable) -> String,
    aliases: FxHashMap<usize, String>,
}

impl<'a> GuardText<'a> {
    /// `constants` spell false and true.
    pub fn new(
        logic: &'a Logic,
        guards: impl IntoIterator<Item = Guard>,
        constants: [&'a str; 2],
        variable: &'a dyn Fn(Variable) -> String,
    ) -> Self {
        Self { logic, cone: logic.cone(guards), constants, variable, aliases: FxHashMap::default() }
    }

    /// Names the large subexpressions, and gives each name with its meaning.
    pub fn with_aliases(mut self, prefix: &str) -> (Self, Vec<(String, String)>) {
        // The number of atoms and aliases in the text of each gate that has no alias.
        let mut sizes = FxHashMap::default();
        let mut definitions = Vec::new();
        for guard in self.cone.clone() {
            let Gate::And(a, b) = self.logic.gate(guard) else { continue };
            let size: usize =
                [a, b].iter().map(|input| sizes.get(&input.gate()).unwrap_or(&1)).sum();
            if size <= LONGEST_INLINE {
                sizes.insert(guard.gate(), size);
                continue;
            }
            let alias = format!("{prefix}{}", definitions.len());
            definitions.push((alias.clone(), self.of(guard)));
            self.aliases.insert(guard.gate(), alias);
        }
        (self, definitions)
    }

    /// The text of a guard, without brackets around it.
    pub fn of(&self, guard: Guard) -> String {
        self.inside(guard, false)
    }

    /// The text of a guard that is an operand of a conjunction, or of none.
    fn inside(&self, guard: Guard, conjunction: bool) -> String {
        let sign = if guard.is_negated() { "!" } else { "" };
        match (self.logic.gate(guard), self.aliases.get(&guard.gate())) {
            (_, Some(alias)) => format!("{sign}{alias}"),
            (Gate::False, _) => self.constants[usize::from(guard.is_negated())].into(),
            (Gate::Variable(variable), _) => format!("{sign}{}", (self.variable)(variable)),
            (Gate::And(a, b), _) if !guard.is_negated() => {
                format!("{} & {}", self.inside(a, true), self.inside(b, true))
            }
            (Gate::And(..), _) if conjunction => format!("({})", self.of(guard)),
            (Gate::And(a, b), _) => format!("{} | {}", self.of(!a), self.of(!b)),
        }
    }
}
