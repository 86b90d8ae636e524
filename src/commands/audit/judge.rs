//! Validates a claim, searches on from it, and gives the verdict.

use super::claim::Claim;
use super::validity::{Validity, misfit};
use super::verdict::{Audit, Verdict};
use super::{powers, steps, stimulus};
use crate::base::error::{Error, Result};
use crate::base::stack::on_large_stack;
use crate::model::Named;
use crate::model::claim::{Claimed, ClaimedProperty, ClaimedSteps, ClaimedWitness};
use crate::model::logic::{Guard, Logic};
use crate::model::problem::{Body, Goal};
use crate::model::witness::CompressedLasso;
use crate::query::Query;
use crate::search::{Known, Options, Outcome, Status};

/// A few characters can stand for more steps than fit memory, so no more are written out.
const MOST_EXPANDED_STEPS: usize = CompressedLasso::MOST_EXPANDED_STEPS as usize;

impl Query {
    /// Checks the claim, and then searches on from it.
    ///
    /// ```
    /// use minlasso::{Claim, Options, Request, Verdict};
    ///
    /// let query = Request::new().ltl("G F a & G F !a").query()?;
    /// let audit = query.audit(&Claim::word("a; cycle{a; !a}")?, &Options::new())?;
    /// assert_eq!((audit.verdict(), audit.answer().length()), (Verdict::Longer, Some(2)));
    /// # Ok::<(), minlasso::Error>(())
    /// ```
    pub fn audit(&self, claim: &Claim, options: &Options) -> Result<Audit> {
        let options = options.started();
        let goal = self.problem.goal;
        let (claimed, validity) = best_trace(self, claim, &options)?;
        let witness = match &validity {
            Validity::Valid(witness) => Some(witness.clone()),
            _ => None,
        };
        let claimed_cost = witness
            .as_ref()
            .map_or_else(|| cost_as_written(claimed, goal), |valid| valid.cost(goal));
        let answer = self.solve_from(&options, Known { witness, lower: 0 })?;
        // Where a model has no lasso, the answer may be about its prefixes.
        let answered_goal = answer.query.problem.goal;
        let is_bare = matches!(claimed, ClaimedWitness::Length(_));
        let standing = match validity {
            _ if is_bare => of_length(&answer.query, claimed_cost, &answer.outcome, &options)?,
            Validity::Unknown(_) if answered_goal != goal => Standing::Invalid(nothing_for(goal)),
            validity => validity.into(),
        };
        let (verdict, cause) = verdict(standing, claimed_cost, &answer.outcome, answered_goal);
        Ok(Audit { verdict, claimed_length: claimed.len(), claimed_cost, is_bare, cause, answer })
    }
}

/// Whether the trace is of the kind that the query asks for: a prefix or a lasso.
pub fn fits(query: &Query, trace: &Claimed) -> bool {
    let wants_prefix = query.problem.goal == Goal::Prefix;
    trace.witness.is_finite().is_none_or(|is_finite| is_finite == wants_prefix)
}

/// Whether the trace says that it is of the query's property.
pub fn names(query: &Query, trace: &Claimed) -> bool {
    match &trace.property {
        Some(ClaimedProperty::Justice(number) | ClaimedProperty::Bad(number)) => query
            .problem
            .has(|body| matches!(body, Body::System(own) if own.property == Some(*number))),
        Some(ClaimedProperty::Titled(title)) => {
            query.name().is_some_and(|name| is_same_title(name, title))
        }
        None => false,
    }
}

/// Whether the name of a query, such as `Safe` or `property 2: G p`, is what a tool has printed.
/// Tools write a formula with blanks and brackets of their own.
fn is_same_title(name: &str, printed: &str) -> bool {
    let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || "()".contains(c), "");
    let unnumbered = name.strip_prefix("property ").and_then(|rest| rest.split_once(": "));
    name == printed || unnumbered.is_some_and(|(_, text)| bare(text) == bare(printed))
}

/// The trace to judge: one that names the query's property, or else a valid one, or else the first.
fn best_trace<'a>(
    query: &Query,
    claim: &'a Claim,
    options: &Options,
) -> Result<(&'a ClaimedWitness, Validity)> {
    let fitting = claim.traces.iter().filter(|trace| fits(query, trace));
    let named = fitting.clone().find(|trace| names(query, trace));
    let mut first = None;
    for trace in named.map_or_else(|| fitting.collect(), |named| vec![named]) {
        let validity = validate(query, &trace.witness, options)?;
        if let Validity::Valid(_) = validity {
            return Ok((&trace.witness, validity));
        }
        first.get_or_insert((&trace.witness, validity));
    }
    first.ok_or_else(|| match query.problem.goal {
        Goal::Prefix => misfit("it is a lasso, but the measure is prefix"),
        _ => misfit("it has no cycle, so it goes only with the measure prefix"),
    })
}

