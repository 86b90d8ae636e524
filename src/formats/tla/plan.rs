//! Chooses the formulas that one run of TLC must evaluate, and writes their twins and hooks.

use itertools::Itertools;

use super::graph::Kind;
use super::syntax::config::Config;
use super::syntax::levels::{Level, Levels};
use super::syntax::sources::Sources;
use super::syntax::tree::{Node, Tree};
use super::twins::hooks::{Hooks, Printed};
use super::twins::twin::Twin;
use super::twins::walk::{Standing, Walked, Walker};
use crate::base::error::{Error, Result};
use crate::base::text::suggestion;
use crate::formats::Wanted;
use crate::model::problem::Measure;

/// Why a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It is to be answered. Unless it `is_temporal`, it is a state predicate.
    Claim { kind: Kind, is_temporal: bool },
    /// It is what the specification says beside `Init` and `[][Next]_v`.
    Fairness,
    /// A formula of the query names it.
    Predicate,
}

/// The purpose of an invariant as TLC knows them.
pub const PLAIN_INVARIANT: Purpose = Purpose::Claim { kind: Kind::Invariant, is_temporal: false };

/// One run of TLC. The lists go with the formulas of the hooks.
pub struct Plan {
    pub hooks: Hooks,
    pub purposes: Vec<Purpose>,
    pub titles: Vec<String>,
    pub walked: Walked,
}

/// The claims that the user has named, invariants first.
pub fn named_claims<'a>(wanted: &Wanted<'a>) -> Vec<(Kind, &'a str)> {
    let named = [(Kind::Invariant, wanted.invariant), (Kind::Property, wanted.property)];
    named.into_iter().filter_map(|(kind, name)| Some((kind, name?))).collect()
}

/// The claims to answer: those that are named, or else those of the configuration. There are none
/// if the query has a formula of its own instead.
pub fn claims<'a>(config: &'a Config, wanted: &Wanted<'a>) -> Result<Vec<(Kind, &'a str)>> {
    let named = named_claims(wanted);
    if !named.is_empty() || wanted.has_formula {
        return Ok(named);
    }
    let invariants = config.invariants.iter().map(|name| (Kind::Invariant, name.as_str()));
    let properties = config.properties.iter().map(|name| (Kind::Property, name.as_str()));
    let listed = invariants.chain(properties).unique().collect_vec();
    if listed.is_empty() {
        return Err(Error::in_file(
            &config.name,
            "there is no INVARIANT or PROPERTY to answer; name one with --invariant or --property, or give --spec",
        ));
    }
    Ok(listed)
}

/// Collects the formulas.
struct Planner<'a> {
    root: Node<'a>,
    sources: &'a Sources,
    config: &'a Config,
    levels: &'a Levels<'a>,
    walker: Walker<'a>,
    formulas: Vec<Printed>,
    purposes: Vec<Purpose>,
    titles: Vec<String>,
}

impl Plan {
    /// The plan for what is wanted of the module `root`.
    pub fn new(
        tree: &Tree,
        root: Node,
        sources: &Sources,
        config: &Config,
        wanted: &Wanted,
    ) -> Result<Self> {
        let levels = Levels::new(tree, root, config);
        let mut planner = Planner {
            root,
            sources,
            config,
            levels: &levels,
            walker: Walker::new(tree, sources, &levels),
            formulas: Vec::new(),
            purposes: Vec::new(),
            titles: Vec::new(),
        };
        for (kind, name) in claims(config, wanted)? {
            planner.add_claim(kind, name)?;
        }
        let is_finite = !wanted.has_formula
            && matches!(wanted.measure, None | Some(Measure::Prefix))
            && planner.purposes.iter().all(|&purpose| purpose == PLAIN_INVARIANT);
        let prints_outside = config.has_constraints
            && (wanted.has_formula || planner.formulas.iter().any(|claim| claim.is_needed_outside));
        if !is_finite {
            planner.add_fairness()?;
        }
        planner.add_predicates(wanted.typed);
        let variables = root.children().filter(|node| node.is_variable());
        let hooks = Hooks {
            formulas: planner.formulas,
            variables: variables.map(|variable| variable.name().into()).collect(),
            has_constraints: config.has_constraints,
            prints_outside,
            stops_early: is_finite && wanted.may_stop_early,
        };
        let mut walked = planner.walker.finish();
        walked.edits.append(sources, root.span(), hooks.code());
        Ok(Self { hooks, purposes: planner.purposes, titles: planner.titles, walked })
    }
}

