//! The graph engine: builds the product, bounds the answer cheaply, and then searches.

mod companion;
mod cycle_problem;
mod digraph;
mod draft;
mod emptiness;
mod entry;
mod estimate;
mod factor;
mod greedy;
mod live;
mod necessary;
mod pivot;
pub mod prefix;
mod product;
mod profiles;
mod relation;
mod runs;
mod skeleton;
mod splitter;
mod stems;
mod tableau;
pub mod tighten;
mod tour;

pub use cycle_problem::CycleProblem;
pub use live::live_automaton;
pub use runs::MOST_TERMS;

use crate::base::components::FAR;
use crate::base::meter::{Halt, Meter, Metered};
use crate::check;
use crate::lower::diagrams::{Bdd, Diagrams};
use crate::model::bounds::{AnyLasso, Bounds, Method};
use crate::model::problem::{Goal, Part, Problem};
use crate::model::witness::Trace;
use companion::Companion;
use digraph::Digraph;
use product::Product;
use skeleton::Skeleton;

/// Turns grow fourfold, so starting small wastes little.
const FIRST_TURN_TICKS: u64 = 300;

/// What an optional step may cost: so many ticks for each arc of the product, and a little more.
fn allowance(product: &Product, ticks_per_arc: u64) -> u64 {
    ticks_per_arc * (2000 + product.graph.arc_count() as u64)
}

fn ceiling(bounds: &dyn Bounds) -> u32 {
    bounds.ceiling().map_or(FAR, |ceiling| ceiling.min(FAR as usize) as u32)
}

/// A problem whose product is not empty. Circuits and concurrent automata must be expanded.
pub struct Engine<'a> {
    problem: &'a Problem,
    bounds: &'a dyn Bounds,
    meter: Meter,
    diagrams: Diagrams,
    product: Product,
    skeleton: Skeleton,
    /// The skeleton's graph, with a mark on each set of arcs that every cycle must meet.
    relaxed: Option<Digraph>,
    /// The cycle of some accepting run of the product, and the length of that run.
    known_run: (Vec<u32>, u32),
}

impl<'a> Engine<'a> {
    /// Builds the product. If that is empty, reports so and gives `None`.
    pub fn new(
        problem: &'a Problem,
        bounds: &'a dyn Bounds,
        meter: &Meter,
    ) -> Metered<Option<Self>> {
        let mut diagrams = Diagrams::new(&problem.logic, meter);
        let product = Product::new(problem, &mut diagrams)?;
        if product.graph.arc_count() == 0 {
            bounds.refute(Method::Emptiness);
            return Ok(None);
        }
        let skeleton = Skeleton::of_closed_parts(&product, problem.goal, meter)?;
        let meter = meter.clone();
        Ok(Some(Self {
            problem,
            bounds,
            meter,
            diagrams,
            product,
            skeleton,
            relaxed: None,
            known_run: (Vec::new(), 0),
        }))
    }

    /// Offers some lasso, in polynomial time. With companions it may find none.
    pub fn find_short_run(&mut self) -> Metered<()> {
        let cycle = greedy::cycle(&self.product, &self.meter)?;
        self.offer(self.product.run(&cycle, &self.diagrams), Method::ShortRun);
        self.offer_repeating_form(&cycle, Method::ShortRun)?;
        let entry = self.product.distance[self.product.graph.arc(cycle[0]).source as usize];
        self.known_run = (cycle.clone(), entry + cycle.len() as u32);
        Ok(())
    }

    /// If the query asks for a run under a Muller condition, offers a tour and gives the factor by
    /// which it may exceed the shortest.
    pub fn find_tour(&mut self) -> Metered<Option<usize>> {
        let tours = if self.is_all_closed() {
            tour::muller_tours(&self.product, &self.meter)?
        } else {
            None
        };
        let Some((cycles, factor)) = tours else { return Ok(None) };
        for cycle in cycles {
            self.offer(self.product.run(&cycle, &self.diagrams), Method::Tour);
        }
        Ok(Some(factor))
    }

    /// Closes the interval, however long it takes. Each step is tried only if the cheaper ones
    /// before it have left the interval open.
    pub fn finish(&mut self) -> Metered<()> {
        if self.is_all_closed() {
            return self.relax(Method::ShortestRun);
        }
        let (meter, has_closed_parts) =
            (self.meter.clone(), self.problem.parts.iter().any(|part| part.closed));
        let relaxed = has_closed_parts
            && meter
                .attempt(allowance(&self.product, 40), || self.relax(Method::Relaxation))?
                .is_some();
        meter.attempt(allowance(&self.product, 20), || self.find_shortest_run())?;
        if !has_closed_parts && !self.bounds.is_closed() {
            self.find_phases()?;
        }
        if !self.bounds.is_closed() {
            self.relaxed =
                necessary::mark(&self.product, &self.skeleton, &self.known_run.0, &self.diagrams)?;
        }
        if !relaxed || self.relaxed.is_some() {
            // The profiles may well be fewer than the sets of marks.
            match meter.scratch(|| self.relax(Method::Relaxation)) {
                Err(Halt::OutOfMemory) => {}
                ended => ended?,
            }
        }
        // With companions there may be no lasso at all, which another search shows much sooner.
        let mut ticks = FIRST_TURN_TICKS;
        while self.has_companions() && self.bounds.ceiling().is_none() {
            let mut take_turn = |search: fn(&mut Self) -> Metered<()>| {
                meter.scratch(|| meter.attempt(ticks, || search(self)))
            };
            if take_turn(Self::search_profiles)?.is_some()
                || take_turn(Self::decide_inclusion)?.is_some() && self.bounds.ceiling().is_none()
            {
                return Ok(());
            }
            ticks = ticks.saturating_mul(4);
        }
        self.search_profiles()
    }

