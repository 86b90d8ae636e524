//! Joins the pieces of a step to a few clusters (Ranjan, Aziz, Brayton, Plessier and Pixley 1995).
//!
//! First the inputs go: the pieces that read one are joined, and it is quantified, wherever the
//! result is small. What is left is put in an order in which variables are soon read for the last
//! time, and neighbours are joined.

use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::Encoding;
use super::store::{Function, Manager, Var};
use crate::base::meter::{Meter, Metered};
use crate::symbolic::proof::Piece;

/// No join may have more nodes than this. The tests of this crate are to see several clusters.
const LARGEST_CLUSTER: usize = if cfg!(test) { 20 } else { 5_000 };
/// A join is given up after so many steps for each node that it may have.
const STEPS_PER_NODE: usize = 10;

/// How a function that is true of every step was made.
pub enum Recipe {
    Piece(Piece),
    /// The conjunction of two earlier ones, with some variables quantified.
    Join([usize; 2], Vec<Var>),
}

/// A function that is true of every step.
#[derive(Clone)]
pub struct Cluster {
    pub function: Function,
    pub support: Vec<Var>,
    /// The index of its recipe.
    pub recipe: usize,
}

/// The clusters in the order in which an image takes them in, and all recipes. Their conjunction
/// is the step, less some inputs that no target reads.
pub fn clusters(encoding: &mut Encoding, meter: &Meter) -> Metered<(Vec<Cluster>, Vec<Recipe>)> {
    let Encoding { manager, latches, pieces, targets, .. } = encoding;
    let mut kept: FxHashSet<_> = latches.iter().flatten().copied().collect();
    for target in targets {
        kept.extend(manager.support(target)?);
    }
    let mut joiner = Joiner { manager, kept, readers: FxHashMap::default(), recipes: Vec::new() };
    let pieces = pieces.iter().map(|(piece, function)| joiner.piece(*piece, function));
    let pieces = pieces.collect::<Metered<_>>()?;
    let parts = joiner.without_inputs(pieces, meter)?;
    let mut clusters: Vec<Cluster> = Vec::new();
    for index in schedule(&parts, latches, meter)? {
        let part = &parts[index];
        if let Some(last) = clusters.last_mut()
            && let Some(joined) = joiner.join(&[last, part])?
        {
            *last = joined;
        } else {
            clusters.push(part.clone());
        }
    }
    Ok((clusters, joiner.recipes))
}

struct Joiner<'a> {
    manager: &'a mut Manager,
    /// The variables that are never quantified.
    kept: FxHashSet<Var>,
    /// For each variable, how many of the present clusters read it.
    readers: FxHashMap<Var, usize>,
    recipes: Vec<Recipe>,
}

impl Joiner<'_> {
    fn piece(&mut self, piece: Piece, function: &Function) -> Metered<Cluster> {
        self.recipes.push(Recipe::Piece(piece));
        self.newest(function.clone())
    }

    /// The cluster of the last recipe.
    fn newest(&mut self, function: Function) -> Metered<Cluster> {
        let support = self.manager.support(&function)?;
        for &variable in &support {
            *self.readers.entry(variable).or_default() += 1;
        }
        Ok(Cluster { function, support, recipe: self.recipes.len() - 1 })
    }

    /// Joins the readers of one input after another, those with the fewest variables first.
    fn without_inputs(&mut self, mut parts: Vec<Cluster>, meter: &Meter) -> Metered<Vec<Cluster>> {
        let mut given_up = FxHashSet::default();
        loop {
            let mut readers = FxHashMap::<Var, Vec<usize>>::default();
            for (index, part) in parts.iter().enumerate() {
                meter.tick(part.support.len())?;
                for variable in part.support.iter().filter(|it| !self.kept.contains(it)) {
                    readers.entry(*variable).or_default().push(index);
                }
            }
            let width = |readers: &[usize]| -> usize {
                readers.iter().map(|&index| parts[index].support.len()).sum()
            };
            let untried = readers.iter().filter(|(input, _)| !given_up.contains(*input));
            let Some((&input, own)) = untried.min_by_key(|&(input, own)| (width(own), input))
            else {
                return Ok(parts);
            };
            let members: Vec<_> = own.iter().map(|&index| &parts[index]).collect();
            match self.join(&members)? {
                Some(joined) => {
                    for &index in own[1..].iter().rev() {
                        parts.remove(index);
                    }
                    parts[own[0]] = joined;
                }
                None => given_up.extend(readers.iter().filter(|it| it.1 == own).map(|it| *it.0)),
            }
            given_up.insert(input);
        }
    }

    /// The cluster that replaces these, without the inputs that only they read, unless it is large.
    fn join(&mut self, members: &[&Cluster]) -> Metered<Option<Cluster>> {
        let mut readers = FxHashMap::default();
        let mut recipes = Vec::new();
        let mut function = Function::constant(true);
        let mut recipe = members[0].recipe;
        for member in members {
            let mut hidden = Vec::new();
            for &variable in &member.support {
                let left = readers.entry(variable).or_insert(self.readers[&variable]);
                *left -= 1;
                if *left == 0 && !self.kept.contains(&variable) {
                    hidden.push(variable);
                }
            }
            let cube = self.manager.cube(hidden.iter().map(|&variable| (variable, true)));
            self.manager.limit_steps(STEPS_PER_NODE * LARGEST_CLUSTER);
            let joined = self.manager.and_exists(&function, &member.function, &cube);
            let Some(joined) = self.manager.end_limit(joined)? else { return Ok(None) };
            if members.len() > 1 && self.manager.size(&joined)? > LARGEST_CLUSTER {
                return Ok(None);
            }
            function = joined;
            recipes.push(Recipe::Join([recipe, member.recipe], hidden));
            recipe = self.recipes.len() + recipes.len() - 1;
        }
        self.readers.extend(readers);
        self.recipes.extend(recipes);
        self.newest(function).map(Some)
    }
}

/// The indices of the parts. Next comes the one that does most to finish variables, where each
/// counts by the share of its remaining readers, and that brings in the fewest new ones.
fn schedule(parts: &[Cluster], latches: &[[Var; 2]], meter: &Meter) -> Metered<Vec<usize>> {
    const WHOLE: i64 = 1 << 16;
    let mut readers = FxHashMap::<Var, i64>::default();
    for &variable in parts.iter().flat_map(|part| &part.support) {
        *readers.entry(variable).or_default() += 1;
    }
    let nexts: FxHashSet<_> = latches.iter().map(|&[_, next]| next).collect();
    let mut present: FxHashSet<_> = latches.iter().map(|&[now, _]| now).collect();
    let mut waiting: Vec<_> = (0..parts.len()).rev().collect();
    let mut order = Vec::new();
    loop {
        meter.tick(waiting.iter().map(|&part| parts[part].support.len()).sum())?;
        let gain = |variable: &Var| {
            let finishing = if nexts.contains(variable) { 0 } else { WHOLE / readers[variable] };
            finishing - if present.contains(variable) { 0 } else { WHOLE }
        };
        let score = |&place: &usize| parts[waiting[place]].support.iter().map(gain).sum::<i64>();
        let Some(best) = (0..waiting.len()).max_by_key(score) else { return Ok(order) };
        let part = waiting.remove(best);
        for &variable in &parts[part].support {
            present.insert(variable);
            *readers.entry(variable).or_default() -= 1;
        }
        order.push(part);
    }
}
