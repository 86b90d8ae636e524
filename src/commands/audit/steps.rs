//! Validates a claim that is given step by step.
//!
//! A claim is valid if all that it leaves open can be filled in so that it is a witness. Each part
//! with states is first followed alone, which finds most faults with their place, and often a whole
//! witness. Otherwise the engines search all parts together, each held to the claim.

use std::sync::Arc;

use itertools::Itertools;

use super::fit::{Fit, Shape};
use super::follower::Follower;
use super::layers::{Layers, Matcher};
use super::resolved::{Held, Resolved};
use super::validity::{End, Judged, Validity, misfit};
use super::{clock, diagnosis};
use crate::base::Numbering;
use crate::base::error::Result;
use crate::base::ids::{EdgeId, Id};
use crate::base::meter::Meter;
use crate::base::stack::on_large_stack;
use crate::base::text::suggestion;
use crate::check;
use crate::model::Named;
use crate::model::claim::{ClaimedSteps, Subject, Variable};
use crate::model::problem::{Body, Goal, Part, Problem};
use crate::model::system::TransitionSystem;
use crate::model::witness::{Path, Run};
use crate::query::Query;
use crate::search::Options;

/// Whether the claim is a lasso of the query or, if it has no cycle, a prefix.
pub fn validate(query: &Query, claim: &Named<ClaimedSteps>, options: &Options) -> Result<Validity> {
    let is_finite = claim.content.loop_starts.is_empty();
    let goal = if is_finite { Goal::Prefix } else { Goal::Lasso };
    let problem = Problem { goal, ..(*query.problem).clone() };
    Validity::within_limits(on_large_stack(|| {
        let resolved = Resolved::new(&problem, claim)?;
        if claim.content.subject == Subject::Model {
            refuse_unknown_variables(query, &resolved)?;
        }
        let meter = options.meter();
        let no_system = TransitionSystem::default();
        let mut followed = match Followed::new(&resolved, &no_system, &meter)? {
            Ok(followed) => followed,
            Err(cause) => return Ok(Validity::Invalid(cause)),
        };
        match ends(&claim.content) {
            Ok(ends) => followed.validate(&ends, options),
            Err(cause) => Ok(Validity::Invalid(cause)),
        }
    }))
}

/// A variable that the model lacks would be left open, and then any value would pass. The names of
/// a model's definitions are no such variables, as their values follow from the others.
fn refuse_unknown_variables(query: &Query, resolved: &Resolved) -> Result<()> {
    let known = query.models.iter().flat_map(|(_, model)| model.names());
    let known: Numbering<String> = known.collect();
    for (part, variable) in resolved.unknown_variables() {
        let lacking = match variable {
            Variable::Named(name) if part.machine.is_none() && known.contains(name) => continue,
            Variable::Named(name) => {
                let own = part.machine.iter().flat_map(|machine| &machine.variables);
                let nearest = suggestion(name, own.chain(&known).map(String::as_str));
                format!("variable `{name}`{nearest}")
            }
            Variable::Input(place) => format!("input number {place}"),
            Variable::State(place) => format!("state number {place}"),
        };
        return Err(misfit(format!("{} has no {lacking}", part.name)));
    }
    Ok(())
}

/// The ways in which the claim can end, with the shortest cycle first.
fn ends(claim: &ClaimedSteps) -> Judged<Vec<End>> {
    let Some(first) = claim.loop_starts.first() else { return Ok(vec![End::Stops]) };
    let is_repeated = |&&start: &&usize| {
        let repeated = &claim.steps[start].states;
        claim.closing.iter().zip(repeated).all(|(closing, repeated)| {
            // Variables keep their order, and those of the state come before the inputs.
            repeated.values.starts_with(&closing.values)
        })
    };
    let starts = claim.loop_starts.iter().rev().filter(is_repeated);
    let ends = starts.map(|&start| End::LoopsTo(start)).collect_vec();
    if ends.is_empty() {
        let last = claim.steps.len() - 1;
        return Err(format!(
            "step {last}: the state after it does not repeat that of step {first}"
        ));
    }
    Ok(ends)
}