    /// Whether there is any lasso does not depend on the measure, and single runs of the product
    /// are far fewer than its profiles.
    fn decide_inclusion(&mut self) -> Metered<()> {
        let (bounds, skeleton) =
            (AnyLasso(self.bounds), Skeleton::of_runs(&self.product, &self.meter)?);
        let mut relaxed = skeleton.graph.clone();
        (relaxed.mark_sets, relaxed.acceptance) =
            (self.product.graph.mark_sets.clone(), self.product.graph.acceptance.clone());
        let setting = profiles::Setting {
            product: &self.product,
            skeleton: &skeleton,
            relaxed: &relaxed,
            goal: Goal::Cycle,
            stride: FAR,
            bounds: &bounds,
        };
        profiles::search(setting, self.problem, &mut self.diagrams)
    }

    /// Without closed parts, the letters still tell much about where a lap can end.
    fn find_phases(&mut self) -> Metered<()> {
        let extra: Vec<_> = Companion::all(self.problem, &mut self.diagrams)?
            .iter()
            .flat_map(Companion::guards)
            .collect();
        let (meter, width) = (self.meter.clone(), self.problem.alphabet.width());
        let ticks = allowance(&self.product, 200);
        if let Some(product) =
            meter.attempt(ticks, || self.product.by_letters(&extra, width, &mut self.diagrams))?
        {
            self.skeleton = Skeleton::of_phases(&product, self.problem.goal, &meter)?;
            self.known_run.0 = greedy::cycle(&product, &meter)?;
            self.product = product;
        }
        Ok(())
    }

    /// The exact search alone. It visits no word as long as the ceiling.
    pub fn search_profiles(&mut self) -> Metered<()> {
        if self.bounds.is_closed() {
            return Ok(());
        }
        let relaxed = self.relaxed.as_ref().unwrap_or(&self.skeleton.graph);
        let setting = profiles::Setting {
            product: &self.product,
            skeleton: &self.skeleton,
            relaxed,
            goal: self.problem.goal,
            stride: 0,
            bounds: self.bounds,
        };
        profiles::search(setting, self.problem, &mut self.diagrams)
    }

    fn has_companions(&self) -> bool {
        self.problem.parts.iter().any(Part::is_game)
    }

    fn is_all_closed(&self) -> bool {
        self.problem.parts.iter().all(|part| part.closed)
    }

    /// The product knows nothing of the companions, so they may turn its lassos down.
    fn offer(&self, trace: Trace, method: Method) {
        if !self.has_companions() || check::replay_lasso(self.problem, &trace).is_ok() {
            self.bounds.offer(trace.into(), method);
        }
    }

    fn offer_repeating_form(&mut self, cycle: &[u32], method: Method) -> Metered<()> {
        let steps: Vec<_> = cycle
            .iter()
            .map(|&arc| (self.skeleton.arc_over[arc as usize], self.product.guards[arc as usize]))
            .collect();
        self.offer_best_entry(&steps, method)
    }

    /// Offers the best lasso around a cycle of the skeleton, if finding it is affordable.
    fn offer_best_entry(&mut self, cycle: &[(u32, Bdd)], method: Method) -> Metered<()> {
        if self.bounds.is_closed() {
            return Ok(());
        }
        let ticks = if method == Method::ShortestRun && self.is_all_closed() {
            u64::MAX
        } else {
            allowance(&self.product, 100)
        };
        let lasso = self.meter.clone().attempt(ticks, || {
            let cycle = entry::shortest_period(cycle, &mut self.diagrams)?;
            entry::best_lasso(&self.product, &self.skeleton, &cycle, &self.diagrams)
        })?;
        lasso.flatten().into_iter().for_each(|trace| self.offer(trace, method));
        Ok(())
    }

    /// The shortest accepting run of the product often has a short repeating form.
    fn find_shortest_run(&mut self) -> Metered<()> {
        let (bounds, mut cycles) = (self.bounds, Vec::new());
        if bounds.is_closed() {
            return Ok(());
        }
        let (entry, length) = (self.product.entry_costs(self.problem.goal), self.known_run.1);
        let limits = || (bounds.lower() as u32, length);
        let ended =
            runs::shortest(&self.product.graph, &entry, &self.meter, &limits, &mut |cycle| {
                self.offer(self.product.run(cycle, &self.diagrams), Method::ShortestRun);
                cycles.push(cycle.to_vec());
                Ok(())
            });
        ended?;
        cycles.last().map_or(Ok(()), |cycle| self.offer_repeating_form(cycle, Method::ShortestRun))
    }

    /// Every lasso is a run of the skeleton, so the shortest such run is a lower bound.
    fn relax(&mut self, method: Method) -> Metered<()> {
        if self.bounds.is_closed() {
            return Ok(());
        }
        let graph = self.relaxed.clone().unwrap_or_else(|| self.skeleton.graph.clone());
        let (bounds, meter, entry) = (self.bounds, self.meter.clone(), self.skeleton.entry.clone());
        let nearest = graph.arcs().iter().map(|arc| entry[arc.source as usize]).min().unwrap_or(0);
        bounds.raise(
            (nearest + estimate::Marks::new(&graph, &graph.acceptance).least_cycle()) as usize,
            Method::NecessarySets,
        );
        let limits = || (bounds.lower() as u32, ceiling(bounds));
        let least = runs::shortest(&graph, &entry, &meter, &limits, &mut |cycle| {
            let steps: Vec<_> = cycle
                .iter()
                .map(|&arc| (arc, self.product.guards[self.skeleton.lifts.row(arc)[0] as usize]))
                .collect();
            self.offer_best_entry(&steps, method)
        })?;
        bounds.raise(least as usize, method);
        Ok(())
    }
}