impl<'a> Planner<'a> {
    /// Adds a formula.
    fn add(&mut self, purpose: Purpose, name: &str, formula: Printed) {
        self.formulas.push(formula);
        self.purposes.push(purpose);
        self.titles.push(name.into());
    }

    /// The definitions of the root module that take no arguments.
    fn candidates(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.root.children().filter(|node| node.is_definition() && node.arity() == 0)
    }

    /// The definition of this name, and its level.
    fn definition(&self, name: &str) -> Result<(Node<'a>, Level)> {
        match self.levels.visible(name).filter(|symbol| symbol.is_definition()) {
            Some(definition) if definition.arity() == 0 => {
                Ok((definition, self.levels.of(definition, |_| None)))
            }
            Some(definition) => Err(self.error(
                definition,
                &format!("{name} takes arguments, so it cannot be checked by itself"),
            )),
            None => {
                let nearest = suggestion(name, self.candidates().map(Node::name));
                let cause =
                    format!("module {} has no definition `{name}`{nearest}", self.sources.root);
                Err(self
                    .config
                    .error_at_name(name, &cause)
                    .unwrap_or_else(|| self.sources.root_error(cause)))
            }
        }
    }

    /// An error at a node.
    fn error(&self, node: Node, cause: &str) -> Error {
        let span = node.span();
        self.sources.error(span.module, span.first, cause)
    }

    /// Adds the definition of this name as a claim, if it can be one of this kind.
    fn add_claim(&mut self, kind: Kind, name: &str) -> Result<()> {
        let (definition, level) = self.definition(name)?;
        let twin = match level {
            Level::Temporal => self.walker.formula(definition, Standing::Inner)?,
            Level::Action => {
                let cause = format!(
                    "{name} is an action; to check every step, define a property [][{name}]_vars"
                );
                return Err(self.error(definition, &cause));
            }
            _ => self.walker.predicate(name),
        };
        if kind == Kind::Invariant && !twin.traits.can_fail {
            let cause = format!(
                "{name} is a liveness property and no invariant; name it with --property, or under PROPERTY"
            );
            return Err(self.error(definition, &cause));
        }
        let purpose = Purpose::Claim { kind, is_temporal: level == Level::Temporal };
        self.add(purpose, name, Printed { is_needed_outside: twin.traits.can_fail, twin });
        Ok(())
    }

    /// `INIT` and `NEXT` give no fairness, whatever else the module defines.
    fn add_fairness(&mut self) -> Result<()> {
        let name = self.config.specification.as_deref();
        let twin = match name.map(|name| self.definition(name)).transpose()? {
            Some((definition, _)) => self.walker.formula(definition, Standing::Specification)?,
            None => Twin::constant(true),
        };
        let formula = Printed { is_needed_outside: !twin.traits.is_fairness, twin };
        self.add(Purpose::Fairness, name.unwrap_or_default(), formula);
        Ok(())
    }

    /// Adds the state predicates whose names occur in the query's own formulas.
    fn add_predicates(&mut self, formulas: &[&str]) {
        let is_separator = |sign: char| !sign.is_alphanumeric() && !matches!(sign, '_' | '@');
        let words = formulas.iter().flat_map(|text| text.split(is_separator)).collect_vec();
        for definition in self.candidates() {
            let name = definition.name();
            // Spot's syntax lets operators touch their atom, as in `GFDone`.
            let is_named = |word: &&str| {
                word.strip_suffix(name)
                    .is_some_and(|operators| operators.chars().all(|letter| "GFX".contains(letter)))
            };
            if words.iter().any(is_named) && self.levels.of(definition, |_| None) == Level::State {
                let twin = self.walker.predicate(name);
                self.add(Purpose::Predicate, name, Printed { twin, is_needed_outside: true });
            }
        }
    }
}