/// The parts that have been followed alone through all steps, each with its index.
struct Followed<'a> {
    resolved: &'a Resolved<'a>,
    automata: Vec<(usize, Layers<'a>)>,
    /// Without an index it is `no_system`, which only completes the letters.
    systems: Vec<(Option<usize>, Follower<'a>)>,
}

/// What trying one end has shown.
enum Attempt {
    Decided(Validity),
    /// One part alone cannot end so, for this reason.
    Unended(String),
    /// Each can, but they have no witness together.
    Unfit(String),
}

impl<'a> Followed<'a> {
    /// Follows each part whose states are claimed, and each closed transition system.
    fn new(
        resolved: &'a Resolved<'a>,
        no_system: &'a TransitionSystem,
        meter: &'a Meter,
    ) -> Result<Judged<Self>> {
        let Resolved { problem, letters, .. } = resolved;
        let mut followed = Self { resolved, automata: Vec::new(), systems: Vec::new() };
        for (index, part) in problem.parts.iter().enumerate() {
            let held = followed.held(index);
            let judged = match (&part.body, held) {
                (Body::Automaton(automaton), Some(held)) => {
                    Layers::new(Matcher::new(part, automaton), &held.states)?
                        .map(|layers| followed.automata.push((index, layers)))
                }
                (Body::System(system), _) if part.closed || held.is_some() => {
                    let pins = held.map_or(&[][..], |held| &held.pins.steps);
                    Follower::new(problem, system, letters, pins, meter)?
                        .map(|follower| followed.systems.push((Some(index), follower)))
                }
                _ => Ok(()),
            };
            if let Err(cause) = judged {
                return Ok(Err(format!("{}: {cause}", part.name)));
            }
        }
        if followed.systems.is_empty() {
            match Follower::new(problem, no_system, letters, &[], meter)? {
                Ok(follower) => followed.systems.push((None, follower)),
                Err(cause) => return Ok(Err(cause)),
            }
        }
        Ok(Ok(followed))
    }

    /// What the claim says of the part with this index.
    fn held(&self, index: usize) -> Option<&'a Held<'a>> {
        self.resolved.held.iter().find(|held| held.part == index)
    }

    /// Tries each end. The cause is that of the longest cycle among those that came furthest.
    fn validate(&mut self, ends: &[End], options: &Options) -> Result<Validity> {
        let mut unended = String::new();
        let mut unfit = None;
        for &end in ends {
            match self.attempt(end, options)? {
                Attempt::Decided(validity) => return Ok(validity),
                Attempt::Unended(cause) => unended = cause,
                Attempt::Unfit(cause) => unfit = Some(cause),
            }
        }
        Ok(Validity::Invalid(unfit.unwrap_or(unended)))
    }

    /// Tries one end: first with what the followers fill in, and then by a search.
    fn attempt(&mut self, end: End, options: &Options) -> Result<Attempt> {
        let problem = &self.resolved.problem;
        let mut guess = Path { letters: Vec::new(), runs: vec![Run::Free; problem.parts.len()] };
        for (index, follower) in &mut self.systems {
            let (letters, run) = match follower.completion(end)? {
                Ok(completion) => completion,
                Err(cause) => {
                    let name = index.map_or("the claim", |index| &problem.parts[index].name);
                    return Ok(Attempt::Unended(format!("{name}: {cause}")));
                }
            };
            guess.letters = letters;
            if let Some(index) = index.filter(|&index| problem.parts[index].closed) {
                guess.runs[index] = run;
            }
        }
        // The letters of one follower need not suit the claimed states of another part.
        if self.automata.is_empty() && self.systems.len() == 1 {
            let witness = end.witness(guess);
            if check::replay(problem, &witness).is_ok() {
                return Ok(Attempt::Decided(Validity::Valid(witness)));
            }
        }
        self.search(end, options)
    }

    /// Has the engines look for a witness of all parts together, each held to the claim.
    fn search(&self, end: End, options: &Options) -> Result<Attempt> {
        let Resolved { problem, letters, held } = self.resolved;
        let mut shape = Shape { problem: problem.clone(), letters, end, options };
        let mut parts = problem.parts.clone();
        let closed = |body, part: &Part| Part { body, closed: true, machine: None, ..part.clone() };
        let mut origins = Vec::new();
        for (index, layers) in &self.automata {
            let part = &mut parts[*index];
            let restricted = match layers.restricted(end) {
                Ok(restricted) => restricted,
                Err(cause) => return Ok(Attempt::Unended(format!("{}: {cause}", part.name))),
            };
            *part = closed(restricted.body, part);
            origins.push((*index, restricted.origins));
        }
        for Held { part: index, pins, .. } in held {
            let part = &mut parts[*index];
            let Body::System(system) = &part.body else { continue };
            let logic = Arc::make_mut(&mut shape.problem.logic);
            let all = pins.steps.iter().map(|pins| logic.all(pins.iter().map(|pin| pin.guard)));
            let demands = all.collect_vec();
            let demanding = clock::demanding(&mut shape.problem, system, &demands, end);
            *part = closed(Body::System(Arc::new(demanding)), part);
        }
        Ok(match shape.fit(&parts)? {
            Fit::Yes(path) => {
                Attempt::Decided(Validity::Valid(end.witness(released(problem, &origins, path))))
            }
            Fit::No => Attempt::Unfit(diagnosis::explain(&shape, &parts)?),
            Fit::Unknown(reason) => Attempt::Decided(Validity::Unknown(reason)),
        })
    }
}

/// The same steps for the parts as they were, given the origins of restricted automata's edges.
fn released(problem: &Problem, origins: &[(usize, Vec<EdgeId>)], mut path: Path) -> Path {
    for (index, origins) in origins {
        if let Run::Edges(edges) = &mut path.runs[*index] {
            *edges = edges.iter().map(|&edge| origins[edge.index()]).collect();
        }
    }
    for (part, run) in problem.parts.iter().zip(&mut path.runs) {
        if !part.closed {
            *run = Run::Free;
        }
    }
    path
}
