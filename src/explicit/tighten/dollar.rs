//! The $-automaton: a deterministic automaton on finite words that accepts u$v if u·v^ω is accepted.
//!
//! Before the `$`, a state is the set of states that u reaches. After it, a state is that set and
//! the profile of v so far, and it accepts if v^ω is accepted from a member of the set.

use itertools::Itertools;

use super::deterministic::{Limit, Table, coarsest_partition};
use crate::base::IdRows;
use crate::base::bits::IdSet;
use crate::base::error::Result;
use crate::base::ids::{EdgeId, Id, IdVec, State};
use crate::base::meter::Meter;
use crate::explicit::product::Product;
use crate::explicit::profiles::relation::{Path, Relations};

/// The edges of the product that one class of letters enables, by their source.
pub type Enabled = IdRows<State, EdgeId>;

/// What one state does.
#[derive(PartialEq, Eq, Hash)]
pub struct DollarState {
    /// Its successor under each class of letters.
    pub next: Vec<State>,
    /// Where `$` leads, if this state comes before it.
    pub after_dollar: Option<State>,
    pub accepts: bool,
}

/// The first state is initial, and the states before the `$` come first.
pub struct DollarAutomaton(pub IdVec<State, DollarState>);

impl DollarAutomaton {
    /// The automaton for the language of the product.
    pub fn new(product: &Product, letters: &[Enabled], limit: &Limit) -> Result<Self> {
        let (subsets, stem_table) = subsets(product, letters, limit)?;
        let (accepted_from, cycle_table) = profiles(product, letters, limit)?;
        limit.check(subsets.len() * (1 + cycle_table.len()), "the $-automaton")?;
        // Each subset has its own copy of the profiles.
        let copy_of = |subset: State, profile: State| {
            State::at(subsets.len() + subset.index() * cycle_table.len() + profile.index())
        };
        let mut states = IdVec::new();
        for (subset, next) in stem_table.entries() {
            let after_dollar = Some(copy_of(subset, State::default()));
            states.push(DollarState { next: next.clone(), after_dollar, accepts: false });
        }
        for (subset, reached) in subsets.entries() {
            limit.meter.hold(cycle_table.len() * (40 + 4 * letters.len()))?;
            for (profile, next) in cycle_table.entries() {
                states.push(DollarState {
                    next: next.iter().map(|&next| copy_of(subset, next)).collect(),
                    after_dollar: None,
                    accepts: accepted_from[profile].meets(reached),
                });
            }
        }
        Ok(Self(states))
    }

    /// The same automaton with equivalent states merged.
    pub fn minimized(&self, meter: &Meter) -> Result<Self> {
        let renamed = |state: State, classes: &IdVec<State, State>| {
            let DollarState { next, after_dollar, accepts } = &self.0[state];
            DollarState {
                next: next.iter().map(|&next| classes[next]).collect(),
                after_dollar: after_dollar.map(|next| classes[next]),
                accepts: *accepts,
            }
        };
        let classes = coarsest_partition(self.0.len(), meter, renamed)?;
        let first_of_each = self.0.ids().unique_by(|&state| classes[state]);
        Ok(Self(first_of_each.map(|state| renamed(state, &classes)).collect()))
    }
}

/// The sets of states that words reach.
fn subsets(
    product: &Product,
    letters: &[Enabled],
    limit: &Limit,
) -> Result<(IdVec<State, IdSet<State>>, Table)> {
    let start: IdSet<State> = product.initial_states().collect();
    limit.explore("the subset automaton", start, IdSet::len, |states| {
        let step = |enabled: &Enabled| {
            let edges = states.iter().flat_map(|state| enabled.row(state));
            edges.map(|&edge| product.graph.edge(edge).target).collect()
        };
        letters.iter().map(step).collect()
    })
}

/// The profiles of words, each with the states from which its words, repeated, are accepted.
fn profiles(
    product: &Product,
    letters: &[Enabled],
    limit: &Limit,
) -> Result<(IdVec<State, IdSet<State>>, Table)> {
    let mut relations = Relations::new(product.graph.condition.clone());
    let edge_marks = relations.edge_marks(product);
    let identity = product.graph.states().map(Path::staying).collect_vec();
    // `None` is the empty word, which is no cycle whatever its profile.
    let size = |profile: &Option<Vec<Path>>| profile.as_ref().map_or(0, Vec::len);
    let (profiles, table) = limit.explore("the monoid of profiles", None, size, |profile| {
        let step = |enabled: &Enabled| {
            let mut longer = Vec::new();
            for path in profile.as_ref().unwrap_or(&identity) {
                for &edge in enabled.row(path.to) {
                    let marks = relations.union(path.marks, edge_marks[edge]);
                    longer.push(Path {
                        from: path.from,
                        to: product.graph.edge(edge).target,
                        marks,
                    });
                }
            }
            relations.normalize(&mut longer);
            Some(longer)
        };
        letters.iter().map(step).collect()
    })?;
    let mut accepted_from = IdVec::new();
    for profile in profiles.iter() {
        let states = relations.accepting(profile.as_deref().unwrap_or_default(), limit.meter)?;
        accepted_from.push(states.into_iter().collect());
    }
    Ok((accepted_from, table))
}