/// Whether the claim is a witness of the query. It must be of the kind that the query asks for.
pub fn validate(query: &Query, claimed: &ClaimedWitness, options: &Options) -> Result<Validity> {
    let is_by_size = query.problem.goal == Goal::Compressed;
    let validity = match claimed {
        ClaimedWitness::Length(_) => Validity::Unknown(None),
        ClaimedWitness::Powers(word, saved) if is_by_size => {
            return powers::validate(query, word, saved.as_deref(), options);
        }
        ClaimedWitness::Steps(steps) => steps::validate(query, steps, options)?,
        ClaimedWitness::Powers(_, Some(steps)) => steps::validate(query, steps, options)?,
        ClaimedWitness::Powers(..) if claimed.len() > MOST_EXPANDED_STEPS => {
            return Err(Error::TooLarge(format!(
                "the claim stands for more than {MOST_EXPANDED_STEPS} steps, the limit; only --minimize compressed judges it without expanding it"
            )));
        }
        ClaimedWitness::Powers(word, None) => {
            steps::validate(query, &powers::expanded(word), options)?
        }
        ClaimedWitness::Stimulus(witness) => {
            on_large_stack(|| stimulus::validate(&query.problem, witness))?
        }
    };
    Ok(if is_by_size { powers::without_powers(validity) } else { validity })
}

/// What a claim that has not been validated would cost.
fn cost_as_written(claimed: &ClaimedWitness, goal: Goal) -> usize {
    match (claimed, goal) {
        (ClaimedWitness::Steps(steps), Goal::Cycle) => {
            claimed.len() - steps.content.loop_starts.first().unwrap_or(&0)
        }
        (ClaimedWitness::Powers(word, _), Goal::Cycle) => {
            word.content.cycle.expanded_len().try_into().unwrap_or(usize::MAX)
        }
        (ClaimedWitness::Powers(word, _), Goal::Compressed) => {
            word.content.stem.size() + word.content.cycle.size()
        }
        _ => claimed.len(),
    }
}

/// A [`Validity`] without its witness, which a bare length does not have.
enum Standing {
    Valid,
    Invalid(String),
    Unknown(Option<String>),
}

impl From<Validity> for Standing {
    fn from(validity: Validity) -> Self {
        match validity {
            Validity::Valid(_) => Self::Valid,
            Validity::Invalid(cause) => Self::Invalid(cause),
            Validity::Unknown(limit) => Self::Unknown(limit),
        }
    }
}

/// Whether a bare length stands, now that the search is done. It does if a witness costs no more,
/// but a prefix must have just that length: it cannot be padded where a system stops.
fn of_length(
    query: &Query,
    length: usize,
    outcome: &Outcome,
    options: &Options,
) -> Result<Standing> {
    let problem = &query.problem;
    let best = outcome.best.as_ref().map(|(witness, _)| witness.cost(problem.goal));
    let Some(best) = best.filter(|&best| best <= length) else {
        return Ok(Standing::Unknown(None));
    };
    // Every state of a state graph has a step, so one graph alone never stops.
    let mut limiting = problem.parts.iter().filter(|part| part.closed || part.is_assumption);
    let never_stops = limiting.next().is_none_or(|part| part.machine.is_some() && part.closed)
        && limiting.next().is_none();
    if problem.goal != Goal::Prefix || best == length || never_stops {
        return Ok(Standing::Valid);
    } else if length > MOST_EXPANDED_STEPS {
        let limit = format!("no prefix of more than {MOST_EXPANDED_STEPS} steps is looked for");
        return Ok(Standing::Unknown(Some(limit)));
    }
    let content = ClaimedSteps::word(vec![Guard::TRUE; length], length);
    let open = Named { logic: Logic::default(), names: Vec::new(), content };
    Ok(match steps::validate(query, &open, options)? {
        Validity::Invalid(_) => Standing::Invalid(format!("no prefix has just {length} steps")),
        other => other.into(),
    })
}

/// The verdict on a claim of this cost, with its cause.
fn verdict(
    standing: Standing,
    cost: usize,
    outcome: &Outcome,
    goal: Goal,
) -> (Verdict, Option<String>) {
    let best = outcome.best.as_ref().map(|(witness, _)| witness.cost(goal));
    let better = if goal == Goal::Compressed { "smaller" } else { "shorter" };
    match standing {
        Standing::Invalid(cause) => (Verdict::Invalid, Some(cause)),
        _ if outcome.status == Status::None => (Verdict::Invalid, Some(nothing_for(goal))),
        _ if cost < outcome.lower => {
            (Verdict::Invalid, Some(format!("nothing is {better} than {}", outcome.lower)))
        }
        Standing::Valid if best < Some(cost) => (Verdict::Longer, None),
        Standing::Valid if cost == outcome.lower => (Verdict::Shortest, None),
        Standing::Valid => (Verdict::Undecided, None),
        Standing::Unknown(limit) => (Verdict::Undecided, limit),
    }
}

/// The cause where a query has no witness at all.
fn nothing_for(goal: Goal) -> String {
    format!("there is no {} of any length", if goal == Goal::Prefix { "prefix" } else { "lasso" })
}
