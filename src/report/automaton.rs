//! The witness as an automaton in HOA.

use super::answer::Answer;
use super::wording;
use crate::base::Numbering;
use crate::base::bits::Marks;
use crate::base::ids::{Id, State, Variable};
use crate::formats::automata::hoa;
use crate::model::Named;
use crate::model::automaton::AutomatonBuilder;
use crate::model::logic::{Guard, Logic};

/// One state for each step; after a prefix, one more that reads anything. Symbols become
/// propositions of which exactly one holds.
pub fn write(answer: &Answer) -> String {
    let steps = answer.steps().unwrap_or_default();
    let names: Numbering<&str> =
        steps.iter().flat_map(|step| step.letter()).map(|(name, _)| name).collect();
    let mut logic = Logic::default();
    let mut builder = AutomatonBuilder::default();
    let end = steps.len();
    let after_last = answer.lasso().map_or(end, |lasso| lasso.stem().len());
    for (state, step) in (0..).zip(steps) {
        let literals = Variable::first(names.len())
            .zip(&names)
            .map(|(variable, name)| (variable, step.holds(name)));
        let target = if state + 1 == end { after_last } else { state + 1 };
        builder.edge(State::at(state), logic.cube(literals), State::at(target), &Marks::default());
    }
    if answer.prefix().is_some() {
        builder.edge(State::at(end), Guard::TRUE, State::at(end), &Marks::default());
    }
    if !steps.is_empty() {
        builder.start(State::FIRST);
    }
    let names = names.into_iter().map(str::to_owned).collect();
    let content = builder.finish(Default::default());
    hoa::write(&Named { logic, names, content }, &wording::headline(answer))
}
