//! Writes a tight automaton for a query.

use crate::base::error::{Error, Result};
use crate::base::ids::{Id, Variable};
use crate::base::stack::on_large_stack;
use crate::explicit;
use crate::formats::automata::hoa;
use crate::model::Named;
use crate::model::automaton::Automaton;
use crate::model::logic::Logic;
use crate::model::problem::{Alphabet, Part};
use crate::query::Query;
use crate::search::{self, Options};

/// A tight automaton over more symbols than this is not written, as each becomes a proposition.
const MOST_SYMBOLS: usize = 1000;

impl Query {
    /// A Büchi automaton in HOA with the same language, on which every accepted lasso has a run of
    /// its own shape. It is refused if it, or a step on the way, has more than `most_states`.
    pub fn tighten(&self, most_states: usize, options: &Options) -> Result<String> {
        self.require_product("tighten")?;
        let alphabet = &self.problem.alphabet;
        if alphabet.symbols.len() > MOST_SYMBOLS {
            return Err(Error::TooLarge(format!("tighten takes at most {MOST_SYMBOLS} symbols")));
        }
        on_large_stack(|| {
            let meter = options.meter();
            let open = self.problem.parts.iter().map(|part| Part { closed: false, ..part.clone() });
            let expanded =
                search::expand(&self.problem.with_parts(open.collect()), |_| true, &meter)?;
            let (coded, tight) =
                explicit::tighten::tighten(&expanded.problem, most_states, &meter)?;
            let named = with_symbols_as_propositions(alphabet, &coded, tight);
            Ok(hoa::write(&named, self.name().unwrap_or("tight")))
        })
    }
}

/// HOA has no symbols, so each becomes a proposition, and exactly one of them holds.
fn with_symbols_as_propositions(
    alphabet: &Alphabet,
    coded: &Logic,
    mut automaton: Automaton,
) -> Named<Automaton> {
    let first = Variable::at(alphabet.propositions.len());
    let count = alphabet.symbols.len() as u32;
    let any_of = |logic: &mut Logic, wanted: &dyn Fn(u32) -> bool| {
        let only =
            |symbol| logic.cube((0..count).map(|other| (first.plus(other), other == symbol)));
        let symbols: Vec<_> = (0..count).filter(|&symbol| wanted(symbol)).map(only).collect();
        logic.any(symbols)
    };
    let mut logic = Logic::default();
    let translation = logic.import(coded, |logic, variable| match variable.offset_from(first) {
        Some(bit) => any_of(logic, &|symbol| symbol >> bit & 1 == 1),
        None => logic.variable(variable),
    });
    let is_letter = any_of(&mut logic, &|_| true).negated_if(count == 0);
    for edge in automaton.edges.items_mut() {
        edge.guard = logic.and(translation.of(edge.guard), is_letter);
    }
    let names = [&alphabet.propositions[..], &alphabet.symbols].concat();
    Named { logic, names, content: automaton }
}
